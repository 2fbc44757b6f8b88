//! The path of a ball that touches two candidates. A fillet is the tube that such a ball sweeps.
//!
//! Only straight and round paths are found, as only they give a cylinder or a torus.

use super::known::Known;
use crate::geometry::{
    Box3, Curve, Form, Surface, Tolerance, TrimmedCurve, V3, closed_form, parallel, perpendicular,
    tolerance,
};
use crate::kernel::arrangement::{Candidate, SurfaceId};

/// A candidate that a ball touches, from in front of it or from behind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Support {
    pub surface: SurfaceId,
    pub is_in_front: bool,
}

#[derive(Clone)]
pub struct Roll {
    pub supports: [Support; 2],
    /// The path of the ball's centre.
    pub spine: TrimmedCurve,
    pub radius: f64,
    pub fillet: Candidate,
}

/// Where the centre of a ball is while it touches one candidate.
pub struct Offset {
    pub support: Support,
    pub moved: Candidate,
}

/// Those of a ball of this radius, in the order of their supports' ids.
pub fn offsets(radius: f64, known: &Known) -> Vec<Offset> {
    let mut offsets = Vec::new();
    for (surface, candidate) in known.candidates.iter_enumerated() {
        for is_in_front in [true, false] {
            let support = Support {
                surface,
                is_in_front,
            };
            let distance = if is_in_front { radius } else { -radius };
            let moved = offset(candidate, distance, known.views.tolerance);
            offsets.extend(moved.map(|moved| Offset { support, moved }));
        }
    }
    offsets
}

/// Every way in which the ball can roll on both.
pub fn between(first: &Offset, second: &Offset, radius: f64, tolerance: Tolerance) -> Vec<Roll> {
    let is_one_surface = first.support.surface == second.support.surface;
    if is_one_surface || !first.moved.extent.overlaps(&second.moved.extent) {
        return Vec::new();
    }

    let within = first.moved.extent.clipped(&second.moved.extent);
    let along = |spine: TrimmedCurve| Roll {
        supports: [first.support, second.support],
        fillet: fillet_along(&spine, radius, &within),
        spine,
        radius,
    };
    let spines = spines(&first.moved, &second.moved, &within, tolerance);
    spines.into_iter().map(along).collect()
}

impl Roll {
    /// The directions from the ball's `centre` to the two points that it touches, if both are
    /// within the extents of their candidates.
    pub fn contacts(&self, centre: V3, known: &Known) -> Option<[V3; 2]> {
        let [first, second] = self.supports.map(|support| {
            let candidate = &known.candidates[support.surface];
            let (height, normal) = candidate.surface.distance_and_normal(centre);
            let touches = candidate.extent.contains(centre - normal * height);
            touches.then(|| -normal * height.signum())
        });
        Some([first?, second?])
    }

    /// Whether a point of the tube is on the fillet itself, between the two lines of contact.
    pub fn spans(&self, point: V3, known: &Known) -> bool {
        let centre = self.spine.curve.point(self.spine.locate(point));
        self.contacts(centre, known).is_some_and(|[first, second]| {
            let middle = (first + second).normalize();
            (point - centre).normalize().dot(&middle) > first.dot(&middle) - tolerance::SMOOTH
        })
    }
}

/// The surface that runs `distance` in front of a candidate, unless it shrinks to nothing.
fn offset(candidate: &Candidate, distance: f64, tolerance: Tolerance) -> Option<Candidate> {
    let mut surface = candidate.surface.clone();
    let axis = surface.frame.z;
    match &mut surface.form {
        Form::Plane => surface.frame.origin += axis * distance,
        Form::Cone { angle } => surface.frame.origin -= axis * distance / angle.sin(),
        Form::Extruded(_) | Form::Revolved(_) | Form::Canal(_) => return None,
        Form::Cylinder { radius } | Form::Sphere { radius } | Form::Torus { minor: radius, .. } => {
            *radius += distance;
            if *radius < tolerance.speck() {
                return None;
            }
        }
    }
    let extent = candidate.extent.grown(distance.abs());
    Some(Candidate { surface, extent })
}

/// The lines and circles along which two offset surfaces cross.
fn spines(
    first: &Candidate,
    second: &Candidate,
    within: &Box3,
    tolerance: Tolerance,
) -> Vec<TrimmedCurve> {
    let axes = [first, second].map(|one| one.surface.frame.z);
    let are_planes = first.surface.is_plane() && second.surface.is_plane();
    let are_square = parallel(axes[0], axes[1]) || perpendicular(axes[0], axes[1]);
    if !(are_planes || are_square) {
        return Vec::new();
    }

    let mut found = Vec::new();
    for contact in closed_form(&first.surface, &second.surface, tolerance).unwrap_or_default() {
        let is_line = matches!(contact.curve, Curve::Line { .. });
        if !contact.tangent && (is_line || contact.curve.radius().is_some()) {
            found.extend(contact.curve.bounded(within));
        }
    }
    found.retain(|spine| spine.bounds(0.0).overlaps(within));
    found
}

fn fillet_along(spine: &TrimmedCurve, radius: f64, within: &Box3) -> Candidate {
    let surface = Surface::tube_round(&spine.curve, radius).expect("it is a line or a circle");
    let extent = spine.bounds(0.0).clipped(within).grown(radius);
    Candidate { surface, extent }
}
