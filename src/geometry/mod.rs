//! Curves, the five surfaces, their intersections, and the tolerance.
//!
//! Nothing here knows about drawings or solids. Sheet geometry is two-dimensional ([`Shape`], [`V2`])
//! and model geometry three-dimensional ([`TrimmedCurve`], [`V3`]), so the two cannot be mixed up.

mod bounds;
mod chart;
mod curve;
pub mod fit;
mod hermite;
mod intersect;
mod interval;
mod march;
mod meet;
mod motion;
mod points;
mod region;
mod roots;
mod shape;
mod silhouette;
mod surface;
pub mod tolerance;
mod track;
mod view_frame;

pub use bounds::{Bounds, Box2, Box3, BoxIndex};
pub use chart::Chart;
pub use curve::{Curve, TrimmedCurve};
pub use hermite::Hermite;
pub use intersect::{has_closed_form, intersect};
pub use interval::Interval;
pub use march::{march, onto_both};
pub use meet::meetings;
pub use motion::Motion;
pub use points::PointSet;
pub use region::{Place, Region, Ring};
pub use roots::{bisect, minimum};
pub use shape::{Circle, Conic, Shape, circle_crossings, segment_fraction};
pub use silhouette::{seams, silhouettes};
pub use surface::{Form, Frame, Surface, Tube};
pub use tolerance::Tolerance;
pub use track::Track;
pub use view_frame::{FRONT, ViewFrame};

/// A point or direction on the sheet, in a view, or in a surface's chart.
pub type V2 = nalgebra::Vector2<f64>;
/// A point or direction in the model.
pub type V3 = nalgebra::Vector3<f64>;

/// Where a stretch is sampled. At its very middle, symmetry often puts another line.
pub const OFF_MIDDLE: f64 = 0.4813;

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
    use std::f64::consts::TAU;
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

/// The `i`th of `steps` equal steps from `from` to `to`, for `i` in `0..=steps`.
pub fn steps(from: f64, to: f64, steps: usize) -> impl DoubleEndedIterator<Item = f64> {
    (0..=steps).map(move |i| from + (to - from) * i as f64 / steps as f64)
}

/// Joins intervals that overlap or are less than `gap` apart.
pub fn old_union(mut intervals: Vec<(f64, f64)>, gap: f64) -> Vec<(f64, f64)> {
    intervals.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut joined: Vec<(f64, f64)> = Vec::new();
    for (low, high) in intervals {
        match joined.last_mut() {
            Some(last) if low <= last.1 + gap => last.1 = last.1.max(high),
            _ => joined.push((low, high)),
        }
    }
    joined
}

/// What two sorted lists of disjoint intervals share.
pub fn old_common(a: &[(f64, f64)], b: &[(f64, f64)]) -> Vec<(f64, f64)> {
    a.iter()
        .flat_map(|p| b.iter().map(|q| (p.0.max(q.0), p.1.min(q.1))))
        .filter(|(low, high)| low < high)
        .collect()
}
