//! What a cylinder shares with a plane or with another cylinder.
//!
//! Each cylinder is given as its frame and its radius.

use super::contact::Contact;
use super::section::Section;
use crate::geometry::vectors::nearest_to_line;
use crate::geometry::{
    Circle, Curve, Frame, Surface, Tolerance, V3, left_of, parallel, perpendicular,
};

/// Up to two lines if the plane is parallel to the axis, and otherwise a circle or an ellipse.
pub fn with_plane(
    axis: &Frame,
    radius: f64,
    plane: &Surface,
    tolerance: Tolerance,
) -> Vec<Contact> {
    let normal = plane.frame.z;
    if !perpendicular(normal, axis.z) {
        return vec![cut_across(axis, radius, plane.frame.origin, normal)];
    }

    let foot = axis.origin - normal * plane.distance(axis.origin);
    let line = Section::Line {
        point: axis.local(foot).xy(),
        direction: left_of(axis.local(axis.origin + normal).xy()).normalize(),
    };
    rulings(axis, radius, line, tolerance)
}

/// There is a closed form if the axes are parallel, or if they meet and the radii are equal.
pub fn with_cylinder(
    axis: &Frame,
    radius: f64,
    other_axis: &Frame,
    other_radius: f64,
    tolerance: Tolerance,
) -> Option<Vec<Contact>> {
    if parallel(axis.z, other_axis.z) {
        let other = Section::Circle(Circle {
            centre: axis.local(other_axis.origin).xy(),
            radius: other_radius,
        });
        return Some(rulings(axis, radius, other, tolerance));
    }

    let is_mitred =
        (radius - other_radius).abs() < tolerance.merge && axes_meet(axis, other_axis, tolerance);
    is_mitred.then(|| mitres(axis, other_axis, radius))
}

/// The lines shared with a surface that is swept along the axis, and has this section.
fn rulings(axis: &Frame, radius: f64, other: Section, tolerance: Tolerance) -> Vec<Contact> {
    let own = Section::Circle(Circle::about_origin(radius));
    own.shared_with(other, tolerance).swept(|at| Curve::Line {
        origin: axis.in_plane(at),
        direction: axis.z,
    })
}

/// The conic in the plane through `point` with this normal.
fn cut_across(axis: &Frame, radius: f64, point: V3, normal: V3) -> Contact {
    let onto_plane = |v: V3| v - axis.z * (v.dot(&normal) / axis.z.dot(&normal));
    Contact::crossing(Curve::conic(
        point + onto_plane(axis.origin - point),
        onto_plane(axis.x * radius),
        onto_plane(axis.y * radius),
    ))
}

fn axes_meet(axis: &Frame, other: &Frame, tolerance: Tolerance) -> bool {
    let normal = axis.z.cross(&other.z);
    (other.origin - axis.origin).dot(&normal).abs() < tolerance.merge * normal.norm()
}

/// Cylinders of one radius share two ellipses, in the planes that halve the angles of their axes.
fn mitres(axis: &Frame, other: &Frame, radius: f64) -> Vec<Contact> {
    let centre = nearest_to_line(axis.origin, axis.z, other.origin, other.z);
    let mitre = |normal: V3| cut_across(axis, radius, centre, normal.normalize());
    vec![mitre(axis.z + other.z), mitre(axis.z - other.z)]
}
