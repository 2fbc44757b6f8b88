//! Whether two solids are the same part, lying differently.

use super::Solid;
use crate::geometry::{Place, V3};
use nalgebra::Matrix3;

impl Solid {
    /// Whether the two are the same to within the tolerance, if `turned` after quarter turns. A mirror
    /// image is another part.
    pub fn is_alike(&self, other: &Self, turned: bool) -> bool {
        let reach = self.tolerance.loose();
        if (self.volume - other.volume).abs() > reach * self.area {
            return false;
        }
        let (ours, theirs) = (self.witnesses(), other.witnesses());
        quarter_turns()
            .take(if turned { usize::MAX } else { 1 })
            .filter(|turn| ((turn * self.bounds.size()).abs() - other.bounds.size()).amax() < reach)
            .any(|turn| {
                ours.iter().all(|point| other.has_on_boundary(other.bounds.centre() + turn * point))
                    && theirs.iter().all(|point| self.has_on_boundary(self.bounds.centre() + turn.transpose() * point))
            })
    }

    /// A point inside each face and on each edge, from the middle of the bounding box.
    fn witnesses(&self) -> Vec<V3> {
        let on_edges = self.joints().into_iter().map(|joint| joint.edge.curve().along(0.5));
        self.regions
            .iter()
            .map(|region| region.inner_point())
            .chain(on_edges)
            .map(|point| point - self.bounds.centre())
            .collect()
    }

    pub fn has_on_boundary(&self, point: V3) -> bool {
        let reach = self.tolerance.loose();
        let mut near = self.index.near(point, reach).into_iter().map(|i| &self.regions[i]);
        near.any(|region| region.chart.surface.distance(point).abs() < reach && region.place(point) != Place::Outside)
    }
}

/// The first is no turn at all.
fn quarter_turns() -> impl Iterator<Item = Matrix3<f64>> {
    let axes = || (0..3).flat_map(|axis| [1.0, -1.0].map(|sign| V3::ith(axis, sign)));
    axes().flat_map(move |x| {
        axes().filter(move |y| y.dot(&x) == 0.0).map(move |y| Matrix3::from_columns(&[x, y, x.cross(&y)]))
    })
}
