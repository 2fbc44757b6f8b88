//! Whether two solids are the same part, lying differently.

use super::Solid;
use crate::geometry::{Place, TrimmedCurve, V3};
use nalgebra::Matrix3;

impl Solid {
    /// Whether the two are the same to within the tolerance, if `turned` after quarter turns. A mirror
    /// image is another part.
    pub fn is_alike(&self, other: &Self, turned: bool) -> bool {
        let reach = self.tolerance.on_spline();
        if (self.volume - other.volume).abs() > reach * self.area {
            return false;
        }
        let (ours, theirs) = (self.witnesses(), other.witnesses());
        quarter_turns()
            .take(if turned { usize::MAX } else { 1 })
            .filter(|turn| ((turn * self.bounds.size()).abs() - other.bounds.size()).amax() < reach)
            .any(|turn| {
                ours.iter().all(|point| other.passes_through(turn * point))
                    && theirs
                        .iter()
                        .all(|point| self.passes_through(turn.transpose() * point))
            })
    }

    /// `point` is from the middle of the bounding box. Solutions of one drawing have most witnesses in common.
    fn passes_through(&self, point: V3) -> bool {
        self.witnesses()
            .binary_search_by(|own| in_order(own, &point))
            .is_ok()
            || self.has_on_boundary(self.bounds.centre() + point)
    }

    /// The greatest distance from a point on a face or an edge of either to the other, if `turned` after
    /// the best quarter turns.
    pub fn deviation(&self, other: &Self, turned: bool) -> f64 {
        let (ours, theirs) = (self.witnesses(), other.witnesses());
        let worst = |turn: Matrix3<f64>| {
            let there = other.distances(
                ours.iter()
                    .map(|point| other.bounds.centre() + turn * point),
            );
            there.max(
                self.distances(
                    theirs
                        .iter()
                        .map(|point| self.bounds.centre() + turn.transpose() * point),
                ),
            )
        };
        let fitting = quarter_turns().skip(1).filter(|turn| {
            turned
                && ((turn * self.bounds.size()).abs() - other.bounds.size()).amax()
                    < self.tolerance.on_spline()
        });
        quarter_turns()
            .take(1)
            .chain(fitting)
            .map(worst)
            .fold(f64::INFINITY, f64::min)
    }

    /// The greatest distance of any of `points` from the boundary.
    fn distances(&self, points: impl Iterator<Item = V3>) -> f64 {
        let edges: Vec<TrimmedCurve> = self
            .joints()
            .iter()
            .map(|joint| joint.edge.curve())
            .collect();
        let distance = |point: V3| {
            let feet = self
                .regions
                .iter()
                .map(|region| (region, region.chart.surface.distance_and_normal(point)));
            let to_faces = feet.filter(|(region, (height, normal))| {
                region.bounds.contains(point - normal * *height)
                    && region.place(point - normal * *height) != Place::Outside
            });
            to_faces
                .map(|(_, (height, _))| height.abs())
                .chain(edges.iter().map(|edge| edge.distance(point)))
                .fold(f64::INFINITY, f64::min)
        };
        points.map(distance).fold(0.0, f64::max)
    }

    /// A point inside each face and on each edge, from the middle of the bounding box.
    fn witnesses(&self) -> &[V3] {
        self.witnesses.get_or_init(|| {
            let on_edges = self
                .joints()
                .into_iter()
                .map(|joint| joint.edge.curve().along(0.5));
            let points = self
                .regions
                .iter()
                .map(|region| region.inner_point())
                .chain(on_edges);
            let mut witnesses: Vec<V3> = points.map(|point| point - self.bounds.centre()).collect();
            witnesses.sort_by(in_order);
            witnesses
        })
    }

    pub fn has_on_boundary(&self, point: V3) -> bool {
        let reach = self.tolerance.on_spline();
        self.index
            .near(point, reach)
            .into_iter()
            .any(|i| self.regions[i].holds(point, reach))
    }
}

fn in_order(a: &V3, b: &V3) -> std::cmp::Ordering {
    a.x.total_cmp(&b.x)
        .then(a.y.total_cmp(&b.y))
        .then(a.z.total_cmp(&b.z))
}

/// The first is no turn at all.
fn quarter_turns() -> impl Iterator<Item = Matrix3<f64>> {
    let axes = || (0..3).flat_map(|axis| [1.0, -1.0].map(|sign| V3::ith(axis, sign)));
    axes().flat_map(move |x| {
        axes()
            .filter(move |y| y.dot(&x) == 0.0)
            .map(move |y| Matrix3::from_columns(&[x, y, x.cross(&y)]))
    })
}
