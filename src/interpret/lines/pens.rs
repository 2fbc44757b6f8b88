//! Learns the pens of a sheet from what they draw. Their widths do not carry over from office to
//! office.

use crate::evidence::Purpose;
use crate::geometry::V2;
use crate::interpret::annotation::StrokeIndex;
use crate::interpret::annotation::dimensions::Found;
use crate::interpret::drawing::{Drawing, Role, Stroke};
use std::collections::{BTreeMap, BTreeSet};

/// A pen's layer, colour and weight.
pub type Pen = (String, i64, Option<i32>);

/// An extension line starts within this many heights of the lettering from what it measures.
const EXTENSION_GAP: f64 = 0.8;
/// A weight is that of the edges if it has this share of the votes of the most measured one.
const MEASURED: f64 = 0.25;
/// A pen draws dimensions if it has this share of the arrows. Fewer are edges that an arrow runs
/// along.
const ARROWS: f64 = 0.2;
/// No edge is drawn heavier than this, in hundredths of a millimetre.
const HEAVIEST_EDGE: i32 = 80;
/// A weight with no more lines than this draws a border or a cutting plane.
const FEW_LINES: usize = 4;

pub fn pen_of(stroke: &Stroke) -> Pen {
    let (layer, colour, weight) = stroke.source.pen();
    (layer.to_owned(), colour, weight)
}

/// Makes annotation of the lines of dimensions and leaders, and returns the pens that draw those.
pub fn mark_dimensions(drawing: &mut Drawing, found: &Found) -> BTreeSet<Pen> {
    let mut arrows: BTreeMap<Pen, usize> = BTreeMap::new();
    for &shaft in &found.shafts {
        *arrows.entry(pen_of(&drawing.strokes[shaft])).or_default() += 1;
    }
    arrows.retain(|_, count| *count as f64 >= ARROWS * found.shafts.len() as f64);
    let pens: BTreeSet<Pen> = arrows.into_keys().collect();

    let heaviest = pens.iter().map(|pen| pen.2).max().flatten();
    for &line in found.shafts.union(&found.attached) {
        let stroke = &mut drawing.strokes[line];
        let is_their_pen = pens.contains(&pen_of(stroke))
            || stroke
                .source
                .weight
                .is_some_and(|weight| Some(weight) < heaviest);
        if matches!(stroke.role, Role::Visible | Role::Annotation) && is_their_pen {
            stroke.annotates(Purpose::Dimension);
        }
    }
    pens
}

/// Makes annotation of the continuous lines that are lighter than the edges.
pub fn mark_thin_lines(drawing: &mut Drawing, anchors: &[V2], dimension_pens: &BTreeSet<Pen>) {
    let lightest_edge =
        measured_weight(drawing, anchors).or_else(|| Some((heaviest_weight(drawing)? + 1) / 2));
    let Some(lightest_edge) = lightest_edge else {
        return;
    };
    // Where all pens are equally heavy, a colour may still set the dimensions apart.
    let mut all = 0.0;
    let mut others = 0.0;
    for stroke in &drawing.strokes {
        if stroke.role == Role::Visible {
            let length = stroke.shape.length();
            all += length;
            if stroke.source.weight >= Some(lightest_edge)
                && !dimension_pens.contains(&pen_of(stroke))
            {
                others += length;
            }
        }
    }
    let edges_have_own_pen = others > all / 2.0;

    for stroke in drawing
        .strokes
        .iter_mut()
        .filter(|stroke| stroke.role == Role::Visible)
    {
        let is_lighter = stroke
            .source
            .weight
            .is_some_and(|weight| weight < lightest_edge);
        if is_lighter || (edges_have_own_pen && dimension_pens.contains(&pen_of(stroke))) {
            stroke.annotates(Purpose::ThinLine);
        }
    }
}

/// The weight of the lines that the dimensions measure. Centre marks are measured too, but are
/// lighter.
fn measured_weight(drawing: &Drawing, anchors: &[V2]) -> Option<i32> {
    let index = StrokeIndex::new(&drawing.strokes, |stroke| stroke.role == Role::Visible);
    let reach = drawing
        .lettering()
        .map_or(0.0, |height| height * EXTENSION_GAP)
        .max(drawing.reach());
    let mut votes: BTreeMap<Option<i32>, usize> = BTreeMap::new();
    for &anchor in anchors {
        let weights: BTreeSet<Option<i32>> = index
            .near(anchor, reach)
            .into_iter()
            .map(|i| drawing.strokes[i].source.weight)
            .collect();
        for weight in weights {
            *votes.entry(weight).or_default() += 1;
        }
    }

    let most = *votes.values().max()?;
    let measured = votes
        .into_iter()
        .rev()
        .find(|&(_, count)| count as f64 >= MEASURED * most as f64);
    measured.and_then(|(weight, _)| weight)
}

/// With no dimensions to go by, the edges are the heaviest lines, and those of under half that
/// weight are thin.
fn heaviest_weight(drawing: &Drawing) -> Option<i32> {
    let mut counts: BTreeMap<i32, usize> = BTreeMap::new();
    let visible = drawing
        .strokes
        .iter()
        .filter(|stroke| stroke.role == Role::Visible);
    for weight in visible.filter_map(|stroke| stroke.source.weight) {
        *counts.entry(weight).or_default() += 1;
    }
    let heaviest = counts
        .into_iter()
        .rev()
        .find(|&(weight, count)| weight <= HEAVIEST_EDGE && count > FEW_LINES);
    heaviest.map(|(weight, _)| weight)
}
