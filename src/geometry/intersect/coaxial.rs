//! The circles shared by two surfaces that are turned about one axis.
//!
//! A plane is turned about any of its normals, and a sphere about any line through its centre.

use super::contact::Contact;
use super::section::Section;
use crate::geometry::{Circle, Form, Frame, Surface, Tolerance, V2, parallel};

/// An axis that both are turned about. If only one is a plane it must be `a`, and if only one is a
/// sphere it must be `b`.
pub fn common_axis(a: &Surface, b: &Surface, tolerance: Tolerance) -> Option<Frame> {
    let first = a.frame;
    let second = b.frame;

    match (&a.form, &b.form) {
        (Form::Plane, Form::Sphere { .. }) => Some(Frame::about(second.origin, first.z)),
        (Form::Plane, _) => parallel(first.z, second.z).then_some(second),
        (Form::Sphere { .. }, _) => {
            // Spheres about one centre share every axis.
            let between = (second.origin - first.origin).try_normalize(tolerance.merge);
            Some(Frame::about(first.origin, between.unwrap_or(first.z)))
        }
        _ => b.is_turned_about(&first, tolerance).then_some(first),
    }
}

pub fn circles(axis: &Frame, a: &Surface, b: &Surface, tolerance: Tolerance) -> Vec<Contact> {
    let mut shared = profile(a, axis).shared_with(profile(b, axis), tolerance);

    // A point on the axis sweeps no circle, and one beyond it is on neither surface.
    shared.points.retain(|at| at.x > tolerance.weld());
    shared.swept(|at| axis.circle(at))
}

/// The surface's section in a meridian plane of `axis`.
fn profile(surface: &Surface, axis: &Frame) -> Section {
    let height = axis.local(surface.frame.origin).z;
    if let Some(tube) = surface.tube() {
        return Section::Circle(Circle {
            centre: V2::new(tube.major, height),
            radius: tube.minor,
        });
    }

    // The surface's own axis may point the other way.
    let sense = surface.frame.z.dot(&axis.z).signum();
    let (start, slope) = surface.profile(0.0);
    Section::Line {
        point: V2::new(start.x, height),
        direction: V2::new(slope.x, slope.y * sense),
    }
}
