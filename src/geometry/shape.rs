//! Curves on paper.

use super::{Box2, V2, angle_of, heading, left_of, steps, tolerance, unwrap_near};
use nalgebra::{Matrix2, SVector};
use std::f64::consts::{PI, TAU};

/// Every shape is parametrised over `0..=1`.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Line(V2, V2),
    /// Counter-clockwise from the angle `start`.
    Arc {
        centre: V2,
        radius: f64,
        start: f64,
        sweep: f64,
    },
    /// `centre + major cos t + minor sin t`, for `t` from `start`.
    Ellipse {
        centre: V2,
        major: V2,
        minor: V2,
        start: f64,
        sweep: f64,
    },
    /// Any other curve, as at least two points along it.
    Path(Vec<V2>),
}

impl Shape {
    /// An arc or an ellipse, from any two conjugate radii.
    pub fn conic(centre: V2, a: V2, b: V2, start: f64, sweep: f64) -> Self {
        let phase = (2.0 * a.dot(&b)).atan2(a.norm_squared() - b.norm_squared()) / 2.0;
        let (sin, cos) = phase.sin_cos();
        let (major, minor, start) = (a * cos + b * sin, b * cos - a * sin, start - phase);
        if major.norm() - minor.norm() > tolerance::ROUNDING.sqrt() * major.norm() {
            return Self::Ellipse {
                centre,
                major,
                minor,
                start,
                sweep,
            };
        }
        let first = if major.perp(&minor) < 0.0 {
            -start - sweep
        } else {
            start
        };
        Self::Arc {
            centre,
            radius: major.norm(),
            start: angle_of(major) + first,
            sweep,
        }
    }

    /// The line or arc between two points. `bulge` is the tangent of a quarter of its turn to the left.
    pub fn bulged(from: V2, to: V2, bulge: f64) -> Self {
        if bulge.abs() < tolerance::ANGLE {
            return Self::Line(from, to);
        }
        let centre = (from + to) / 2.0 + left_of(to - from) * (1.0 - bulge * bulge) / (4.0 * bulge);
        let first = if bulge > 0.0 { from } else { to } - centre;
        Self::Arc {
            centre,
            radius: first.norm(),
            start: angle_of(first),
            sweep: 4.0 * bulge.abs().atan(),
        }
    }

    /// The centre, both radii, start and sweep of an arc or an ellipse.
    pub fn old_as_conic(&self) -> Option<(V2, V2, V2, f64, f64)> {
        match *self {
            Self::Arc {
                centre,
                radius,
                start,
                sweep,
            } => Some((centre, V2::x() * radius, V2::y() * radius, start, sweep)),
            Self::Ellipse {
                centre,
                major,
                minor,
                start,
                sweep,
            } => Some((centre, major, minor, start, sweep)),
            _ => None,
        }
    }

    pub fn at(&self, t: f64) -> V2 {
        match self {
            Self::Line(a, b) => a.lerp(b, t),
            Self::Arc {
                centre,
                radius,
                start,
                sweep,
            } => centre + heading(start + sweep * t) * *radius,
            Self::Ellipse {
                centre,
                major,
                minor,
                start,
                sweep,
            } => {
                let turn = heading(start + sweep * t);
                centre + major * turn.x + minor * turn.y
            }
            Self::Path(points) => {
                let place = t * (points.len() - 1) as f64;
                let i = (place as usize).min(points.len() - 2);
                points[i].lerp(&points[i + 1], place - i as f64)
            }
        }
    }

    pub fn ends(&self) -> [V2; 2] {
        [self.at(0.0), self.at(1.0)]
    }

    /// The unit direction of travel at `t`.
    pub fn direction(&self, t: f64) -> V2 {
        let nudge = tolerance::ROUNDING.sqrt();
        (self.at((t + nudge).min(1.0)) - self.at((t - nudge).max(0.0)))
            .try_normalize(0.0)
            .unwrap_or(V2::x())
    }

