//! What `convert` reports, for people and as JSON.

use super::failure::Failure;
use orthosolid::{Ambiguity, Conversion, Engine, Error, Feature, Part, Problem, Projection, Units};
use serde::Serialize;
use std::fmt;
use std::path::{Path, PathBuf};

/// Raised only when a field changes its meaning or goes; new fields may come at any time.
pub const FORMAT_VERSION: u32 = 1;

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
    warnings: Vec<String>,
    verified: bool,
    /// A float, because counts that multiply outgrow the integers that JSON readers hold.
    solution_count: f64,
    search_complete: bool,
    ambiguity: Option<Ambiguity>,
    solutions: Vec<Solution>,
}

#[derive(Serialize)]
struct Solution {
    file: String,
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
    pub fn new(drawing: &Path, conversion: &mut Conversion, written: &[(PathBuf, Part)]) -> Self {
        let count = conversion.count();
        let solution = |(file, part): &(PathBuf, Part)| Solution {
            file: file.display().to_string(),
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
            warnings: conversion.warnings().into(),
            verified: true,
            solution_count: count.at_least as f64,
            search_complete: count.exact,
            ambiguity: conversion.ambiguity(),
            solutions: written.iter().map(solution).collect(),
        }
    }

    fn count_in_words(&self) -> String {
        match (self.solution_count > 1.0, self.search_complete) {
            (false, _) if self.engine == Engine::Csg => "1; this engine does not look for others".into(),
            (false, true) => "1, the only one among the candidates tried".into(),
            (false, false) => "at least 1: the search was cut short, so the list may be incomplete".into(),
            (true, true) => format!("{}: THE DRAWING IS AMBIGUOUS", self.solution_count),
            (true, false) => {
                format!("at least {}, and the list may be incomplete: THE DRAWING IS AMBIGUOUS", self.solution_count)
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

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let best = &self.solutions[0];
        let scale = if self.scale < 1.0 {
            format!("1:{}", rounded(1.0 / self.scale))
        } else {
            format!("{}:1", rounded(self.scale))
        };
        let [x, y, z] = best.size.map(rounded);
        writeln!(f, "{} -> {}", self.drawing, best.file)?;
        writeln!(f, "  views       {}", best.views.join(", "))?;
        self.sections.iter().try_for_each(|section| writeln!(f, "              {section}"))?;
        writeln!(f, "  projection  {} angle", word(best.projection))?;
        writeln!(f, "  units       {} at {scale} ({})", word(self.units), self.size_basis)?;
        writeln!(f, "  tolerance   {:.1e} mm", self.tolerance)?;
        writeln!(f, "  engine      {}", word(self.engine))?;
        best.features.iter().try_for_each(|feature| writeln!(f, "              {feature}"))?;
        writeln!(f, "  faces       {}", best.faces)?;
        writeln!(f, "  size        {x} x {y} x {z} mm")?;
        writeln!(f, "  volume      {} mm³", rounded(best.volume))?;
        writeln!(f, "  solutions   {}", self.count_in_words())?;
        for other in &self.solutions[1..] {
            writeln!(
                f,
                "              {}: {} faces, {} mm³, {} angle",
                other.file,
                other.faces,
                rounded(other.volume),
                word(other.projection)
            )?;
        }
        self.ambiguity.iter().try_for_each(|ambiguity| describe(ambiguity, f))?;
        self.warnings.iter().try_for_each(|warning| writeln!(f, "  WARNING     {warning}"))?;
        best.repairs.iter().try_for_each(|repair| writeln!(f, "  REPAIRED    {repair}"))?;
        write!(
            f,
            "  verified    yes: redrawing the solid gives the drawing{}",
            if best.repairs.is_empty() { "" } else { ", once repaired" }
        )
    }
}

fn describe(ambiguity: &Ambiguity, f: &mut fmt::Formatter) -> fmt::Result {
    const SHOWN: usize = 4;
    for [low, high] in ambiguity.regions.iter().take(SHOWN).map(|region| region.map(|corner| corner.map(rounded))) {
        writeln!(
            f,
            "  differ in   x {} to {}, y {} to {}, z {} to {}",
            low[0], high[0], low[1], high[1], low[2], high[2]
        )?;
    }
    if ambiguity.regions.len() > SHOWN {
        writeln!(f, "              and {} more places", ambiguity.regions.len() - SHOWN)?;
    }
    if ambiguity.projection {
        writeln!(f, "  differ in   the projection angle: both fit; --projection settles it")?;
    }
    match ambiguity.settled_by {
        Some(view) => writeln!(f, "  settled by  a {view} view"),
        None if ambiguity.regions.is_empty() => Ok(()),
        None => writeln!(f, "  settled by  a section through that place; no other outside view would do"),
    }
}

pub fn failure_json(drawing: &Path, failure: &Failure) -> serde_json::Value {
    let problems = if let Failure::Conversion(Error::NoSolid(problems)) = failure { &problems[..] } else { &[] };
    serde_json::json!({
        "version": FORMAT_VERSION,
        "status": failure.status(),
        "drawing": drawing.display().to_string(),
        "verified": false,
        "error": failure.to_string(),
        "hint": failure.hint(),
        "problems": problems,
    })
}
