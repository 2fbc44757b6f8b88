//! The line, arc or ellipse nearest to a run of points, each with how far the points stray from it.

use super::{Shape, V2, angle_of, heading, left_of, tolerance, unwrap_near};
use nalgebra::{DMatrix, DVector, Matrix2};
use std::f64::consts::TAU;

fn mean(points: &[V2]) -> V2 {
    points.iter().sum::<V2>() / points.len() as f64
}

fn worst(points: &[V2], error: impl Fn(V2) -> f64) -> f64 {
    points
        .iter()
        .map(|&point| error(point).abs())
        .fold(0.0, f64::max)
}

fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), v| {
        (low.min(v), high.max(v))
    })
}

/// The start and sweep that cover a run of angles, which may turn back on itself.
fn angular_range(angles: impl Iterator<Item = f64>) -> (f64, f64) {
    let (low, high) = range(angles.scan(0.0, |last, angle| {
        *last = unwrap_near(angle, *last);
        Some(*last)
    }));
    (low, (high - low).min(TAU))
}

/// Least squares, on points moved to their mean and scaled to unit size.
fn solve<const N: usize>(
    points: &[V2],
    row: impl Fn(V2) -> ([f64; N], f64),
) -> Option<(DVector<f64>, V2, f64)> {
    let middle = mean(points);
    let scale = worst(points, |point| (point - middle).norm());
    if points.len() < N || scale <= 0.0 {
        return None;
    }
    let rows: Vec<_> = points
        .iter()
        .map(|point| row((point - middle) / scale))
        .collect();
    let matrix = DMatrix::from_fn(rows.len(), N, |i, j| rows[i].0[j]);
    let wanted = DVector::from_fn(rows.len(), |i, _| rows[i].1);
    let (q, r) = matrix.qr().unpack();
    let solution = r.solve_upper_triangular(&(q.transpose() * wanted))?;
    solution
        .iter()
        .all(|value| value.abs() < 1.0 / tolerance::ANGLE)
        .then_some((solution, middle, scale))
}

pub fn line0(points: &[V2]) -> (Shape, f64) {
    let middle = mean(points);
    let spread: Matrix2<f64> = points
        .iter()
        .map(|point| (point - middle) * (point - middle).transpose())
        .sum();
    let along = heading((2.0 * spread.m12).atan2(spread.m11 - spread.m22) / 2.0);
    let (low, high) = range(points.iter().map(|point| (point - middle).dot(&along)));
    (
        Shape::Line(middle + along * low, middle + along * high),
        worst(points, |point| (point - middle).perp(&along)),
    )
}

pub fn arc0(points: &[V2]) -> Option<(Shape, f64)> {
    let (fit, middle, scale) = solve(points, |p| ([2.0 * p.x, 2.0 * p.y, 1.0], p.norm_squared()))?;
    let offset = V2::new(fit[0], fit[1]);
    let (centre, radius) = (
        middle + offset * scale,
        (fit[2] + offset.norm_squared()).sqrt() * scale,
    );
    (radius > 0.0).then(|| {
        spanning0(
            &Shape::Arc {
                centre,
                radius,
                start: 0.0,
                sweep: TAU,
            },
            points,
        )
    })
}

pub fn ellipse0(points: &[V2]) -> Option<(Shape, f64)> {
    // (1 + a) x² + 2 b x y + (1 - a) y² + 2 c x + 2 d y + e = 0
    let row = |p: V2| {
        (
            [
                p.x * p.x - p.y * p.y,
                2.0 * p.x * p.y,
                2.0 * p.x,
                2.0 * p.y,
                1.0,
            ],
            -p.norm_squared(),
        )
    };
    let (fit, middle, scale) = solve(points, row)?;
    let (form, linear) = (
        Matrix2::new(1.0 + fit[0], fit[1], fit[1], 1.0 - fit[0]),
        V2::new(fit[2], fit[3]),
    );
    let offset = -(form.try_inverse()? * linear);
    let (level, flatness) = (-(fit[4] + linear.dot(&offset)), fit[0].hypot(fit[1]));
    if flatness >= 1.0 || level <= 0.0 {
        return None;
    }
    let short = heading(fit[1].atan2(fit[0]) / 2.0);
    let [long_radius, short_radius] =
        [1.0 - flatness, 1.0 + flatness].map(|weight| (level / weight).sqrt() * scale);
    let (centre, major, minor) = (
        middle + offset * scale,
        -left_of(short) * long_radius,
        short * short_radius,
    );
    Some(spanning0(
        &Shape::Ellipse {
            centre,
            major,
            minor,
            start: 0.0,
            sweep: TAU,
        },
        points,
    ))
}

/// The stretch of an arc's or an ellipse's whole curve that `points` run along.
pub fn spanning0(conic: &Shape, points: &[V2]) -> (Shape, f64) {
    let Some((centre, major, minor, ..)) = conic.old_as_conic() else {
        return line0(points);
    };
    let unit = |point: V2| {
        V2::new(
            (point - centre).dot(&major) / major.norm_squared(),
            (point - centre).dot(&minor) / minor.norm_squared(),
        )
    };
    let error = |point: V2| {
        (unit(point).norm() - 1.0)
            / V2::new(unit(point).x / major.norm(), unit(point).y / minor.norm()).norm()
    };
    let (start, sweep) = angular_range(points.iter().map(|&point| angle_of(unit(point))));
    (
        Shape::conic(centre, major, minor, start, sweep),
        worst(points, error),
    )
}

/// A shape that was fitted to some points.
#[derive(Clone, Debug)]
pub struct Fit {
    pub shape: Shape,
    /// How far the farthest of the points is from it.
    pub error: f64,
}
pub fn old_line(p: &[V2]) -> (Shape, f64) {
    line0(p)
}
pub fn old_arc(p: &[V2]) -> Option<(Shape, f64)> {
    arc0(p)
}
pub fn old_ellipse(p: &[V2]) -> Option<(Shape, f64)> {
    ellipse0(p)
}
pub fn old_spanning(c: &Shape, p: &[V2]) -> (Shape, f64) {
    spanning0(c, p)
}
fn w((shape, error): (Shape, f64)) -> Fit {
    Fit { shape, error }
}
pub fn line(points: &[V2]) -> Fit {
    w(line0(points))
}
pub fn arc(points: &[V2]) -> Option<Fit> {
    arc0(points).map(w)
}
pub fn ellipse(points: &[V2]) -> Option<Fit> {
    ellipse0(points).map(w)
}
pub fn spanning(conic: &Shape, points: &[V2]) -> Fit {
    w(spanning0(conic, points))
}
