//! Axis-aligned boxes, and an index of them.

use nalgebra::SVector;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use std::ops::ControlFlow;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds<const N: usize> {
    pub low: SVector<f64, N>,
    pub high: SVector<f64, N>,
}

pub type Box2 = Bounds<2>;
pub type Box3 = Bounds<3>;

impl<const N: usize> Bounds<N> {
    pub fn empty() -> Self {
        Self {
            low: SVector::repeat(f64::INFINITY),
            high: SVector::repeat(f64::NEG_INFINITY),
        }
    }

    pub fn at(point: SVector<f64, N>) -> Self {
        Self {
            low: point,
            high: point,
        }
    }

    pub fn of(points: impl IntoIterator<Item = SVector<f64, N>>) -> Self {
        Self::around(points.into_iter().map(Self::at))
    }

    pub fn around(boxes: impl IntoIterator<Item = Self>) -> Self {
        boxes
            .into_iter()
            .fold(Self::empty(), |all, one| all.joined(&one))
    }

    pub fn corners(&self) -> impl Iterator<Item = SVector<f64, N>> {
        (0..1 << N).map(|bits| {
            SVector::from_fn(|i, _| {
                if bits >> i & 1 == 1 {
                    self.high[i]
                } else {
                    self.low[i]
                }
            })
        })
    }

    pub fn joined(&self, other: &Self) -> Self {
        Self {
            low: self.low.inf(&other.low),
            high: self.high.sup(&other.high),
        }
    }

    pub fn clipped(&self, other: &Self) -> Self {
        Self {
            low: self.low.sup(&other.low),
            high: self.high.inf(&other.high),
        }
    }

    pub fn grown(&self, by: f64) -> Self {
        Self {
            low: self.low.add_scalar(-by),
            high: self.high.add_scalar(by),
        }
    }

    pub fn is_empty(&self) -> bool {
        (0..N).any(|i| self.low[i] > self.high[i])
    }

    pub fn contains(&self, point: SVector<f64, N>) -> bool {
        (0..N).all(|i| self.low[i] <= point[i] && point[i] <= self.high[i])
    }

    pub fn encloses(&self, other: &Self) -> bool {
        self.contains(other.low) && self.contains(other.high)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (0..N).all(|i| self.low[i] <= other.high[i] && other.low[i] <= self.high[i])
    }

    pub fn size(&self) -> SVector<f64, N> {
        self.high - self.low
    }

    pub fn diagonal(&self) -> f64 {
        self.size().norm()
    }

    pub fn centre(&self) -> SVector<f64, N> {
        (self.low + self.high) / 2.0
    }

    /// The parameters between which a line is inside the box.
    pub fn old_clip_line(
        &self,
        origin: SVector<f64, N>,
        direction: SVector<f64, N>,
    ) -> Option<(f64, f64)> {
        let (mut from, mut to) = (f64::NEG_INFINITY, f64::INFINITY);
        for i in 0..N {
            if direction[i].abs() > super::tolerance::ROUNDING {
                let [a, b] =
                    [self.low[i], self.high[i]].map(|side| (side - origin[i]) / direction[i]);
                (from, to) = (from.max(a.min(b)), to.min(a.max(b)));
            } else if origin[i] < self.low[i] || origin[i] > self.high[i] {
                return None;
            }
        }
        (from < to).then_some((from, to))
    }
}

/// Finds boxes by where they are. They are known by their position in the list given.
#[derive(Clone, Debug)]
pub struct BoxIndex<const N: usize>(RTree<GeomWithData<Rectangle<[f64; N]>, usize>>);

impl<const N: usize> BoxIndex<N> {
    pub fn new(boxes: impl IntoIterator<Item = Bounds<N>>) -> Self {
        let entries = boxes
            .into_iter()
            .enumerate()
            .filter(|(_, b)| !b.is_empty())
            .map(|(i, b)| {
                GeomWithData::new(Rectangle::from_corners(b.low.into(), b.high.into()), i)
            });
        Self(RTree::bulk_load(entries.collect()))
    }

    /// Whether `test` holds for a box that overlaps `area`.
    pub fn any(&self, area: &Bounds<N>, mut test: impl FnMut(usize) -> bool) -> bool {
        let envelope = AABB::from_corners(area.low.into(), area.high.into());
        let visit = |entry: &GeomWithData<_, usize>| match test(entry.data) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        !area.is_empty()
            && self
                .0
                .locate_in_envelope_intersecting_int(envelope, visit)
                .is_break()
    }

    /// Shows `visit` the boxes that overlap `area`, in no order.
    pub fn for_each(&self, area: &Bounds<N>, mut visit: impl FnMut(usize)) {
        self.any(area, |i| {
            visit(i);
            false
        });
    }

    /// The boxes that overlap `area`, in order.
    pub fn overlapping(&self, area: &Bounds<N>) -> Vec<usize> {
        let mut found = Vec::new();
        self.for_each(area, |i| found.push(i));
        found.sort_unstable();
        found
    }

    /// The boxes that come within `reach` of `point` along every axis, in order.
    pub fn near(&self, point: SVector<f64, N>, reach: f64) -> Vec<usize> {
        self.overlapping(&Bounds::at(point).grown(reach))
    }
}

impl<const N: usize> Bounds<N> {
    pub fn clip_line(
        &self,
        origin: SVector<f64, N>,
        direction: SVector<f64, N>,
    ) -> Option<super::Interval> {
        self.old_clip_line(origin, direction)
            .map(|(from, to)| super::Interval { from, to })
    }
}
