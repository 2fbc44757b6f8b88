//! Makes arcs that run smoothly into a line or a longer arc exactly tangent to it.
//!
//! Surfaces that nearly touch either miss each other or cross twice, and neither gives the edge
//! drawn. A change of an arc is a vector of three: the shift of its centre, and that of its radius.

use crate::evidence::Mark;
use crate::geometry::{BoxIndex, Circle, Shape, Tolerance, V3, left_of, tolerance};
use nalgebra::Matrix3;

/// Two conditions leave one of three unknowns free. This much stiffness holds it still.
const LEAST_STIFFNESS: f64 = 1e-9;

/// That a circle touches one neighbour.
struct Condition {
    /// How a change moves the circle towards touching.
    gradient: V3,
    /// How far it has to move.
    miss: f64,
}

/// Earlier arcs stay as they are, so the longest should come first.
pub fn make_tangent(marks: &mut [Mark], tolerance: Tolerance) {
    let index = BoxIndex::new(marks.iter().map(|mark| mark.shape.bounds()));
    for own in 0..marks.len() {
        let Some(circle) = marks[own].shape.circle() else {
            continue;
        };
        let conditions: Vec<Condition> = [0.0, 1.0]
            .into_iter()
            .filter_map(|end| condition_at(own, end, marks, &index, tolerance))
            .collect();
        let is_missed = |condition: &Condition| condition.miss.abs() > tolerance.identical();
        if !conditions.iter().any(is_missed) {
            continue;
        }

        let mut circles = marks.iter().filter_map(|mark| mark.shape.circle());
        let shares_centre =
            circles.any(|other| other.centre == circle.centre && other.radius != circle.radius);
        let change = least_change(&conditions, shares_centre);
        if change.norm() < tolerance.tangency_shift()
            && let Shape::Arc { centre, radius, .. } = &mut marks[own].shape
        {
            *centre += change.xy();
            *radius += change.z;
        }
    }
}

/// Of the lines and earlier arcs that the arc `own` runs smoothly into at its parameter `end`, the
/// one that it most nearly touches.
fn condition_at(
    own: usize,
    end: f64,
    marks: &[Mark],
    index: &BoxIndex<2>,
    tolerance: Tolerance,
) -> Option<Condition> {
    let arc = &marks[own].shape;
    let circle = arc.circle()?;
    let point = arc.at(end);
    let is_smooth = |other: &&Shape| {
        let sine = || {
            other
                .direction(other.locate(point))
                .perp(&arc.direction(end))
        };
        other.distance(point) < tolerance.on_line() && sine().abs() < tolerance::MEANT_SMOOTH
    };

    let conditions = index
        .near(point, tolerance.on_line())
        .into_iter()
        .filter(|&other| other < own || marks[other].shape.is_line())
        .map(|other| &marks[other].shape)
        .filter(is_smooth)
        .filter_map(|other| tangency(circle, other, tolerance));
    nearest(conditions)
}

fn nearest(conditions: impl IntoIterator<Item = Condition>) -> Option<Condition> {
    conditions
        .into_iter()
        .min_by(|a, b| a.miss.abs().total_cmp(&b.miss.abs()))
}

/// `None` unless `other` is a line, or an arc about another centre.
fn tangency(circle: Circle, other: &Shape, tolerance: Tolerance) -> Option<Condition> {
    if let Shape::Line(from, to) = *other {
        let normal = left_of(to - from).normalize();
        let height = (circle.centre - from).dot(&normal);
        return Some(Condition {
            gradient: (normal * height.signum()).push(-1.0),
            miss: circle.radius - height.abs(),
        });
    }

    let other = other.circle()?;
    let offset = circle.centre - other.centre;
    let away = offset.try_normalize(tolerance.speck())?;

    // The circle lies beside the other, inside it, or round it.
    let signs = [(1.0, 1.0), (-1.0, 1.0), (1.0, -1.0)];
    nearest(signs.map(|(ours, theirs)| Condition {
        gradient: away.push(-ours),
        miss: ours * circle.radius + theirs * other.radius - offset.norm(),
    }))
}

/// The smallest change that meets the conditions, by least squares.
fn least_change(conditions: &[Condition], keep_centre: bool) -> V3 {
    let free = if keep_centre {
        V3::z()
    } else {
        V3::repeat(1.0)
    };

    let mut stiffness = Matrix3::zeros();
    let mut load = V3::zeros();
    for condition in conditions {
        let row = condition.gradient.component_mul(&free);
        stiffness += row * row.transpose();
        load += row * condition.miss;
    }
    stiffness += Matrix3::identity() * LEAST_STIFFNESS;

    // An arc whose conditions cannot be solved stays as it was drawn.
    stiffness.lu().solve(&load).unwrap_or_default()
}
