//! Virtual blocks: the regions of space that are all material or all empty.
//!
//! Space is first known in fragments: the sectors between neighbouring faces round each edge, and
//! the stretches of some lines between the faces that they pass. The fragments on one side of a
//! face that nothing crosses are one block. A crossed face has different blocks at different edges,
//! and ties them together only if it is chosen.
//!
//! Doubtful fans and lines are left out. That may split a block, which only weakens the rules.

use super::crossings::Crossing;
use super::fans::Fan;
use super::ids::{BlockId, FaceId};
use super::passages::{LivingFaces, Passage, axis_through};
use super::prune::Survivors;
use crate::geometry::tolerance::STEEP_RAY;
use crate::geometry::{BoxIndex, Place, Tolerance};
use bitvec::prelude::*;
use index_vec::IndexVec;
use petgraph::unionfind::UnionFind;
use std::collections::HashMap;

/// The block around the part.
pub const OUTSIDE: BlockId = BlockId::from_raw_unchecked(0);

/// The fragment in which every line starts and ends.
const OUTER_FRAGMENT: usize = 0;

pub(super) struct Blocks {
    /// For each face, the distinct pairs of blocks in front of it and behind it.
    pub between: IndexVec<FaceId, Vec<[BlockId; 2]>>,
    /// The outside counts as a block.
    pub count: usize,
}

impl Blocks {
    /// Whether `face` has the same block on both its sides somewhere.
    pub fn one_surrounds(&self, face: FaceId) -> bool {
        self.between[face].iter().any(|[front, back]| front == back)
    }
}

pub(super) fn find(
    survivors: &Survivors,
    crossings: &[Crossing],
    index: &BoxIndex<3>,
    tolerance: Tolerance,
) -> Blocks {
    let mut fragments = Fragments::new(survivors.faces.len());
    for fan in trusted_fans(survivors) {
        fragments.add_sectors(fan);
    }
    for line in lines_through_shells(survivors, index, tolerance) {
        fragments.add_stretches(&line);
    }

    let joined = fragments.join_along_uncrossed_faces(crossings);
    fragments.into_blocks(joined)
}

fn trusted_fans(survivors: &Survivors) -> impl Iterator<Item = &Fan> {
    survivors.fans.iter().filter(|fan| !fan.doubtful)
}

/// The fragments on the two sides of a face at one place. Its normal points to the front.
#[derive(Clone, Copy)]
struct Sides {
    front: usize,
    back: usize,
}

impl Sides {
    /// For a face that is met in going from the fragment `before` to the fragment `after`.
    fn passing(before: usize, after: usize, along_normal: bool) -> Self {
        if along_normal {
            Self {
                front: after,
                back: before,
            }
        } else {
            Self {
                front: before,
                back: after,
            }
        }
    }
}

/// Numbered fragments of space, and the faces that they touch.
struct Fragments {
    beside: IndexVec<FaceId, Vec<Sides>>,
    count: usize,
}

impl Fragments {
    fn new(face_count: usize) -> Self {
        Self {
            beside: vec![Vec::new(); face_count].into(),
            count: OUTER_FRAGMENT + 1,
        }
    }

    /// Adds the sector that follows each wing of `fan`.
    fn add_sectors(&mut self, fan: &Fan) {
        let wing_count = fan.wings.len();
        for (i, wing) in fan.wings.iter().enumerate() {
            let before = self.count + (i + wing_count - 1) % wing_count;
            let after = self.count + i;
            self.beside[wing.face].push(Sides::passing(before, after, wing.forward));
        }
        self.count += wing_count;
    }

    /// Adds the stretches between the passages of a line that goes right through the part.
    fn add_stretches(&mut self, line: &[Passage]) {
        let mut before = OUTER_FRAGMENT;
        for (i, passage) in line.iter().enumerate() {
            let is_last = i + 1 == line.len();
            let after = if is_last {
                OUTER_FRAGMENT
            } else {
                self.count + i
            };
            self.beside[passage.face].push(Sides::passing(before, after, passage.facing > 0.0));
            before = after;
        }
        self.count += line.len();
    }

    fn join_along_uncrossed_faces(&self, crossings: &[Crossing]) -> UnionFind<usize> {
        let mut crossed = bitvec![0; self.beside.len()];
        for face in crossings.iter().flat_map(|crossing| crossing.faces) {
            crossed.set(face.index(), true);
        }

        let mut joined = UnionFind::new(self.count);
        for face in crossed.iter_zeros() {
            let places = &self.beside[face];
            for sides in places {
                joined.union(sides.front, places[0].front);
                joined.union(sides.back, places[0].back);
            }
        }
        joined
    }

    /// Makes a block of each set of `joined` fragments, numbered in the order of their faces.
    fn into_blocks(self, mut joined: UnionFind<usize>) -> Blocks {
        let mut numbers = HashMap::from([(joined.find(OUTER_FRAGMENT), OUTSIDE)]);
        let mut block_of = |fragment: usize| {
            let unused = BlockId::new(numbers.len());
            *numbers.entry(joined.find_mut(fragment)).or_insert(unused)
        };

        let mut between = IndexVec::with_capacity(self.beside.len());
        for places in &self.beside {
            let mut pairs: Vec<[BlockId; 2]> = places
                .iter()
                .map(|sides| [block_of(sides.front), block_of(sides.back)])
                .collect();
            pairs.sort_unstable();
            pairs.dedup();
            between.push(pairs);
        }

        Blocks {
            between,
            count: numbers.len(),
        }
    }
}

/// One clean line through each set of faces that hang together, to place it among the others.
fn lines_through_shells(
    survivors: &Survivors,
    index: &BoxIndex<3>,
    tolerance: Tolerance,
) -> Vec<Vec<Passage>> {
    let mut shells = UnionFind::new(survivors.faces.len());
    for fan in trusted_fans(survivors) {
        for wing in &fan.wings {
            shells.union(wing.face.index(), fan.wings[0].face.index());
        }
    }

    let living = LivingFaces {
        faces: &survivors.faces,
        alive: &survivors.alive,
        index,
    };
    let mut placed = bitvec![0; survivors.faces.len()];
    let mut lines = Vec::new();
    for (id, face) in survivors.living() {
        if placed[shells.find(id.index())] || face.region.is_sliver() {
            continue;
        }

        let point = face.region.inner_point();
        let line = living.passages(point, axis_through(face, point) * tolerance.size);
        if is_clean(&line, tolerance) {
            for passage in &line {
                placed.set(shells.find(passage.face.index()), true);
            }
            lines.push(line);
        }
    }
    lines
}

/// Whether rounding could change neither which faces the line passes, nor their order.
fn is_clean(line: &[Passage], tolerance: Tolerance) -> bool {
    let is_sure =
        |passage: &Passage| passage.place == Place::Inside && passage.facing.abs() > STEEP_RAY;
    let are_apart = |pair: &[Passage]| pair[1].depth - pair[0].depth > tolerance.weld();
    line.iter().all(is_sure) && line.windows(2).all(are_apart)
}
