//! Curves on paper.
//!
//! Every shape is parametrised over `0..=1`. An ellipse that is round is made an arc, and arcs
//! always run counter-clockwise.

use super::circle::Crossings;
use super::sampling::chord_angle;
use super::vectors::line_crossing;
use super::{
    Box2, Circle, Conic, Orientation, V2, angle_of, heading, left_of, minimum, orientation,
    polyline, segment_fraction, steps, tolerance, unwrap_near,
};
use nalgebra::Matrix2;
use smallvec::smallvec;

/// The most that a conic turns within one chord, in radians. Raised, the lengths of ellipses come
/// out too short.
const CHORD_TURN: f64 = 0.4;

/// A conic has at most this many chords, so that an absurd radius cannot use up the memory.
const MOST_CHORDS: f64 = 4096.0;

/// An ellipse is sampled at this angle to find where a point is near it. Raised, the search may
/// settle on the wrong flank of a flat one.
const SEARCH_TURN: f64 = 0.2;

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
        // The longest radius is at this parameter.
        let phase = (2.0 * a.dot(&b)).atan2(a.norm_squared() - b.norm_squared()) / 2.0;
        let (sin, cos) = phase.sin_cos();
        let major = a * cos + b * sin;
        let minor = b * cos - a * sin;
        let start = start - phase;

        if major.norm() - minor.norm() > tolerance::ROOT_ROUNDING * major.norm() {
            return Self::Ellipse {
                centre,
                major,
                minor,
                start,
                sweep,
            };
        }

        // A circle that runs clockwise is the arc that starts at its other end.
        let is_clockwise = orientation(V2::zeros(), major, minor) == Orientation::Clockwise;
        let from_major = if is_clockwise { -start - sweep } else { start };
        Self::Arc {
            centre,
            radius: major.norm(),
            start: angle_of(major) + from_major,
            sweep,
        }
    }

    /// The line or arc between two points. `bulge` is the tangent of a quarter of its turn to the
    /// left.
    pub fn bulged(from: V2, to: V2, bulge: f64) -> Self {
        if bulge.abs() < tolerance::ANGLE {
            return Self::Line(from, to);
        }

        let centre = (from + to) / 2.0 + left_of(to - from) * (1.0 - bulge * bulge) / (4.0 * bulge);
        let first_end = if bulge > 0.0 { from } else { to };
        let spoke = first_end - centre;
        Self::Arc {
            centre,
            radius: spoke.norm(),
            start: angle_of(spoke),
            sweep: 4.0 * bulge.abs().atan(),
        }
    }

    /// Whether it is a spline or an ellipse.
    pub fn is_free(&self) -> bool {
        matches!(self, Self::Ellipse { .. } | Self::Path(_))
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

    /// An arc or an ellipse, in the form that both share.
    pub fn as_conic(&self) -> Option<Conic> {
        match *self {
            Self::Arc {
                centre,
                radius,
                start,
                sweep,
            } => Some(Conic {
                centre,
                major: V2::x() * radius,
                minor: V2::y() * radius,
                start,
                sweep,
            }),
            Self::Ellipse {
                centre,
                major,
                minor,
                start,
                sweep,
            } => Some(Conic {
                centre,
                major,
                minor,
                start,
                sweep,
            }),
            Self::Line(..) | Self::Path(_) => None,
        }
    }

    pub fn at(&self, t: f64) -> V2 {
        match self {
            Self::Line(from, to) => from.lerp(to, t),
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
            Self::Path(points) => polyline::at(points, t),
        }
    }

    pub fn ends(&self) -> [V2; 2] {
        [self.at(0.0), self.at(1.0)]
    }

    /// The unit direction of travel at `t`.
    pub fn direction(&self, t: f64) -> V2 {
        let ahead = self.at((t + tolerance::ROOT_ROUNDING).min(1.0));
        let behind = self.at((t - tolerance::ROOT_ROUNDING).max(0.0));

        // Drawings have lines of no length, for which any direction will do.
        (ahead - behind).try_normalize(0.0).unwrap_or(V2::x())
    }

    /// Points at equal steps of the parameter, whose chords stay within `sag`.
    pub fn points(&self, sag: f64) -> Vec<V2> {
        if let Self::Path(points) = self {
            return points.clone();
        }
        let Some(conic) = self.as_conic() else {
            return self.ends().into();
        };

        let turn = chord_angle(conic.major.norm(), sag).min(CHORD_TURN);
        let count = (conic.sweep / turn).ceil().clamp(1.0, MOST_CHORDS);
        steps(0.0, 1.0, count as usize)
            .map(|t| self.at(t))
            .collect()
    }

    /// Exact, except that an ellipse is measured along chords and comes out a little short.
    pub fn length(&self) -> f64 {
        match self {
            Self::Line(from, to) => (to - from).norm(),
            Self::Arc { radius, sweep, .. } => radius * sweep,
            Self::Ellipse { .. } => polyline::length(&self.points(f64::INFINITY)),
            Self::Path(points) => polyline::length(points),
        }
    }

    /// The parameters inside at which the shape turns back along either axis.
    pub fn extremes(&self) -> Vec<f64> {
        if let Self::Path(points) = self {
            return polyline::extremes(points);
        }
        match self.as_conic() {
            Some(conic) => conic.extremes(),
            None => Vec::new(),
        }
    }

    /// The points at its extremes, and then its ends.
    pub(super) fn outermost_points(&self) -> impl Iterator<Item = V2> {
        let parameters = self.extremes().into_iter().chain([0.0, 1.0]);
        parameters.map(|t| self.at(t))
    }

    pub fn bounds(&self) -> Box2 {
        match self {
            Self::Line(from, to) => Box2::of([*from, *to]),
            Self::Path(points) => Box2::of(points.iter().copied()),
            _ => Box2::of(self.outermost_points()),
        }
    }

    /// The parameter nearest to `point`. On an ellipse, exact only for points close to it.
    pub fn locate(&self, point: V2) -> f64 {
        match self {
            Self::Line(from, to) => segment_fraction(*from, *to, point),
            Self::Arc {
                centre,
                start,
                sweep,
                ..
            } => {
                let angle = unwrap_near(angle_of(point - centre), start + sweep / 2.0);
                ((angle - start) / sweep).clamp(0.0, 1.0)
            }
            Self::Ellipse { sweep, .. } => self.locate_by_search(point, *sweep),
            Self::Path(points) => polyline::locate(points, point),
        }
    }

    /// Takes the nearest of some samples, and searches between its two neighbours.
    fn locate_by_search(&self, point: V2, sweep: f64) -> f64 {
        let gap_squared = |t: f64| (self.at(t) - point).norm_squared();

        let count = (sweep / SEARCH_TURN).ceil();
        let nearest = steps(0.0, 1.0, count as usize)
            .min_by(|&a, &b| gap_squared(a).total_cmp(&gap_squared(b)))
            .expect("even no steps have a start");

        let before = (nearest - 1.0 / count).max(0.0);
        let after = (nearest + 1.0 / count).min(1.0);
        minimum(gap_squared, before, after)
    }

    /// Whether `point` is nearer than `reach`. That is often quicker to tell than how near it is.
    #[inline]
    pub fn is_within(&self, reach: f64, point: V2) -> bool {
        match *self {
            Self::Line(from, to) => {
                let foot = from.lerp(&to, segment_fraction(from, to, point));
                (foot - point).norm_squared() < reach * reach
            }
            Self::Arc { centre, radius, .. }
                if ((point - centre).norm() - radius).abs() >= reach =>
            {
                false
            }
            Self::Path(ref points) => polyline::is_within(points, reach, point),
            _ => self.distance(point) < reach,
        }
    }

    pub fn distance(&self, point: V2) -> f64 {
        // Beside an arc, the distance is that from its circle, and takes no sine or cosine.
        if let Self::Arc { centre, radius, .. } = *self {
            let t = self.locate(point);
            if 0.0 < t && t < 1.0 {
                return ((point - centre).norm() - radius).abs();
            }
        }
        (self.at(self.locate(point)) - point).norm()
    }

    /// The stretch between two parameters.
    pub fn part(&self, from: f64, to: f64) -> Self {
        if let Self::Path(points) = self {
            return Self::Path(polyline::part(points, from, to));
        }

        let mut part = self.clone();
        if let Self::Arc { start, sweep, .. } | Self::Ellipse { start, sweep, .. } = &mut part {
            *start += *sweep * from;
            *sweep *= to - from;
            return part;
        }
        Self::Line(self.at(from), self.at(to))
    }

    /// The image under `matrix` and then `shift`. A mirrored arc swaps its ends.
    pub fn mapped(&self, matrix: &Matrix2<f64>, shift: V2) -> Self {
        let map = |point: V2| matrix * point + shift;

        if let Self::Path(points) = self {
            return Self::Path(points.iter().copied().map(map).collect());
        }
        let Some(conic) = self.as_conic() else {
            return Self::Line(map(self.at(0.0)), map(self.at(1.0)));
        };
        Self::conic(
            map(conic.centre),
            matrix * conic.major,
            matrix * conic.minor,
            conic.start,
            conic.sweep,
        )
    }

    /// Where two lines or arcs cross or touch, to within `reach`. Other shapes cross nothing.
    pub fn crossings(&self, other: &Self, reach: f64) -> Crossings {
        let mut points = self.untrimmed_crossings(other, reach);
        points.retain(|&mut point| self.is_within(reach, point) && other.is_within(reach, point));
        points
    }

    /// The same for their whole lines and circles.
    fn untrimmed_crossings(&self, other: &Self, reach: f64) -> Crossings {
        match (self, other) {
            (&Self::Line(from, to), &Self::Line(other_from, other_to)) => {
                let along = to - from;
                let other_along = other_to - other_from;
                let if_parallel = tolerance::ANGLE * along.norm() * other_along.norm();
                if along.perp(&other_along).abs() > if_parallel {
                    smallvec![line_crossing(from, along, other_from, other_along)]
                } else {
                    Crossings::new()
                }
            }
            (&Self::Line(from, to), &Self::Arc { centre, radius, .. })
            | (&Self::Arc { centre, radius, .. }, &Self::Line(from, to)) => {
                Circle { centre, radius }.line_crossings(from, (to - from).normalize(), reach)
            }
            _ => match (self.circle(), other.circle()) {
                (Some(circle), Some(other_circle)) => circle.crossings(other_circle, reach),
                _ => Crossings::new(),
            },
        }
    }
}
