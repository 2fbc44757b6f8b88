//! Layers whose names say that they hold no edges, and whose lines say otherwise.

use super::names::{by_layer_name, by_line_type};
use crate::evidence::{Finding, SheetPoint, Topic};
use crate::geometry::{PointSet, Shape, V2};
use crate::interpret::drawing::{Drawing, Role, Stroke};
use crate::limits::{Deadline, TimedOut};
use std::collections::BTreeMap;

/// A shorter arc (radians) is no hole or boss. Three quarters of a circle stand for a thread.
const WHOLE: f64 = 6.2;

/// Gives the lines of such layers the roles of their line types.
pub fn restore(drawing: &mut Drawing, deadline: &Deadline) -> Result<(), TimedOut> {
    let mut layers: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    let mut centres = PointSet::new(drawing.reach());
    for (place, stroke) in drawing.strokes.iter().enumerate() {
        if by_layer_name(&stroke.source.drawn_on).is_some_and(|role| role > Role::Hidden) {
            layers
                .entry(stroke.source.drawn_on.clone())
                .or_default()
                .push(place);
        } else if let Shape::Arc { centre, .. } = &stroke.shape
            && stroke.role <= Role::Hidden
        {
            centres.insert(*centre);
        }
    }

    let has_edges = drawing
        .strokes
        .iter()
        .any(|stroke| stroke.role == Role::Visible);
    for (layer, members) in layers {
        let strokes: Vec<&Stroke> = members
            .iter()
            .map(|&member| &drawing.strokes[member])
            .collect();
        if has_edges && !draws_a_hole(&strokes, &centres, drawing.reach(), deadline)? {
            continue;
        }
        let words = format!("layer {layer:?} draws edges, whatever its name says");
        drawing.findings.push(Finding::at(
            Topic::Pen,
            SheetPoint(strokes[0].shape.at(0.5)),
            words,
        ));
        for member in members {
            let stroke = &mut drawing.strokes[member];
            stroke.role = by_line_type(&stroke.source).unwrap_or(Role::Visible);
        }
    }
    Ok(())
}

/// Whether they have a circle of their own, and its two sides as another view would show them.
/// A thread or a pitch circle stands about the centre of an edge instead.
fn draws_a_hole(
    strokes: &[&Stroke],
    centres: &PointSet<2>,
    reach: f64,
    deadline: &Deadline,
) -> Result<bool, TimedOut> {
    let dashed: Vec<[V2; 2]> = strokes
        .iter()
        .filter(|stroke| by_line_type(&stroke.source) == Some(Role::Hidden))
        .map(|stroke| stroke.shape.ends())
        .collect();
    for stroke in strokes
        .iter()
        .filter(|stroke| by_line_type(&stroke.source).is_none())
    {
        deadline.check()?;
        let Shape::Arc {
            centre,
            radius,
            sweep: WHOLE..,
            ..
        } = stroke.shape
        else {
            continue;
        };
        let has_side = |axis: usize, offset: f64| {
            dashed.iter().any(|ends| {
                ends.iter()
                    .all(|end| (end[axis] - centre[axis] - offset).abs() < reach)
            })
        };
        if centres.find(centre).is_none()
            && (0..2).any(|axis| has_side(axis, radius) && has_side(axis, -radius))
        {
            return Ok(true);
        }
    }
    Ok(false)
}
