//! The intersections of two surfaces that are lines, circles, ellipses or copies of a profile.
//!
//! Surfaces within the merge distance of touching do touch, along one curve. Parabolas, hyperbolas
//! and all curves of higher degree are left to [`march`](super::march()).

mod coaxial;
mod contact;
mod cylinders;
mod meridians;
mod planes;
mod profiles;
mod section;

use super::{Form, Surface, Tolerance};
use contact::Contact;

/// Whether [`intersect`] gives all that the two share; the rest has to be marched.
pub fn has_closed_form(a: &Surface, b: &Surface, tolerance: Tolerance) -> bool {
    closed_form(a, b, tolerance).is_some()
}

/// The lines and conics that two different surfaces share.
pub fn intersect(a: &Surface, b: &Surface, tolerance: Tolerance) -> Vec<Contact> {
    if let Some(contacts) = closed_form(a, b, tolerance) {
        return contacts;
    }

    // A swept surface has seams wherever it shares such a curve.
    if a.guide().is_some() || b.guide().is_some() {
        return Vec::new();
    }

    let shared = meridians::lying_on(a, b, tolerance);
    if shared.is_empty() {
        meridians::lying_on(b, a, tolerance)
    } else {
        shared
    }
}

/// The order in which a pair of surfaces is taken, so that each case is written once.
fn rank(surface: &Surface) -> u8 {
    match surface.form {
        Form::Plane => 0,
        Form::Cylinder { .. } => 1,
        Form::Cone { .. } => 2,
        Form::Torus { .. } => 3,
        Form::Sphere { .. } => 4,
        Form::Canal(_) => 5,
        Form::Revolved(_) => 6,
        Form::Extruded(_) => 7,
    }
}

/// All that the two share, if that is only lines and conics.
pub fn closed_form(a: &Surface, b: &Surface, tolerance: Tolerance) -> Option<Vec<Contact>> {
    if rank(a) > rank(b) {
        return closed_form(b, a, tolerance);
    }
    if b.guide().is_some() {
        return profiles::closed_form(b, a, tolerance);
    }

    match (&a.form, &b.form) {
        (Form::Plane, Form::Plane) => return Some(planes::with_plane(&a.frame, &b.frame)),
        (Form::Plane, &Form::Cylinder { radius }) => {
            return Some(cylinders::with_plane(&b.frame, radius, a, tolerance));
        }
        (&Form::Cylinder { radius }, &Form::Cylinder { radius: other }) => {
            return cylinders::with_cylinder(&a.frame, radius, &b.frame, other, tolerance);
        }
        _ => {}
    }

    if let Some(axis) = coaxial::common_axis(a, b, tolerance) {
        return Some(coaxial::circles(&axis, a, b, tolerance));
    }

    match (&a.form, &b.form) {
        (Form::Plane, &Form::Cone { angle }) => planes::with_cone(a, &b.frame, angle, tolerance),
        (Form::Plane, Form::Torus { .. }) => planes::with_torus(a, b, tolerance),
        _ => None,
    }
}
