//! The `convert` command for folders and lists of drawings.
//!
//! Drawings are found, converted and reported one by one, so that memory does not grow with their
//! number.

mod index;
mod inputs;
mod line;
mod receipt;
mod tally;

use super::args::Convert;
use super::failure::Failure;
use super::format::Format;
use super::job::{Job, Recipe, STACK_BYTES};
use super::summary::{failure_json, report};
use super::terminal::{note, say, warn};
use super::{files, progress};
use index::Index;
use inputs::{Found, Inputs};
use line::Line;
use receipt::Receipt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, mpsc};
use tally::Tally;

/// A folder among the drawings, several drawings, or a folder to write to.
pub fn is_wanted(arguments: &Convert) -> bool {
    arguments.drawings.len() > 1
        || arguments.drawings[0].is_dir()
        || arguments.output.iter().any(|path| is_folder(path))
}

fn is_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

/// Goes on past any drawing that fails, and ends with the highest status.
pub fn run(arguments: &Convert) -> u8 {
    let finished = Batch::new(arguments).and_then(|batch| batch.run());
    finished.unwrap_or_else(|failure| report(&arguments.drawings[0], &failure, arguments.json))
}

struct Batch<'a> {
    arguments: &'a Convert,
    inputs: Inputs,
    folder: &'a Path,
    formats: Vec<Format>,
    recipe: Recipe,
}

impl<'a> Batch<'a> {
    fn new(arguments: &'a Convert) -> Result<Self, Failure> {
        let folder = match &arguments.output[..] {
            [folder] if is_folder(folder) || Format::of(folder).is_err() => folder,
            _ => {
                let what = "folders and lists of drawings need one folder to write to";
                return Err(Failure::Misuse(
                    what.into(),
                    "give -o FOLDER, and the formats as --format step,stl",
                ));
            }
        };
        let formats = arguments.formats();
        let recipe = Recipe::new(arguments, formats.iter().copied())?;
        let inputs = Inputs::survey(&arguments.drawings, recipe.solutions, &formats)?;
        let a_solid = formats
            .iter()
            .map(|format| folder.join("PART").with_extension(format.extension()));
        a_solid
            .chain(arguments.report.clone())
            .try_for_each(|path| inputs.check_not_among(&path))?;
        Ok(Self {
            arguments,
            inputs,
            folder,
            formats,
            recipe,
        })
    }

    fn run(&self) -> Result<u8, Failure> {
        std::fs::create_dir_all(self.folder)
            .map_err(|error| Failure::Write(self.folder.into(), error))?;
        let mut index = self
            .arguments
            .report
            .as_deref()
            .map(Index::new)
            .transpose()?;
        let mut tally = Tally::default();
        let bar = progress::bar(self.inputs.count);

        let converted = self.convert_all(|line| {
            bar.suspend(|| line.print(self.arguments.json));
            bar.inc(1);
            tally.add(&line);
            index.iter_mut().for_each(|index| index.add(&line));
        });
        bar.finish_and_clear();
        converted?;
        if !self.arguments.json {
            say(format_args!("\n{tally}"));
        } else if self.inputs.count > 1 {
            warn(&tally);
        }
        if let Some(index) = index {
            note(format!(
                "the report is in {}",
                index.write(&tally)?.display()
            ));
        }
        Ok(tally.status)
    }

    /// Each worker has a pool of its own: in a shared one, a thread that waits would take up
    /// another drawing's work while its own time limit runs.
    fn convert_all(&self, mut each: impl FnMut(Line)) -> Result<(), Failure> {
        let threads = rayon::current_num_threads();
        let workers = threads.min(self.inputs.count);
        let pool = |_| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads / workers)
                .stack_size(STACK_BYTES)
                .build()
        };
        let pools = (0..workers).map(pool).collect::<Result<Vec<_>, _>>();
        let pools = pools.map_err(|error| {
            Failure::Misuse(error.to_string(), "use fewer threads with --jobs N")
        })?;
        let waiting = Mutex::new(self.inputs.walk());
        let next = || waiting.lock().ok()?.next();
        let (done, lines) = mpsc::sync_channel(workers);
        std::thread::scope(|scope| {
            for (pool, done) in pools.iter().zip(std::iter::repeat_n(done, workers)) {
                let convert = move || {
                    std::iter::from_fn(next)
                        .try_for_each(|found| done.send(self.convert(found)).ok())
                };
                scope.spawn(move || pool.install(convert));
            }
            lines.into_iter().for_each(&mut each);
        });
        Ok(())
    }

    fn convert(&self, Found { drawing, name }: Found) -> Line {
        let line = name.and_then(|name| self.bring_up_to_date(&drawing, &name));
        line.unwrap_or_else(|failure| Line::new(failure_json(&drawing, &failure), None, false))
    }

    /// `name` is the drawing's path within the folders that are written.
    fn bring_up_to_date(&self, drawing: &Path, name: &Path) -> Result<Line, Failure> {
        let output = |&format: &Format| {
            (
                self.folder.join(name).with_extension(format.extension()),
                format,
            )
        };
        let page = self
            .arguments
            .report
            .as_deref()
            .map(|index| index::page_of(index, name));
        let job = Job {
            drawing,
            outputs: self.formats.iter().map(output).collect(),
            page,
        };
        let receipt = Receipt::new(self.folder, name, &job, &self.recipe);
        if let Some(summary) = receipt
            .summary_if_current()
            .filter(|_| !self.arguments.force)
        {
            return Ok(Line::new(summary, job.page, true));
        }
        let done = job.run(&self.recipe);
        let paths: Vec<PathBuf> = done.files.iter().map(|file| file.0.clone()).collect();
        paths
            .iter()
            .chain([&receipt.path])
            .try_for_each(|path| self.inputs.check_not_among(path))?;
        paths
            .iter()
            .try_for_each(|path| files::create_folder_of(path))?;
        files::write_all(&done.files, drawing)?;
        let summary = match &done.outcome {
            Ok(summary) => serde_json::json!(summary),
            Err(failure) => failure_json(drawing, failure),
        };
        if done.outcome.is_ok() {
            receipt.keep(&summary)?;
        }
        Ok(Line::new(
            summary,
            job.page.filter(|page| paths.contains(page)),
            false,
        ))
    }
}
