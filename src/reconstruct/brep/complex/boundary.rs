//! One choice of faces, sorted into shells and into the faces that the solid would have.
//!
//! This needs no sewing, so it is cheap enough to do for every solution of the rules.

use super::ids::{EdgeId, FaceId, SurfaceId};
use super::structure::Complex;
use crate::kernel::arrangement::Face;
use bitvec::prelude::*;
use index_vec::IndexVec;
use petgraph::unionfind::UnionFind;

/// Room is made for so many edges a face.
const USUAL_SIDES: usize = 6;

pub struct Boundary<'a> {
    pub(super) complex: &'a Complex,
    chosen: &'a BitSlice,
    /// The sets of faces that hang together by their edges, each in ascending order.
    pub shells: Vec<Vec<FaceId>>,
    /// The sets that hang together on one surface. Each would be one face of the solid.
    pub merged: Vec<Vec<FaceId>>,
    uses: EdgeUses,
}

/// A face, and whether its normal points the same way out of its shell as the first face's does.
struct Oriented {
    face: FaceId,
    agrees: bool,
}

/// The chosen faces at each edge. They are quicker to go through than the wings of its fan.
struct EdgeUses {
    all: Vec<EdgeUse>,
    /// For each edge, the place of its last use.
    latest: IndexVec<EdgeId, Option<u32>>,
}

#[derive(Clone, Copy)]
struct EdgeUse {
    face: FaceId,
    surface: SurfaceId,
    forward: bool,
    /// The place of the last use of that edge before this one.
    before: Option<u32>,
}

impl EdgeUses {
    fn add(&mut self, (edge, forward): (EdgeId, bool), face: FaceId, surface: SurfaceId) {
        let before = self.latest[edge].replace(self.all.len() as u32);
        self.all.push(EdgeUse {
            face,
            surface,
            forward,
            before,
        });
    }

    fn of(&self, edge: EdgeId) -> impl Iterator<Item = EdgeUse> {
        let at = |place: Option<u32>| Some(self.all[place? as usize]);
        std::iter::successors(at(self.latest[edge]), move |later| at(later.before))
    }
}

impl<'a> Boundary<'a> {
    pub fn new(complex: &'a Complex, chosen: &'a BitSlice) -> Self {
        let mut shells = UnionFind::new(chosen.len());
        let mut merged = UnionFind::new(chosen.len());

        // Each face is joined to its neighbours among those before it.
        let mut uses = EdgeUses {
            all: Vec::with_capacity(USUAL_SIDES * chosen.count_ones()),
            latest: vec![None; complex.fans.len()].into(),
        };
        for face in chosen.iter_ones().map(FaceId::new) {
            let Face { surface, loops, .. } = &complex.faces[face];
            for steps in loops {
                for &(edge, forward) in steps {
                    for other in uses.of(edge) {
                        shells.union(face.raw(), other.face.raw());
                        if *surface == other.surface {
                            merged.union(face.raw(), other.face.raw());
                        }
                    }
                    uses.add((edge, forward), face, *surface);
                }
            }
        }

        Self {
            complex,
            chosen,
            shells: grouped(chosen, shells),
            merged: grouped(chosen, merged),
            uses,
        }
    }

    pub fn has(&self, face: FaceId) -> bool {
        self.chosen[face.index()]
    }

    pub(super) fn faces(&self) -> impl Iterator<Item = FaceId> {
        self.chosen.iter_ones().map(FaceId::new)
    }

    /// The `patches`, and then the chosen faces that share an edge with one. Some come many times.
    pub(super) fn with_neighbours(&self, patches: &[FaceId]) -> Vec<FaceId> {
        let mut faces = patches.to_vec();
        for &patch in patches {
            for (edge, _) in self.complex.faces[patch].steps() {
                let at_edge = self.uses.of(edge).map(|one| one.face);
                faces.extend(at_edge.filter(|&face| face != patch));
            }
        }
        faces
    }

    /// The volume inside the first shell, given each face's share if its normal points outwards.
    pub fn volume(&self, share: impl Fn(FaceId) -> f64) -> f64 {
        let first = self.shells[0][0];
        let mut reached = vec![false; self.chosen.len()];
        reached[first.index()] = true;
        let mut pending = vec![Oriented {
            face: first,
            agrees: true,
        }];

        let mut volume = 0.0;
        while let Some(Oriented { face, agrees }) = pending.pop() {
            volume += if agrees { share(face) } else { -share(face) };

            for (edge, forward) in self.complex.faces[face].steps() {
                for wing in self.uses.of(edge) {
                    if std::mem::replace(&mut reached[wing.face.index()], true) {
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
