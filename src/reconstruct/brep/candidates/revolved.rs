//! Surfaces of revolution as candidates, each with a box that holds any face on it.
//!
//! A point of a meridian plane is given as its distance from the axis and its height along it.

use crate::geometry::{Form, Frame, Interval, Surface, Tolerance, V2};
use crate::kernel::arrangement::Candidate;

/// A cylinder between two heights.
pub fn cylinder(axis: &Frame, radius: f64, heights: Interval) -> Candidate {
    Candidate {
        surface: Surface::new(axis.origin, axis.z, Form::Cylinder { radius }),
        extent: axis.drum(radius, heights.from, heights.to),
    }
}

/// The cone through two points of a meridian plane.
pub fn cone(axis: &Frame, from: V2, to: V2) -> Candidate {
    // Where other surfaces cut it aslant, a cone reaches past the ends of its silhouette.
    let rise = to.y - from.y;
    let spread = (to.x - from.x).abs();
    Candidate {
        surface: Surface::cone_through(axis, from, to),
        extent: axis.drum(from.x.max(to.x) + spread, from.y - rise, to.y + rise),
    }
}

/// The whole sphere or torus that a circle of a meridian plane sweeps out.
pub fn tube(axis: &Frame, centre: V2, radius: f64, tolerance: Tolerance) -> Candidate {
    let surface = Surface::tube_about(axis, centre, radius, tolerance);
    let extent = surface.bounds().expect("spheres and tori are bounded");
    Candidate { surface, extent }
}