    /// Points at equal steps of the parameter, whose chords stay within `sag`.
    pub fn points(&self, sag: f64) -> Vec<V2> {
        const MOST_CHORDS: f64 = 4096.0;
        match (self, self.old_as_conic()) {
            (Self::Path(points), _) => points.clone(),
            (_, Some((_, major, _, _, sweep))) => {
                let count = (sweep / (8.0 * sag / major.norm()).sqrt().min(0.4))
                    .ceil()
                    .clamp(1.0, MOST_CHORDS);
                steps(0.0, 1.0, count as usize)
                    .map(|t| self.at(t))
                    .collect()
            }
            _ => self.ends().into(),
        }
    }

    pub fn length(&self) -> f64 {
        match self {
            Self::Line(a, b) => (b - a).norm(),
            Self::Arc { radius, sweep, .. } => radius * sweep,
            _ => self
                .points(f64::INFINITY)
                .windows(2)
                .map(|pair| (pair[1] - pair[0]).norm())
                .sum(),
        }
    }

    /// The parameters inside at which the shape turns back along either axis.
    pub fn extremes(&self) -> Vec<f64> {
        if let Self::Path(points) = self {
            let turns = |i: &usize| {
                (points[*i] - points[i - 1])
                    .component_mul(&(points[i + 1] - points[*i]))
                    .min()
                    < 0.0
            };
            return (1..points.len() - 1)
                .filter(turns)
                .map(|i| i as f64 / (points.len() - 1) as f64)
                .collect();
        }
        let Some((_, major, minor, start, sweep)) = self.old_as_conic() else {
            return Vec::new();
        };
        let angles =
            (0..2).flat_map(|axis| [0.0, PI].map(|half| minor[axis].atan2(major[axis]) + half));
        angles
            .map(|angle| (angle - start).rem_euclid(TAU) / sweep)
            .filter(|&t| t < 1.0)
            .collect()
    }

    pub fn bounds(&self) -> Box2 {
        match self {
            Self::Path(points) => Box2::of(points.iter().copied()),
            _ => Box2::of(
                self.extremes()
                    .into_iter()
                    .chain([0.0, 1.0])
                    .map(|t| self.at(t)),
            ),
        }
    }

    /// The parameter nearest to `point`. On an ellipse, exact only for points close to it.
    pub fn locate(&self, point: V2) -> f64 {
        match self {
            Self::Line(a, b) => segment_fraction(*a, *b, point),
            Self::Arc {
                centre,
                start,
                sweep,
                ..
            } => ((unwrap_near(angle_of(point - centre), start + sweep / 2.0) - start) / sweep)
                .clamp(0.0, 1.0),
            Self::Ellipse { sweep, .. } => {
                let count = (sweep / 0.2).ceil();
                let gap = |t: f64| (self.at(t) - point).norm_squared();
                let near = steps(0.0, 1.0, count as usize)
                    .min_by(|&s, &t| gap(s).total_cmp(&gap(t)))
                    .unwrap_or(0.0);
                super::roots::minimum(
                    gap,
                    (near - 1.0 / count).max(0.0),
                    (near + 1.0 / count).min(1.0),
                )
            }
            Self::Path(points) => {
                let places = points.windows(2).enumerate().map(|(i, pair)| {
                    let s = segment_fraction(pair[0], pair[1], point);
                    (
                        (pair[0].lerp(&pair[1], s) - point).norm_squared(),
                        i as f64 + s,
                    )
                });
                places
                    .min_by(|a, b| a.0.total_cmp(&b.0))
                    .map_or(0.0, |best| best.1 / (points.len() - 1) as f64)
            }
        }
    }

    pub fn distance(&self, point: V2) -> f64 {
        (self.at(self.locate(point)) - point).norm()
    }

    /// The stretch between two parameters.
    pub fn part(&self, from: f64, to: f64) -> Self {
        let mut part = self.clone();
        match &mut part {
            Self::Line(a, b) => (*a, *b) = (self.at(from), self.at(to)),
            Self::Arc { start, sweep, .. } | Self::Ellipse { start, sweep, .. } => {
                (*start, *sweep) = (*start + *sweep * from, *sweep * (to - from))
            }
            Self::Path(points) => {
                let last = (points.len() - 1) as f64;
                let inner = (0..points.len())
                    .filter(|&i| from * last < i as f64 && (i as f64) < to * last)
                    .map(|i| points[i]);
                *points = [self.at(from)]
                    .into_iter()
                    .chain(inner)
                    .chain([self.at(to)])
                    .collect();
            }
        }
        part
    }

