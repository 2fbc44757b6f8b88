//! The gaps between strokes that follow each other on one line or circle.

use super::candidates::Candidates;
use crate::geometry::{Circle, Shape, V2, angle_of, fit, steps};
use crate::limits::{Deadline, TimedOut};
use std::f64::consts::TAU;

/// Dashes whose lengths differ by less than this share are even.
const EVEN: f64 = 0.02;
/// A gap is at least this share of the longer dash beside it, or it is a slip of the pen.
const NARROWEST: f64 = 0.02;
/// A dash and its gap turn by less than this (radians) along a circle.
const SHARPEST_TURN: f64 = 1.6;

pub struct Gap {
    pub between: [usize; 2],
    pub shape: Shape,
    /// How many of its two ends are in mid-air.
    pub free_ends: usize,
    /// Its two dashes are equally long, and no shorter than it is.
    pub is_even: bool,
}

/// From each end of each dash to the next stroke of its pen.
pub fn find(candidates: &Candidates, deadline: &Deadline) -> Result<Vec<Gap>, TimedOut> {
    let strokes = candidates.index.strokes;
    let mut found = Vec::new();
    for own in (0..strokes.len()).filter(|&own| candidates.could_be_dash(own)) {
        deadline.check()?;
        let dash = &strokes[own].shape;
        for end in dash.ends() {
            let others = candidates
                .near(end, dash.length() * (1.0 + EVEN))
                .into_iter();
            let alike = others.filter(|&other| {
                other != own
                    && candidates.could_be_dash(other)
                    && strokes[other].source.pen() == strokes[own].source.pen()
            });
            let bridges = alike.filter_map(|other| {
                Some((other, bridge(dash, end, &strokes[other].shape, candidates)?))
            });
            let Some((other, shape)) = bridges.min_by(|a, b| a.1.length().total_cmp(&b.1.length()))
            else {
                continue;
            };

            let lengths = [dash.length(), strokes[other].shape.length()];
            let is_shorter = (lengths[1], other) < (lengths[0], own);
            if is_shorter
                && (NARROWEST * lengths[0]..lengths[0] * (1.0 + EVEN)).contains(&shape.length())
                && shape.length() > candidates.reach
            {
                let far = shape
                    .ends()
                    .into_iter()
                    .max_by(|a, b| (a - end).norm().total_cmp(&(b - end).norm()))
                    .unwrap_or(end);
                found.push(Gap {
                    between: [own, other],
                    free_ends: usize::from(candidates.is_free(own, end))
                        + usize::from(candidates.is_free(other, far)),
                    is_even: lengths[0] - lengths[1] < EVEN * lengths[0] + candidates.grain * 2.0
                        && shape.length() > lengths[0] / 10.0,
                    shape,
                });
            }
        }
    }
    Ok(found)
}

/// The way on from `end` of `dash` to `other`, if both are on one line or circle.
fn bridge(dash: &Shape, end: V2, other: &Shape, candidates: &Candidates) -> Option<Shape> {
    let outward = (end - dash.at(0.5)).try_normalize(0.0)?;
    let [a, b] = other.ends();
    let next = if (a - end).norm() < (b - end).norm() {
        a
    } else {
        b
    };
    let points: Vec<V2> = [dash, other]
        .into_iter()
        .flat_map(|shape| steps(0.0, 1.0, 4).map(|t| shape.at(t)))
        .collect();
    let allowed = if candidates.grain > 0.0 {
        candidates.grain
    } else {
        candidates.reach
    };

    if fit::line(&points).error < allowed {
        let is_ahead =
            (other.at(0.5) - end).dot(&outward) > 0.0 && (next - end).dot(&outward) > -allowed;
        return is_ahead.then_some(Shape::Line(end, next));
    }
    // In a CAD file a dash of a circle is an arc; on a plot it may be too short to look like one.
    let is_arc = |shape: &Shape| matches!(shape, Shape::Arc { .. });
    if !(is_arc(dash) && is_arc(other))
        && (candidates.grain == 0.0 || (next - end).angle(&outward) > SHARPEST_TURN / 2.0)
    {
        return None;
    }
    let arc = fit::arc(&points)?;
    let Circle { centre, radius } = arc.shape.circle()?;
    let goes_left = (dash.at(0.5) - centre).perp(&(end - centre)) > 0.0;
    let [from, to] =
        if goes_left { [end, next] } else { [next, end] }.map(|point| angle_of(point - centre));
    let sweep = (to - from).rem_euclid(TAU);
    (arc.error < allowed && sweep < SHARPEST_TURN).then_some(Shape::Arc {
        centre,
        radius,
        start: from,
        sweep,
    })
}
