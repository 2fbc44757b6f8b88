//! A smooth curve through points with known tangents.
//!
//! It passes exactly through each point, in the direction given there.

use super::{Box3, V3, segment_fraction};

/// One point in this many is looked at first, to learn how near the curve comes. This changes only
/// the speed of a search.
const SAMPLED: usize = 8;

/// A point of a curve, with the unit tangent there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Station {
    pub point: V3,
    pub tangent: V3,
}

impl Station {
    /// The same point, for the curve followed the other way.
    pub fn reversed(self) -> Self {
        Self {
            point: self.point,
            tangent: -self.tangent,
        }
    }

    /// The middle of the cubic from here to `next`.
    pub fn midway_to(self, next: Self) -> V3 {
        let bulge = (self.tangent - next.tangent) * self.arc_length_to(next) / 8.0;
        (self.point + next.point) / 2.0 + bulge
    }

    /// An arc is longer than its chord by a 24th of the square of its angle.
    fn arc_length_to(self, next: Self) -> f64 {
        let turn_squared = (next.tangent - self.tangent).norm_squared();
        (next.point - self.point).norm() * (1.0 + turn_squared / 24.0)
    }
}

/// Cubic between its points, and parametrised nearly by length.
#[derive(Clone, Debug, PartialEq)]
pub struct Hermite {
    /// The parameter of each point, rising from zero.
    pub knots: Vec<f64>,
    pub points: Vec<V3>,
    pub tangents: Vec<V3>,
}

impl Hermite {
    pub fn through(stations: &[Station]) -> Self {
        debug_assert!(stations.len() >= 2, "a curve has two ends");

        let mut length = 0.0;
        let mut knots = vec![length];
        for pair in stations.windows(2) {
            length += pair[0].arc_length_to(pair[1]);
            knots.push(length);
        }

        Self {
            knots,
            points: stations.iter().map(|station| station.point).collect(),
            tangents: stations.iter().map(|station| station.tangent).collect(),
        }
    }

    /// The parameter of the last point.
    pub fn end(&self) -> f64 {
        self.knots[self.knots.len() - 1]
    }

    /// The point and the derivative at `t`. The first and last cubics go on beyond the ends.
    pub fn at(&self, t: f64) -> (V3, V3) {
        self.at_in(self.span_of(t), t)
    }

    /// The point alone, which takes half as long.
    pub fn point(&self, t: f64) -> V3 {
        let (point, _) = self.at_in(self.span_of(t), t);
        point
    }

    /// The index of the knot at which the cubic for `t` starts.
    pub(super) fn span_of(&self, t: f64) -> usize {
        let knots_passed = self.knots.partition_point(|&knot| knot <= t);
        knots_passed.clamp(1, self.knots.len() - 1) - 1
    }

    /// The same, if `t` is likely to be in the span `guess`.
    pub(super) fn span_near(&self, guess: usize, t: f64) -> usize {
        if self.knots[guess] <= t && t < self.knots[guess + 1] {
            guess
        } else {
            self.span_of(t)
        }
    }

    #[inline(always)]
    pub(super) fn at_in(&self, i: usize, t: f64) -> (V3, V3) {
        let width = self.knots[i + 1] - self.knots[i];
        let share = (t - self.knots[i]) / width;

        // These are the coefficients of the cubic in `share`.
        let linear = self.tangents[i] * width;
        let end_slope = self.tangents[i + 1] * width;
        let chord = self.points[i + 1] - self.points[i];
        let quadratic = chord * 3.0 - linear * 2.0 - end_slope;
        let cubic = linear + end_slope - chord * 2.0;

        let point = self.points[i] + (linear + (quadratic + cubic * share) * share) * share;
        let slope = linear + (quadratic * 2.0 + cubic * (3.0 * share)) * share;
        (point, slope / width)
    }

    /// The box of the control points of one cubic, which stays within it.
    pub(super) fn bounds_of(&self, span: usize) -> Box3 {
        let third = (self.knots[span + 1] - self.knots[span]) / 3.0;
        let start = self.points[span];
        let end = self.points[span + 1];
        let inner = [
            start + self.tangents[span] * third,
            end - self.tangents[span + 1] * third,
        ];
        Box3::of([start, end]).joined(&Box3::of(inner))
    }

    /// The second derivative at `t`. It leaps at the knots.
    pub fn acceleration(&self, t: f64) -> V3 {
        self.acceleration_in(self.span_of(t), t)
    }

    pub(super) fn acceleration_in(&self, i: usize, t: f64) -> V3 {
        let width = self.knots[i + 1] - self.knots[i];
        let share = (t - self.knots[i]) / width;

        let slope = (self.points[i + 1] - self.points[i]) / width;
        let at_start = slope * 6.0 - self.tangents[i] * 4.0 - self.tangents[i + 1] * 2.0;
        let at_end = self.tangents[i] * 2.0 + self.tangents[i + 1] * 4.0 - slope * 6.0;
        at_start.lerp(&at_end, share) / width
    }

    /// Roughly the parameter between `from` and `to` nearest to `point`: it looks at chords only.
    pub fn locate(&self, point: V3, from: f64, to: f64) -> f64 {
        let (parameter, _) = self.locate_with_span(point, from, to);
        parameter
    }

    /// The same, with the span that it is likely to be in.
    pub(super) fn locate_with_span(&self, point: V3, from: f64, to: f64) -> (f64, usize) {
        let last = self.knots.len() - 1;
        let first = if from < self.knots[1] {
            0
        } else {
            self.knots.partition_point(|&knot| knot <= from) - 1
        };
        let end = if to > self.knots[last - 1] {
            last
        } else {
            self.knots.partition_point(|&knot| knot < to)
        };

        let mut near_enough = f64::INFINITY;
        let mut i = first;
        while i < end {
            near_enough = near_enough.min((self.points[i] - point).norm_squared());
            i += SAMPLED;
        }
        let near_enough = near_enough.sqrt();

        let mut nearest = from;
        let mut span = 0;
        let mut least_gap_squared = f64::INFINITY;
        let mut i = first;
        while i < end {
            let start = self.points[i];
            let stop = self.points[i + 1];

            // No chord is longer than its knots are apart. So the chords that end before this
            // parameter are too far away.
            let too_far_until = self.knots[i] + (start - point).norm() - near_enough;
            if self.knots[i + 1] < too_far_until {
                while i + SAMPLED < end && self.knots[i + SAMPLED] < too_far_until {
                    i += SAMPLED;
                }
                while i < end && self.knots[i + 1] < too_far_until {
                    i += 1;
                }
                continue;
            }

            let share = segment_fraction(start, stop, point);
            let gap_squared = (start + (stop - start) * share - point).norm_squared();
            if gap_squared < least_gap_squared {
                least_gap_squared = gap_squared;
                span = i;
                nearest = self.knots[i] + share * (self.knots[i + 1] - self.knots[i]);
            }
            i += 1;
        }
        (nearest.clamp(from, to), span)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::steps;

    #[test]
    fn every_turn_of_a_tight_coil_is_found() {
        let station = |angle: f64| Station {
            point: V3::new(angle.cos(), angle.sin(), angle / 100.0),
            tangent: V3::new(-angle.sin(), angle.cos(), 0.01).normalize(),
        };
        let stations: Vec<Station> = steps(0.0, 26.0, 200).map(station).collect();
        let coil = Hermite::through(&stations);

        for t in steps(0.0, coil.end(), 500) {
            let (point, _) = coil.at(t);
            let found = coil.locate(point, 0.0, coil.end());
            assert!((found - t).abs() < 0.01, "{t}");
        }
    }
}
