//! Curves in the model, and bounded pieces of them.

use super::{Box3, Hermite, Motion, V3, steps, tolerance, unwrap_near};
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Curve {
    /// `direction` is a unit vector.
    Line {
        origin: V3,
        direction: V3,
    },
    /// A circle or an ellipse: `centre + major cos t + minor sin t`.
    Conic {
        centre: V3,
        major: V3,
        minor: V3,
    },
    Spline(Arc<Hermite>),
}

impl Curve {
    /// The ellipse `centre + a cos t + b sin t`, for any two conjugate radii.
    pub fn conic(centre: V3, a: V3, b: V3) -> Self {
        let (stretch, skew) = (a.norm_squared() - b.norm_squared(), 2.0 * a.dot(&b));
        if stretch.hypot(skew) < tolerance::ROUNDING.sqrt() * a.norm_squared() {
            return Self::Conic {
                centre,
                major: a,
                minor: b,
            };
        }
        let (sin, cos) = (skew.atan2(stretch) / 2.0).sin_cos();
        Self::Conic {
            centre,
            major: a * cos + b * sin,
            minor: b * cos - a * sin,
        }
    }

    /// The point and the derivative at `t`.
    pub fn at(&self, t: f64) -> (V3, V3) {
        match self {
            Self::Line { origin, direction } => (origin + direction * t, *direction),
            Self::Conic {
                centre,
                major,
                minor,
            } => {
                let (sin, cos) = t.sin_cos();
                (
                    centre + major * cos + minor * sin,
                    minor * cos - major * sin,
                )
            }
            Self::Spline(spline) => spline.at(t),
        }
    }

    pub fn point(&self, t: f64) -> V3 {
        self.at(t).0
    }

    pub fn tangent(&self, t: f64) -> V3 {
        self.at(t).1.normalize()
    }

    /// The radius, if this is a circle.
    pub fn radius(&self) -> Option<f64> {
        let Self::Conic { major, minor, .. } = self else {
            return None;
        };
        let radius = major.norm();
        (radius - minor.norm() < tolerance::ROUNDING.sqrt() * radius).then_some(radius)
    }

    /// The greatest length that a unit of parameter covers.
    pub fn speed(&self) -> f64 {
        match self {
            Self::Conic { major, .. } => major.norm(),
            _ => 1.0,
        }
    }

    pub fn moved(&self, motion: &Motion) -> Self {
        let turn = motion.turn;
        match self {
            Self::Line { origin, direction } => Self::Line {
                origin: motion.point(*origin),
                direction: turn * direction,
            },
            Self::Conic {
                centre,
                major,
                minor,
            } => Self::Conic {
                centre: motion.point(*centre),
                major: turn * major,
                minor: turn * minor,
            },
            Self::Spline(spline) => Self::Spline(Arc::new(Hermite {
                knots: spline.knots.clone(),
                points: spline.points.iter().map(|&p| motion.point(p)).collect(),
                tangents: spline.tangents.iter().map(|t| turn * t).collect(),
            })),
        }
    }

    /// All of a conic or a spline, or the part of a line inside `within`.
    pub fn bounded(self, within: &Box3) -> Option<TrimmedCurve> {
        let (from, to) = match &self {
            Self::Line { origin, direction } => within.old_clip_line(*origin, *direction)?,
            Self::Conic { .. } => (0.0, TAU),
            Self::Spline(spline) => (0.0, spline.end()),
        };
        Some(TrimmedCurve {
            curve: self,
            from,
            to,
        })
    }
}

/// A curve between two parameters, `from < to`.
#[derive(Clone, Debug)]
pub struct TrimmedCurve {
    pub curve: Curve,
    pub from: f64,
    pub to: f64,
}

impl TrimmedCurve {
    /// The most that a curve turns (radians) within one chord.
    const CHORD_TURN: f64 = 0.3;

    pub fn segment(a: V3, b: V3) -> Self {
        let length = (b - a).norm();
        Self {
            curve: Curve::Line {
                origin: a,
                direction: (b - a) / length,
            },
            from: 0.0,
            to: length,
        }
    }

