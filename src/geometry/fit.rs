//! The line, arc or ellipse nearest to a run of points, and how far the points stray from it.
//!
//! Points that lie exactly on such a curve give that curve. Whether a fit is good enough is for the
//! caller to judge, from its error.

use super::vectors::in_radii;
use super::{Conic, Interval, Shape, V2, angle_of, heading, left_of, unwrap_near};
use nalgebra::{DMatrix, DVector, Matrix2};
use std::f64::consts::TAU;

/// An unknown this large, for points scaled to unit size, means that they lie on a line. It is the
/// radius at which they turn by `tolerance::ANGLE`. Lowered, gentle arcs are refused.
const LARGEST_UNKNOWN: f64 = 5e4;

/// A shape that was fitted to some points.
#[derive(Clone, Debug)]
pub struct Fit {
    pub shape: Shape,
    /// How far the farthest of the points is from it. For a conic this is exact to first order
    /// only, so it is good for errors that are small beside the radius.
    pub error: f64,
}

/// The line along which the points spread most, as far as they reach.
pub fn line(points: &[V2]) -> Fit {
    let middle = mean(points);
    let spread: Matrix2<f64> = points
        .iter()
        .map(|point| (point - middle) * (point - middle).transpose())
        .sum();
    let along = heading((2.0 * spread.m12).atan2(spread.m11 - spread.m22) / 2.0);

    let reach = range(points.iter().map(|point| (point - middle).dot(&along)));
    Fit {
        shape: Shape::Line(middle + along * reach.from, middle + along * reach.to),
        error: worst(points, |point| (point - middle).perp(&along)),
    }
}

/// There is none for fewer than three points, or for points on a line.
pub fn arc(points: &[V2]) -> Option<Fit> {
    // The circle about (a, b) is 2 a x + 2 b y + c = x² + y².
    let solution = least_squares(points, |point| Equation {
        factors: [2.0 * point.x, 2.0 * point.y, 1.0],
        value: point.norm_squared(),
    })?;
    let [a, b, c] = solution.unknowns;

    let offset = V2::new(a, b);
    let radius = (c + offset.norm_squared()).sqrt() * solution.scale;
    let circle = Shape::Arc {
        centre: solution.middle + offset * solution.scale,
        radius,
        start: 0.0,
        sweep: TAU,
    };
    (radius > 0.0).then(|| spanning(&circle, points))
}

/// There is none for fewer than five points, or if the nearest conic is no ellipse.
pub fn ellipse(points: &[V2]) -> Option<Fit> {
    // The conic is (1 + a) x² + 2 b x y + (1 - a) y² + 2 c x + 2 d y + e = 0.
    let solution = least_squares(points, |point| {
        let [x, y] = [point.x, point.y];
        Equation {
            factors: [x * x - y * y, 2.0 * x * y, 2.0 * x, 2.0 * y, 1.0],
            value: -point.norm_squared(),
        }
    })?;
    let [a, b, c, d, e] = solution.unknowns;

    let quadratic = Matrix2::new(1.0 + a, b, b, 1.0 - a);
    let linear = V2::new(c, d);
    let offset = -(quadratic.try_inverse()? * linear);

    // About its centre the quadratic part equals `level`. Its eigenvalues are 1 ± `flatness`.
    let level = -(e + linear.dot(&offset));
    let flatness = a.hypot(b);
    if flatness >= 1.0 || level <= 0.0 {
        return None;
    }

    let long_radius = (level / (1.0 - flatness)).sqrt() * solution.scale;
    let short_radius = (level / (1.0 + flatness)).sqrt() * solution.scale;
    let short_axis = heading(b.atan2(a) / 2.0);
    let whole = Shape::Ellipse {
        centre: solution.middle + offset * solution.scale,
        major: -left_of(short_axis) * long_radius,
        minor: short_axis * short_radius,
        start: 0.0,
        sweep: TAU,
    };
    Some(spanning(&whole, points))
}

/// The stretch of an arc's or an ellipse's whole curve that `points` run along. For any other
/// shape it is the line through them.
pub fn spanning(conic: &Shape, points: &[V2]) -> Fit {
    let Some(Conic {
        centre,
        major,
        minor,
        ..
    }) = conic.as_conic()
    else {
        return line(points);
    };
    let on_unit_circle = |point: V2| in_radii(point - centre, major, minor);

    // To first order, the distance from a level curve is the excess over the gradient.
    let distance = |point: V2| {
        let unit = on_unit_circle(point);
        let gradient = V2::new(unit.x / major.norm(), unit.y / minor.norm());
        (unit.norm() - 1.0) / gradient.norm()
    };

    let angles = angular_range(points.iter().map(|&point| angle_of(on_unit_circle(point))));
    Fit {
        shape: Shape::conic(centre, major, minor, angles.from, angles.length().min(TAU)),
        error: worst(points, distance),
    }
}

/// What one point demands: the unknowns, each times its factor, add up to `value`.
struct Equation<const N: usize> {
    factors: [f64; N],
    value: f64,
}

/// The unknowns hold for points from which `middle` was taken, and which were divided by `scale`.
struct Solution<const N: usize> {
    unknowns: [f64; N],
    middle: V2,
    scale: f64,
}

/// The points are moved and scaled first. Far from the origin, their squares would lose all digits.
fn least_squares<const N: usize>(
    points: &[V2],
    equation: impl Fn(V2) -> Equation<N>,
) -> Option<Solution<N>> {
    let middle = mean(points);
    let scale = worst(points, |point| (point - middle).norm());
    if points.len() < N || scale <= 0.0 {
        return None;
    }

    let equations: Vec<Equation<N>> = points
        .iter()
        .map(|point| equation((point - middle) / scale))
        .collect();
    let factors = DMatrix::from_fn(equations.len(), N, |i, j| equations[i].factors[j]);
    let values = DVector::from_fn(equations.len(), |i, _| equations[i].value);

    let (orthogonal, triangular) = factors.qr().unpack();
    let unknowns = triangular.solve_upper_triangular(&(orthogonal.transpose() * values))?;

    let is_sound = unknowns.iter().all(|value| value.abs() < LARGEST_UNKNOWN);
    is_sound.then(|| Solution {
        unknowns: std::array::from_fn(|i| unknowns[i]),
        middle,
        scale,
    })
}

fn mean(points: &[V2]) -> V2 {
    points.iter().sum::<V2>() / points.len() as f64
}

/// The greatest size of a signed error.
fn worst(points: &[V2], error: impl Fn(V2) -> f64) -> f64 {
    points
        .iter()
        .map(|&point| error(point).abs())
        .fold(0.0, f64::max)
}

fn range(values: impl Iterator<Item = f64>) -> Interval {
    let mut range = Interval::new(f64::INFINITY, f64::NEG_INFINITY);
    for value in values {
        range.from = range.from.min(value);
        range.to = range.to.max(value);
    }
    range
}

/// The interval that covers a run of angles, which may turn back on itself.
fn angular_range(angles: impl Iterator<Item = f64>) -> Interval {
    let mut last = 0.0;
    range(angles.map(|angle| {
        last = unwrap_near(angle, last);
        last
    }))
}
