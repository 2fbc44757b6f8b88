//! Compares the edges of some blocks with the strokes. Each edge is projected once, to the strokes that it falls on.

use super::union::{Joint, Union};
use super::{Set, bit};
use crate::evidence::Views;
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::{EdgeId, FaceId};
use crate::reconstruct::brep::constraints::cut::Material;
use crate::reconstruct::brep::constraints::probes::{Probe, Probes};
use index_vec::IndexVec;

pub struct Projection<'a> {
    complex: &'a Complex,
    tangent_edges: bool,
    /// For each edge, the view and the number of each stroke that it falls on.
    pictures: IndexVec<EdgeId, Vec<(usize, usize)>>,
    /// For each stroke, the blocks that have an edge on it.
    drawers: Vec<Set>,
    drawn: Vec<bool>,
    /// The points of cutting planes that the blocks alone decide, and whether each is hatched.
    hatching: Vec<&'a (Material, bool)>,
}

impl<'a> Projection<'a> {
    pub fn new(
        complex: &'a Complex,
        union: &Union,
        probes: &'a Probes,
        views: &Views,
        side: f64,
    ) -> Self {
        // The outline of a cut needs no edge, and nor does a line that a repair may drop.
        let needs_an_edge = |probe: &&Probe| probe.beside.is_none() && !probe.may_be_stray(views);
        let is_firm = |probe: &&Probe| {
            probe
                .edges(side)
                .all(|edge| union.firm_edges().binary_search(&edge).is_ok())
        };
        let mut pictures: IndexVec<EdgeId, Vec<_>> =
            complex.fans.iter().map(|_| Vec::new()).collect();
        let mut drawers = Vec::new();
        for (number, probe) in probes
            .strokes
            .iter()
            .filter(needs_an_edge)
            .filter(is_firm)
            .enumerate()
        {
            probe
                .edges(side)
                .for_each(|edge| pictures[edge].push((probe.view, number)));
            let wings = probe.edges(side).flat_map(|edge| &complex.fans[edge].wings);
            let blocks = wings.flat_map(|wing| complex.between[wing.face].iter().flatten());
            drawers.push(blocks.fold(0, |all, &block| all | bit(block)));
        }
        let is_placed = |face: &FaceId| !complex.between[*face].is_empty();
        let hatching = probes
            .hatching
            .iter()
            .filter(|(way_out, _)| way_out.iter().all(is_placed))
            .collect();
        let drawn = vec![false; drawers.len()];
        Self {
            complex,
            tangent_edges: views.leniency.tangent_edges,
            pictures,
            drawers,
            drawn,
            hatching,
        }
    }

    /// The first validation: each stroke is the picture of an edge of some block.
    pub fn fits_apart(&self, set: Set) -> bool {
        self.drawers.iter().all(|blocks| blocks & set != 0)
    }

    /// The second: the united blocks give the hatching, and the edges that are left give the strokes and no more.
    pub fn fits_united(&mut self, union: &Union) -> bool {
        if self
            .hatching
            .iter()
            .any(|(way_out, hatched)| union.is_inside(way_out) != *hatched)
        {
            return false;
        }
        self.drawn.fill(false);
        for &edge in union.firm_edges() {
            let fan = &self.complex.fans[edge];
            match union.joint(fan) {
                Joint::Nothing => {}
                Joint::Impossible => return false,
                Joint::Wings(a, b, junction) => {
                    let shown = self.tangent_edges && self.complex.changes_surface(fan, a, b);
                    self.pictures[edge].iter().for_each(|&(view, stroke)| {
                        self.drawn[stroke] |= junction.explains(view, shown)
                    });
                }
            }
        }
        self.drawn.iter().all(|&drawn| drawn)
    }
}