    pub fn spline(stations: &[(V3, V3)]) -> Self {
        let spline = Hermite::through(stations);
        Self {
            from: 0.0,
            to: spline.end(),
            curve: Curve::Spline(Arc::new(spline)),
        }
    }

    pub fn part(&self, from: f64, to: f64) -> Self {
        Self {
            curve: self.curve.clone(),
            from,
            to,
        }
    }

    pub fn moved(&self, motion: &Motion) -> Self {
        Self {
            curve: self.curve.moved(motion),
            ..*self
        }
    }

    /// The parameter a `share` of the way along.
    pub fn parameter(&self, share: f64) -> f64 {
        self.from + (self.to - self.from) * share
    }

    /// The point a `share` of the way along.
    pub fn along(&self, share: f64) -> V3 {
        self.curve.point(self.parameter(share))
    }

    /// Exact for lines and circles; for an ellipse, no less than the truth.
    pub fn length(&self) -> f64 {
        (self.to - self.from) * self.curve.speed()
    }

    pub fn is_straight(&self) -> bool {
        matches!(self.curve, Curve::Line { .. })
    }

    pub fn is_whole_conic(&self) -> bool {
        matches!(self.curve, Curve::Conic { .. })
            && self.to - self.from > TAU - tolerance::ROUNDING.sqrt()
    }

    /// The parameter nearest to a point that is on the piece or close to it.
    pub fn locate(&self, point: V3) -> f64 {
        let mut t = match &self.curve {
            Curve::Line { origin, direction } => {
                return (point - origin).dot(direction).clamp(self.from, self.to);
            }
            Curve::Conic {
                centre,
                major,
                minor,
            } => {
                let [cos, sin] = [major, minor]
                    .map(|radius| (point - centre).dot(radius) / radius.norm_squared());
                let t = unwrap_near(sin.atan2(cos), self.parameter(0.5)).clamp(self.from, self.to);
                if self.curve.radius().is_some() {
                    return t;
                }
                t
            }
            Curve::Spline(spline) => spline.locate(point, self.from, self.to),
        };
        for _ in 0..3 {
            let (here, velocity) = self.curve.at(t);
            t = (t + (point - here).dot(&velocity) / velocity.norm_squared())
                .clamp(self.from, self.to);
        }
        t
    }

    pub fn distance(&self, point: V3) -> f64 {
        (self.curve.point(self.locate(point)) - point).norm()
    }

    /// Rising parameters, ends included, whose chords stay within `sag` of the curve.
    pub fn chords(&self, sag: f64) -> Vec<f64> {
        match &self.curve {
            Curve::Line { .. } => vec![self.from, self.to],
            Curve::Conic { major, .. } => {
                let turn = (8.0 * sag / major.norm()).sqrt().min(Self::CHORD_TURN);
                steps(
                    self.from,
                    self.to,
                    ((self.to - self.from) / turn).ceil().max(1.0) as usize,
                )
                .collect()
            }
            Curve::Spline(spline) => {
                let inner = spline
                    .knots
                    .iter()
                    .copied()
                    .filter(|&knot| self.from < knot && knot < self.to);
                let mut found = vec![self.from];
                for to in inner.chain([self.to]) {
                    let from = found[found.len() - 1];
                    let bulge = (self.curve.tangent(to) - self.curve.tangent(from)).norm()
                        * (to - from)
                        / 8.0;
                    found.extend(
                        steps(from, to, (bulge / sag).sqrt().ceil().max(1.0) as usize).skip(1),
                    );
                }
                found
            }
        }
    }

    /// Exact for lines and conics, and to within `sag` for splines.
    pub fn bounds(&self, sag: f64) -> Box3 {
        let Curve::Conic { major, minor, .. } = &self.curve else {
            return Box3::of(self.chords(sag).into_iter().map(|t| self.curve.point(t)));
        };
        let extremes = (0..3)
            .flat_map(|axis| [0.0, PI].map(|half| minor[axis].atan2(major[axis]) + half))
            .map(|t| self.from + (t - self.from).rem_euclid(TAU))
            .filter(|&t| t < self.to);
        Box3::of(
            extremes
                .chain([self.from, self.to])
                .map(|t| self.curve.point(t)),
        )
    }
}
