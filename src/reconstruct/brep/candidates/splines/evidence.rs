//! What a drawing shows of a canal. Balls fit in many places, so a canal needs such a reason.

use crate::evidence::{View, Views};
use crate::geometry::{Form, Pose, Shape, Surface, Tolerance, V3, tolerance};
use crate::kernel::arrangement::Candidate;
use crate::reconstruct::brep::candidates::{drawn, lift};

/// Where a drawn curve is compared with a canal's silhouettes.
const OUTLINE_SAMPLES: [f64; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];

/// So many of those must be on them. With all, a curve that runs on to the next face is missed.
const LEAST_ON_OUTLINE: usize = 4;

/// Where an edge is lifted on to a canal, as shares of its length from the canal's outline.
const FAR_SAMPLES: [f64; 3] = [0.95, 0.75, 0.55];

/// Whether a curve of `view` is the silhouette of a canal, or an edge that lies on it.
pub fn explains(
    canal: &Candidate,
    supports: [&Surface; 2],
    curve: &Shape,
    view: &View,
    views: &Views,
) -> bool {
    let tolerance = views.tolerance;
    let point = |t: f64| view.frame.lift(curve.at(t));
    view.frame
        .project_box(&canal.extent)
        .contains(curve.at(0.5))
        && !supports
            .iter()
            .any(|one| is_drawn_as(one, curve, view, tolerance))
        && (is_grazed_along(canal, point, view.frame.eye(), tolerance)
            || lift::lies_on(canal, view, curve, views)
            || runs_out_at_outline(canal, curve, view, views))
}

/// Whether a curve is an edge on a canal up to the canal's outline. Near that it cannot be lifted,
/// because the line of sight all but misses the surface.
fn runs_out_at_outline(candidate: &Candidate, curve: &Shape, view: &View, views: &Views) -> bool {
    let Form::Canal(canal) = &candidate.surface.form else {
        return false;
    };
    let is_lifted = |share: f64| {
        let mut points = lift::under_ink(candidate, view, curve.at(share), views);
        points.next().is_some()
    };
    [0.0, 1.0].into_iter().any(|end: f64| {
        let point = view.frame.lift(curve.at(end));
        canal.is_grazed(point, view.frame.eye(), views.tolerance.on_spline())
            && FAR_SAMPLES
                .iter()
                .all(|share| is_lifted((end - share).abs()))
    })
}

/// Whether a line that a view draws along a rail ends at this pose, and nothing else meets it
/// there.
pub fn ends_a_line(pose: &Pose, views: &Views) -> bool {
    let reach = views.tolerance.on_line();
    views.views.iter().any(|view| {
        pose.contacts.iter().any(|contact| {
            let at = view.frame.project(contact.point);
            let ends_here =
                |shape: &Shape| shape.ends().iter().any(|end| (end - at).norm() < reach);
            let mut near = drawn::shapes(view).filter(|shape| shape.distance(at) < reach);
            let is_along = |line: &Shape| {
                let along = view.frame.raise(line.direction(0.5));
                along.cross(&pose.centre.tangent).norm() < tolerance::SMOOTH
            };
            near.next()
                .is_some_and(|only| only.is_line() && ends_here(only) && is_along(only))
                && near.next().is_none()
        })
    })
}

/// Whether a surface is seen edge-on as `curve`. Every ball on it has that for its outline.
pub fn is_drawn_as(surface: &Surface, curve: &Shape, view: &View, tolerance: Tolerance) -> bool {
    let is_on = |&t: &f64| {
        let point = view.frame.lift(curve.at(t));
        surface.distance(point).abs() < tolerance.on_spline()
    };
    surface.is_edge_on(view.frame.eye())
        && OUTLINE_SAMPLES.into_iter().filter(is_on).count() >= LEAST_ON_OUTLINE
}

/// Whether the profile of `extrusion` is only the silhouette of `canal`.
pub fn is_outline_of(canal: &Candidate, extrusion: &Surface, tolerance: Tolerance) -> bool {
    let Form::Extruded(profile) = &extrusion.form else {
        return false;
    };
    let point = |share: f64| extrusion.point_at(profile.end() * share, 0.0);
    is_grazed_along(canal, point, extrusion.frame.z, tolerance)
}

/// `point` gives a curve by the share of its length.
fn is_grazed_along(
    candidate: &Candidate,
    point: impl Fn(f64) -> V3,
    eye: V3,
    tolerance: Tolerance,
) -> bool {
    let Form::Canal(canal) = &candidate.surface.form else {
        return false;
    };
    let is_on_outline = |&t: &f64| {
        let passes_box = candidate.extent.clip_line(point(t), eye).is_some();
        passes_box && canal.is_grazed(point(t), eye, tolerance.on_spline())
    };
    OUTLINE_SAMPLES.into_iter().filter(is_on_outline).count() >= LEAST_ON_OUTLINE
}