    pub fn mapped(&self, matrix: &Matrix2<f64>, shift: V2) -> Self {
        let map = |point: V2| matrix * point + shift;
        match (self, self.old_as_conic()) {
            (_, Some((centre, major, minor, start, sweep))) => {
                Self::conic(map(centre), matrix * major, matrix * minor, start, sweep)
            }
            (Self::Path(points), _) => Self::Path(points.iter().copied().map(map).collect()),
            _ => Self::Line(map(self.at(0.0)), map(self.at(1.0))),
        }
    }

    /// Where two lines or arcs cross or touch, to within `reach`.
    pub fn crossings(&self, other: &Self, reach: f64) -> Vec<V2> {
        let mut found = match (self, other) {
            (&Self::Line(a, b), &Self::Line(c, d)) => {
                let (along, other) = (b - a, d - c);
                let crosses =
                    along.perp(&other).abs() > tolerance::ANGLE * along.norm() * other.norm();
                crosses
                    .then(|| a + along * ((c - a).perp(&other) / along.perp(&other)))
                    .into_iter()
                    .collect()
            }
            (&Self::Line(a, b), &Self::Arc { centre, radius, .. })
            | (&Self::Arc { centre, radius, .. }, &Self::Line(a, b)) => {
                line_circle_crossings(a, (b - a).normalize(), centre, radius, reach)
            }
            (
                &Self::Arc {
                    centre: p,
                    radius: r,
                    ..
                },
                &Self::Arc {
                    centre: q,
                    radius: s,
                    ..
                },
            ) => circle_crossings(p, r, q, s, reach),
            _ => Vec::new(),
        };
        found.retain(|&point| self.distance(point) < reach && other.distance(point) < reach);
        found
    }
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

/// Two points, or one where the line comes within `reach` of touching.
pub(super) fn line_circle_crossings(
    point: V2,
    direction: V2,
    centre: V2,
    radius: f64,
    reach: f64,
) -> Vec<V2> {
    let foot = point + direction * (centre - point).dot(&direction);
    let apart = (foot - centre).norm();
    if (apart - radius).abs() < reach {
        return vec![foot];
    }
    let half = (radius * radius - apart * apart).sqrt();
    if apart < radius {
        vec![foot - direction * half, foot + direction * half]
    } else {
        Vec::new()
    }
}

/// Two points, or one where the circles come within `reach` of touching.
pub fn circle_crossings(p: V2, r: f64, q: V2, s: f64, reach: f64) -> Vec<V2> {
    let apart = (q - p).norm();
    if apart < reach || apart > r + s + reach || apart < (r - s).abs() - reach {
        return Vec::new();
    }
    let (way, along) = (
        (q - p) / apart,
        (apart * apart + r * r - s * s) / (2.0 * apart),
    );
    if apart > r + s - reach || apart < (r - s).abs() + reach {
        return vec![p + way * r.copysign(along)];
    }
    let half = left_of(way) * (r * r - along * along).sqrt();
    vec![p + way * along - half, p + way * along + half]
}

/// An arc or an ellipse: `centre + major cos t + minor sin t`, for `t` from `start`.
#[derive(Clone, Copy, Debug)]
pub struct Conic {
    pub centre: V2,
    pub major: V2,
    pub minor: V2,
    pub start: f64,
    pub sweep: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    pub centre: V2,
    pub radius: f64,
}

impl Shape {
    pub fn as_conic(&self) -> Option<Conic> {
        self.old_as_conic()
            .map(|(centre, major, minor, start, sweep)| Conic {
                centre,
                major,
                minor,
                start,
                sweep,
            })
    }
    pub fn is_line(&self) -> bool {
        matches!(self, Self::Line(..))
    }
    /// The whole circle of an arc.
    pub fn circle(&self) -> Option<Circle> {
        match *self {
            Self::Arc { centre, radius, .. } => Some(Circle { centre, radius }),
            _ => None,
        }
    }
}
