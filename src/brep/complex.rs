//! The candidate faces that survive pruning, and the virtual blocks between them.

use super::blocks::{self, Passage};
use super::crossings::{self, Crossing};
use super::fans::Fan;
use super::ids::{BlockId, EdgeId, FaceId};
use super::prune::Survivors;
use super::surfaces::Pool;
use crate::arrangement::Face;
use crate::arrangement::Wireframe;
use crate::geometry::{Box3, BoxIndex, Tolerance, V3};
use crate::limits::{Deadline, TimedOut};
use bitvec::prelude::*;
use index_vec::IndexVec;

pub struct Complex {
    pub wireframe: Wireframe,
    pub faces: IndexVec<FaceId, Face>,
    pub fans: IndexVec<EdgeId, Fan>,
    pub alive: BitVec,
    pub crossings: Vec<Crossing>,
    /// For each face, the distinct pairs of blocks in front of it and behind it.
    pub between: IndexVec<FaceId, Vec<[BlockId; 2]>>,
    pub block_count: usize,
    pub tolerance: Tolerance,
    index: BoxIndex<3>,
}

impl Complex {
    pub fn of(pool: &Pool, deadline: Deadline) -> Result<Self, TimedOut> {
        let tolerance = pool.views.tolerance;
        let mut wireframe = pool.wireframe()?;
        let inked = super::fans::inked(&wireframe, pool.views, deadline)?;
        let mut survivors = Survivors::of(pool, &mut wireframe, &inked, deadline)?;
        let index = BoxIndex::new(
            survivors
                .faces
                .iter_enumerated()
                .map(|(id, face)| if survivors.alive[id.index()] { face.region.bounds } else { Box3::empty() }),
        );
        let mut crossings = crossings::among(&survivors.living().collect::<Vec<_>>(), tolerance, deadline)?;
        loop {
            deadline.check()?;
            let (between, block_count) = blocks::find(&survivors, &crossings, &index, tolerance);
            let inside_a_block = |id: &FaceId| between[*id].iter().any(|[front, back]| front == back);
            let doomed: Vec<FaceId> = survivors.living().map(|(id, _)| id).filter(inside_a_block).collect();
            if doomed.is_empty() {
                let Survivors { faces, fans, alive } = survivors;
                return Ok(Self { wireframe, faces, fans, alive, crossings, between, block_count, tolerance, index });
            }
            survivors.remove(doomed);
            crossings.retain(|crossing| crossing.faces.iter().all(|face| survivors.alive[face.index()]));
        }
    }

    pub fn living(&self) -> impl Iterator<Item = (FaceId, &Face)> {
        self.alive.iter_ones().map(FaceId::new).map(|id| (id, &self.faces[id]))
    }

    /// The living faces that share an edge with `face`, itself among them.
    pub fn neighbours(&self, face: FaceId) -> impl Iterator<Item = FaceId> {
        self.faces[face].steps().flat_map(|(edge, _)| &self.fans[edge].wings).map(|wing| wing.face)
    }

    /// Where the line through `origin` along the unit vector `direction` passes living faces, in order.
    pub fn passages(&self, origin: V3, direction: V3) -> Vec<Passage> {
        blocks::passages(&self.faces, &self.alive, &self.index, origin, direction * self.tolerance.size)
    }
}
