//! Virtual blocks.
//!
//! A block is a region of space that is all material or all empty. The wedges between neighbouring
//! faces around an edge are joined into blocks along every face that nothing crosses. A crossed face
//! has different blocks at different edges; it ties them together only if it is chosen.

use crate::geometry::{Box3, BoxIndex, Place, Tolerance, V3};
use crate::kernel::arrangement::Face;
use crate::reconstruct::brep::complex::crossings::Crossing;
use crate::reconstruct::brep::complex::ids::{BlockId, FaceId};
use crate::reconstruct::brep::complex::prune::Survivors;
use bitvec::prelude::*;
use index_vec::IndexVec;
use petgraph::unionfind::UnionFind;
use std::collections::HashMap;

/// The block around the part.
pub const OUTSIDE: BlockId = BlockId::from_raw_unchecked(0);

/// Where a line passes through a face.
pub struct Passage {
    pub depth: f64,
    pub face: FaceId,
    pub place: Place,
    /// The cosine of the angle between the line and the face's normal.
    pub facing: f64,
}

/// For each face the distinct pairs of blocks in front of it and behind it, and the number of blocks.
pub fn find(
    survivors: &Survivors,
    crossings: &[Crossing],
    index: &BoxIndex<3>,
    tolerance: Tolerance,
) -> (IndexVec<FaceId, Vec<[BlockId; 2]>>, usize) {
    let mut wedges: IndexVec<FaceId, Vec<[usize; 2]>> =
        survivors.faces.iter().map(|_| Vec::new()).collect();
    let mut count = 1;
    for fan in survivors.fans.iter().filter(|fan| !fan.doubtful) {
        for (i, wing) in fan.wings.iter().enumerate() {
            let (after, before) = (
                count + i,
                count + (i + fan.wings.len() - 1) % fan.wings.len(),
            );
            wedges[wing.face].push(if wing.forward {
                [after, before]
            } else {
                [before, after]
            });
        }
        count += fan.wings.len();
    }
    for passages in rays_from_outside(survivors, index, tolerance) {
        let mut near = OUTSIDE.index();
        for (i, passage) in passages.iter().enumerate() {
            let far = if i + 1 == passages.len() {
                OUTSIDE.index()
            } else {
                count + i
            };
            wedges[passage.face].push(if passage.facing > 0.0 {
                [far, near]
            } else {
                [near, far]
            });
            near = far;
        }
        count += passages.len();
    }
    let mut crossed = bitvec![0; survivors.faces.len()];
    crossings
        .iter()
        .flat_map(|crossing| crossing.faces)
        .for_each(|face| crossed.set(face.index(), true));
    let mut sets = UnionFind::new(count);
    for pairs in crossed.iter_zeros().map(|face| &wedges[face]) {
        pairs
            .iter()
            .for_each(|pair| (0..2).for_each(|side| _ = sets.union(pair[side], pairs[0][side])));
    }
    let mut numbers = HashMap::from([(sets.find(OUTSIDE.index()), OUTSIDE)]);
    let mut number = |wedge: usize| {
        let next = BlockId::new(numbers.len());
        *numbers.entry(sets.find_mut(wedge)).or_insert(next)
    };
    let mut between: IndexVec<FaceId, Vec<[BlockId; 2]>> = wedges
        .iter()
        .map(|pairs| pairs.iter().map(|pair| pair.map(&mut number)).collect())
        .collect();
    between.iter_mut().for_each(|pairs| {
        pairs.sort_unstable();
        pairs.dedup();
    });
    (between, numbers.len())
}

/// One clean line through each set of faces that hang together, to place it among the others.
fn rays_from_outside(
    survivors: &Survivors,
    index: &BoxIndex<3>,
    tolerance: Tolerance,
) -> Vec<Vec<Passage>> {
    let mut shells = UnionFind::new(survivors.faces.len());
    survivors
        .fans
        .iter()
        .filter(|fan| !fan.doubtful)
        .for_each(|fan| {
            fan.wings
                .iter()
                .for_each(|wing| _ = shells.union(wing.face.index(), fan.wings[0].face.index()))
        });
    let clean = |passages: &Vec<Passage>| {
        passages
            .iter()
            .all(|passage| passage.place == Place::Inside && passage.facing.abs() > 0.1)
            && passages
                .windows(2)
                .all(|pair| pair[1].depth - pair[0].depth > tolerance.weld())
    };
    let (mut placed, mut rays) = (bitvec![0; survivors.faces.len()], Vec::new());
    for (id, face) in survivors.living() {
        if placed[shells.find(id.index())] || face.region.is_sliver() {
            continue;
        }
        let point = face.region.inner_point();
        let ray = passages(
            &survivors.faces,
            &survivors.alive,
            index,
            point,
            V3::ith(
                face.region.chart.surface.normal(point).iamax(),
                tolerance.size,
            ),
        );
        if clean(&ray) {
            ray.iter()
                .for_each(|passage| placed.set(shells.find(passage.face.index()), true));
            rays.push(ray);
        }
    }
    rays
}

/// Where the line from `origin - reach` to `origin + reach` passes living faces, in order.
pub fn passages(
    faces: &IndexVec<FaceId, Face>,
    alive: &BitSlice,
    index: &BoxIndex<3>,
    origin: V3,
    reach: V3,
) -> Vec<Passage> {
    let direction = reach.normalize();
    let reach = Box3::of([-1.0, 1.0].map(|sign| origin + reach * sign));
    let mut found = Vec::new();
    for face in index
        .overlapping(&reach)
        .into_iter()
        .filter(|&face| alive[face])
        .map(FaceId::new)
    {
        let region = &faces[face].region;
        let facing = |depth: f64| {
            region
                .chart
                .surface
                .normal(origin + direction * depth)
                .dot(&direction)
        };
        found.extend(
            region
                .ray_intersections(origin, direction)
                .map(|(depth, place)| Passage {
                    depth,
                    face,
                    place,
                    facing: facing(depth),
                }),
        );
    }
    found.sort_by(|a, b| a.depth.total_cmp(&b.depth));
    found
}
