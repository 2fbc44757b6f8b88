//! The candidate faces that survive pruning, and the virtual blocks between them.
//!
//! A block is a region of space that is all material or all empty. The wedges between neighbouring
//! faces around an edge are joined into blocks along every face that nothing crosses. A crossed face
//! has different blocks at different edges; it ties them together only if it is chosen.

use super::crossings::{self, Crossing};
use super::faces::{self, Face};
use super::fans::{self, Fan};
use super::ids::{BlockId, EdgeId, FaceId};
use super::surfaces::Pool;
use super::wireframe::Wireframe;
use crate::geometry::{Box3, BoxIndex, Place, Tolerance, V3};
use crate::limits::{Deadline, TimedOut};
use crate::solid::{Patch, Skin, SkinEdge};
use bitvec::prelude::*;
use index_vec::IndexVec;
use petgraph::unionfind::UnionFind;
use std::collections::HashMap;

/// The block around the part.
pub const OUTSIDE: BlockId = BlockId::from_raw_unchecked(0);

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

/// Where a line passes through a face.
pub struct Passage {
    pub depth: f64,
    pub face: FaceId,
    pub place: Place,
    /// The cosine of the angle between the line and the face's normal.
    pub facing: f64,
}

impl Complex {
    pub fn of(pool: &Pool, deadline: Deadline) -> Result<Self, TimedOut> {
        let tolerance = pool.views.tolerance;
        let wireframe = Wireframe::of(pool, deadline)?;
        let faces = faces::all(pool, &wireframe, deadline)?;
        let (mut fans, mut alive) = (fans::all(&wireframe, &faces, pool.views), bitvec![1; faces.len()]);
        fans::prune(&mut fans, &faces, &mut alive, Vec::new());
        let index = BoxIndex::new(
            faces
                .iter_enumerated()
                .map(|(id, face)| if alive[id.index()] { face.region.bounds } else { Box3::empty() }),
        );
        let mut complex = Self {
            wireframe,
            faces,
            fans,
            alive,
            crossings: Vec::new(),
            between: IndexVec::new(),
            block_count: 1,
            tolerance,
            index,
        };
        complex.crossings = crossings::among(&complex.living().collect::<Vec<_>>(), tolerance, deadline)?;
        loop {
            deadline.check()?;
            complex.find_blocks();
            let inside_a_block =
                |(id, _): &(FaceId, &Face)| complex.between[*id].iter().any(|[front, back]| front == back);
            let doomed: Vec<FaceId> = complex.living().filter(inside_a_block).map(|(id, _)| id).collect();
            if doomed.is_empty() {
                return Ok(complex);
            }
            fans::prune(&mut complex.fans, &complex.faces, &mut complex.alive, doomed);
            complex.crossings.retain(|crossing| crossing.faces.iter().all(|face| complex.alive[face.index()]));
        }
    }

    pub fn living(&self) -> impl Iterator<Item = (FaceId, &Face)> {
        self.alive.iter_ones().map(FaceId::new).map(|id| (id, &self.faces[id]))
    }

    /// Where the line through `origin` along the unit vector `direction` passes living faces, in order.
    pub fn passages(&self, origin: V3, direction: V3) -> Vec<Passage> {
        let reach = Box3::of([-1.0, 1.0].map(|sign| origin + direction * sign * self.tolerance.size));
        let mut found = Vec::new();
        for face in self.index.overlapping(&reach).into_iter().filter(|&face| self.alive[face]).map(FaceId::new) {
            let region = &self.faces[face].region;
            let facing = |depth: f64| region.chart.surface.normal(origin + direction * depth).dot(&direction);
            found.extend(region.pierce(origin, direction).map(|(depth, place)| Passage {
                depth,
                face,
                place,
                facing: facing(depth),
            }));
        }
        found.sort_by(|a, b| a.depth.total_cmp(&b.depth));
        found
    }

