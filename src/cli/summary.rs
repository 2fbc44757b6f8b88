//! What `convert` reports, for people and as JSON.

use super::failure::Failure;
use super::terminal::{DOUBT, GOOD, complain, harmless, say_json};
use anstyle::Style;
use orthosolid::{
    Ambiguity, Assumption, Certainty, Conversion, Engine, Error, Feature, Part, Problem,
    Projection, Thread, Units,
};
use serde::Serialize;
use std::fmt;
use std::path::{Path, PathBuf};

/// Raised only when a field changes its meaning or goes; new fields may come at any time.
pub const FORMAT_VERSION: u32 = 1;

/// Counts that multiply outgrow the integers that JSON readers hold. They stop here, as "at least".
const LARGEST_COUNT: u128 = 1 << 53;
/// The terminal shows no more assumptions than this. The JSON and the report have all.
const MOST_ASSUMPTIONS: usize = 12;

pub fn as_integer(count: orthosolid::Count) -> u64 {
    count.at_least.min(LARGEST_COUNT) as u64
}

#[derive(Serialize)]
pub struct Summary {
    version: u32,
    status: u8,
    drawing: String,
    engine: Engine,
    units: Units,
    scale: f64,
    size_basis: String,
    tolerance: f64,
    sections: Vec<String>,
    threads: Vec<Thread>,
    warnings: Vec<String>,
    verified: bool,
    certainty: Certainty,
    assumptions: Vec<Assumption>,
    solution_count: u64,
    search_complete: bool,
    ambiguity: Option<Ambiguity>,
    solutions: Vec<Solution>,
}

#[derive(Serialize)]
struct Solution {
    /// The first of the files.
    file: String,
    files: Vec<String>,
    projection: Projection,
    views: Vec<&'static str>,
    faces: usize,
    volume: f64,
    area: f64,
    size: [f64; 3],
    repairs: Vec<Problem>,
    features: Vec<Feature>,
}

impl Summary {
    pub fn new(
        drawing: &Path,
        conversion: &mut Conversion,
        written: &[(Vec<PathBuf>, Part)],
    ) -> Self {
        let count = conversion.count();
        let solution = |(files, part): &(Vec<PathBuf>, Part)| Solution {
            file: files[0].display().to_string(),
            files: files
                .iter()
                .map(|file| file.display().to_string())
                .collect(),
            projection: part.projection(),
            views: part.views().into(),
            faces: part.face_count(),
            volume: part.volume(),
            area: part.area(),
            features: part.features().into(),
            repairs: part.repairs().into(),
            size: std::array::from_fn(|axis| part.bounds()[1][axis] - part.bounds()[0][axis]),
        };
        Self {
            version: FORMAT_VERSION,
            status: 0,
            drawing: drawing.display().to_string(),
            engine: conversion.engine(),
            units: conversion.units(),
            scale: conversion.scale(),
            size_basis: conversion.size_basis().into(),
            tolerance: conversion.tolerance(),
            sections: conversion.sections(),
            threads: conversion.threads().into(),
            warnings: conversion.warnings().into(),
            verified: true,
            certainty: conversion.certainty(),
            assumptions: conversion.assumptions().into(),
            solution_count: as_integer(count),
            search_complete: count.exact && count.at_least <= LARGEST_COUNT,
            ambiguity: conversion.ambiguity(),
            solutions: written.iter().map(solution).collect(),
        }
    }

    /// For a caller that writes no file, with the name that `convert` would give it.
    pub fn of_best(drawing: &Path, conversion: &mut Conversion) -> Self {
        let files = vec![drawing.with_extension("step")];
        let best = conversion.best().clone();
        Self::new(drawing, conversion, &[(files, best)])
    }

    fn count_in_words(&self) -> String {
        match (self.solution_count > 1, self.search_complete) {
            (false, _) if self.engine == Engine::Csg => {
                "1; this engine does not look for others".into()
            }
            (false, true) => "1, the only one among the candidates tried".into(),
            (false, false) => {
                "at least 1: the search was cut short, so the list may be incomplete".into()
            }
            (true, true) => format!("{}: THE DRAWING IS AMBIGUOUS", self.solution_count),
            (true, false) => {
                format!(
                    "at least {}, and the list may be incomplete: THE DRAWING IS AMBIGUOUS",
                    self.solution_count
                )
            }
        }
    }
}

