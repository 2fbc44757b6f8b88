//! Removes ghosts, the candidate faces that no solid can have, to a fixed point.
//!
//! A face goes if it has an edge at which no other face can meet it.
//!
//! A false surface that nearly coincides with a real one leaves edges on it that run along each
//! other, and these can split the real one wrongly. So nothing is removed on the word of such a
//! tangled surface until the false edges are gone and it has been cut again.

use super::fans::{self, Fan};
use super::ids::{EdgeId, FaceId, SurfaceId};
use crate::evidence::ViewSet;
use crate::geometry::{Box3, BoxIndex};
use crate::kernel::arrangement::{Edge, Face, Wireframe, cut_some, cut_surfaces};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::Pool;
use bitvec::prelude::*;
use index_vec::IndexVec;

#[derive(Clone)]
pub struct Survivors {
    pub faces: IndexVec<FaceId, Face>,
    /// Only living faces have wings in them.
    pub fans: IndexVec<EdgeId, Fan>,
    pub alive: BitVec,
    /// How many faces there were before any ghost was gone.
    pub proposed: usize,
    /// The wireframe as it was at first, if it tangled a surface. Then true faces may be gone too.
    pub unpruned: Option<Wireframe>,
}

impl Survivors {
    /// The edges of ghosts are taken off the surfaces in `wireframe`.
    pub fn of(
        pool: &Pool,
        wireframe: &mut Wireframe,
        inked: &[ViewSet],
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        let surfaces = &pool.candidates.raw;
        let tolerance = pool.views.tolerance;

        // Each further pass follows the release of an edge, so the passes come to an end.
        let mut first_count = None;
        let mut unpruned = None;
        let (mut faces, mut tangled) = cut_surfaces(surfaces, wireframe, tolerance, deadline)?;
        loop {
            let is_first_cut = first_count.is_none();
            if is_first_cut && tangled.any() {
                unpruned = Some(wireframe.clone());
            }
            let mut survivors = Self {
                unpruned: None,
                proposed: *first_count.get_or_insert(faces.len()),
                fans: fans::all(wireframe, inked, &faces, pool.views),
                alive: bitvec![1; faces.len()],
                faces,
            };

            let is_in_doubt = |edge: EdgeId| {
                let mut surfaces = wireframe.edges[edge].surfaces.iter();
                surfaces.any(|surface| tangled[surface.index()])
            };
            survivors.remove_except_at(Vec::new(), is_in_doubt);

            // Even with no tangle, a second cut joins the faces that only ghosts had parted.
            let is_worth_recutting = is_first_cut || tangled.any();
            if is_worth_recutting && let Some(eased) = survivors.release_edges(wireframe, &tangled)
            {
                let (fresh, tangles) = cut_some(&eased, surfaces, wireframe, tolerance, deadline)?;
                faces = replaced(survivors.faces, &eased, fresh);
                tangled = (tangled & !eased) | tangles;
                continue;
            }

            survivors.remove(Vec::new());
            return Ok(Self {
                unpruned,
                ..survivors
            });
        }
    }

    pub fn is_alive(&self, face: FaceId) -> bool {
        self.alive[face.index()]
    }

    pub fn living(&self) -> impl Iterator<Item = (FaceId, &Face)> {
        let ids = self.alive.iter_ones().map(FaceId::new);
        ids.map(|id| (id, &self.faces[id]))
    }

    /// The boxes of the living faces, by the faces' indices.
    pub fn box_index(&self) -> BoxIndex<3> {
        BoxIndex::new(self.faces.iter_enumerated().map(|(id, face)| {
            if self.is_alive(id) {
                face.region.bounds
            } else {
                Box3::empty()
            }
        }))
    }

    /// Removes the `doomed` faces, and then every face that has an edge where no other can meet it.
    pub fn remove(&mut self, doomed: Vec<FaceId>) {
        self.remove_except_at(doomed, |_| false);
    }

    /// The same, but a face may stay alone at an edge that is in doubt.
    fn remove_except_at(&mut self, mut doomed: Vec<FaceId>, is_in_doubt: impl Fn(EdgeId) -> bool) {
        for (edge, fan) in self.fans.iter_enumerated() {
            if !is_in_doubt(edge) {
                doomed.extend(fan.lonely());
            }
        }

        while let Some(face) = doomed.pop() {
            let was_alive = self.alive.replace(face.index(), false);
            if !was_alive {
                continue;
            }
            for (edge, _) in self.faces[face].steps() {
                let fan = &mut self.fans[edge];
                fan.wings.retain(|wing| wing.face != face);
                if !is_in_doubt(edge) {
                    doomed.extend(fan.lonely());
                }
            }
        }
    }

    /// Takes each edge off the surfaces that have no face at it. Returns the surfaces that have
    /// lost an edge, if any has.
    fn release_edges(&self, wireframe: &mut Wireframe, tangled: &BitSlice) -> Option<BitVec> {
        let mut eased = bitvec![0; tangled.len()];
        for (edge, fan) in wireframe.edges.iter_mut().zip(&self.fans) {
            edge.surfaces.retain(|&mut surface| {
                let stays = tangled[surface.index()] || self.has_face_on(fan, surface);
                if !stays {
                    eased.set(surface.index(), true);
                }
                stays
            });
            if parts_nothing(edge) {
                eased.set(edge.surfaces[0].index(), true);
                edge.surfaces.clear();
            }
        }
        eased.any().then_some(eased)
    }

    fn has_face_on(&self, fan: &Fan, surface: SurfaceId) -> bool {
        let mut wings = fan.wings.iter();
        wings.any(|wing| self.faces[wing.face].surface == surface)
    }
}

/// The `faces`, with `fresh` ones for those of the surfaces that were `recut`. All three lists go
/// surface by surface.
fn replaced(
    mut faces: IndexVec<FaceId, Face>,
    recut: &BitSlice,
    mut fresh: IndexVec<FaceId, Face>,
) -> IndexVec<FaceId, Face> {
    faces.retain(|face| !recut[face.surface.index()]);
    faces.append(&mut fresh);
    faces.sort_by_key(|face| face.surface);
    faces
}

/// Whether `edge` is left on one surface only, and is not a seam or a silhouette of it.
fn parts_nothing(edge: &Edge) -> bool {
    matches!(edge.surfaces[..], [only] if !edge.seam_of.contains(&only))
}
