//! The literals that stand for blocks, faces and edges.
//!
//! A face is true exactly when its blocks differ. What is said of an edge assumes that it has no
//! face or two, and that the two can meet there; `solids` sees to both.

use crate::geometry::QuickMap;
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::blocks::OUTSIDE;
use crate::reconstruct::brep::complex::fans::{Fan, Junction};
use crate::reconstruct::brep::complex::ids::{BlockId, EdgeId, FaceId};
use crate::reconstruct::brep::constraints::logic::{Circuit, Lit, Lits, Solver};
use crate::record::Tally;
use index_vec::IndexVec;
use smallvec::SmallVec;

pub struct Rules<'a> {
    pub circuit: Circuit,
    /// True where the face is on the boundary.
    pub faces: IndexVec<FaceId, Lit>,
    /// True where the block is material.
    pub blocks: IndexVec<BlockId, Lit>,
    /// True where a regular profile has all its sides.
    pub regular_profiles: Vec<Lit>,
    pub(super) complex: &'a Complex,
    /// Whether the drawing may show the edges at which faces are tangent.
    tangent_edges: bool,
    seen_edges: QuickMap<EdgeInView, SeenEdge>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct EdgeInView {
    edge: EdgeId,
    view: usize,
}

/// An edge as one view sees it.
#[derive(Clone, Copy)]
pub(super) struct SeenEdge {
    /// The boundary passes through it.
    pub used: Lit,
    /// The view has to draw it.
    pub drawn: Lit,
    /// It can account for a stroke.
    pub explains: Lit,
}

impl<'a> Rules<'a> {
    /// The blocks and the faces between them, with no other rule yet.
    pub(super) fn of_blocks(complex: &'a Complex, tangent_edges: bool, tally: Tally) -> Self {
        let mut circuit = Circuit::new(Solver::new(tally));

        let mut blocks = IndexVec::with_capacity(complex.block_count);
        for block in 0..complex.block_count {
            blocks.push(if block == OUTSIDE {
                Lit::FALSE
            } else {
                circuit.solver.variable()
            });
        }

        let mut faces = IndexVec::with_capacity(complex.between.len());
        for (face, pairs) in complex.between.iter_enumerated() {
            faces.push(if complex.alive[face.index()] {
                face_between(&mut circuit, pairs, &blocks)
            } else {
                Lit::FALSE
            });
        }

        Self {
            circuit,
            faces,
            blocks,
            regular_profiles: Vec::new(),
            complex,
            tangent_edges,
            seen_edges: QuickMap::default(),
        }
    }

    /// True where a point is material, given the faces on a way out from it.
    pub fn material(&mut self, way_out: &[FaceId]) -> Lit {
        let mut is_inside = Lit::FALSE;
        for &face in way_out {
            is_inside = self.circuit.differ(is_inside, self.faces[face]);
        }
        is_inside
    }

    /// True where two different surfaces meet at the edge, so that it is an edge of the solid.
    pub fn is_real(&mut self, edge: EdgeId) -> Lit {
        let complex = self.complex;
        let fan = &complex.fans[edge];
        self.where_wings(fan, |a, b, _| complex.changes_surface(fan, a, b))
    }

    /// True where the faces meet at such an angle that every view has to draw the edge.
    pub fn is_sharp(&mut self, edge: EdgeId) -> Lit {
        let fan = &self.complex.fans[edge];
        self.where_wings(fan, |_, _, junction| junction.sharp)
    }

    pub(super) fn seen_edge(&mut self, edge: EdgeId, view: usize) -> SeenEdge {
        let key = EdgeInView { edge, view };
        if let Some(&known) = self.seen_edges.get(&key) {
            return known;
        }

        let complex = self.complex;
        let tangent_edges = self.tangent_edges;
        let fan = &complex.fans[edge];

        let pairs = possible_pairs(fan);
        let used = self.where_among(&pairs, fan, |_, _, _| true);
        let drawn = self.where_among(&pairs, fan, |_, _, junction| {
            junction.drawn.contains(view) && !(tangent_edges && junction.inflects)
        });
        let explains = self.where_among(&pairs, fan, |a, b, junction| {
            let is_shown = tangent_edges && complex.changes_surface(fan, a, b);
            junction.explains(view, is_shown)
        });

        let seen = SeenEdge {
            used,
            drawn,
            explains,
        };
        self.seen_edges.insert(key, seen);
        seen
    }

    /// True where the boundary takes two wings of `fan` that pass `test`.
    fn where_wings(&mut self, fan: &Fan, test: impl Fn(usize, usize, Junction) -> bool) -> Lit {
        self.where_among(&possible_pairs(fan), fan, test)
    }

    /// The same, given the `pairs` that can meet.
    fn where_among(
        &mut self,
        pairs: &[Pair],
        fan: &Fan,
        test: impl Fn(usize, usize, Junction) -> bool,
    ) -> Lit {
        let wing = |i: usize| self.faces[fan.wings[i].face];
        let passes = |pair: &&Pair| test(pair.a, pair.b, pair.junction);

        // If it does not matter which two are taken, one gate will do for them all.
        if pairs.iter().all(|pair| passes(&pair)) {
            return self.circuit.any((0..fan.wings.len()).map(wing));
        }
        let taken: Lits = (pairs.iter().filter(passes))
            .map(|pair| self.circuit.both(wing(pair.a), wing(pair.b)))
            .collect();
        self.circuit.any(taken)
    }
}

/// Two wings of a fan, by their numbers.
struct Pair {
    a: usize,
    b: usize,
    junction: Junction,
}

fn possible_pairs(fan: &Fan) -> SmallVec<[Pair; 16]> {
    let pairs = fan.pairs().map(|(a, b)| Pair {
        a,
        b,
        junction: fan.junction(a, b),
    });
    pairs.filter(|pair| pair.junction.possible).collect()
}

/// The literal of a face that has these `pairs` of blocks in front of it and behind it.
fn face_between(
    circuit: &mut Circuit,
    pairs: &[[BlockId; 2]],
    blocks: &IndexVec<BlockId, Lit>,
) -> Lit {
    // A face that is too narrow to be placed is taken as its neighbours need it.
    let Some(&[front, back]) = pairs.first() else {
        return circuit.solver.variable();
    };
    let face = circuit.differ(blocks[front], blocks[back]);

    // A crossed face has several pairs. Left out, it parts none of them. Chosen, it has material
    // all along one side and none along the other.
    for &[other_front, other_back] in &pairs[1..] {
        circuit.tie(!face, blocks[other_front], blocks[other_back]);
        circuit.tie(face, blocks[other_front], blocks[front]);
        circuit.tie(face, blocks[other_back], blocks[back]);
    }
    face
}
