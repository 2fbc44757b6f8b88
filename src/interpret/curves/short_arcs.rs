//! Arcs that are too short on the paper to be told from their chords, and are known by their
//! neighbours.

use crate::geometry::{BoxIndex, Shape, V2};
use crate::sheet::Path;
use std::ops::Range;

/// A longer arc, in grains, shows its curve.
const LONGEST: f64 = 20.0;
/// A shorter one has no direction that survives rounding.
const SHORTEST: f64 = 3.0;
/// Ends this many grains apart meet.
const MEETING: f64 = 1.5;
/// The turns at the two ends of an arc are equal, but for this many grains over its length.
const UNEVEN: f64 = 3.0;
/// What such an arc turns by (radians). Raised, the chamfer of a blunt corner becomes a fillet.
const TURNS: Range<f64> = 0.15..0.8;

/// Makes an arc of each short line that leads round a gentle bend, from one longer line or arc into
/// another.
pub fn restore(paths: &mut [Path], grain: f64) {
    let shapes: Vec<Shape> = paths.iter().map(|path| path.shape.clone()).collect();
    let index = BoxIndex::new(shapes.iter().map(Shape::bounds));
    let reach = MEETING * grain;
    let sources: Vec<_> = paths.iter().map(|path| path.source.clone()).collect();
    for (own, path) in paths.iter_mut().enumerate() {
        let Shape::Line(from, to) = path.shape else {
            continue;
        };
        let length = (to - from).norm();
        if !(SHORTEST * grain..LONGEST * grain).contains(&length) {
            continue;
        }

        // How far the way turns to the left, from the line into what goes on most smoothly from its
        // end.
        let turn_at = |end: V2, way: V2| {
            let near = index.near(end, reach).into_iter();
            let edges = near.filter(|&other| {
                sources[other].pen() == sources[own].pen() && shapes[other].length() > 2.0 * length
            });
            let onward = edges.flat_map(|other| ways_on(&shapes[other], end, reach));
            onward
                .map(|next| way.perp(&next).atan2(way.dot(&next)))
                .min_by(|a, b| a.abs().total_cmp(&b.abs()))
        };
        let Some((ahead, behind)) = turn_at(to, to - from).zip(turn_at(from, from - to)) else {
            continue;
        };
        let turn = ahead - behind;
        let is_even = (ahead + behind).abs() < UNEVEN * grain / length;
        if is_even && TURNS.contains(&turn.abs()) {
            path.shape = Shape::bulged(from, to, (turn / 4.0).tan());
        }
    }
}

/// The directions in which a shape leads away from a point, if that is on it.
fn ways_on(shape: &Shape, point: V2, reach: f64) -> Vec<V2> {
    let [first, last] = shape.ends().map(|end| (end - point).norm() < reach);
    match (first, last) {
        (true, false) => vec![shape.direction(0.0)],
        (false, true) => vec![-shape.direction(1.0)],
        _ if shape.distance(point) < reach => {
            let along = shape.direction(shape.locate(point));
            vec![along, -along]
        }
        _ => Vec::new(),
    }
}
