//! Where an extruded or a revolved surface meets another along its rulings, its parallels or a copy
//! of its profile.
//!
//! Where the other surface only touches the profile, the profile has a break, and the seam there is
//! the edge, unless a ball was rolled on the profile. Crossings at so small an angle are the
//! profile's own inexactness, and are left out.

use super::contact::Contact;
use crate::geometry::swept_curves::{meridian, parallel_at, ruling};
use crate::geometry::{Curve, Form, Guide, Surface, Tolerance, V2, V3, perpendicular, tolerance};
use std::sync::Arc;

/// All that a swept surface shares with `other`, if that need not be marched.
pub fn closed_form(swept: &Surface, other: &Surface, tolerance: Tolerance) -> Option<Vec<Contact>> {
    let curves = match &swept.form {
        Form::Extruded(profile) => on_extrusion(swept, profile, other),
        Form::Revolved(profile) => on_revolution(swept, profile, other, tolerance),
        _ => None,
    };
    let mut contacts: Vec<Contact> = curves?.into_iter().map(Contact::crossing).collect();
    contacts.extend(
        rails(swept, other, tolerance)
            .into_iter()
            .map(|curve| Contact {
                curve,
                tangent: true,
            }),
    );
    Some(contacts)
}

/// The rulings or the parallels along which a fillet touches the profile between its breaks. The
/// two share a direction or an axis.
fn rails(swept: &Surface, fillet: &Surface, tolerance: Tolerance) -> Vec<Curve> {
    let frame = &swept.frame;
    let (profile, centre, radius) = match (&swept.form, &fillet.form) {
        (Form::Extruded(profile), &Form::Cylinder { radius }) => {
            (profile, frame.local(fillet.frame.origin).xy(), radius)
        }
        (Form::Revolved(profile), &Form::Torus { major, minor }) => (
            profile,
            V2::new(major, frame.local(fillet.frame.origin).z),
            minor,
        ),
        _ => return Vec::new(),
    };

    let mut feet = profile.roots(|at| (at.point.xy() - centre).dot(&at.tangent.xy()));
    feet.retain(|&t| {
        let gap = (profile.station(t).point.xy() - centre).norm() - radius;
        let is_a_break = |own: &f64| (own - t).abs() < tolerance.same_vertex();
        gap.abs() < tolerance.merge && !profile.breaks().iter().any(is_a_break)
    });
    let rail = |t: f64| match swept.form {
        Form::Extruded(_) => Some(ruling(swept, t)),
        _ => parallel_at(swept, t),
    };
    feet.into_iter().filter_map(rail).collect()
}

fn on_extrusion(swept: &Surface, profile: &Guide, other: &Surface) -> Option<Vec<Curve>> {
    let frame = &swept.frame;
    if other.is_edge_on(frame.z) {
        let crossings = crossings(swept, profile, other, |at| {
            frame.origin + in_plane(swept, at)
        });
        return Some(crossings.into_iter().map(|u| ruling(swept, u)).collect());
    }
    if !other.is_plane() {
        return None;
    }

    let normal = other.frame.z;
    let onto_plane = |v: V3| v - frame.z * (v.dot(&normal) / frame.z.dot(&normal));
    let origin = other.frame.origin + onto_plane(frame.origin - other.frame.origin);
    let direction = |at: V3| onto_plane(in_plane(swept, at));
    let section = profile.image(|at| origin + direction(at), direction);
    Some(vec![Curve::Spline(Arc::new(section))])
}

fn in_plane(extrusion: &Surface, at: V3) -> V3 {
    extrusion.frame.x * at.x + extrusion.frame.y * at.y
}

fn on_revolution(
    swept: &Surface,
    profile: &Guide,
    other: &Surface,
    tolerance: Tolerance,
) -> Option<Vec<Curve>> {
    let frame = &swept.frame;
    let holds_axis = other.is_plane()
        && perpendicular(other.frame.z, frame.z)
        && other.distance(frame.origin).abs() < tolerance.merge;
    if holds_axis {
        let side = frame.z.cross(&other.frame.z).normalize();
        return Some(
            [side, -side]
                .map(|out| meridian(frame, profile, out).curve)
                .into(),
        );
    }

    if !other.is_turned_about(frame, tolerance) {
        return None;
    }

    let in_meridian = |at: V3| frame.origin + frame.x * at.x + frame.z * at.y;
    let crossings = crossings(swept, profile, other, in_meridian).into_iter();
    Some(crossings.filter_map(|v| parallel_at(swept, v)).collect())
}

/// The parameters at which the profile, once `placed` in the model, clearly crosses `other`.
fn crossings(
    swept: &Surface,
    profile: &Guide,
    other: &Surface,
    placed: impl Fn(V3) -> V3,
) -> Vec<f64> {
    let slack = profile.end() * tolerance::ROOT_ROUNDING;
    let mut roots = profile.roots(|station| other.distance(placed(station.point)));
    roots.retain(|&t| {
        let point = placed(profile.station(t).point);
        let (height, normal) = other.distance_and_normal(point);
        height.abs() < slack
            && other.covers(point, slack)
            && normal.cross(&swept.normal(point)).norm() > tolerance::BLUNT
    });
    roots
}
