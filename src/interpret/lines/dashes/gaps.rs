//! The gaps between strokes that follow each other on one line or circle.

use super::candidates::Candidates;
use crate::geometry::{Circle, Shape, V2, angle_of, fit, steps};
use crate::limits::{Deadline, TimedOut};
use std::f64::consts::TAU;

/// Dashes whose lengths differ by less than this share are even.
const EVEN: f64 = 0.02;
/// A gap is at least this share of the longer dash beside it, or it is a slip of the pen.
const NARROWEST: f64 = 0.02;
/// The gap between even dashes is more than this share of their length.
const NARROWEST_EVEN: f64 = 0.1;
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
        for end in strokes[own].shape.ends() {
            found.extend(gap_after(own, end, candidates));
        }
    }
    Ok(found)
}

/// The gap from `end` of the dash `own` to the next. Only the longer of the two reports it.
fn gap_after(own: usize, end: V2, candidates: &Candidates) -> Option<Gap> {
    let strokes = candidates.index.strokes;
    let dash = &strokes[own];
    let length = dash.shape.length();
    let widest = length * (1.0 + EVEN);

    let is_alike = |&other: &usize| {
        other != own
            && candidates.could_be_dash(other)
            && strokes[other].source.pen() == dash.source.pen()
    };
    let alike = candidates.near(end, widest).into_iter().filter(is_alike);
    let bridges = alike.filter_map(|other| {
        let shape = bridge(&dash.shape, end, &strokes[other].shape, candidates)?;
        Some((other, shape))
    });
    let (other, shape) = bridges.min_by(|(_, a), (_, b)| a.length().total_cmp(&b.length()))?;

    let width = shape.length();
    let other_length = strokes[other].shape.length();
    let is_longer = (other_length, other) < (length, own);
    if !is_longer || !(NARROWEST * length..widest).contains(&width) || width <= candidates.reach {
        return None;
    }

    let [first, last] = shape.ends();
    let far = if (first - end).norm() > (last - end).norm() {
        first
    } else {
        last
    };
    let rounding = candidates.grain * 2.0;
    Some(Gap {
        between: [own, other],
        free_ends: usize::from(candidates.is_free(own, end))
            + usize::from(candidates.is_free(other, far)),
        is_even: length - other_length < EVEN * length + rounding
            && width > NARROWEST_EVEN * length,
        shape,
    })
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
