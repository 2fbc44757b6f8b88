//! One choice of faces, sorted into shells and into the faces that the solid would have.
//!
//! This needs no sewing, so it is cheap enough to do for every solution of the rules.

use super::ids::FaceId;
use super::structure::Complex;
use bitvec::prelude::*;
use petgraph::unionfind::UnionFind;

pub struct Boundary<'a> {
    pub(super) complex: &'a Complex,
    chosen: &'a BitSlice,
    /// The sets of faces that hang together by their edges, each in ascending order.
    pub shells: Vec<Vec<FaceId>>,
    /// The sets that hang together on one surface. Each would be one face of the solid.
    pub merged: Vec<Vec<FaceId>>,
}

/// A face, and whether its normal points the same way out of its shell as the first face's does.
struct Oriented {
    face: FaceId,
    agrees: bool,
}

impl<'a> Boundary<'a> {
    pub fn new(complex: &'a Complex, chosen: &'a BitSlice) -> Self {
        let mut shells = UnionFind::new(chosen.len());
        let mut merged = UnionFind::new(chosen.len());

        // Each face is joined to its neighbours among those before it.
        let mut is_earlier = vec![false; chosen.len()];
        for face in chosen.iter_ones() {
            let own = &complex.faces[face];
            for &(edge, _) in own.loops.iter().flatten() {
                for wing in &complex.fans[edge].wings {
                    let other = wing.face.index();
                    if is_earlier[other] {
                        shells.union(face, other);
                        if own.surface == complex.faces[other].surface {
                            merged.union(face, other);
                        }
                    }
                }
            }
            is_earlier[face] = true;
        }

        Self {
            complex,
            chosen,
            shells: grouped(chosen, shells),
            merged: grouped(chosen, merged),
        }
    }

    pub fn has(&self, face: FaceId) -> bool {
        self.chosen[face.index()]
    }

    pub(super) fn faces(&self) -> impl Iterator<Item = FaceId> {
        self.chosen.iter_ones().map(FaceId::new)
    }

    /// The volume inside the first shell, given each face's share if its normal points outwards.
    pub fn volume(&self, share: impl Fn(FaceId) -> f64) -> f64 {
        let first = self.shells[0][0];
        let mut reached = bitvec![0; self.chosen.len()];
        reached.set(first.index(), true);
        let mut pending = vec![Oriented {
            face: first,
            agrees: true,
        }];

        let mut volume = 0.0;
        while let Some(Oriented { face, agrees }) = pending.pop() {
            volume += if agrees { share(face) } else { -share(face) };

            for (edge, forward) in self.complex.faces[face].steps() {
                for wing in &self.complex.fans[edge].wings {
                    if !self.has(wing.face) || reached.replace(wing.face.index(), true) {
                        continue;
                    }
                    // Neighbours that face the same way follow their edge in opposite directions.
                    let faces_same_way = wing.forward != forward;
                    pending.push(Oriented {
                        face: wing.face,
                        agrees: agrees == faces_same_way,
                    });
                }
            }
        }

        // The first face may have pointed inwards, and then every share has the wrong sign.
        volume.abs()
    }

    /// Whether the point that these faces lead out from is in material.
    pub fn encloses(&self, way_out: &[FaceId]) -> bool {
        let passed = way_out.iter().filter(|&&face| self.has(face)).count();
        passed % 2 == 1
    }
}

/// The `chosen` faces, set by set.
fn grouped(chosen: &BitSlice, mut sets: UnionFind<usize>) -> Vec<Vec<FaceId>> {
    let by_set = |face: usize| (sets.find_mut(face), FaceId::new(face));
    let mut faces: Vec<(usize, FaceId)> = chosen.iter_ones().map(by_set).collect();
    faces.sort_unstable();

    let groups = faces.chunk_by(|(set, _), (next, _)| set == next);
    groups
        .map(|group| group.iter().map(|&(_, face)| face).collect())
        .collect()
}
