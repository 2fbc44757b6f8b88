//! Runs both engines on a drawing, and measures how far their solids are apart.

use super::pipeline::read_file;
use crate::{Engine, Error, Options, Part, convert};
use std::path::Path;
use std::time::{Duration, Instant};

/// What a comparison comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// Both engines give a solid, and the two are within the tolerance of each other.
    Agree,
    /// Both give a solid, and they are not.
    Differ,
    /// Only one engine gives a solid.
    OnlyOne,
    /// Neither does.
    Neither,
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
}

impl Comparison {
    /// `tolerance` is the greatest deviation in millimetres that still counts as agreement.
    pub fn verdict(&self, tolerance: f64) -> Verdict {
        match self.deviation {
            Some(deviation) if deviation <= tolerance => Verdict::Agree,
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
    let run = |engine: Engine| {
        let start = Instant::now();
        match convert(
            drawing,
            &Options {
                engine,
                ..options.clone()
            },
        ) {
            Err(error @ (Error::Dxf(_) | Error::Cancelled)) => Err(error),
            outcome => Ok(EngineRun {
                time: start.elapsed(),
                part: outcome.map(|conversion| conversion.best().clone()),
            }),
        }
    };
    let brep = run(Engine::Brep)?;
    let csg = run(Engine::Csg)?;

    let deviation = match (&brep.part, &csg.part) {
        (Ok(a), Ok(b)) => Some(a.solid.deviation(&b.solid, a.projection != b.projection)),
        _ => None,
    };
    Ok(Comparison {
        brep,
        csg,
        deviation,
    })
}
