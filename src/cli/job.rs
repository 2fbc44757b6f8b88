//! One drawing's way from its file to the bytes of its outputs. Nothing is written or printed here.

use super::args::{Convert, MOST_SOLUTIONS, Solutions};
use super::failure::Failure;
use super::files::numbered;
use super::format::{Encoder, Format};
use super::summary::Summary;
use orthosolid::{Certainty, Conversion, Engine, Error, Options, Part, Report};
use rayon::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

/// The stack of a thread that converts: as much as a single conversion has, on the main thread.
pub const STACK_BYTES: usize = 8 << 20;

/// All that decides what a drawing's outputs hold.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub options: Options,
    pub solutions: usize,
    mesh_tolerance: Option<f64>,
    best_effort: bool,
    required: Option<Certainty>,
}

impl Recipe {
    pub fn new(
        arguments: &Convert,
        mut formats: impl Iterator<Item = Format>,
    ) -> Result<Self, Failure> {
        let mut options = arguments.method.options();
        options.widest = arguments.solutions == Solutions::All;
        if formats.any(Format::is_script) {
            if arguments.best_effort {
                return Err(Failure::Misuse(
                    "the nearest solid has no tree to write as a script".into(),
                    "leave out --best-effort, or write another format",
                ));
            }
            options.engine = (options.engine != Engine::Brep)
                .then_some(Engine::Csg)
                .ok_or(Failure::NoTree)?;
        }
        let solutions = if let Solutions::UpTo(count) = arguments.solutions {
            count
        } else {
            MOST_SOLUTIONS
        };
        Ok(Self {
            options,
            solutions,
            mesh_tolerance: arguments.mesh_tolerance,
            best_effort: arguments.best_effort,
            required: arguments.require.map(Into::into),
        })
    }
}

#[derive(Debug)]
pub struct Job<'a> {
    pub drawing: &'a Path,
    pub outputs: Vec<(PathBuf, Format)>,
    pub page: Option<PathBuf>,
}

pub struct Done {
    pub outcome: Result<Summary, Failure>,
    /// After a failure, at most the page and the nearest solid.
    pub files: Vec<(PathBuf, Vec<u8>)>,
}

impl Job<'_> {
    pub fn run(&self, recipe: &Recipe) -> Done {
        guarded(|| Ok(self.run_unguarded(recipe))).unwrap_or_else(|crash| Done {
            outcome: Err(crash),
            files: Vec::new(),
        })
    }

    fn run_unguarded(&self, recipe: &Recipe) -> Done {
        let (conversion, report) = match self.page {
            Some(_) => {
                let (conversion, report) = orthosolid::report_file(self.drawing, &recipe.options);
                (conversion, Some(report))
            }
            None => (
                orthosolid::convert_file(self.drawing, &recipe.options),
                None,
            ),
        };
        let mut files = Vec::new();
        let outcome = match conversion {
            Ok(found)
                if recipe
                    .required
                    .is_some_and(|required| found.certainty() > required) =>
            {
                Err(Failure::Uncertain {
                    certainty: found.certainty(),
                    assumptions: found.assumptions().into(),
                })
            }
            Ok(found) => self.encode(found, recipe, &mut files),
            Err(refusal @ Error::NoSolid(_)) if recipe.best_effort => {
                Err(self.best_effort(refusal, recipe, &mut files))
            }
            Err(error) => Err(error.into()),
        };
        files.extend(report.and_then(|report| self.page_about(&report, &outcome)));
        Done { outcome, files }
    }

    fn encode(
        &self,
        mut conversion: Conversion,
        recipe: &Recipe,
        files: &mut Vec<(PathBuf, Vec<u8>)>,
    ) -> Result<Summary, Failure> {
        let paths = |rank: usize| {
            self.outputs
                .iter()
                .map(|(path, _)| numbered(path, rank + 1))
                .collect()
        };
        conversion.solution(recipe.solutions - 1);
        let parts: Vec<(Vec<PathBuf>, Part)> = (0..recipe.solutions)
            .map_while(|rank| Some((paths(rank), conversion.solution(rank)?.clone())))
            .collect();
        // Before meshing, which would use up the time that counting has.
        let summary = Summary::new(self.drawing, &mut conversion, &parts);
        let name = self
            .drawing
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        let encode = |(paths, part): (Vec<PathBuf>, Part)| {
            let mut encoder = Encoder::new(&part, &name, recipe.mesh_tolerance);
            paths
                .into_iter()
                .zip(&self.outputs)
                .map(|(path, &(_, format))| Ok((path, encoder.bytes(format)?)))
                .collect()
        };
        let encoded: Vec<Result<Vec<_>, Failure>> = parts.into_par_iter().map(encode).collect();
        *files = encoded
            .into_iter()
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .flatten()
            .collect();
        Ok(summary)
    }

    /// The refusal stands, whether or not a nearest solid can be found and encoded.
    fn best_effort(
        &self,
        refusal: Error,
        recipe: &Recipe,
        files: &mut Vec<(PathBuf, Vec<u8>)>,
    ) -> Failure {
        let Ok(nearest) = orthosolid::nearest_file(self.drawing, &recipe.options) else {
            return refusal.into();
        };
        let name = format!(
            "{} NOT VERIFIED",
            self.drawing
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
        );
        let mut encoder = Encoder::new(&nearest.part, &name, recipe.mesh_tolerance);
        files.extend(
            self.outputs
                .iter()
                .filter_map(|(path, format)| Some((path.clone(), encoder.bytes(*format).ok()?))),
        );
        match files
            .iter()
            .map(|(path, _)| path.display().to_string())
            .collect::<Vec<_>>()
        {
            none if none.is_empty() => refusal.into(),
            files => Failure::BestEffort {
                refusal,
                files,
                differences: nearest.differences,
            },
        }
    }

    /// There is no page where the fault is not the drawing's.
    fn page_about(
        &self,
        report: &Report,
        outcome: &Result<Summary, Failure>,
    ) -> Option<(PathBuf, Vec<u8>)> {
        let facts = match outcome {
            Ok(summary) => summary.facts(),
            Err(Failure::Conversion(Error::Io { .. } | Error::InvalidOption(_))) => return None,
            Err(
                failure @ (Failure::Conversion(_)
                | Failure::BestEffort { .. }
                | Failure::Uncertain { .. }),
            ) => {
                let nearest = if let Failure::BestEffort { files, .. } = failure {
                    &files[..]
                } else {
                    &[]
                };
                let nearest = nearest
                    .iter()
                    .map(|file| ("not verified", format!("{file} holds the nearest solid")));
                [
                    ("status", failure.status().to_string()),
                    ("hint", failure.hint().into()),
                ]
                .into_iter()
                .chain(nearest)
                .collect()
            }
            Err(_) => return None,
        };
        let title = self
            .drawing
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        Some((self.page.clone()?, report.to_html(&title, &facts).into()))
    }
}

/// Turns a panic into a failure of this drawing alone.
fn guarded<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let words = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        Err(Failure::Crash(words.unwrap_or("no message").into()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_on_any_thread_fails_one_drawing_and_the_pool_goes_on() {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(2)
            .build()
            .unwrap();
        let sum_below = |limit: u32| {
            let checked = |i: u32| if i < limit { i } else { panic!("past {limit}") };
            pool.install(|| guarded(|| Ok((0..10).into_par_iter().map(checked).sum::<u32>())))
        };
        let crash = sum_below(7).unwrap_err();
        assert_eq!(
            (crash.status(), crash.to_string().as_str()),
            (101, "internal error: past 7")
        );
        assert_eq!(sum_below(10).unwrap(), 45);
    }
}