    fn find_blocks(&mut self) {
        let mut wedges: IndexVec<FaceId, Vec<[usize; 2]>> = self.faces.iter().map(|_| Vec::new()).collect();
        let mut count = 1;
        for fan in &self.fans {
            for (i, wing) in fan.wings.iter().enumerate() {
                let (after, before) = (count + i, count + (i + fan.wings.len() - 1) % fan.wings.len());
                wedges[wing.face].push(if wing.forward { [after, before] } else { [before, after] });
            }
            count += fan.wings.len();
        }
        for passages in self.rays_from_outside() {
            let mut near = OUTSIDE.index();
            for (i, passage) in passages.iter().enumerate() {
                let far = if i + 1 == passages.len() { OUTSIDE.index() } else { count + i };
                wedges[passage.face].push(if passage.facing > 0.0 { [far, near] } else { [near, far] });
                near = far;
            }
            count += passages.len();
        }
        let mut crossed = bitvec![0; self.faces.len()];
        self.crossings.iter().flat_map(|crossing| crossing.faces).for_each(|face| crossed.set(face.index(), true));
        let mut sets = UnionFind::new(count);
        for pairs in crossed.iter_zeros().map(|face| &wedges[face]) {
            pairs.iter().for_each(|pair| (0..2).for_each(|side| _ = sets.union(pair[side], pairs[0][side])));
        }
        let mut numbers = HashMap::from([(sets.find(OUTSIDE.index()), OUTSIDE)]);
        let mut number = |wedge: usize| {
            let next = BlockId::new(numbers.len());
            *numbers.entry(sets.find_mut(wedge)).or_insert(next)
        };
        self.between = wedges.iter().map(|pairs| pairs.iter().map(|pair| pair.map(&mut number)).collect()).collect();
        self.between.iter_mut().for_each(|pairs: &mut Vec<_>| {
            pairs.sort_unstable();
            pairs.dedup();
        });
        self.block_count = numbers.len();
    }

    /// One clean line through each set of faces that hang together, to place it among the others.
    fn rays_from_outside(&self) -> Vec<Vec<Passage>> {
        let mut shells = UnionFind::new(self.faces.len());
        self.fans.iter().for_each(|fan| {
            fan.wings.iter().for_each(|wing| _ = shells.union(wing.face.index(), fan.wings[0].face.index()))
        });
        let clean = |passages: &Vec<Passage>| {
            passages.iter().all(|passage| passage.place == Place::Inside && passage.facing.abs() > 0.1)
                && passages.windows(2).all(|pair| pair[1].depth - pair[0].depth > self.tolerance.ink())
        };
        let (mut placed, mut rays) = (bitvec![0; self.faces.len()], Vec::new());
        for (id, face) in self.living() {
            if placed[shells.find(id.index())] {
                continue;
            }
            let point = face.region.inner_point();
            let ray = self.passages(point, V3::ith(face.region.chart.surface.normal(point).iamax(), 1.0));
            if clean(&ray) {
                ray.iter().for_each(|passage| placed.set(shells.find(passage.face.index()), true));
                rays.push(ray);
            }
        }
        rays
    }

    /// The chosen faces, with nothing else of the search.
    pub fn skin(&self, chosen: &BitSlice) -> Skin {
        let mut skin = Skin::default();
        let (mut surfaces, mut edges, mut vertices) = (HashMap::new(), HashMap::new(), HashMap::new());
        for face in chosen.iter_ones().map(|face| &self.faces[face]) {
            let surface =
                *surfaces.entry(face.surface).or_insert_with(|| pushed(&mut skin.surfaces, face.region.chart.surface));
            let mut step = |&(id, forward): &(EdgeId, bool)| {
                let edge = &self.wireframe.edges[id];
                let ends = edge.ends.map(|end| {
                    *vertices.entry(end).or_insert_with(|| pushed(&mut skin.vertices, self.wireframe.vertices[end]))
                });
                (
                    *edges
                        .entry(id)
                        .or_insert_with(|| pushed(&mut skin.edges, SkinEdge { piece: edge.piece.clone(), ends })),
                    forward,
                )
            };
            let loops = face.loops.iter().map(|steps| steps.iter().map(&mut step).collect()).collect();
            skin.patches.push(Patch { surface, loops });
        }
        skin
    }
}

fn pushed<T>(list: &mut Vec<T>, item: T) -> usize {
    list.push(item);
    list.len() - 1
}
