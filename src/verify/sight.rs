//! Whether a point on a solid can be seen. All points and directions are in model coordinates.
//!
//! A ray is cast from the point towards the eye. In a drawing many edges lie exactly behind others,
//! so a ray that meets an edge is a usual case, and may leave the answer unsure.

use crate::evidence::View;
use crate::geometry::{Place, TrimmedCurve, V3, tolerance};
use crate::kernel::solid::{Hit, Solid};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sight {
    Visible,
    Hidden,
    /// The ray passes too near the outline of something in front.
    Unsure,
}

/// A direction to look at a solid from, and where that is cut open.
pub struct Viewpoint<'a> {
    solid: &'a Solid,
    /// The unit vector towards the viewer.
    eye: V3,
    /// The view whose section cuts the solid, if it has one.
    view: Option<&'a View>,
}

impl<'a> Viewpoint<'a> {
    /// Looks at the whole solid.
    pub fn outside(solid: &'a Solid, eye: V3) -> Self {
        Self {
            solid,
            eye,
            view: None,
        }
    }

    /// Looks at the solid as a view of the drawing does.
    pub fn of_view(solid: &'a Solid, view: &'a View) -> Self {
        Self {
            solid,
            eye: view.frame.eye(),
            view: Some(view),
        }
    }

    /// The sight of the point a `share` of the way along an edge or a silhouette.
    pub fn sight_along(&self, trimmed: &TrimmedCurve, share: f64) -> Sight {
        let parameter = trimmed.parameter(share);
        let (point, velocity) = trimmed.curve.at(parameter);

        // Where the curve runs towards the eye, its picture has no sides to look past.
        let sideways = velocity
            .cross(&self.eye)
            .try_normalize(0.0)
            .unwrap_or_default();
        self.sight(point, sideways)
    }

    /// `sideways` is a unit vector, perpendicular to the eye and to the curve that the point is on.
    pub fn sight(&self, point: V3, sideways: V3) -> Sight {
        let clearance = self.solid.tolerance.on_spline();
        let sides = [sideways * clearance, sideways * -clearance];
        if sides
            .iter()
            .all(|side| self.is_under_cut_face(point + side))
        {
            return Sight::Hidden;
        }

        // The ray starts clear of the faces that the point itself is on.
        let mut sight = Sight::Visible;
        for hit in self.hits(point + self.eye * clearance) {
            if !self.goes_through(&hit) {
                continue;
            }
            if hit.place == Place::Inside {
                return Sight::Hidden;
            }

            // An edge can hide the point only if the solid goes on to both sides of it.
            let halfway = point + self.eye * (clearance + hit.distance / 2.0);
            if sides.iter().all(|side| self.is_blocked(halfway + side)) {
                sight = Sight::Unsure;
            }
        }
        sight
    }

    /// Where the ray from `origin` to the eye meets the faces that the section leaves standing.
    fn hits(&self, origin: V3) -> impl Iterator<Item = Hit> {
        self.solid.hits(origin, self.eye).filter(move |hit| {
            let point = origin + self.eye * hit.distance;
            self.view.is_none_or(|view| view.shows(point, 1.0))
        })
    }

    /// Whether a ray goes through a face, and does not just brush it along a silhouette.
    fn goes_through(&self, hit: &Hit) -> bool {
        hit.normal.dot(&self.eye).abs() > tolerance::BRUSHING
    }

    fn is_blocked(&self, origin: V3) -> bool {
        self.hits(origin).next().is_some()
    }

    /// The cut face of a section is no face of the solid, so rays do not find it.
    fn is_under_cut_face(&self, point: V3) -> bool {
        let Some(view) = self.view else {
            return false;
        };
        let Some(on_plane) = view.cut_at(view.frame.project(point)) else {
            return false;
        };

        let depth_behind = (on_plane - point).dot(&self.eye);
        depth_behind > self.solid.tolerance.on_spline() && self.solid.contains(on_plane)
    }
}
