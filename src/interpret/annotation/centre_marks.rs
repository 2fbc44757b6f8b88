//! Centre marks and centre lines that are drawn with continuous lines.

use super::StrokeIndex;
use crate::evidence::Purpose;
use crate::geometry::{Box2, PointSet, Shape, V2};
use crate::interpret::drawing::{Drawing, Role};
use crate::limits::{Deadline, TimedOut};

/// A mark reaches no farther from the centre than this many radii, and a letter's height.
const FARTHEST: f64 = 2.0;
/// A shorter arc (radians) is a fillet, whose centre is not marked.
const LEAST_SWEEP: f64 = 1.4;

/// A mark is two lines across each other through the centre of a circle, whole or in pieces, that
/// end in mid-air and are their own mirror image in that centre.
pub fn set_aside(drawing: &mut Drawing, deadline: &Deadline) -> Result<(), TimedOut> {
    let index = StrokeIndex::new(&drawing.strokes, |stroke| stroke.role != Role::Ignored);
    let edges = StrokeIndex::new(&drawing.strokes, |stroke| stroke.role <= Role::Hidden);
    let reach = drawing.reach();
    let lettering = drawing.lettering().unwrap_or(0.0);

    let mut circles: Vec<(V2, f64)> = Vec::new();
    let mut centres = PointSet::new(reach);
    for stroke in drawing
        .strokes
        .iter()
        .filter(|stroke| stroke.role <= Role::Hidden)
    {
        if let Shape::Arc {
            centre,
            radius,
            sweep: LEAST_SWEEP..,
            ..
        } = stroke.shape
        {
            match circles.get_mut(centres.insert(centre)) {
                Some((_, largest)) => *largest = largest.max(radius),
                None => circles.push((centre, radius)),
            }
        }
    }

    let mut marks = Vec::new();
    for (centre, radius) in circles {
        deadline.check()?;
        let area = Box2::at(centre).grown(FARTHEST * radius + lettering);
        let is_arm = |&own: &usize| {
            let stroke = &drawing.strokes[own];
            let Shape::Line(from, to) = stroke.shape else {
                return false;
            };
            let is_loose = match stroke.role {
                Role::Visible => edges.is_free(own, from, reach) && edges.is_free(own, to, reach),
                role => role == Role::Annotation && stroke.purpose == Purpose::ThinLine,
            };
            let has_twin = |end: V2| {
                index
                    .near(centre * 2.0 - end, reach)
                    .into_iter()
                    .any(|twin| drawing.strokes[twin].source.pen() == stroke.source.pen())
            };
            (centre - from).perp(&stroke.shape.direction(0.5)).abs() < reach
                && is_loose
                && has_twin(from)
                && has_twin(to)
        };
        let arms: Vec<usize> = index
            .overlapping(&area)
            .into_iter()
            .filter(is_arm)
            .collect();
        let direction = |arm: &usize| drawing.strokes[*arm].shape.direction(0.5);
        if arms
            .iter()
            .any(|arm| direction(arm).dot(&direction(&arms[0])).abs() < 0.1)
        {
            marks.extend(arms);
        }
    }
    for mark in marks {
        drawing.strokes[mark].role = Role::Centre;
    }
    Ok(())
}
