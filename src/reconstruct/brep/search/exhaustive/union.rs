//! Unites a set of blocks into the faces of a solid.

use super::block_set::{BlockSet, bit};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::fans::{Fan, Junction};
use crate::reconstruct::brep::complex::ids::{EdgeId, FaceId};
use bitvec::vec::BitVec;
use index_vec::IndexVec;

pub struct Union<'a> {
    complex: &'a Complex,
    placed: Vec<PlacedFace>,
    /// The faces that are too narrow to tell their blocks. They are taken as their neighbours need.
    unplaced: Vec<FaceId>,
    /// The edges that are settled once none, one, two ... of `unplaced` are.
    settled: Vec<Vec<EdgeId>>,
    chosen: IndexVec<FaceId, bool>,
}

/// A living face whose blocks are known.
struct PlacedFace {
    id: FaceId,
    /// The blocks in front of it and behind it. A face that others cross has several pairs.
    sides: Vec<[BlockSet; 2]>,
}

/// What the union has at an edge.
pub enum Joint {
    Nothing,
    Wings {
        pair: [usize; 2],
        junction: Junction,
    },
    /// Other than two faces, or two that meet where the drawing has no ink for it.
    Impossible,
}

impl<'a> Union<'a> {
    pub fn new(complex: &'a Complex) -> Self {
        let mut placed = Vec::new();
        let mut unplaced = Vec::new();
        for (id, _) in complex.living() {
            let pairs = &complex.between[id];
            if pairs.is_empty() {
                unplaced.push(id);
            } else {
                let sides = pairs.iter().map(|pair| pair.map(bit)).collect();
                placed.push(PlacedFace { id, sides });
            }
        }

        let mut settled = vec![Vec::new(); unplaced.len() + 1];
        for (edge, fan) in complex.fans.iter_enumerated() {
            if fan.wings.is_empty() {
                continue;
            }
            let places = fan
                .wings
                .iter()
                .filter_map(|wing| unplaced.binary_search(&wing.face).ok());
            let needed = places.max().map_or(0, |last| last + 1);
            settled[needed].push(edge);
        }

        Self {
            complex,
            placed,
            unplaced,
            settled,
            chosen: IndexVec::from_vec(vec![false; complex.faces.len()]),
        }
    }

    /// Keeps the faces with material on just one side. Fails if a face has that only in part.
    pub fn unite(&mut self, set: BlockSet) -> bool {
        let material = |pair: &[BlockSet; 2]| pair.map(|block| block & set != 0);
        for face in &self.placed {
            let first = material(&face.sides[0]);
            let is_boundary = first[0] != first[1];
            self.chosen[face.id] = is_boundary;

            for other in face.sides[1..].iter().map(material) {
                let agrees = if is_boundary {
                    other == first
                } else {
                    other[0] == other[1]
                };
                if !agrees {
                    return false;
                }
            }
        }
        true
    }

    /// The edges that the blocks alone decide, in ascending order.
    pub fn firm_edges(&self) -> &[EdgeId] {
        &self.settled[0]
    }

    pub fn is_firm(&self, edge: EdgeId) -> bool {
        self.firm_edges().binary_search(&edge).is_ok()
    }

    /// Whether a point is material, given the faces on a way out from it.
    pub fn is_inside(&self, way_out: &[FaceId]) -> bool {
        way_out.iter().filter(|&&face| self.chosen[face]).count() % 2 == 1
    }

    pub fn joint(&self, fan: &Fan) -> Joint {
        let mut wings = (0..fan.wings.len()).filter(|&wing| self.chosen[fan.wings[wing].face]);
        let Some(first) = wings.next() else {
            return Joint::Nothing;
        };
        let Some(second) = wings.next() else {
            return Joint::Impossible;
        };

        let junction = fan.junction(first, second);
        if wings.next().is_some() || !junction.possible {
            return Joint::Impossible;
        }
        Joint::Wings {
            pair: [first, second],
            junction,
        }
    }

    /// Shows `visit` each way to close the boundary with unplaced faces, by backtracking over
    /// them. Where there are none, that is one way.
    pub fn closings(
        &mut self,
        deadline: &Deadline,
        mut visit: impl FnMut(BitVec) -> Result<(), TimedOut>,
    ) -> Result<(), TimedOut> {
        let mut decided = 0;
        loop {
            deadline.check()?;
            if self.closes(&self.settled[decided]) {
                if let Some(&next) = self.unplaced.get(decided) {
                    self.chosen[next] = false;
                    decided += 1;
                    continue;
                }
                visit(self.chosen.iter().collect())?;
            }

            // Each face is first left out and then taken. Go back to the last that is left out.
            let earlier = &self.unplaced[..decided];
            let Some(place) = earlier.iter().rposition(|&face| !self.chosen[face]) else {
                return Ok(());
            };
            self.chosen[earlier[place]] = true;
            decided = place + 1;
        }
    }

    fn closes(&self, edges: &[EdgeId]) -> bool {
        let mut joints = edges
            .iter()
            .map(|&edge| self.joint(&self.complex.fans[edge]));
        !joints.any(|joint| matches!(joint, Joint::Impossible))
    }
}
