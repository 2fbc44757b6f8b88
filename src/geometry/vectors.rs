//! Points and directions, and the small calculations on them that every module needs.

use super::tolerance;
use nalgebra::SVector;
use std::f64::consts::{PI, TAU};

/// A point or direction on the sheet, in a view, or in a plane through a surface's axis.
pub type V2 = nalgebra::Vector2<f64>;

/// A point or direction in the model.
pub type V3 = nalgebra::Vector3<f64>;

/// `v` turned a quarter counter-clockwise.
pub fn left_of(v: V2) -> V2 {
    V2::new(-v.y, v.x)
}

/// The unit vector at `angle` from the first axis.
pub fn heading(angle: f64) -> V2 {
    let (sin, cos) = angle.sin_cos();
    V2::new(cos, sin)
}

/// The angle of `v` from the first axis, in -π..π.
pub fn angle_of(v: V2) -> f64 {
    v.y.atan2(v.x)
}

/// The angle equal to `angle` that lies within half a turn of `near`.
pub fn unwrap_near(angle: f64, near: f64) -> f64 {
    // Most are there already, and rounding is a call on most processors.
    if (angle - near).abs() < PI {
        return angle;
    }
    angle - TAU * ((angle - near) / TAU).round()
}

/// The part of `v` that is perpendicular to the unit vector `axis`.
pub fn across(v: V3, axis: V3) -> V3 {
    v - axis * v.dot(&axis)
}

/// Whether two unit vectors lie along one line.
pub fn parallel(a: V3, b: V3) -> bool {
    a.cross(&b).norm() < tolerance::ANGLE
}

/// Whether two unit vectors are perpendicular to each other.
pub fn perpendicular(a: V3, b: V3) -> bool {
    a.dot(&b).abs() < tolerance::ANGLE
}

/// How far from `a` to `b` the point of that segment nearest to `point` is.
pub fn segment_fraction<const N: usize>(
    a: SVector<f64, N>,
    b: SVector<f64, N>,
    point: SVector<f64, N>,
) -> f64 {
    let length_squared = (b - a).norm_squared();
    if length_squared > 0.0 {
        ((point - a).dot(&(b - a)) / length_squared).clamp(0.0, 1.0)
    } else {
        0.0
    }
}

/// Where two lines cross, each given as a point and a direction. They must not be parallel.
pub(super) fn line_crossing(point: V2, direction: V2, other_point: V2, other_direction: V2) -> V2 {
    let along = (other_point - point).perp(&other_direction) / direction.perp(&other_direction);
    point + direction * along
}

/// The point of the first line that is nearest to the second. They must not be parallel.
pub fn nearest_to_line(point: V3, direction: V3, other_point: V3, other_direction: V3) -> V3 {
    let normal = direction.cross(&other_direction);
    let apart = other_point - point;
    point + direction * (apart.cross(&other_direction).dot(&normal) / normal.norm_squared())
}

/// The coordinates of `offset` in which an ellipse with these radii is the unit circle.
pub(super) fn in_radii<const N: usize>(
    offset: SVector<f64, N>,
    major: SVector<f64, N>,
    minor: SVector<f64, N>,
) -> V2 {
    V2::new(
        offset.dot(&major) / major.norm_squared(),
        offset.dot(&minor) / minor.norm_squared(),
    )
}
