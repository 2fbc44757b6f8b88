//! Small tools for sounding a tree at points, which is far quicker than building its solid.

use crate::geometry::{Interval, OFF_MIDDLE, V2, V3, ViewFrame, bisect, left_of, steps};
use crate::kernel::arrangement::Side;

/// The point of the model that is drawn at `at`, and lies `depth` towards the eye.
pub fn at_depth(frame: &ViewFrame, at: V2, depth: f64) -> V3 {
    frame.lift(at) + frame.eye() * depth
}

/// The point `inset` into a profile from a place on its side, or with a negative one out of it.
pub fn inside_of(side: &Side, share: f64, inset: f64) -> V2 {
    let shape = side.shape();
    // An arc's shape runs counter-clockwise, whichever way the side does.
    let inset = if side.bulge < 0.0 { -inset } else { inset };
    shape.at(share) + left_of(shape.direction(share)) * inset
}

/// The place between `from` and `to` where `test` changes its answer.
pub fn change_of(test: impl Fn(f64) -> bool, from: f64, to: f64) -> f64 {
    bisect(|t| if test(t) { 1.0 } else { -1.0 }, from, to)
}

/// The same, only to within `precision`.
pub fn rough_change_of(test: impl Fn(f64) -> bool, mut span: Interval, precision: f64) -> f64 {
    let at_start = test(span.from);
    while span.length() > precision {
        if test(span.middle()) == at_start {
            span.from = span.middle();
        } else {
            span.to = span.middle();
        }
    }
    span.middle()
}

/// From the first to the last place in `span` where `test` holds, if it does at one of `count`
/// steps.
pub fn extent_of(test: impl Fn(f64) -> bool, span: Interval, count: usize) -> Option<Interval> {
    let holds = |t: f64| (span.from..span.to).contains(&t) && test(t);
    let first = steps(span.from, span.to, count).find(|&t| holds(t))?;
    let last = steps(span.from, span.to, count).rfind(|&t| holds(t))?;

    let two_steps = 2.0 * span.length() / count as f64;
    Some(Interval::new(
        change_of(holds, first - two_steps, first),
        change_of(holds, last, last + two_steps),
    ))
}

/// Places along a side that no symmetry singles out.
pub fn shares(count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(move |i| (i as f64 + OFF_MIDDLE) / count as f64)
}
