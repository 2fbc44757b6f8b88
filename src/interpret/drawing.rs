//! A sheet whose lines have their roles.

pub use super::role::Role;

use super::curves;
use super::leader::Leader;
use super::lines::declared_role;
use super::notes::numbers::size_in;
use crate::evidence::{Finding, Purpose, Stretch, Topic};
use crate::geometry::{Box2, Shape, V2, tolerance};
use crate::sheet::{Arrowhead, Dimension, Fidelity, Hatch, Medium, Path, Sheet, Source, Text};
use std::collections::BTreeSet;
use std::sync::Arc;

/// The height of lettering (mm) on a plot whose text is all outlines.
const USUAL_LETTERING: f64 = 3.0;

#[derive(Clone, Debug)]
pub struct Stroke {
    pub shape: Shape,
    pub fidelity: Fidelity,
    pub role: Role,
    /// Why it is annotation or ignored, if it is.
    pub purpose: Purpose,
    pub source: Arc<Source>,
}

impl Stroke {
    fn of(path: Path) -> Self {
        Self {
            role: declared_role(&path.source),
            purpose: Purpose::ByName,
            shape: path.shape,
            fidelity: path.fidelity,
            source: path.source,
        }
    }

    pub fn annotates(&mut self, purpose: Purpose) {
        self.role = Role::Annotation;
        self.purpose = purpose;
    }

    pub fn set_aside(&mut self, purpose: Purpose) {
        self.role = Role::Ignored;
        self.purpose = purpose;
    }
}

#[derive(Clone, Debug)]
pub struct Drawing {
    pub strokes: Vec<Stroke>,
    pub hatches: Vec<Hatch>,
    pub arrowheads: Vec<Arrowhead>,
    pub texts: Vec<Text>,
    pub dimensions: Vec<Dimension>,
    /// The places among the texts of the dimensions' numbers.
    pub numbers: BTreeSet<usize>,
    pub leaders: Vec<Leader>,
    pub medium: Medium,
    pub viewport_scale: Option<f64>,
    /// The step that a plot's points are rounded to. Zero for a CAD file.
    pub grain: f64,
    /// The widest gap between the dashes of a hidden line, where they are separate strokes.
    pub dash_gap: f64,
    /// Those that brought its shortened views to their full length.
    pub stretches: Vec<Stretch>,
    pub findings: Vec<Finding>,
    bounds: Box2,
    lettering: Option<f64>,
}

impl Drawing {
    /// The sheet with its curves recovered, and with the roles that its line types and layers
    /// declare.
    pub fn as_declared(sheet: &Sheet) -> Self {
        let is_plot = sheet.medium == Medium::Plot;
        let grain = if is_plot {
            curves::grain_of(&sheet.paths)
        } else {
            0.0
        };
        let paths = if is_plot {
            curves::recovered(&sheet.paths, grain)
        } else {
            curves::with_facets_joined(&sheet.paths)
        };
        let omissions = sheet
            .omissions
            .iter()
            .map(|omission| Finding::new(Topic::Omission, omission.to_string()));
        Self {
            bounds: Box2::around(paths.iter().map(|path| path.shape.bounds())),
            lettering: lettering(&sheet.texts).or(is_plot.then_some(USUAL_LETTERING)),
            strokes: paths.into_iter().map(Stroke::of).collect(),
            hatches: sheet.hatches.clone(),
            arrowheads: sheet.arrowheads.clone(),
            texts: sheet.texts.clone(),
            dimensions: sheet.dimensions.iter().map(with_typed_number).collect(),
            numbers: BTreeSet::new(),
            leaders: sheet
                .leaders
                .iter()
                .map(|points| Leader::along(points))
                .collect(),
            viewport_scale: sheet.viewport_scale,
            medium: sheet.medium,
            grain,
            dash_gap: 0.0,
            stretches: Vec::new(),
            findings: omissions.collect(),
        }
    }

    /// The box around all its lines.
    pub fn bounds(&self) -> Box2 {
        self.bounds
    }

    /// The usual height of its capitals. Annotation is sized by it, whatever the drawing's units.
    pub fn lettering(&self) -> Option<f64> {
        self.lettering
    }

    /// How far apart two lines that were meant to meet may be, by rounding alone.
    pub fn reach(&self) -> f64 {
        (self.grain * 2.0).max(self.bounds.diagonal() * tolerance::ANGLE)
    }

    /// Where a point is on the sheet as it was drawn.
    pub fn as_drawn(&self, point: V2) -> V2 {
        self.stretches
            .iter()
            .rfold(point, |point, stretch| stretch.undo(point))
    }

    /// All that is written on it.
    pub fn notes(&self) -> Vec<String> {
        let dimensions = self.dimensions.iter().map(|dimension| &dimension.words);
        self.texts
            .iter()
            .map(|text| &text.words)
            .chain(dimensions)
            .cloned()
            .collect()
    }
}

fn with_typed_number(dimension: &Dimension) -> Dimension {
    let typed = size_in(&dimension.words).filter(|_| dimension.shown.is_none());
    match typed.map(|figures| figures.of_length(dimension.measured)) {
        Some(figures) => Dimension {
            shown: Some(figures.value),
            rounding: figures.rounding,
            ..dimension.clone()
        },
        None => dimension.clone(),
    }
}

/// That of the numbers, if there are some. Else the upper quartile: the labels of a title block are
/// many, and small.
fn lettering(texts: &[Text]) -> Option<f64> {
    let texts = || texts.iter().filter(|text| text.height.is_normal());
    let mut heights: Vec<f64> = texts()
        .filter(|text| size_in(&text.words).is_some())
        .map(|text| text.height)
        .collect();
    if heights.len() < 2 {
        heights = texts().map(|text| text.height).collect();
    }
    heights.sort_by(f64::total_cmp);
    heights.get(heights.len() * 3 / 4).copied()
}
