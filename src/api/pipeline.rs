//! From a file to its readings, and from those to an engine.

use super::certainty;
use crate::evidence::{Ledger, Reading, Views};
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
        interpret::readings(&sheets, &options.hints(), deadline)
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
    Ok(interpretations(bytes, options, &Recorder::default(), deadline)?.swap_remove(0))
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
        .map_err(|error| options.unless_cancelled(error))
}

pub(crate) fn convert_recorded(
    drawing: &[u8],
    options: &Options,
    recorder: &Recorder,
) -> Result<Conversion, Error> {
    options.check()?;
    let deadline = &options.deadline();
    let mut readings = interpretations(drawing, options, recorder, deadline)?.into_iter();
    let likeliest = readings.next().expect("a sheet has a reading or an error");
    match solve(&likeliest, options, recorder, deadline) {
        Ok(conversion) => certainty::check_ids(conversion.assumptions(), options)
            .map(|()| conversion.paused(deadline)),
        Err(refusal @ (Error::TimedOut | Error::InvalidOption(_))) => Err(refusal),
        Err(refusal) => {
            // A refusal speaks of the likeliest reading.
            let mut others = readings.map(|views| solve(&views, options, recorder, deadline));
            others.find_map(Result::ok).ok_or(refusal)
        }
    }
}

fn solve(
    views: &Views,
    options: &Options,
    recorder: &Recorder,
    deadline: &Deadline,
) -> Result<Conversion, Error> {
    if options.hints().thickness.is_some()
        && (views.views.len() > 1 || options.engine == Engine::Brep)
    {
        return Err(Error::InvalidOption(
            "a thickness is for a drawing of one view, and for the CSG engine".into(),
        ));
    }
    let run = |engine: Engine, deadline: &Deadline| {
        Conversion::by(engine, views, options, recorder, deadline)
    };
    if let Some(turned) = Conversion::of_turned_part(views, options, recorder, deadline)? {
        return Ok(turned);
    }
    match options.engine {
        Engine::Auto if views.views.len() == 1 => run(Engine::Csg, deadline),
        // A section shows little of what is off its plane. That a part is turned says the rest.
        Engine::Auto if !views.leniency.without_hidden.is_empty() && csg::looks_turned(views) => {
            let turned = run(Engine::Csg, &deadline.halved());
            turned.or_else(|_| run(Engine::Brep, deadline))
        }
        engine => run(engine, deadline),
    }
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

pub(crate) fn readings(views: &Views, options: &Options) -> Vec<Reading> {
    let possible = views.projections();
    let allowed = options
        .projection
        .filter(|given| possible.contains(given))
        .map_or(possible, |given| vec![given]);
    allowed
        .into_iter()
        .map(|projection| views.reading(projection))
        .collect()
}
