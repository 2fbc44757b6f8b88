//! A profile, swept along the direction of its view.

use crate::evidence::{View, Views};
use crate::geometry::{Box2, Guide, Surface};
use crate::kernel::arrangement::Candidate;
use crate::reconstruct::brep::candidates::rails;

/// The extrusion of `profile`, unless a view lacks a silhouette that it would have.
pub fn along_view(profile: &Guide, view: &View, views: &Views) -> Option<Candidate> {
    if !has_its_silhouettes(profile, view, views) {
        return None;
    }

    let area = Box2::of(profile.samples().map(|t| profile.station(t).point.xy()));
    Some(Candidate {
        surface: Surface::extrusion(profile.clone(), &view.frame),
        extent: view.frame.lift_box(&area, views.tolerance.size),
    })
}

/// Where the profile turns back, a view from the side has a line along the extrusion.
fn has_its_silhouettes(profile: &Guide, view: &View, views: &Views) -> bool {
    let eye = view.frame.eye();
    let tolerance = views.tolerance;

    for (index, other) in views.views.iter().enumerate() {
        let is_witness = other.section.is_none() && views.leniency.relies_on(index);
        if !is_witness || other.frame.eye().dot(&eye) != 0.0 {
            continue;
        }

        let way = eye.cross(&other.frame.eye());
        let rails = rails::of(other, eye, views);
        let is_drawn = |t: f64| {
            let point = view.frame.lift(profile.station(t).point.xy());
            let mut gaps = rails
                .iter()
                .map(|rail| (rail.offset - point).dot(&way).abs());
            !profile.spans(t, -tolerance.legible()) || gaps.any(|gap| gap < tolerance.on_spline())
        };
        let extremes = profile.extremes(view.frame.flatten(way).push(0.0));
        if !extremes.into_iter().all(is_drawn) {
            return false;
        }
    }
    true
}
