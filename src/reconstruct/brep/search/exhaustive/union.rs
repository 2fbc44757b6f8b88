//! Unites a set of blocks into the faces of a solid.

use super::{Set, bit};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::fans::{Fan, Junction};
use crate::reconstruct::brep::complex::ids::{EdgeId, FaceId};
use bitvec::vec::BitVec;
use index_vec::IndexVec;

pub struct Union<'a> {
    complex: &'a Complex,
    /// The living faces whose blocks are known, with the pairs in front of each and behind it.
    placed: Vec<(FaceId, Vec<[Set; 2]>)>,
    /// Those too narrow to tell. They are taken as their neighbours need them.
    unplaced: Vec<FaceId>,
    /// The edges that are settled once none, one, two ... of `unplaced` are.
    settled: Vec<Vec<EdgeId>>,
    chosen: IndexVec<FaceId, bool>,
}

/// What the union has at an edge.
pub enum Joint {
    Nothing,
    Wings(usize, usize, Junction),
    /// Other than two faces, or two that meet where the drawing has no ink for it.
    Impossible,
}

impl<'a> Union<'a> {
    pub fn new(complex: &'a Complex) -> Self {
        let (unplaced, placed): (Vec<FaceId>, Vec<FaceId>) = complex
            .living()
            .map(|(id, _)| id)
            .partition(|&id| complex.between[id].is_empty());
        let mut settled = vec![Vec::new(); unplaced.len() + 1];
        for (edge, fan) in complex
            .fans
            .iter_enumerated()
            .filter(|(_, fan)| !fan.wings.is_empty())
        {
            let last = fan
                .wings
                .iter()
                .filter_map(|wing| unplaced.binary_search(&wing.face).ok())
                .max();
            settled[last.map_or(0, |last| last + 1)].push(edge);
        }
        let sides = |id: FaceId| {
            (
                id,
                complex.between[id]
                    .iter()
                    .map(|pair| pair.map(bit))
                    .collect(),
            )
        };
        let chosen = complex.faces.iter().map(|_| false).collect();
        Self {
            complex,
            placed: placed.into_iter().map(sides).collect(),
            unplaced,
            settled,
            chosen,
        }
    }

    /// Keeps the faces with material on just one side. Fails if a crossed face has that only in part.
    pub fn unite(&mut self, set: Set) -> bool {
        self.placed.iter().all(|(face, pairs)| {
            let material = |pair: &[Set; 2]| pair.map(|block| block & set != 0);
            let first = material(&pairs[0]);
            let bounds = first[0] != first[1];
            self.chosen[*face] = bounds;
            pairs[1..].iter().map(material).all(|other| {
                if bounds {
                    other == first
                } else {
                    other[0] == other[1]
                }
            })
        })
    }

    /// The edges that the blocks alone decide.
    pub fn firm_edges(&self) -> &[EdgeId] {
        &self.settled[0]
    }

    /// Whether a point is material, given the faces on a way out from it.
    pub fn is_inside(&self, way_out: &[FaceId]) -> bool {
        way_out
            .iter()
            .fold(false, |inside, &face| inside != self.chosen[face])
    }

    pub fn joint(&self, fan: &Fan) -> Joint {
        let mut wings = (0..fan.wings.len()).filter(|&wing| self.chosen[fan.wings[wing].face]);
        let Some(a) = wings.next() else {
            return Joint::Nothing;
        };
        let (Some(b), None) = (wings.next(), wings.next()) else {
            return Joint::Impossible;
        };
        let junction = fan.junction(a, b);
        if junction.possible {
            Joint::Wings(a, b, junction)
        } else {
            Joint::Impossible
        }
    }

    /// Shows `visit` each way to close the boundary with unplaced faces. Where there are none, that is one.
    pub fn closings(
        &mut self,
        deadline: &Deadline,
        mut visit: impl FnMut(BitVec) -> Result<(), TimedOut>,
    ) -> Result<(), TimedOut> {
        let mut depth = Some(0);
        while let Some(decided) = depth {
            deadline.check()?;
            let mut joints = self.settled[decided]
                .iter()
                .map(|&edge| self.joint(&self.complex.fans[edge]));
            let closes = !joints.any(|joint| matches!(joint, Joint::Impossible));
            if let Some(&next) = self.unplaced.get(decided).filter(|_| closes) {
                (self.chosen[next], depth) = (false, Some(decided + 1));
                continue;
            }
            if closes {
                visit(self.chosen.iter().collect())?;
            }
            let untried = self.unplaced[..decided]
                .iter()
                .rposition(|&face| !self.chosen[face]);
            untried
                .iter()
                .for_each(|&place| self.chosen[self.unplaced[place]] = true);
            depth = untried.map(|place| place + 1);
        }
        Ok(())
    }
}
