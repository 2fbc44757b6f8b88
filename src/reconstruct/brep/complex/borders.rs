//! The edges that may still border a face on each surface, found without cutting any face.
//!
//! On its surface, the border of a solid's face is made of closed chains of edges, each shared with
//! another surface. That holds however tangled the surface is, so it finds ghosts where pruning
//! cannot.

use super::ids::{EdgeId, SurfaceId, VertexId};
use crate::evidence::ViewSet;
use crate::geometry::tolerance::BLUNT;
use crate::geometry::{QuickMap, V3};
use crate::kernel::arrangement::{Edge, Surfaces, Wireframe};
use crate::reconstruct::brep::candidates::Pool;
use crate::reconstruct::brep::candidates::carriers::grazing_views;
use bitvec::prelude::*;
use index_vec::IndexVec;
use rayon::prelude::*;
use smallvec::SmallVec;
use std::ops::Range;

/// An edge on one of its surfaces.
struct Side {
    edge: EdgeId,
    surface: SurfaceId,
    /// The numbers of its two vertices on that surface.
    corners: [usize; 2],
}

pub struct Borders {
    sides: Vec<Side>,
    of_edge: IndexVec<EdgeId, Range<usize>>,
    of_surface: IndexVec<SurfaceId, Vec<usize>>,
    at_corner: Vec<SmallVec<[usize; 4]>>,
    alive: BitVec,
}

impl Borders {
    /// `inked` has, for each edge, the views that have ink along it.
    pub fn of(wireframe: &Wireframe, inked: &[ViewSet], pool: &Pool) -> Self {
        Self::of_part(wireframe, inked, pool, |_| false)
    }

    /// The same for part of a wireframe. A chain need not close at a vertex where it `may_go_on`.
    pub fn of_part(
        wireframe: &Wireframe,
        inked: &[ViewSet],
        pool: &Pool,
        may_go_on: impl Fn(VertexId) -> bool,
    ) -> Self {
        let mut sides = Vec::new();
        let mut of_edge = IndexVec::new();
        let mut numbers = QuickMap::default();
        let surfaces_by_edge: Vec<Surfaces> = (wireframe.edges.raw.par_iter().zip(inked))
            .map(|(edge, &inked)| with_partners(edge, inked, pool))
            .collect();
        for ((id, edge), surfaces) in wireframe.edges.iter_enumerated().zip(surfaces_by_edge) {
            let first = sides.len();
            for surface in surfaces {
                let corners = edge.ends.map(|vertex| {
                    let unused = numbers.len();
                    *numbers.entry((vertex, surface)).or_insert(unused)
                });
                sides.push(Side {
                    edge: id,
                    surface,
                    corners,
                });
            }
            of_edge.push(first..sides.len());
        }

        let mut of_surface: IndexVec<SurfaceId, _> = vec![Vec::new(); pool.candidates.len()].into();
        let mut at_corner = vec![SmallVec::new(); numbers.len()];
        for (number, side) in sides.iter().enumerate() {
            of_surface[side.surface].push(number);
            for (corner, vertex) in side
                .corners
                .into_iter()
                .zip(wireframe.edges[side.edge].ends)
            {
                if !may_go_on(vertex) {
                    at_corner[corner].push(number);
                }
            }
        }

        let mut borders = Self {
            alive: bitvec![1; sides.len()],
            sides,
            of_edge,
            of_surface,
            at_corner,
        };
        let free_ends = borders.at_corner.iter().filter(|sides| sides.len() == 1);
        borders.remove(free_ends.flatten().copied().collect());
        borders
    }

    pub fn has_edge(&self, edge: EdgeId) -> bool {
        self.alive[self.of_edge[edge].clone()].any()
    }

    pub fn has_surface(&self, surface: SurfaceId) -> bool {
        self.edges_on(surface).next().is_some()
    }

    pub fn edges_on(&self, surface: SurfaceId) -> impl Iterator<Item = EdgeId> {
        let sides = self.living(self.of_surface[surface].iter().copied());
        sides.map(|side| self.sides[side].edge)
    }

    pub fn surfaces_at(&self, edge: EdgeId) -> impl Iterator<Item = SurfaceId> {
        let sides = self.living(self.of_edge[edge].clone());
        sides.map(|side| self.sides[side].surface)
    }

    /// Removes a surface with all that then comes undone, unless what is left does not `suffice`.
    /// Says whether it is gone.
    pub fn do_without(&mut self, surface: SurfaceId, suffice: impl Fn(&Self) -> bool) -> bool {
        let before = self.alive.clone();
        self.remove(self.of_surface[surface].clone());
        let is_spare = suffice(self);
        if !is_spare {
            self.alive = before;
        }
        is_spare
    }

    /// A side that is left alone on its edge, or at one of its corners, goes too.
    fn remove(&mut self, mut doomed: Vec<usize>) {
        while let Some(number) = doomed.pop() {
            if !self.alive.replace(number, false) {
                continue;
            }
            let side = &self.sides[number];
            doomed.extend(self.last_of(self.of_edge[side.edge].clone()));
            for corner in side.corners {
                doomed.extend(self.last_of(self.at_corner[corner].iter().copied()));
            }
        }
    }

    fn living(&self, sides: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
        sides.filter(|&side| self.alive[side])
    }

    /// The only one of some sides that is alive.
    fn last_of(&self, sides: impl Iterator<Item = usize>) -> Option<usize> {
        let mut living = self.living(sides);
        living.next().filter(|_| living.next().is_none())
    }
}

/// The surfaces of an edge that another can meet there, given the views in which it is `inked`.
fn with_partners(edge: &Edge, inked: ViewSet, pool: &Pool) -> Surfaces {
    let views = pool.views;
    if edge.surfaces.len() < 2 {
        return Surfaces::new();
    }
    if inked == views.all() || (views.may_hide_arcs() && !edge.trimmed.is_straight()) {
        return edge.surfaces.clone();
    }

    let surface = |place: usize| &pool.candidates[edge.surfaces[place]].surface;
    let places = 0..edge.surfaces.len();
    let middle = edge.trimmed.along(0.5);
    let normal = |place: usize| surface(place).normal(middle);
    let normals: SmallVec<[V3; 4]> = places.clone().map(normal).collect();

    let can_meet = |own: usize, other: usize| {
        let sharp = normals[own].cross(&normals[other]).norm() > BLUNT;
        let grazing = |place: usize| grazing_views(surface(place), &edge.trimmed, views);
        let mut drawn = if sharp { views.all() } else { grazing(own) };
        if !sharp && !drawn.is_empty() {
            drawn = drawn & grazing(other);
        }
        views.leniency.allows(drawn, inked, sharp)
    };
    let has_partner = |&own: &usize| {
        places
            .clone()
            .any(|other| other != own && can_meet(own, other))
    };
    let kept = places.clone().filter(has_partner);
    kept.map(|place| edge.surfaces[place]).collect()
}
