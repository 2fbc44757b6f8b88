//! What was made of a drawing, and how: the test of being up to date.
//!
//! Times alone would pass a solid that was made with other units, and would forget that it was
//! ambiguous.

use crate::cli::failure::Failure;
use crate::cli::files;
use crate::cli::job::{Job, Recipe};
use crate::cli::summary::FORMAT_VERSION;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Within the output folder.
const FOLDER: &str = ".orthosolid";

/// A file's length, and when it was last changed.
fn stamp(path: &Path) -> Option<String> {
    let file = path.metadata().ok()?;
    Some(format!("{} {:?}", file.len(), file.modified().ok()?))
}

#[derive(Serialize, Deserialize)]
struct Kept {
    version: u32,
    origin: String,
    solutions: usize,
    outputs: Vec<Option<String>>,
    summary: Value,
}

pub struct Receipt {
    pub path: PathBuf,
    /// The program, the job, the recipe, and the drawing as it was before it was read.
    origin: String,
    outputs: Vec<PathBuf>,
    page: Option<PathBuf>,
}

impl Receipt {
    pub fn new(folder: &Path, name: &Path, job: &Job, recipe: &Recipe) -> Self {
        // A second run with more time is for the drawings that ran out of it.
        let mut recipe = recipe.clone();
        recipe.options.time_limit = Duration::ZERO;
        Self {
            path: folder.join(FOLDER).join(name).with_extension("json"),
            origin: format!(
                "{} {job:?} {recipe:?} {:?}",
                env!("CARGO_PKG_VERSION"),
                stamp(job.drawing)
            ),
            outputs: job.outputs.iter().map(|output| output.0.clone()).collect(),
            page: job.page.clone(),
        }
    }

    fn stamps(&self, solutions: usize) -> Vec<Option<String>> {
        let solids = (1..=solutions).flat_map(|number| {
            self.outputs
                .iter()
                .map(move |path| files::numbered(path, number))
        });
        solids
            .chain(self.page.clone())
            .map(|path| stamp(&path))
            .collect()
    }

    /// The summary of an earlier run, if nothing that went into it or came out of it has changed.
    pub fn summary_if_current(&self) -> Option<Value> {
        let kept: Kept = serde_json::from_slice(&std::fs::read(&self.path).ok()?).ok()?;
        let is_current = kept.origin == self.origin
            && kept.solutions <= kept.outputs.len()
            && kept.outputs == self.stamps(kept.solutions);
        is_current.then_some(kept.summary)
    }

    /// Call once the outputs are written.
    pub fn keep(&self, summary: &Value) -> Result<(), Failure> {
        let solutions = summary["solutions"].as_array().map_or(0, Vec::len);
        let kept = Kept {
            version: FORMAT_VERSION,
            origin: self.origin.clone(),
            solutions,
            outputs: self.stamps(solutions),
            summary: summary.clone(),
        };
        files::create_folder_of(&self.path)?;
        files::write_from(&self.path, serde_json::json!(kept).to_string().as_bytes())
    }
}
