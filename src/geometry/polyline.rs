//! The calculations on a curve that is given as at least two points along it.
//!
//! Its parameter runs over `0..=1`, and each side takes an equal share, however long it is.

use super::{Box2, V2, segment_fraction};

pub fn at(points: &[V2], t: f64) -> V2 {
    let place = t * (points.len() - 1) as f64;
    let side = (place as usize).min(points.len() - 2);
    points[side].lerp(&points[side + 1], place - side as f64)
}

pub fn length(points: &[V2]) -> f64 {
    points
        .windows(2)
        .map(|side| (side[1] - side[0]).norm())
        .sum()
}

/// The parameters of the corners at which it turns back along either axis.
pub fn extremes(points: &[V2]) -> Vec<f64> {
    let sides = points.len() - 1;

    let mut parameters = Vec::new();
    for i in 1..sides {
        let arriving = points[i] - points[i - 1];
        let leaving = points[i + 1] - points[i];
        if arriving.component_mul(&leaving).min() < 0.0 {
            parameters.push(i as f64 / sides as f64);
        }
    }
    parameters
}

/// The point of one side that is nearest to some other point.
struct Foot {
    /// The index of the side, plus the share of the way along it.
    place: f64,
    gap_squared: f64,
}

/// The parameter nearest to `point`, and the first of several that are as near.
pub fn locate(points: &[V2], point: V2) -> f64 {
    let feet = points.windows(2).enumerate().map(|(i, side)| {
        let share = segment_fraction(side[0], side[1], point);
        Foot {
            place: i as f64 + share,
            gap_squared: (side[0].lerp(&side[1], share) - point).norm_squared(),
        }
    });

    let nearest = feet
        .min_by(|a, b| a.gap_squared.total_cmp(&b.gap_squared))
        .expect("a path has at least one side");
    nearest.place / (points.len() - 1) as f64
}

/// Whether it comes nearer to `point` than `reach`.
pub fn is_within(points: &[V2], reach: f64, point: V2) -> bool {
    let around = Box2::at(point).grown(reach);
    points.windows(2).any(|side| {
        let foot = || side[0].lerp(&side[1], segment_fraction(side[0], side[1], point));
        Box2::at(side[0])
            .joined(&Box2::at(side[1]))
            .overlaps(&around)
            && (foot() - point).norm() < reach
    })
}

/// The points of the stretch between two parameters.
pub fn part(points: &[V2], from: f64, to: f64) -> Vec<V2> {
    let sides = (points.len() - 1) as f64;

    let mut kept = vec![at(points, from)];
    for (i, &point) in points.iter().enumerate() {
        let place = i as f64;
        if from * sides < place && place < to * sides {
            kept.push(point);
        }
    }
    kept.push(at(points, to));
    kept
}
