//! Profiles of a cone or a torus that lie on another surface, as where one fillet or chamfer runs
//! into the next.
//!
//! The surfaces may share other curves besides. A few likely profiles are tried, each at three
//! points.

use super::contact::Contact;
use crate::geometry::{Curve, Form, Surface, Tolerance, Tube, V3, across, parallel, tolerance};

/// A profile circle is tried at these angles. They are uneven, so that no symmetry passes them all.
const CIRCLE_PROBES: [f64; 3] = [-0.6, 0.1, 0.7];

/// Cones that open towards each other touch between their tips. A ruling is tried at these shares
/// of the distance between the tips.
const PROBES_BETWEEN_TIPS: [f64; 3] = [0.3, 0.5, 0.7];

/// Other cones touch beyond both tips.
const PROBES_BEYOND_TIPS: [f64; 3] = [1.0, 1.2, 1.5];

/// A profile, and the parameters at which it is tried.
struct Candidate {
    curve: Curve,
    probes: [f64; 3],
}

/// The profiles of `turned` that lie on `other`.
pub fn lying_on(turned: &Surface, other: &Surface, tolerance: Tolerance) -> Vec<Contact> {
    let mut contacts = Vec::new();
    for towards in likely_directions(turned, other) {
        let Some(radial) = towards.try_normalize(tolerance::ANGLE) else {
            continue;
        };

        for out in [radial, -radial] {
            if let Some(candidate) = profile_towards(out, turned, other) {
                contacts.extend(candidate.contact(turned, other, tolerance));
            }
        }
    }
    contacts
}

/// The directions from the axis of `turned` in which, or opposite which, a shared profile can be.
fn likely_directions(turned: &Surface, other: &Surface) -> Vec<V3> {
    let axis = turned.frame.z;
    let other_axis = other.frame.z;

    if parallel(axis, other_axis) || matches!(other.form, Form::Sphere { .. }) {
        vec![across(other.frame.origin - turned.frame.origin, axis)]
    } else {
        vec![axis.cross(&other_axis), across(other_axis, axis)]
    }
}

fn profile_towards(out: V3, turned: &Surface, other: &Surface) -> Option<Candidate> {
    let frame = &turned.frame;
    match (&turned.form, &other.form) {
        (&Form::Torus { major, minor }, _) => Some(Candidate {
            curve: Tube { major, minor }.circle_towards(frame, out),
            probes: CIRCLE_PROBES,
        }),
        (&Form::Cone { angle }, Form::Cone { .. }) => {
            let face_each_other = frame.z.dot(&other.frame.z) < -tolerance::SMOOTH;
            let shares = if face_each_other {
                PROBES_BETWEEN_TIPS
            } else {
                PROBES_BEYOND_TIPS
            };
            let between_tips = (other.frame.origin - frame.origin).norm();

            Some(Candidate {
                curve: Curve::Line {
                    origin: frame.origin,
                    direction: frame.leaning(angle, out),
                },
                probes: shares.map(|share| share * between_tips),
            })
        }
        _ => None,
    }
}

impl Candidate {
    fn contact(self, turned: &Surface, other: &Surface, tolerance: Tolerance) -> Option<Contact> {
        let points = self.probes.map(|t| self.curve.point(t));
        let is_on_other = |&at: &V3| other.distance(at).abs() < tolerance.weld();
        if !points.iter().all(is_on_other) {
            return None;
        }

        let is_smooth =
            |&at: &V3| turned.normal(at).cross(&other.normal(at)).norm() < tolerance::SMOOTH;
        Some(Contact {
            curve: self.curve,
            tangent: points.iter().all(is_smooth),
        })
    }
}
