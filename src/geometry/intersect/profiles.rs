//! Where an extruded or a revolved surface meets another along its rulings, its parallels or a copy
//! of its profile.
//!
//! Where the other surface only touches the profile, the profile has a break, and the seam there is
//! the edge. Crossings at so small an angle are the profile's own inexactness, and are left out.

use super::contact::Contact;
use crate::geometry::swept_curves::{meridian, parallel_at, ruling};
use crate::geometry::{
    Curve, Form, Guide, Surface, Tolerance, V3, parallel, perpendicular, tolerance,
};
use std::sync::Arc;

/// All that a swept surface shares with `other`, if that need not be marched.
pub fn closed_form(swept: &Surface, other: &Surface, tolerance: Tolerance) -> Option<Vec<Contact>> {
    let curves = match &swept.form {
        Form::Extruded(profile) => on_extrusion(swept, profile, other),
        Form::Revolved(profile) => on_revolution(swept, profile, other, tolerance),
        _ => None,
    };
    Some(curves?.into_iter().map(Contact::crossing).collect())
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

    let is_centred = frame.meridian(other.frame.origin).x < tolerance.merge;
    let is_coaxial = match other.form {
        Form::Plane => parallel(other.frame.z, frame.z),
        Form::Sphere { .. } => is_centred,
        _ => other.is_turned() && is_centred && parallel(other.frame.z, frame.z),
    };
    if !is_coaxial {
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
