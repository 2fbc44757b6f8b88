//! The finished complex, and the questions that later stages ask of it.
//!
//! Pruned faces keep their indices, but are in no fan, no crossing and no answer given here. At
//! each edge of a living face there is another that it can meet.

use super::blocks::{self, Blocks};
use super::crossings::{self, Crossing};
use super::fans::Fan;
use super::ids::{BlockId, EdgeId, FaceId};
use super::passages::{LivingFaces, Passage, axis_through};
use super::prune::Survivors;
use super::skeleton::Skeleton;
use crate::geometry::{BoxIndex, Motion, Tolerance, V3};
use crate::kernel::arrangement::{Face, Wireframe};
use crate::kernel::solid::{Defect, Skin, Solid};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::{Pool, RegularProfiles, Round};
use crate::record::Step;
use bitvec::prelude::*;
use index_vec::IndexVec;
use std::collections::HashSet;
use std::sync::OnceLock;

pub struct Complex {
    pub wireframe: Wireframe,
    /// The same before pruning, if that may have taken true faces.
    pub unpruned: Option<Wireframe>,
    pub faces: IndexVec<FaceId, Face>,
    pub fans: IndexVec<EdgeId, Fan>,
    /// A bit for each face, set if it survived pruning.
    pub alive: BitVec,
    pub crossings: Vec<Crossing>,
    /// For each face, the distinct pairs of blocks in front of it and behind it.
    pub between: IndexVec<FaceId, Vec<[BlockId; 2]>>,
    /// The outside counts as a block.
    pub block_count: usize,
    pub regular_profiles: RegularProfiles,
    pub round: Option<Round>,
    pub tolerance: Tolerance,
    /// The boxes of the faces.
    index: BoxIndex<3>,
    /// What [`Complex::ahead_of`] has found, face by face.
    ahead: Vec<OnceLock<Vec<Passage>>>,
}

/// Building it.
impl Complex {
    pub fn of(pool: &Pool, deadline: &Deadline) -> Result<Self, TimedOut> {
        let mut skeleton = Skeleton::of(pool, deadline)?;
        let survivors = skeleton.prune(pool, deadline)?;
        Self::of_survivors(skeleton.wireframe, survivors, pool, deadline)
    }

    pub fn of_survivors(
        wireframe: Wireframe,
        survivors: Survivors,
        pool: &Pool,
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        let recorder = &pool.recorder;
        let proposed_faces = survivors.proposed;

        let complex = recorder.time(Step::Blocks, || {
            Self::with_blocks(wireframe, survivors, pool, deadline)
        })?;
        if recorder.is_on() {
            complex.record_counts(pool, proposed_faces);
        }
        Ok(complex)
    }

    /// A face with one block on both its sides bounds nothing, and goes. That may take other faces
    /// with it and join blocks, so they are found again until no such face is left.
    fn with_blocks(
        wireframe: Wireframe,
        mut survivors: Survivors,
        pool: &Pool,
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        let tolerance = pool.views.tolerance;
        let index = survivors.box_index();
        let mut crossings = crossings::among(&survivors, tolerance, deadline)?;

        let mut first_count = None;
        let Blocks { between, count } = loop {
            deadline.check()?;
            let blocks = blocks::find(&survivors, &crossings, &index, tolerance);

            // The profile does not count the outside.
            let inner = blocks.count - 1;
            let proposed = *first_count.get_or_insert(inner);
            pool.recorder.count(Step::Blocks, "blocks", proposed, inner);

            let living = survivors.living().map(|(id, _)| id);
            let doomed: Vec<FaceId> = living.filter(|&id| blocks.one_surrounds(id)).collect();
            if doomed.is_empty() {
                break blocks;
            }
            survivors.remove(doomed);
            crossings.retain(|crossing| crossing.faces.iter().all(|&id| survivors.is_alive(id)));
        };

        Ok(Self {
            wireframe,
            ahead: survivors.faces.iter().map(|_| OnceLock::new()).collect(),
            unpruned: survivors.unpruned,
            faces: survivors.faces,
            fans: survivors.fans,
            alive: survivors.alive,
            crossings,
            between,
            block_count: count,
            regular_profiles: pool.regular_profiles.clone(),
            round: pool.round,
            tolerance,
            index,
        })
    }

    /// Notes how many candidates of each kind were proposed, and how many the living faces use.
    fn record_counts(&self, pool: &Pool, proposed_faces: usize) {
        let wireframe = &self.wireframe;
        let mut surfaces = HashSet::new();
        let mut edges = HashSet::new();
        let mut vertices = HashSet::new();
        for (_, face) in self.living() {
            surfaces.insert(face.surface);
            for (edge, _) in face.steps() {
                edges.insert(edge);
                vertices.extend(wireframe.edges[edge].ends);
            }
        }

        let recorder = &pool.recorder;
        let proposed_surfaces = pool.candidates.len();
        let proposed_vertices = wireframe.vertices.len();
        let living_faces = self.alive.count_ones();
        recorder.count(
            Step::Surfaces,
            "surfaces",
            proposed_surfaces,
            surfaces.len(),
        );
        recorder.count(
            Step::Wireframe,
            "vertices",
            proposed_vertices,
            vertices.len(),
        );
        recorder.count(Step::Wireframe, "edges", wireframe.edges.len(), edges.len());
        recorder.count(Step::Faces, "faces", proposed_faces, living_faces);
    }
}

/// Using it.
impl Complex {
    /// The solid that the `chosen` faces bound, in the part's own space.
    pub fn sew(&self, chosen: &BitSlice, motion: &Motion) -> Result<Solid, Defect> {
        let faces = chosen.iter_ones().map(|face| &self.faces[face]);
        let skin = Skin::of(faces, &self.wireframe).moved(motion);
        Solid::sew(skin, self.tolerance)
    }

    pub fn living(&self) -> impl Iterator<Item = (FaceId, &Face)> {
        let ids = self.alive.iter_ones().map(FaceId::new);
        ids.map(|id| (id, &self.faces[id]))
    }

    /// Whether two wings of `fan` are on different surfaces.
    pub fn changes_surface(&self, fan: &Fan, a: usize, b: usize) -> bool {
        let surface_of = |wing: usize| self.faces[fan.wings[wing].face].surface;
        surface_of(a) != surface_of(b)
    }

    /// The living faces that `point` is on, to within the error of a spline.
    pub fn faces_at(&self, point: V3) -> Vec<FaceId> {
        let reach = self.tolerance.on_spline();
        let near = self.index.near(point, reach).into_iter();
        near.filter(|&face| self.alive[face] && self.faces[face].region.holds(point, reach))
            .map(FaceId::new)
            .collect()
    }

    /// Where a ray from inside `face` passes living faces. Each solution of a search asks again.
    pub(super) fn ahead_of(&self, face: FaceId) -> &[Passage] {
        self.ahead[face.index()].get_or_init(|| {
            let start = &self.faces[face];
            let point = start.region.inner_point();
            let mut ahead = self.passages(point, axis_through(start, point));
            ahead.retain(|passage| passage.depth > 0.0);
            ahead
        })
    }

    /// Where the line through `origin` along the unit vector `direction` passes living faces, in
    /// order of depth.
    pub fn passages(&self, origin: V3, direction: V3) -> Vec<Passage> {
        let living = LivingFaces {
            faces: &self.faces,
            alive: &self.alive,
            index: &self.index,
        };
        living.passages(origin, direction * self.tolerance.size)
    }
}
