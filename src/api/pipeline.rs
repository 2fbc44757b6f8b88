//! From a file to its readings, and from those to an engine.

use super::assumptions::check_ids;
use super::conversion::Request;
use crate::evidence::{Ledger, Views};
use crate::import::{self, MOST_BYTES};
use crate::interpret;
use crate::limits::Deadline;
use crate::reconstruct::csg;
use crate::record::{Recorder, Step};
use crate::{Conversion, Engine, Error, Options};
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

/// Converts the drawing at `path`.
pub fn convert_file(path: impl AsRef<Path>, options: &Options) -> Result<Conversion, Error> {
    convert(&read_file(path.as_ref())?, options)
}

/// The readings of a file, the likeliest first.
pub(crate) fn interpretations(
    bytes: &[u8],
    options: &Options,
    recorder: &Recorder,
    deadline: &Deadline,
) -> Result<Vec<Views>, Error> {
    let sheets = recorder.time(Step::Reading, || import::read(bytes, options.page))?;
    let readings = recorder.time(Step::Views, || {
        interpret::readings(&sheets, &options.hints(), recorder, deadline)
    })?;

    let in_views = readings[0]
        .views
        .iter()
        .map(|view| view.picture.ink.marks.len())
        .sum();
    recorder.count(
        Step::Views,
        "strokes",
        readings[0].ledger.lines.len(),
        in_views,
    );
    Ok(readings)
}

/// The likeliest reading of a file.
pub(crate) fn likeliest_views(
    bytes: &[u8],
    options: &Options,
    deadline: &Deadline,
) -> Result<Views, Error> {
    let readings = interpretations(bytes, options, &Recorder::default(), deadline);
    Ok(readings
        .map_err(|error| options.unless_cancelled(error))?
        .swap_remove(0))
}

/// The ledger of the likeliest reading, or else what is known of the lines without one.
pub(crate) fn ledger_of(
    bytes: &[u8],
    options: &Options,
    deadline: &Deadline,
) -> Result<Arc<Ledger>, Error> {
    if let Ok(views) = likeliest_views(bytes, options, deadline) {
        return Ok(views.ledger);
    }
    let sheets = import::read(bytes, options.page)?;
    Ok(Arc::new(interpret::ledger_without_views(
        &sheets[0],
        &options.hints(),
        deadline,
    )?))
}

/// Converts the bytes of a DXF, DWG or PDF file. Succeeds once the best solid is verified.
pub fn convert(drawing: &[u8], options: &Options) -> Result<Conversion, Error> {
    convert_recorded(drawing, options, &Recorder::default())
}

pub(crate) fn convert_recorded(
    drawing: &[u8],
    options: &Options,
    recorder: &Recorder,
) -> Result<Conversion, Error> {
    options.check()?;
    let deadline = &options.deadline();

    // From outside the pool, each of the many short parallel loops would wait for a thread to wake.
    let converted = rayon::scope(|_| {
        let readings = interpretations(drawing, options, recorder, deadline)?;
        let request = Request {
            options,
            recorder,
            deadline,
            is_second_reading: false,
        };
        first_solved(&readings, request)
    });

    let conversion = converted.map_err(|error| options.unless_cancelled(error))?;
    check_ids(conversion.assumptions(), options)?;
    Ok(conversion.paused(deadline))
}

fn first_solved(readings: &[Views], request: Request) -> Result<Conversion, Error> {
    let (likeliest, others) = readings
        .split_first()
        .expect("a sheet has a reading or an error");
    let refusal = match solve(likeliest, request) {
        Err(error) if !matches!(error, Error::TimedOut | Error::InvalidOption(_)) => error,
        last_word => return last_word,
    };

    // If none is solved, the refusal speaks of the likeliest reading.
    let request = Request {
        is_second_reading: true,
        ..request
    };
    let solved = others.iter().find_map(|views| solve(views, request).ok());
    solved.ok_or(refusal)
}

/// Chooses the engine.
fn solve(views: &Views, request: Request) -> Result<Conversion, Error> {
    let options = request.options;
    let is_one_view = views.views.len() == 1;
    if options.hints().thickness.is_some() && (!is_one_view || options.engine == Engine::Brep) {
        return Err(Error::InvalidOption(
            "a thickness is for a drawing of one view, and for the CSG engine".into(),
        ));
    }

    // Sweeping the lines of a shaft gives thousands of blocks. Turning its outline gives the part.
    if may_be_turned_at_once(views, options)
        && let Some(turned) = Conversion::by_turning(views, request)?
    {
        return Ok(turned);
    }

    let has_section = !views.leniency.without_hidden.is_empty();
    match options.engine {
        Engine::Csg => Conversion::by_csg(views, request),
        Engine::Auto if is_one_view => Conversion::by_csg(views, request),
        // A section shows little of what is off its plane. That a part is turned says the rest.
        Engine::Auto if has_section && csg::looks_turned(views) => {
            let first_half = Request {
                deadline: &request.deadline.halved(),
                ..request
            };
            Conversion::by_csg(views, first_half).or_else(|_| Conversion::by_brep(views, request))
        }
        Engine::Auto | Engine::Brep => Conversion::by_brep(views, request),
    }
}

fn may_be_turned_at_once(views: &Views, options: &Options) -> bool {
    let hides_something = !views.leniency.without_hidden.is_empty() || !views.openings.is_empty();
    let wants_a_search = options.strict || options.widest || options.engine == Engine::Brep;
    views.are_all_bare() && hides_something && !views.is_lone() && !wants_a_search
}

pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|source| Error::Io {
        path: path.into(),
        source,
    })
}
