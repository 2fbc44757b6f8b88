//! The sets of faces that fit a drawing: what all of them share, and groups of alternatives.
//!
//! A solution takes one alternative from each group, so a few short lists stand for very many.

use crate::reconstruct::brep::complex::ids::FaceId;
use bitvec::vec::BitVec;

/// A group lists no more than this, and the count of solutions then becomes "at least".
pub const MOST_ALTERNATIVES: usize = 500;

pub struct Choices {
    /// The faces that every solution has.
    pub shared: BitVec,
    pub groups: Vec<Group>,
}

pub struct Group {
    /// The cheapest first.
    pub alternatives: Vec<Alternative>,
    /// Whether the group has no alternatives but these.
    pub complete: bool,
}

pub struct Alternative {
    /// In ascending order.
    pub faces: Vec<FaceId>,
    pub cost: f64,
}

/// The choices that need the least weight of repairs.
pub struct Fitting {
    pub choices: Choices,
    pub repair_weight: usize,
}

impl Choices {
    /// The number of combinations, valid or not.
    pub fn combinations(&self) -> u128 {
        let sizes = self
            .groups
            .iter()
            .map(|group| group.alternatives.len() as u128);
        sizes.fold(1, u128::saturating_mul)
    }

    pub fn is_complete(&self) -> bool {
        self.groups.iter().all(|group| group.complete)
    }

    /// The combination of each group's cheapest.
    pub fn best_picks(&self) -> Vec<usize> {
        vec![0; self.groups.len()]
    }

    /// The faces of the solution that takes alternative `picks[i]` of group `i`.
    pub fn faces(&self, picks: &[usize]) -> BitVec {
        debug_assert_eq!(picks.len(), self.groups.len());

        let mut faces = self.shared.clone();
        for (group, &pick) in self.groups.iter().zip(picks) {
            for face in &group.alternatives[pick].faces {
                faces.set(face.index(), true);
            }
        }
        faces
    }
}

impl Group {
    pub fn new(mut alternatives: Vec<Alternative>, complete: bool) -> Self {
        debug_assert!(
            alternatives
                .iter()
                .all(|alternative| alternative.faces.is_sorted())
        );

        alternatives.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        Self {
            alternatives,
            complete,
        }
    }

    /// The faces in which some alternative differs from the cheapest.
    pub fn varying_faces(&self) -> Vec<FaceId> {
        let mut varying = Vec::new();
        if let Some((best, others)) = self.alternatives.split_first() {
            for other in others {
                varying.extend(best.faces.iter().filter(|&&face| !other.has(face)));
                varying.extend(other.faces.iter().filter(|&&face| !best.has(face)));
            }
        }
        varying
    }
}

impl Alternative {
    pub fn has(&self, face: FaceId) -> bool {
        self.faces.binary_search(&face).is_ok()
    }
}
