//! A smooth curve through points with known tangents.

use super::{V3, segment_fraction};

/// One point in this many is looked at first, to learn how near the curve comes.
const SAMPLED: usize = 8;

/// Cubic between its points, and parametrised nearly by length.
#[derive(Clone, Debug)]
pub struct Hermite {
    pub knots: Vec<f64>,
    pub points: Vec<V3>,
    pub tangents: Vec<V3>,
}

impl Hermite {
    /// From at least two points, each with its unit tangent.
    pub fn through(stations: &[(V3, V3)]) -> Self {
        let mut knots = vec![0.0];
        for pair in stations.windows(2) {
            knots.push(knots[knots.len() - 1] + Self::span(pair[0], pair[1]));
        }
        let (points, tangents) = stations.iter().copied().unzip();
        Self {
            knots,
            points,
            tangents,
        }
    }

    /// The length of the arc between two stations.
    fn span(a: (V3, V3), b: (V3, V3)) -> f64 {
        (b.0 - a.0).norm() * (1.0 + (b.1 - a.1).norm_squared() / 24.0)
    }

    /// The middle of the cubic between two stations.
    pub fn midway(a: (V3, V3), b: (V3, V3)) -> V3 {
        (a.0 + b.0) / 2.0 + (a.1 - b.1) * Self::span(a, b) / 8.0
    }

    pub fn end(&self) -> f64 {
        self.knots[self.knots.len() - 1]
    }

    /// The point and the derivative at `t`.
    pub fn at(&self, t: f64) -> (V3, V3) {
        let i = self
            .knots
            .partition_point(|&knot| knot <= t)
            .clamp(1, self.knots.len() - 1)
            - 1;
        let width = self.knots[i + 1] - self.knots[i];
        let s = (t - self.knots[i]) / width;
        let (m0, m1) = (self.tangents[i] * width, self.tangents[i + 1] * width);
        let chord = self.points[i + 1] - self.points[i];
        let (b, a) = (chord * 3.0 - m0 * 2.0 - m1, m0 + m1 - chord * 2.0);
        (
            self.points[i] + (m0 + (b + a * s) * s) * s,
            (m0 + (b * 2.0 + a * (3.0 * s)) * s) / width,
        )
    }

    /// Roughly the parameter between `from` and `to` nearest to `point`.
    pub fn locate(&self, point: V3, from: f64, to: f64) -> f64 {
        let first = self.knots.partition_point(|&knot| knot <= from).max(1) - 1;
        let end = self
            .knots
            .partition_point(|&knot| knot < to)
            .min(self.knots.len() - 1);
        let sampled = (first..end)
            .step_by(SAMPLED)
            .map(|i| (self.points[i] - point).norm_squared());
        let near_enough = sampled.fold(f64::INFINITY, f64::min).sqrt();
        let (mut best, mut i) = ((f64::INFINITY, from), first);
        while i < end {
            let (a, b) = (self.points[i], self.points[i + 1]);
            // No chord is longer than its knots are apart, so those before this parameter are too far away.
            let clear = self.knots[i] + (a - point).norm() - near_enough;
            if self.knots[i + 1] < clear {
                i += self.knots[i + 1..=end].partition_point(|&knot| knot < clear);
                continue;
            }
            let s = segment_fraction(a, b, point);
            let distance = (a.lerp(&b, s) - point).norm_squared();
            if distance < best.0 {
                best = (
                    distance,
                    self.knots[i] + s * (self.knots[i + 1] - self.knots[i]),
                );
            }
            i += 1;
        }
        best.1.clamp(from, to)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_turn_of_a_tight_coil_is_found() {
        let station = |t: f64| {
            (
                V3::new(t.cos(), t.sin(), t / 100.0),
                V3::new(-t.sin(), t.cos(), 0.01).normalize(),
            )
        };
        let coil = Hermite::through(
            &(0..200)
                .map(|i| station(f64::from(i) * 0.13))
                .collect::<Vec<_>>(),
        );
        for t in (0..500).map(|i| coil.end() * f64::from(i) / 500.0) {
            assert!(
                (coil.locate(coil.at(t).0, 0.0, coil.end()) - t).abs() < 0.01,
                "{t}"
            );
        }
    }
}
