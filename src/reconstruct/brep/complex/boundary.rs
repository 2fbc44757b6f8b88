//! One choice of faces, sorted into shells and into the faces that the solid would have.
//!
//! This needs no sewing, so it is cheap enough to do for every solution of the rules.

use super::ids::{FaceId, SurfaceId};
use super::structure::Complex;
use crate::kernel::arrangement::Face;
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

/// A chosen face at one of its edges.
#[derive(Clone, Copy)]
struct EdgeUse {
    face: FaceId,
    surface: SurfaceId,
    /// The place of the last use of that edge before this one.
    before: Option<u32>,
}

impl<'a> Boundary<'a> {
    pub fn new(complex: &'a Complex, chosen: &'a BitSlice) -> Self {
        let mut shells = UnionFind::new(chosen.len());
        let mut merged = UnionFind::new(chosen.len());

        // Each face is joined to its neighbours among those before it.
        let mut uses: Vec<EdgeUse> = Vec::new();
        let mut latest_at: Vec<Option<u32>> = vec![None; complex.fans.len()];
        for face in chosen.iter_ones().map(FaceId::new) {
            let Face { surface, loops, .. } = &complex.faces[face];
            for steps in loops {
                for &(edge, _) in steps {
                    let before = latest_at[edge.index()].replace(uses.len() as u32);
                    let mut earlier = before;
                    while let Some(other) = earlier.map(|place| uses[place as usize]) {
                        shells.union(face.raw(), other.face.raw());
                        if *surface == other.surface {
                            merged.union(face.raw(), other.face.raw());
                        }
                        earlier = other.before;
                    }
                    uses.push(EdgeUse {
                        face,
                        surface: *surface,
                        before,
                    });
                }
            }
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
fn grouped(chosen: &BitSlice, mut sets: UnionFind<u32>) -> Vec<Vec<FaceId>> {
    let by_set = |face: FaceId| (sets.find_mut(face.raw()), face);
    let mut faces: Vec<(u32, FaceId)> = chosen.iter_ones().map(FaceId::new).map(by_set).collect();
    faces.sort_by_key(|&(set, _)| set);

    let groups = faces.chunk_by(|(set, _), (next, _)| set == next);
    groups
        .map(|group| group.iter().map(|&(_, face)| face).collect())
        .collect()
}
