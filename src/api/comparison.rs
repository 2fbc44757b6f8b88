//! Runs both engines on a drawing, and measures how far their solids are apart.

use super::pipeline::read_file;
use crate::{Conversion, Engine, Error, Options, Part, convert};
use std::path::Path;
use std::time::{Duration, Instant};

/// The CSG solid is looked for among this many bottom-up solutions. Each has to be built.
const MOST_SEARCHED: usize = 256;

/// What a comparison comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// Both engines give a solid, and the two are within the tolerance of each other.
    Agree,
    /// They are not, and the CSG engine's is not found among the other engine's solutions either.
    Differ,
    /// Only one engine gives a solid.
    OnlyOne,
    /// Neither does.
    Neither,
    /// The drawing has several solids, and the engines chose differently: the CSG engine's is
    /// within the tolerance of a later solution of the bottom-up engine.
    Ambiguous,
}

/// What one engine made of a drawing.
#[derive(Debug)]
#[non_exhaustive]
pub struct EngineRun {
    /// Its best solid, or why it has none.
    pub part: Result<Part, Error>,
    /// How long it took, reading the drawing included.
    pub time: Duration,
}

/// The two engines' results for one drawing.
#[derive(Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The bottom-up engine's.
    pub brep: EngineRun,
    /// The CSG engine's.
    pub csg: EngineRun,
    /// The greatest distance in millimetres from a sampled point of either solid to the other, if
    /// there are two.
    pub deviation: Option<f64>,
    /// The CSG solid's rank among the bottom-up solutions, the best being 0. It is `None` unless it
    /// is among the first 256, and those that were built within the time limit.
    pub csg_rank: Option<usize>,
    /// The CSG solid's deviation from the solution of that rank.
    deviation_at_rank: Option<f64>,
}

impl Comparison {
    /// `tolerance` is the greatest deviation in millimetres that still counts as agreement.
    pub fn verdict(&self, tolerance: f64) -> Verdict {
        let is_listed = self.deviation_at_rank.is_some_and(|own| own <= tolerance);
        match self.deviation {
            Some(deviation) if deviation <= tolerance => Verdict::Agree,
            Some(_) if is_listed => Verdict::Ambiguous,
            Some(_) => Verdict::Differ,
            None if self.brep.part.is_ok() || self.csg.part.is_ok() => Verdict::OnlyOne,
            None => Verdict::Neither,
        }
    }
}

/// Compares the engines on the drawing at `path`.
///
/// ```
/// use orthosolid::{Options, Verdict, compare_file};
///
/// let comparison = compare_file("fixtures/countersunk-block.dxf", &Options::default())?;
/// assert_eq!(comparison.verdict(0.001), Verdict::Agree);
/// # Ok::<(), orthosolid::Error>(())
/// ```
pub fn compare_file(path: impl AsRef<Path>, options: &Options) -> Result<Comparison, Error> {
    compare(&read_file(path.as_ref())?, options)
}

/// Compares the engines on the bytes of a DXF, DWG or PDF file. Fails only if the file or the
/// options are unsound; `options.engine` is not looked at, and each engine has the whole time
/// limit.
pub fn compare(drawing: &[u8], options: &Options) -> Result<Comparison, Error> {
    options.check()?;
    let mut brep = Timed::run(Engine::Brep, drawing, options)?;
    let csg = Timed::run(Engine::Csg, drawing, options)?;

    let mut deviation = None;
    let mut csg_rank = None;
    let mut deviation_at_rank = None;
    if let Ok(solutions) = &mut brep.conversion
        && let Ok(trees) = &csg.conversion
    {
        let part = trees.best();
        deviation = Some(deviation_between(solutions.best(), part));
        csg_rank = rank_among(solutions, part);

        let listed = csg_rank.and_then(|rank| solutions.solution(rank));
        deviation_at_rank = listed.map(|listed| deviation_between(listed, part));
    }

    // A search that was cut short must not pass for a disagreement.
    if options.cancel.is_cancelled() {
        return Err(Error::Cancelled);
    }
    Ok(Comparison {
        brep: brep.into(),
        csg: csg.into(),
        deviation,
        csg_rank,
        deviation_at_rank,
    })
}

/// An engine's run, with its further solutions still to be had.
struct Timed {
    conversion: Result<Conversion, Error>,
    time: Duration,
}

impl Timed {
    /// Fails only for what is no fault of the engine's.
    fn run(engine: Engine, drawing: &[u8], options: &Options) -> Result<Self, Error> {
        let options = Options {
            engine,
            ..options.clone()
        };
        let start = Instant::now();
        match convert(drawing, &options) {
            Err(error @ (Error::Dxf(_) | Error::Cancelled)) => Err(error),
            conversion => Ok(Self {
                conversion,
                time: start.elapsed(),
            }),
        }
    }
}

impl From<Timed> for EngineRun {
    fn from(run: Timed) -> Self {
        Self {
            part: run.conversion.map(|conversion| conversion.best().clone()),
            time: run.time,
        }
    }
}

/// The two projection angles may leave one part lying in different ways.
fn may_be_turned(first: &Part, second: &Part) -> bool {
    first.projection != second.projection
}

fn deviation_between(first: &Part, second: &Part) -> f64 {
    let turned = may_be_turned(first, second);
    first.solid.deviation(&second.solid, turned)
}

fn rank_among(solutions: &mut Conversion, part: &Part) -> Option<usize> {
    for rank in 0..MOST_SEARCHED {
        let solution = solutions.solution(rank)?;
        let turned = may_be_turned(solution, part);
        if solution.solid.is_alike(&part.solid, turned) {
            return Some(rank);
        }
    }
    None
}
