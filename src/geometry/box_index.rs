//! Finds boxes by where they are.
//!
//! An empty box is never found, and a search in one finds nothing.

use super::Bounds;
use nalgebra::SVector;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use std::ops::ControlFlow;

type Entry<const N: usize> = GeomWithData<Rectangle<[f64; N]>, usize>;

/// Boxes are known by their position in the list that was given.
#[derive(Clone, Debug)]
pub struct BoxIndex<const N: usize> {
    tree: RTree<Entry<N>>,
}

impl<const N: usize> BoxIndex<N> {
    pub fn new(boxes: impl IntoIterator<Item = Bounds<N>>) -> Self {
        let mut entries = Vec::new();
        for (position, bounds) in boxes.into_iter().enumerate() {
            if !bounds.is_empty() {
                let rectangle = Rectangle::from_corners(bounds.low.into(), bounds.high.into());
                entries.push(Entry::new(rectangle, position));
            }
        }
        Self {
            tree: RTree::bulk_load(entries),
        }
    }

    /// Whether `test` holds for a box that overlaps `area`.
    pub fn any(&self, area: &Bounds<N>, mut test: impl FnMut(usize) -> bool) -> bool {
        if area.is_empty() {
            return false;
        }

        let envelope = AABB::from_corners(area.low.into(), area.high.into());
        let visit = |entry: &Entry<N>| {
            if test(entry.data) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        self.tree
            .locate_in_envelope_intersecting_int(envelope, visit)
            .is_break()
    }

    /// Shows `visit` the boxes that overlap `area`, in no order.
    pub fn for_each(&self, area: &Bounds<N>, mut visit: impl FnMut(usize)) {
        self.any(area, |position| {
            visit(position);
            false
        });
    }

    /// The boxes that overlap `area`, in order.
    pub fn overlapping(&self, area: &Bounds<N>) -> Vec<usize> {
        let mut found = Vec::new();
        self.for_each(area, |position| found.push(position));
        found.sort_unstable();
        found
    }

    /// The boxes that come within `reach` of `point` along every axis, in order.
    pub fn near(&self, point: SVector<f64, N>, reach: f64) -> Vec<usize> {
        self.overlapping(&Bounds::at(point).grown(reach))
    }
}
