//! Makes arcs that run smoothly into a line or a longer arc exactly tangent to it.
//!
//! Surfaces that nearly touch either miss each other or cross twice, and neither gives the edge
//! drawn.

use crate::evidence::Mark;
use crate::geometry::{BoxIndex, Shape, Tolerance, V2, V3, left_of, tolerance};
use nalgebra::Matrix3;

/// Earlier arcs stay as they are, so the longest should come first.
pub fn make_tangent(marks: &mut [Mark], tolerance: Tolerance) {
    let index = BoxIndex::new(marks.iter().map(|mark| mark.shape.bounds()));
    for i in 0..marks.len() {
        let arc = &marks[i].shape;
        let Shape::Arc {
            centre,
            radius,
            start,
            sweep,
        } = *arc
        else {
            continue;
        };
        let neighbour = |t: f64| {
            let others = index
                .near(arc.at(t), tolerance.on_line())
                .into_iter()
                .filter(|&other| other < i || matches!(marks[other].shape, Shape::Line(..)));
            let smooth = |other: &&Shape| {
                other.distance(arc.at(t)) < tolerance.on_line()
                    && other
                        .direction(other.locate(arc.at(t)))
                        .perp(&arc.direction(t))
                        .abs()
                        < tolerance::SMOOTH * 2.0
            };
            let conditions = others
                .map(|other| &marks[other].shape)
                .filter(smooth)
                .filter_map(|other| tangency(centre, radius, other, tolerance));
            conditions.min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
        };
        let conditions: Vec<(V3, f64)> = [0.0, 1.0].into_iter().filter_map(neighbour).collect();
        if conditions
            .iter()
            .any(|(_, miss)| miss.abs() > tolerance.merge / 100.0)
        {
            let shares_centre = |other: &Mark| matches!(other.shape, Shape::Arc { centre: own, radius: size, .. } if own == centre && size != radius);
            let change = least_change(&conditions, marks.iter().any(shares_centre));
            if change.norm() < tolerance.on_line() * 2.0 {
                marks[i].shape = Shape::Arc {
                    centre: centre + change.xy(),
                    radius: radius + change.z,
                    start,
                    sweep,
                };
            }
        }
    }
}

/// How a change of centre and radius moves the circle towards touching `other`, and how far it has
/// to.
fn tangency(centre: V2, radius: f64, other: &Shape, tolerance: Tolerance) -> Option<(V3, f64)> {
    match *other {
        Shape::Line(a, b) => {
            let normal = left_of(b - a).normalize();
            let height = (centre - a).dot(&normal);
            Some(((normal * height.signum()).push(-1.0), radius - height.abs()))
        }
        Shape::Arc {
            centre: own,
            radius: size,
            ..
        } => {
            let apart = (centre - own).norm();
            let away = (centre - own).try_normalize(tolerance.speck())?;
            let ways = [(1.0, 1.0), (-1.0, 1.0), (1.0, -1.0)]
                .map(|(ours, theirs)| (away.push(-ours), ours * radius + theirs * size - apart));
            ways.into_iter()
                .min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
        }
        _ => None,
    }
}

fn least_change(conditions: &[(V3, f64)], keep_centre: bool) -> V3 {
    const SLIGHT: f64 = 1e-9;
    let free = if keep_centre {
        V3::z()
    } else {
        V3::repeat(1.0)
    };
    let rows = || {
        conditions
            .iter()
            .map(|(row, miss)| (row.component_mul(&free), *miss))
    };
    let stiffness = rows()
        .map(|(row, _)| row * row.transpose())
        .sum::<Matrix3<f64>>()
        + Matrix3::identity() * SLIGHT;
    stiffness
        .lu()
        .solve(&rows().map(|(row, miss)| row * miss).sum::<V3>())
        .unwrap_or_default()
}
