//! The candidate faces that survive pruning, and the virtual blocks between them.

pub mod blocks;
pub mod crossings;
pub mod fans;
pub mod flaws;
pub mod ids;
pub mod prune;

use crate::geometry::{Box3, BoxIndex, Motion, Tolerance, V3};
use crate::kernel::arrangement::{Face, Wireframe};
use crate::kernel::solid::{Defect, Skin, Solid};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::{Figures, Pool, Round};
use crate::reconstruct::brep::complex::blocks::Passage;
use crate::reconstruct::brep::complex::crossings::Crossing;
use crate::reconstruct::brep::complex::fans::Fan;
use crate::reconstruct::brep::complex::ids::{BlockId, EdgeId, FaceId};
use crate::reconstruct::brep::complex::prune::Survivors;
use crate::record::Step;
use bitvec::prelude::*;
use index_vec::IndexVec;
use std::collections::HashSet;

pub struct Complex {
    pub wireframe: Wireframe,
    pub faces: IndexVec<FaceId, Face>,
    pub fans: IndexVec<EdgeId, Fan>,
    pub alive: BitVec,
    pub crossings: Vec<Crossing>,
    /// For each face, the distinct pairs of blocks in front of it and behind it.
    pub between: IndexVec<FaceId, Vec<[BlockId; 2]>>,
    pub block_count: usize,
    pub figures: Figures,
    pub round: Option<Round>,
    pub tolerance: Tolerance,
    index: BoxIndex<3>,
}

impl Complex {
    pub fn of(pool: &Pool, deadline: &Deadline) -> Result<Self, TimedOut> {
        let recorder = &pool.recorder;
        let mut wireframe = recorder.time(Step::Wireframe, || pool.wireframe())?;
        let survivors = recorder.time(Step::Faces, || {
            let inked =
                crate::reconstruct::brep::complex::fans::inked(&wireframe, pool.views, deadline)?;
            Survivors::of(pool, &mut wireframe, &inked, deadline)
        })?;
        let proposed = survivors.proposed;
        let complex = recorder.time(Step::Blocks, || {
            Self::with_blocks(wireframe, survivors, pool, deadline)
        })?;
        if recorder.is_on() {
            complex.count_survivors(pool, proposed);
        }
        Ok(complex)
    }

    fn count_survivors(&self, pool: &Pool, proposed_faces: usize) {
        let (recorder, wireframe) = (&pool.recorder, &self.wireframe);
        let surfaces: HashSet<_> = self.living().map(|(_, face)| face.surface).collect();
        let edges: HashSet<_> = self
            .living()
            .flat_map(|(_, face)| face.steps())
            .map(|(edge, _)| edge)
            .collect();
        let vertices: HashSet<_> = edges
            .iter()
            .flat_map(|&edge| wireframe.edges[edge].ends)
            .collect();
        recorder.count(
            Step::Surfaces,
            "surfaces",
            pool.candidates.len(),
            surfaces.len(),
        );
        recorder.count(
            Step::Wireframe,
            "vertices",
            wireframe.vertices.len(),
            vertices.len(),
        );
        recorder.count(Step::Wireframe, "edges", wireframe.edges.len(), edges.len());
        recorder.count(
            Step::Faces,
            "faces",
            proposed_faces,
            self.alive.count_ones(),
        );
    }

    /// A face with one block on both its sides bounds nothing, and goes.
    fn with_blocks(
        wireframe: Wireframe,
        mut survivors: Survivors,
        pool: &Pool,
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        let (tolerance, recorder, figures) =
            (pool.views.tolerance, &pool.recorder, pool.figures.clone());
        let index = BoxIndex::new(survivors.faces.iter_enumerated().map(|(id, face)| {
            if survivors.alive[id.index()] {
                face.region.bounds
            } else {
                Box3::empty()
            }
        }));
        let mut crossings =
            crossings::among(&survivors.living().collect::<Vec<_>>(), tolerance, deadline)?;
        let mut first_count = None;
        loop {
            deadline.check()?;
            let (between, block_count) = blocks::find(&survivors, &crossings, &index, tolerance);
            recorder.count(
                Step::Blocks,
                "blocks",
                *first_count.get_or_insert(block_count) - 1,
                block_count - 1,
            );
            let inside_a_block =
                |id: &FaceId| between[*id].iter().any(|[front, back]| front == back);
            let doomed: Vec<FaceId> = survivors
                .living()
                .map(|(id, _)| id)
                .filter(inside_a_block)
                .collect();
            if doomed.is_empty() {
                let Survivors {
                    faces, fans, alive, ..
                } = survivors;
                return Ok(Self {
                    wireframe,
                    faces,
                    fans,
                    alive,
                    crossings,
                    between,
                    block_count,
                    figures,
                    round: pool.round,
                    tolerance,
                    index,
                });
            }
            survivors.remove(doomed);
            crossings.retain(|crossing| {
                crossing
                    .faces
                    .iter()
                    .all(|face| survivors.alive[face.index()])
            });
        }
    }

    /// The solid that the `chosen` faces bound, in the part's own space.
    pub fn sew(&self, chosen: &BitSlice, motion: &Motion) -> Result<Solid, Defect> {
        Solid::sew(
            Skin::of(
                chosen.iter_ones().map(|face| &self.faces[face]),
                &self.wireframe,
            )
            .moved(motion),
            self.tolerance,
        )
    }

    pub fn living(&self) -> impl Iterator<Item = (FaceId, &Face)> {
        self.alive
            .iter_ones()
            .map(FaceId::new)
            .map(|id| (id, &self.faces[id]))
    }

    /// Whether two wings of `fan` are on different surfaces.
    pub fn changes_surface(&self, fan: &Fan, a: usize, b: usize) -> bool {
        self.faces[fan.wings[a].face].surface != self.faces[fan.wings[b].face].surface
    }

    /// The living faces that share an edge with `face`, itself among them.
    pub fn neighbours(&self, face: FaceId) -> impl Iterator<Item = FaceId> {
        self.faces[face]
            .steps()
            .flat_map(|(edge, _)| &self.fans[edge].wings)
            .map(|wing| wing.face)
    }

    /// The living faces that `point` is on, to within the loose tolerance.
    pub fn faces_at(&self, point: V3) -> Vec<FaceId> {
        let reach = self.tolerance.on_spline();
        let near = self
            .index
            .near(point, reach)
            .into_iter()
            .filter(|&face| self.alive[face]);
        near.filter(|&face| self.faces[face].region.holds(point, reach))
            .map(FaceId::new)
            .collect()
    }

    /// Where the line through `origin` along the unit vector `direction` passes living faces, in order.
    pub fn passages(&self, origin: V3, direction: V3) -> Vec<Passage> {
        blocks::passages(
            &self.faces,
            &self.alive,
            &self.index,
            origin,
            direction * self.tolerance.size,
        )
    }
}