fn word(value: impl fmt::Debug) -> String {
    format!("{value:?}").to_lowercase()
}

fn rounded(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0 + 0.0
}

/// A label, which is empty where the line carries on from the one before, and its words.
type Row = (&'static str, String);

impl Summary {
    /// The rows that the report does not show in a way of its own.
    pub fn facts(&self) -> Vec<Row> {
        let written = vec![("written", self.solutions[0].files.join(", "))];
        [written, self.findings()].concat()
    }

    /// The same rows, without the files.
    pub fn findings(&self) -> Vec<Row> {
        [
            self.reading(),
            self.solid(),
            self.alternatives(),
            rows_of("assumed", &self.assumptions),
            vec![self.certainty(), self.verdict()],
        ]
        .concat()
    }

    fn reading(&self) -> Vec<Row> {
        let best = &self.solutions[0];
        let scale = if self.scale < 1.0 {
            format!("1:{}", rounded(1.0 / self.scale))
        } else {
            format!("{}:1", rounded(self.scale))
        };
        let mut rows = vec![("views", best.views.join(", "))];
        rows.extend(rows_of("", &self.sections));
        rows.extend([
            ("projection", format!("{} angle", word(best.projection))),
            (
                "units",
                format!("{} at {scale} ({})", word(self.units), self.size_basis),
            ),
            ("tolerance", format!("{:.1e} mm", self.tolerance)),
            ("engine", word(self.engine)),
        ]);
        rows
    }

    fn solid(&self) -> Vec<Row> {
        let best = &self.solutions[0];
        let [x, y, z] = best.size.map(rounded);
        let mut rows = vec![
            ("faces", best.faces.to_string()),
            ("size", format!("{x} x {y} x {z} mm")),
            ("volume", format!("{} mm³", rounded(best.volume))),
        ];
        rows.extend(self.threads());
        rows
    }

    /// One row for each kind of thread, with its count.
    fn threads(&self) -> Vec<Row> {
        let mut kinds: Vec<String> = self.threads.iter().map(Thread::to_string).collect();
        kinds.sort();
        kinds
            .chunk_by(|a, b| a == b)
            .map(|alike| ("threads", format!("{} x {}", alike.len(), alike[0])))
            .collect()
    }

    fn alternatives(&self) -> Vec<Row> {
        let other = |other: &Solution| {
            let volume = rounded(other.volume);
            let angle = word(other.projection);
            (
                "",
                format!(
                    "{}: {} faces, {volume} mm³, {angle} angle",
                    other.file, other.faces
                ),
            )
        };
        let mut rows = vec![("solutions", self.count_in_words())];
        rows.extend(self.solutions[1..].iter().map(other));
        rows.extend(self.ambiguity.iter().flat_map(differences));
        rows
    }

    fn assumed(&self) -> Vec<Row> {
        // Warnings and repairs have rows of their own.
        let brief = |assumption: &Assumption| {
            let is_shown = self.warnings.contains(&assumption.what)
                || self.solutions[0]
                    .repairs
                    .iter()
                    .any(|repair| repair.what == assumption.what);
            if is_shown {
                format!("{}={}: see above", assumption.id, assumption.value)
            } else {
                assumption.to_string()
            }
        };
        let mut rows: Vec<Row> = self
            .assumptions
            .iter()
            .take(MOST_ASSUMPTIONS)
            .map(|assumption| ("ASSUMED", brief(assumption)))
            .collect();
        if self.assumptions.len() > MOST_ASSUMPTIONS {
            rows.push((
                "",
                format!(
                    "and {} more; --json lists all",
                    self.assumptions.len() - MOST_ASSUMPTIONS
                ),
            ));
        }
        rows
    }

    fn certainty(&self) -> Row {
        let advice = if self.assumptions.is_empty() {
            ""
        } else {
            "; --assume ID=VALUE sets an assumption otherwise"
        };
        ("certainty", format!("{}{advice}", self.certainty))
    }

    fn verdict(&self) -> Row {
        let proviso = if self.solutions[0].repairs.is_empty() {
            ""
        } else {
            ", once repaired"
        };
        (
            "verified",
            format!("yes: redrawing the solid gives the drawing{proviso}"),
        )
    }
}

fn rows_of(label: &'static str, items: &[impl fmt::Display]) -> Vec<Row> {
    items.iter().map(|item| (label, item.to_string())).collect()
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let best = &self.solutions[0];
        let plain = Style::new();
        let groups = [
            (
                plain,
                [self.reading(), rows_of("", &best.features), self.solid()].concat(),
            ),
            (
                if self.solution_count > 1 {
                    DOUBT
                } else {
                    plain
                },
                self.alternatives(),
            ),
            (
                DOUBT,
                [
                    rows_of("WARNING", &self.warnings),
                    rows_of("REPAIRED", &best.repairs),
                    self.assumed(),
                ]
                .concat(),
            ),
            (
                if self.certainty == Certainty::Proved {
                    GOOD
                } else {
                    DOUBT
                },
                vec![self.certainty()],
            ),
            (GOOD, vec![self.verdict()]),
        ];
        f.write_str(&harmless(format!(
            "{} -> {}",
            self.drawing,
            best.files.join(", ")
        )))?;
        groups.iter().try_for_each(|(style, rows)| {
            rows.iter().try_for_each(|(label, words)| {
                write!(f, "\n  {style}{label:<12}{}{style:#}", harmless(words))
            })
        })
    }
}

