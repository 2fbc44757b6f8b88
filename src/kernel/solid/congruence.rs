//! Whether two solids are the same part, lying differently.
//!
//! Solids are laid on each other by the middles of their boxes, and compared at their witnesses: a
//! point inside each face and one on each edge. So it does not matter how their boundaries are cut
//! into faces. Only quarter turns are tried, and a mirror image is another part.

use super::closed::Solid;
use crate::geometry::{Place, TrimmedCurve, V3};
use nalgebra::Matrix3;
use std::cmp::Ordering;

type Turn = Matrix3<f64>;

impl Solid {
    /// Whether the two are the same to within the tolerance: as they lie, or, if they may have been
    /// `turned`, after some quarter turns.
    pub fn is_alike(&self, other: &Self, turned: bool) -> bool {
        if (self.volume - other.volume).abs() > self.tolerance.on_spline() * self.area {
            return false;
        }

        allowed_turns(turned)
            .any(|turn| self.has_box_of(other, turn) && self.has_boundary_of(other, turn))
    }

    /// The greatest distance from a witness of either to the boundary of the other: as they lie,
    /// or, if they may have been `turned`, after the best quarter turns.
    pub fn deviation(&self, other: &Self, turned: bool) -> f64 {
        let mut least = f64::INFINITY;
        for (place, turn) in allowed_turns(turned).enumerate() {
            // They are measured as they lie even if their boxes differ, so that there is an answer.
            if place == 0 || self.has_box_of(other, turn) {
                let there = self.farthest_witness_from(other, turn);
                let back = other.farthest_witness_from(self, turn.transpose());
                least = least.min(there.max(back));
            }
        }
        least
    }

    pub fn has_on_boundary(&self, point: V3) -> bool {
        let reach = self.tolerance.on_spline();
        self.index
            .near(point, reach)
            .into_iter()
            .any(|face| self.regions[face].holds(point, reach))
    }

    /// Whether its box, after `turn`, is as large as that of `other` along every axis.
    fn has_box_of(&self, other: &Self, turn: Turn) -> bool {
        let turned_size = (turn * self.bounds.size()).abs();
        (turned_size - other.bounds.size()).amax() < self.tolerance.on_spline()
    }

    /// Whether, after `turn`, the witnesses of each are on the boundary of the other.
    fn has_boundary_of(&self, other: &Self, turn: Turn) -> bool {
        self.has_witnesses_on(other, turn) && other.has_witnesses_on(self, turn.transpose())
    }

    fn has_witnesses_on(&self, other: &Self, turn: Turn) -> bool {
        self.witnesses()
            .iter()
            .all(|witness| other.passes_through(turn * witness))
    }

    /// `offset` is from the middle of the box.
    fn passes_through(&self, offset: V3) -> bool {
        // Solutions of one drawing have most witnesses in common, and looking one up is cheap.
        let is_witness = self
            .witnesses()
            .binary_search_by(|own| by_coordinates(own, &offset))
            .is_ok();
        is_witness || self.has_on_boundary(self.bounds.centre() + offset)
    }

    /// The greatest distance of any of its witnesses, after `turn`, from the boundary of `other`.
    fn farthest_witness_from(&self, other: &Self, turn: Turn) -> f64 {
        let edges: Vec<TrimmedCurve> = other
            .joints()
            .iter()
            .map(|joint| joint.edge.curve())
            .collect();

        let mut farthest = 0.0_f64;
        for witness in self.witnesses() {
            let point = other.bounds.centre() + turn * witness;
            let to_edges = edges.iter().map(|edge| edge.distance(point));
            let distance = to_edges.fold(other.least_height(point), f64::min);
            farthest = farthest.max(distance);
        }
        farthest
    }

    /// The distance of `point` from the nearest face that it is directly over, or else infinity.
    fn least_height(&self, point: V3) -> f64 {
        let mut least = f64::INFINITY;
        for region in &self.regions {
            let (height, normal) = region.chart.surface.distance_and_normal(point);
            let foot = point - normal * height;
            if region.bounds.contains(foot) && region.place(foot) != Place::Outside {
                least = least.min(height.abs());
            }
        }
        least
    }

    /// The witnesses as offsets from the middle of the box, sorted by their coordinates.
    fn witnesses(&self) -> &[V3] {
        self.witnesses.get_or_init(|| {
            let in_faces = self.regions.iter().map(|region| region.inner_point());
            let joints = self.joints();
            let on_edges = joints.iter().map(|joint| joint.edge.curve().along(0.5));

            let mut witnesses: Vec<V3> = in_faces
                .chain(on_edges)
                .map(|point| point - self.bounds.centre())
                .collect();
            witnesses.sort_by(by_coordinates);
            witnesses
        })
    }
}

fn by_coordinates(a: &V3, b: &V3) -> Ordering {
    a.x.total_cmp(&b.x)
        .then(a.y.total_cmp(&b.y))
        .then(a.z.total_cmp(&b.z))
}

/// The first is no turn at all, and the only one unless the solids may have been `turned`.
fn allowed_turns(turned: bool) -> impl Iterator<Item = Turn> {
    quarter_turns().take(if turned { usize::MAX } else { 1 })
}

/// The 24 rotations that take axes to axes.
fn quarter_turns() -> impl Iterator<Item = Turn> {
    signed_axes().flat_map(|x| {
        signed_axes()
            .filter(move |y| y.dot(&x) == 0.0)
            .map(move |y| Turn::from_columns(&[x, y, x.cross(&y)]))
    })
}

fn signed_axes() -> impl Iterator<Item = V3> {
    (0..3).flat_map(|axis| [V3::ith(axis, 1.0), V3::ith(axis, -1.0)])
}
