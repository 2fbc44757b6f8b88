//! Temporary forms of some functions that take and give tuples. Nothing new may call them.

use super::{Bounds, Interval, Shape, Surface, V2};
use nalgebra::SVector;

fn from_pairs(pairs: &[(f64, f64)]) -> Vec<Interval> {
    let interval = |&(from, to)| Interval::new(from, to);
    pairs.iter().map(interval).collect()
}

fn to_pair(interval: Interval) -> (f64, f64) {
    (interval.from, interval.to)
}

pub fn old_union(intervals: Vec<(f64, f64)>, gap: f64) -> Vec<(f64, f64)> {
    let joined = Interval::union(from_pairs(&intervals), gap);
    joined.into_iter().map(to_pair).collect()
}

pub fn old_common(a: &[(f64, f64)], b: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let shared = Interval::intersection(&from_pairs(a), &from_pairs(b));
    shared.into_iter().map(to_pair).collect()
}

impl<const N: usize> Bounds<N> {
    pub fn old_clip_line(
        &self,
        origin: SVector<f64, N>,
        direction: SVector<f64, N>,
    ) -> Option<(f64, f64)> {
        self.clip_line(origin, direction).map(to_pair)
    }
}

impl Shape {
    pub fn old_as_conic(&self) -> Option<(V2, V2, V2, f64, f64)> {
        let conic = self.as_conic()?;
        Some((
            conic.centre,
            conic.major,
            conic.minor,
            conic.start,
            conic.sweep,
        ))
    }
}

impl Surface {
    pub fn old_tube(&self) -> Option<(f64, f64)> {
        self.tube().map(|tube| (tube.major, tube.minor))
    }
}
