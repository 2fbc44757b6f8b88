//! Whether a point on a solid can be seen.

use crate::evidence::View;
use crate::geometry::{Place, TrimmedCurve, V3};
use crate::kernel::solid::{Hit, Solid};

/// A ray that meets a face at less than this (sine) only brushes it, as rays do along a silhouette.
pub const BRUSHING: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sight {
    Visible,
    Hidden,
    /// The ray passes too near the outline of something in front.
    Unsure,
}

/// A direction to look at a solid from, and where that is cut open.
pub struct Viewpoint<'a> {
    pub solid: &'a Solid,
    pub eye: V3,
    pub view: Option<&'a View>,
}

impl Viewpoint<'_> {
    /// The sight of the point a `share` of the way along an edge or a silhouette.
    pub fn sight_along(&self, trimmed: &TrimmedCurve, share: f64) -> Sight {
        let (point, velocity) = trimmed.curve.at(trimmed.parameter(share));
        self.sight(
            point,
            velocity
                .cross(&self.eye)
                .try_normalize(0.0)
                .unwrap_or_default(),
        )
    }

    /// `sideways` is perpendicular to the eye and to the curve that the point is on.
    pub fn sight(&self, point: V3, sideways: V3) -> Sight {
        let (eye, clearance) = (self.eye, self.solid.tolerance.on_spline());
        let beside = [clearance, -clearance].map(|side| sideways * side);
        if beside
            .iter()
            .all(|side| self.is_under_cut_face(point + side))
        {
            return Sight::Hidden;
        }
        let mut verdict = Sight::Visible;
        for hit in self
            .hits(point + eye * clearance)
            .filter(|hit| hit.normal.dot(&eye).abs() > BRUSHING)
        {
            if hit.place == Place::Inside {
                return Sight::Hidden;
            }
            // On an edge: it hides the point only if the solid goes on to both sides of it.
            if beside.iter().all(|side| {
                self.hits(point + eye * (clearance + hit.distance / 2.0) + side)
                    .next()
                    .is_some()
            }) {
                verdict = Sight::Unsure;
            }
        }
        verdict
    }

    fn hits(&self, origin: V3) -> impl Iterator<Item = Hit> {
        self.solid.hits(origin, self.eye).filter(move |hit| {
            self.view
                .is_none_or(|view| view.shows(origin + self.eye * hit.distance, 1.0))
        })
    }

    fn is_under_cut_face(&self, point: V3) -> bool {
        let cut = self
            .view
            .and_then(|view| view.cut_at(view.frame.project(point)));
        cut.is_some_and(|cut| {
            (cut - point).dot(&self.eye) > self.solid.tolerance.on_spline()
                && self.solid.contains(cut)
        })
    }
}
