//! Compares the edges of some blocks with the strokes.
//!
//! Each edge is projected once, to the strokes that it falls on.

use super::block_set::{BlockSet, bit};
use super::union::{Joint, Union};
use crate::evidence::Views;
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::EdgeId;
use crate::reconstruct::brep::constraints::cut::HatchingProbe;
use crate::reconstruct::brep::constraints::probes::Probes;
use index_vec::IndexVec;

pub struct Projection<'a> {
    complex: &'a Complex,
    tangent_edges: bool,
    /// For each edge, the strokes that it falls on.
    strokes_under: IndexVec<EdgeId, Vec<Stroke>>,
    /// For each stroke, the blocks that have an edge on it.
    blocks_over: Vec<BlockSet>,
    /// For each stroke, whether the set at hand draws it. It is kept to save allocating it anew.
    is_drawn: Vec<bool>,
    /// The points of cutting planes that the blocks alone decide.
    hatching: Vec<&'a HatchingProbe>,
}

#[derive(Clone, Copy)]
struct Stroke {
    view: usize,
    index: usize,
}

impl<'a> Projection<'a> {
    pub fn new(
        complex: &'a Complex,
        union: &Union,
        probes: &'a Probes,
        views: &Views,
        side: f64,
    ) -> Self {
        let mut strokes_under = IndexVec::from_vec(vec![Vec::new(); complex.fans.len()]);
        let mut blocks_over = Vec::new();
        for probe in &probes.strokes {
            // The outline of a cut needs no edge, and nor does a line that a repair may drop.
            let needs_an_edge = probe.beside.is_none() && !probe.may_be_stray(views);
            if !needs_an_edge || !probe.edges(side).all(|edge| union.is_firm(edge)) {
                continue;
            }

            let stroke = Stroke {
                view: probe.view,
                index: blocks_over.len(),
            };
            let mut blocks = 0;
            for edge in probe.edges(side) {
                strokes_under[edge].push(stroke);
                blocks |= blocks_at(edge, complex);
            }
            blocks_over.push(blocks);
        }

        let hatching = probes
            .hatching
            .iter()
            .filter(|sample| {
                sample
                    .way_out
                    .iter()
                    .all(|&face| !complex.between[face].is_empty())
            })
            .collect();
        Self {
            complex,
            tangent_edges: views.leniency.tangent_edges,
            strokes_under,
            is_drawn: vec![false; blocks_over.len()],
            blocks_over,
            hatching,
        }
    }

    /// The first validation: each stroke is the picture of an edge of some block.
    pub fn fits_apart(&self, set: BlockSet) -> bool {
        self.blocks_over.iter().all(|blocks| blocks & set != 0)
    }

    /// The second: the united blocks give the hatching, and their edges give just the strokes.
    pub fn fits_united(&mut self, union: &Union) -> bool {
        for sample in &self.hatching {
            if union.is_inside(&sample.way_out) != sample.is_hatched {
                return false;
            }
        }

        self.is_drawn.fill(false);
        for &edge in union.firm_edges() {
            let fan = &self.complex.fans[edge];
            match union.joint(fan) {
                Joint::Nothing => {}
                Joint::Impossible => return false,
                Joint::Wings { pair, junction } => {
                    let may_be_drawn =
                        self.tangent_edges && self.complex.changes_surface(fan, pair[0], pair[1]);
                    for stroke in &self.strokes_under[edge] {
                        self.is_drawn[stroke.index] |= junction.explains(stroke.view, may_be_drawn);
                    }
                }
            }
        }
        !self.is_drawn.contains(&false)
    }
}

fn blocks_at(edge: EdgeId, complex: &Complex) -> BlockSet {
    let mut blocks = 0;
    for wing in &complex.fans[edge].wings {
        for &block in complex.between[wing.face].iter().flatten() {
            blocks |= bit(block);
        }
    }
    blocks
}
