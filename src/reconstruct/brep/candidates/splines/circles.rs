//! Circles that are drawn as splines, too loosely to be known for circles by themselves.

use crate::evidence::{View, Views};
use crate::geometry::{Form, Shape, Surface, V2};
use crate::kernel::arrangement::Candidate;
use crate::reconstruct::brep::candidates::{drawn, rails};

/// The cylinder along the view, if the curve stays near a whole circle and the other views draw
/// that circle's silhouettes. It is they that give the centre and the radius.
pub fn cylinder(curve: &Shape, view: &View, views: &Views) -> Option<Candidate> {
    let tolerance = views.tolerance;
    let [start, end] = curve.ends();
    if (start - end).norm() > tolerance.speck() {
        return None;
    }

    let eye = view.frame.eye();
    let bounds = curve.bounds();
    let mut centre = bounds.centre();
    let mut radii = Vec::new();
    for other in drawn::views_across(eye, views) {
        let way = view.frame.flatten(eye.cross(&other.frame.eye())).abs();
        let rails = rails::of(other, eye, views);
        let level_near = |corner: V2| {
            let levels = rails
                .iter()
                .map(|rail| view.frame.project(rail.offset).dot(&way));
            let gap = |level: &f64| (level - corner.dot(&way)).abs();
            let near = levels.filter(|level| gap(level) < tolerance.on_spline());
            near.min_by(|a, b| gap(a).total_cmp(&gap(b)))
        };
        let low = level_near(bounds.low)?;
        let high = level_near(bounds.high)?;
        centre += way * ((low + high) / 2.0 - centre.dot(&way));
        radii.push((high - low) / 2.0);
    }

    let radius = *radii.first()?;
    let is_on_circle = |at: &V2| ((at - centre).norm() - radius).abs() < tolerance.fitted_surface();
    let is_round = radii
        .iter()
        .all(|other| (other - radius).abs() < tolerance.weld())
        && curve.points(tolerance.sag()).iter().all(is_on_circle);
    is_round.then(|| Candidate {
        surface: Surface::new(view.frame.lift(centre), eye, Form::Cylinder { radius }),
        extent: view.frame.lift_box(&bounds, tolerance.size),
    })
}