fn differences(ambiguity: &Ambiguity) -> Vec<Row> {
    const SHOWN: usize = 4;
    let region = |region: &[[f64; 3]; 2]| {
        let [low, high] = region.map(|corner| corner.map(rounded));
        (
            "differ in",
            format!(
                "x {} to {}, y {} to {}, z {} to {}",
                low[0], high[0], low[1], high[1], low[2], high[2]
            ),
        )
    };
    let mut rows: Vec<Row> = ambiguity.regions.iter().take(SHOWN).map(region).collect();
    if ambiguity.regions.len() > SHOWN {
        rows.push((
            "",
            format!("and {} more places", ambiguity.regions.len() - SHOWN),
        ));
    }
    if ambiguity.projection {
        rows.push((
            "differ in",
            "the projection angle: both fit; --projection settles it".into(),
        ));
    }
    match ambiguity.settled_by {
        Some(view) => rows.push(("settled by", format!("a {view} view"))),
        None if ambiguity.regions.is_empty() => {}
        None => rows.push((
            "settled by",
            "a section through that place; no other outside view would do".into(),
        )),
    }
    rows
}

/// Says what went wrong, and returns its status.
pub fn report(drawing: &Path, failure: &Failure, json: bool) -> u8 {
    if json {
        say_json(failure_json(drawing, failure));
    }
    complain(drawing.display(), failure, failure.hint());
    failure.status()
}

pub fn failure_json(drawing: &Path, failure: &Failure) -> serde_json::Value {
    let problems = match failure {
        Failure::Conversion(Error::NoSolid(problems))
        | Failure::BestEffort {
            refusal: Error::NoSolid(problems),
            ..
        } => &problems[..],
        _ => &[],
    };
    let nearest = match failure {
        Failure::BestEffort {
            files, differences, ..
        } => Some(serde_json::json!({ "files": files, "differences": differences })),
        _ => None,
    };
    let (certainty, assumptions) = match failure {
        Failure::Uncertain {
            certainty,
            assumptions,
        } => (Some(certainty), &assumptions[..]),
        _ => (None, &[][..]),
    };
    serde_json::json!({
        "version": FORMAT_VERSION,
        "certainty": certainty,
        "assumptions": assumptions,
        "status": failure.status(),
        "drawing": drawing.display().to_string(),
        "verified": false,
        "error": failure.to_string(),
        "hint": failure.hint(),
        "problems": problems,
        "nearest": nearest,
    })
}
