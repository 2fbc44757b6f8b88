//! Axis-aligned boxes.
//!
//! A box includes its boundary. It is empty if it ends before it starts along some axis.

use super::{Interval, tolerance};
use nalgebra::SVector;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds<const N: usize> {
    pub low: SVector<f64, N>,
    pub high: SVector<f64, N>,
}

pub type Box2 = Bounds<2>;
pub type Box3 = Bounds<3>;

impl<const N: usize> Bounds<N> {
    /// The box that changes no other when it is joined to it.
    #[inline]
    pub fn empty() -> Self {
        Self {
            low: SVector::repeat(f64::INFINITY),
            high: SVector::repeat(f64::NEG_INFINITY),
        }
    }

    /// The box of one point.
    #[inline]
    pub fn at(point: SVector<f64, N>) -> Self {
        Self {
            low: point,
            high: point,
        }
    }

    /// The least box that has all the points.
    #[inline]
    pub fn of(points: impl IntoIterator<Item = SVector<f64, N>>) -> Self {
        Self::around(points.into_iter().map(Self::at))
    }

    /// The least box that encloses all the boxes.
    #[inline]
    pub fn around(boxes: impl IntoIterator<Item = Self>) -> Self {
        boxes
            .into_iter()
            .fold(Self::empty(), |all, one| all.joined(&one))
    }

    pub fn corners(&self) -> impl Iterator<Item = SVector<f64, N>> {
        (0..1 << N).map(|index| self.corner(index))
    }

    /// The corner that is high along each axis whose bit is set in `index`.
    pub(super) fn corner(&self, index: usize) -> SVector<f64, N> {
        SVector::from_fn(|axis, _| {
            if index >> axis & 1 == 1 {
                self.high[axis]
            } else {
                self.low[axis]
            }
        })
    }

    #[inline]
    pub fn joined(&self, other: &Self) -> Self {
        Self {
            low: self.low.inf(&other.low),
            high: self.high.sup(&other.high),
        }
    }

    /// The part that is also in `other`.
    #[inline]
    pub fn clipped(&self, other: &Self) -> Self {
        Self {
            low: self.low.sup(&other.low),
            high: self.high.inf(&other.high),
        }
    }

    #[inline]
    pub fn grown(&self, by: f64) -> Self {
        Self {
            low: self.low.add_scalar(-by),
            high: self.high.add_scalar(by),
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        (0..N).any(|axis| self.low[axis] > self.high[axis])
    }

    #[inline]
    pub fn contains(&self, point: SVector<f64, N>) -> bool {
        (0..N).all(|axis| self.low[axis] <= point[axis] && point[axis] <= self.high[axis])
    }

    pub fn encloses(&self, other: &Self) -> bool {
        self.contains(other.low) && self.contains(other.high)
    }

    #[inline]
    pub fn overlaps(&self, other: &Self) -> bool {
        // Which comparison fails cannot be foreseen, so it is quicker to make them all.
        (0..N).fold(true, |so_far, axis| {
            so_far & (self.low[axis] <= other.high[axis]) & (other.low[axis] <= self.high[axis])
        })
    }

    #[inline]
    pub fn size(&self) -> SVector<f64, N> {
        self.high - self.low
    }

    pub fn diagonal(&self) -> f64 {
        self.size().norm()
    }

    pub fn centre(&self) -> SVector<f64, N> {
        (self.low + self.high) / 2.0
    }

    /// The parameters between which a line is inside the box, unless it only touches or misses it.
    pub fn clip_line(
        &self,
        origin: SVector<f64, N>,
        direction: SVector<f64, N>,
    ) -> Option<Interval> {
        let mut from = f64::NEG_INFINITY;
        let mut to = f64::INFINITY;

        for axis in 0..N {
            if direction[axis].abs() > tolerance::ROUNDING {
                let at_low = (self.low[axis] - origin[axis]) / direction[axis];
                let at_high = (self.high[axis] - origin[axis]) / direction[axis];
                from = from.max(at_low.min(at_high));
                to = to.min(at_low.max(at_high));
            } else if origin[axis] < self.low[axis] || origin[axis] > self.high[axis] {
                // The line runs parallel to these two sides, and not between them.
                return None;
            }
        }
        (from < to).then_some(Interval { from, to })
    }
}
