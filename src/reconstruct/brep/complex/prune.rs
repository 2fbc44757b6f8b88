//! Removes ghosts, to a fixed point.
//!
//! A ghost that nearly coincides with a real surface leaves edges on it that run along each other, and
//! these can tangle its faces. So a tangled surface is given the benefit of the doubt until the ghosts'
//! edges are gone, and is then cut again.

use crate::evidence::ViewSet;
use crate::kernel::arrangement::{Edge, Face, Wireframe, cut_surfaces};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::Pool;
use crate::reconstruct::brep::complex::fans;
use crate::reconstruct::brep::complex::fans::Fan;
use crate::reconstruct::brep::complex::ids::{EdgeId, FaceId, SurfaceId};
use bitvec::prelude::*;
use index_vec::IndexVec;

pub struct Survivors {
    pub faces: IndexVec<FaceId, Face>,
    /// Only living faces have wings in them.
    pub fans: IndexVec<EdgeId, Fan>,
    pub alive: BitVec,
    /// How many faces there were before any ghost was gone.
    pub proposed: usize,
}

impl Survivors {
    /// The edges of ghosts are taken off the surfaces in `wireframe`.
    pub fn of(
        pool: &Pool,
        wireframe: &mut Wireframe,
        inked: &[ViewSet],
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        let mut first_cut = None;
        loop {
            let (faces, tangled) = cut_surfaces(
                &pool.candidates.raw,
                wireframe,
                pool.views.tolerance,
                deadline,
            )?;
            let worth_recutting = first_cut.is_none() || tangled.any();
            let proposed = *first_cut.get_or_insert(faces.len());
            let mut survivors = Self {
                proposed,
                fans: fans::all(wireframe, inked, &faces, pool.views),
                alive: bitvec![1; faces.len()],
                faces,
            };
            let in_doubt = |edge: EdgeId| {
                wireframe.edges[edge]
                    .surfaces
                    .iter()
                    .any(|surface| tangled[surface.index()])
            };
            survivors.remove_unless(Vec::new(), in_doubt);
            if !worth_recutting || !survivors.release_edges(wireframe, &tangled) {
                survivors.remove(Vec::new());
                return Ok(survivors);
            }
        }
    }

    pub fn living(&self) -> impl Iterator<Item = (FaceId, &Face)> {
        self.alive
            .iter_ones()
            .map(FaceId::new)
            .map(|id| (id, &self.faces[id]))
    }

    /// Removes the `doomed` faces, and then every face that has an edge where no other can meet it.
    pub fn remove(&mut self, doomed: Vec<FaceId>) {
        self.remove_unless(doomed, |_| false);
    }

    fn remove_unless(&mut self, mut doomed: Vec<FaceId>, in_doubt: impl Fn(EdgeId) -> bool) {
        doomed.extend(
            self.fans
                .iter_enumerated()
                .filter(|(edge, _)| !in_doubt(*edge))
                .flat_map(|(_, fan)| fan.lonely()),
        );
        while let Some(face) = doomed.pop() {
            if self.alive.replace(face.index(), false) {
                for (edge, _) in self.faces[face].steps() {
                    self.fans[edge].wings.retain(|wing| wing.face != face);
                    doomed.extend(self.fans[edge].lonely().filter(|_| !in_doubt(edge)));
                }
            }
        }
    }

    /// Takes each edge off the surfaces that have no face at it. Says whether any was.
    fn release_edges(&self, wireframe: &mut Wireframe, tangled: &BitSlice) -> bool {
        let release = |(edge, fan): (&mut Edge, &Fan)| {
            let before = edge.surfaces.len();
            let has_face = |surface: &SurfaceId| {
                tangled[surface.index()]
                    || fan
                        .wings
                        .iter()
                        .any(|wing| self.faces[wing.face].surface == *surface)
            };
            edge.surfaces.retain(has_face);
            if matches!(edge.surfaces[..], [only] if !edge.seam_of.contains(&only)) {
                edge.surfaces.clear();
            }
            edge.surfaces.len() < before
        };
        wireframe
            .edges
            .iter_mut()
            .zip(&self.fans)
            .map(release)
            .filter(|&released| released)
            .count()
            > 0
    }
}
