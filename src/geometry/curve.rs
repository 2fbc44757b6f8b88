//! Curves in the model: lines, circles and ellipses, and splines for all others.

use super::{Hermite, Motion, V3, tolerance};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Curve {
    /// `direction` is a unit vector.
    Line { origin: V3, direction: V3 },
    /// A circle or an ellipse: `centre + major cos t + minor sin t`. The two radii are
    /// perpendicular, and `major` is no shorter than `minor`.
    Conic { centre: V3, major: V3, minor: V3 },
    /// It is shared, because one spline is trimmed many times.
    Spline(Arc<Hermite>),
}

impl Curve {
    /// The ellipse `centre + a cos t + b sin t`, for any two conjugate radii.
    pub fn conic(centre: V3, a: V3, b: V3) -> Self {
        let stretch = a.norm_squared() - b.norm_squared();
        let skew = 2.0 * a.dot(&b);

        // A circle has no longest radius. Looking for one would turn it by a random angle.
        if stretch.hypot(skew) < tolerance::ROOT_ROUNDING * a.norm_squared() {
            return Self::Conic {
                centre,
                major: a,
                minor: b,
            };
        }

        // The longest radius is at this parameter.
        let phase = skew.atan2(stretch) / 2.0;
        let (sin, cos) = phase.sin_cos();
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
                let point = centre + major * cos + minor * sin;
                let velocity = minor * cos - major * sin;
                (point, velocity)
            }
            Self::Spline(spline) => spline.at(t),
        }
    }

    #[inline]
    pub fn point(&self, t: f64) -> V3 {
        match self {
            Self::Line { origin, direction } => origin + direction * t,
            Self::Conic {
                centre,
                major,
                minor,
            } => {
                let (sin, cos) = t.sin_cos();
                centre + major * cos + minor * sin
            }
            Self::Spline(spline) => spline.point(t),
        }
    }

    /// The unit direction of travel at `t`.
    pub fn tangent(&self, t: f64) -> V3 {
        let (_, velocity) = self.at(t);
        velocity.normalize()
    }

    /// The radius, if this is a circle.
    pub fn radius(&self) -> Option<f64> {
        let Self::Conic { major, minor, .. } = self else {
            return None;
        };
        let radius = major.norm();
        let is_round = radius - minor.norm() < tolerance::ROOT_ROUNDING * radius;
        is_round.then_some(radius)
    }

    /// The greatest length that a unit of parameter covers.
    pub fn speed(&self) -> f64 {
        match self {
            Self::Conic { major, .. } => major.norm(),
            Self::Line { .. } | Self::Spline(_) => 1.0,
        }
    }

    /// Each point keeps its parameter.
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
            Self::Spline(spline) => {
                let points = spline.points.iter().map(|&point| motion.point(point));
                let tangents = spline.tangents.iter().map(|tangent| turn * tangent);
                Self::Spline(Arc::new(Hermite {
                    knots: spline.knots.clone(),
                    points: points.collect(),
                    tangents: tangents.collect(),
                }))
            }
        }
    }
}
