//! The exact radius of a ball that is known only from a fit to a spline.

use crate::evidence::Views;
use crate::geometry::{Ball, Shape, Station, Surface, V2, ViewFrame, minimum};
use crate::reconstruct::brep::candidates::drawn;

/// A fit is right to this share of its radius.
const FIT_ERROR: f64 = 0.05;

/// A spline that is taken for the cross-section of a fillet.
#[derive(Clone, Copy)]
pub struct CrossSection {
    pub frame: ViewFrame,
    pub ends: [V2; 2],
}

impl CrossSection {
    /// The ends of a spline are exact, and the ball touches its supports there. A radius that is
    /// drawn somewhere is more exact still.
    pub fn radius(
        &self,
        supports: [&Surface; 2],
        centre: Station,
        fitted: f64,
        views: &Views,
    ) -> f64 {
        let tolerance = views.tolerance;
        let miss = |radius: f64| {
            let ball = Ball::between(supports, centre.point, radius, tolerance);
            let Some(pose) = ball.pose(centre.point, centre.tangent) else {
                return f64::INFINITY;
            };
            let contacts = pose
                .contacts
                .map(|contact| self.frame.project(contact.point));
            let gaps = self.ends.map(|end| contacts.map(|at| (at - end).norm()));
            gaps.into_iter().flatten().fold(f64::INFINITY, f64::min)
        };
        let best = minimum(miss, fitted * (1.0 - FIT_ERROR), fitted * (1.0 + FIT_ERROR));
        let radius = if miss(best) < tolerance.fitted_section() {
            best
        } else {
            fitted
        };

        let circles = drawn::all_shapes(views).filter_map(|(_, shape)| Shape::circle(shape));
        let gap = |drawn: &f64| (drawn - radius).abs();
        let nearest = circles
            .map(|circle| circle.radius)
            .min_by(|a, b| gap(a).total_cmp(&gap(b)));
        nearest
            .filter(|drawn| gap(drawn) < tolerance.on_spline())
            .unwrap_or(radius)
    }
}
