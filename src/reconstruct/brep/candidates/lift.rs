//! From a point of a view back to the points of the model that are drawn there.

use crate::evidence::{View, Views};
use crate::geometry::{Shape, V2, V3, ViewFrame};
use crate::kernel::arrangement::Candidate;

/// Where a curve is tried against a surface. Its ends are left out, as they lie on many surfaces.
const SAMPLES: [f64; 3] = [0.5, 0.15, 0.85];

/// The point that is drawn at `at`, and lies `depth` towards the viewer.
pub fn at_depth(frame: &ViewFrame, at: V2, depth: f64) -> V3 {
    frame.lift(at) + frame.eye() * depth
}

/// The points of `candidate` that `view` draws at `at`, the farthest from the viewer first.
pub fn onto(candidate: &Candidate, view: &View, at: V2) -> impl Iterator<Item = V3> {
    let start = view.frame.lift(at);
    let eye = view.frame.eye();

    let depths = candidate.surface.ray_intersections(start, eye);
    depths
        .into_iter()
        .map(move |depth| start + eye * depth)
        .filter(|&point| candidate.extent.contains(point))
}

/// Those of them that are under ink in the other views too.
pub fn under_ink(
    candidate: &Candidate,
    view: &View,
    at: V2,
    views: &Views,
) -> impl Iterator<Item = V3> {
    onto(candidate, view, at).filter(|&point| views.is_inked(point))
}

/// Whether a curve of `view`, lifted onto `candidate`, is drawn in every view.
pub fn lies_on(candidate: &Candidate, view: &View, curve: &Shape, views: &Views) -> bool {
    SAMPLES.into_iter().all(|t| {
        let mut points = under_ink(candidate, view, curve.at(t), views);
        points.next().is_some()
    })
}
