//! Faces: the regions that its edges cut from each surface, holes included.
//!
//! Only bounded regions become faces. A surface whose loops cannot be right still gives faces, but
//! is marked as tangled.

use super::candidate::Candidate;
use super::ids::{EdgeId, FaceId, SurfaceId};
use super::loops::{Embedding, Loop, Step};
use super::wireframe::Wireframe;
use crate::geometry::{BoxIndex, Chart, QuickMap, Region, Tolerance};
use crate::limits::{Deadline, TimedOut};
use bitvec::prelude::*;
use index_vec::IndexVec;
use rayon::prelude::*;
use std::iter::once;

#[derive(Clone, Debug)]
pub struct Face {
    pub surface: SurfaceId,
    /// The outer loop first. The face is on the left of each step, about the surface's normal. An
    /// edge that only reaches into the face is walked both ways.
    pub loops: Vec<Vec<Step>>,
    pub region: Region,
}

impl Face {
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        self.loops.iter().flatten().copied()
    }

    fn new(surface: SurfaceId, chart: Chart, outer: Loop, holes: Vec<Loop>) -> Self {
        let (loops, rings) = once(outer)
            .chain(holes)
            .map(|one| (one.steps, one.ring))
            .unzip();
        Self {
            surface,
            loops,
            region: Region::new(chart, rings),
        }
    }
}

/// The faces, and a bit for each surface whose edges are too tangled to trust its faces.
pub fn cut_surfaces(
    surfaces: &[Candidate],
    wireframe: &Wireframe,
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<(IndexVec<FaceId, Face>, BitVec), TimedOut> {
    let all = bitvec![1; surfaces.len()];
    cut_some(&all, surfaces, wireframe, tolerance, deadline)
}

/// The same for only the surfaces that are `wanted`.
pub fn cut_some(
    wanted: &BitSlice,
    surfaces: &[Candidate],
    wireframe: &Wireframe,
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<(IndexVec<FaceId, Face>, BitVec), TimedOut> {
    let mut edges_on: Vec<Vec<EdgeId>> = vec![Vec::new(); surfaces.len()];
    for (id, edge) in wireframe.edges.iter_enumerated() {
        for surface in &edge.surfaces {
            if wanted[surface.index()] {
                edges_on[surface.index()].push(id);
            }
        }
    }

    let cut = |(place, edges): (usize, &Vec<EdgeId>)| {
        if edges.is_empty() {
            return Ok(CutSurface::default());
        }
        deadline.check()?;
        let chart = Chart::new(surfaces[place].surface.clone(), tolerance);
        Ok(cut_surface(SurfaceId::new(place), chart, edges, wireframe))
    };
    let cuts: Vec<CutSurface> = edges_on
        .par_iter()
        .enumerate()
        .map(cut)
        .collect::<Result<_, TimedOut>>()?;

    let tangled = cuts.iter().map(|cut| cut.is_tangled).collect();
    let mut faces = IndexVec::with_capacity(cuts.iter().map(|cut| cut.faces.len()).sum());
    for mut cut in cuts {
        faces.raw.append(&mut cut.faces);
    }
    Ok((faces, tangled))
}

#[derive(Default)]
struct CutSurface {
    faces: Vec<Face>,
    is_tangled: bool,
}

fn cut_surface(
    surface: SurfaceId,
    chart: Chart,
    edges: &[EdgeId],
    wireframe: &Wireframe,
) -> CutSurface {
    let Embedding { mut loops, handles } = Embedding::of(&chart, edges, wireframe);
    loops.retain(|one| one.ring.is_within_one_cell(&chart.surface));
    let least_areas = least_area_by_island(&loops);
    let holes: Vec<Loop> = loops.extract_if(.., |one| !one.encloses_face()).collect();
    let outers = loops;

    // Euler's formula holds unless edges cross without a vertex, or leave one in the wrong order.
    // Only a ring torus has a handle, and an island has only one loop round its outside.
    let has_false_handle = handles > usize::from(chart.surface.is_ring());
    let has_second_outside = holes
        .iter()
        .any(|hole| hole.ring.area > least_areas[&hole.island]);

    let holes_by_face = share_out(holes, &outers);
    let faces = outers
        .into_iter()
        .zip(holes_by_face)
        .map(|(outer, holes)| Face::new(surface, chart.clone(), outer, holes))
        .collect();
    CutSurface {
        faces,
        is_tangled: has_false_handle || has_second_outside,
    }
}

/// The least signed area is that of the clockwise loop round the island's outside.
fn least_area_by_island(loops: &[Loop]) -> QuickMap<usize, f64> {
    let mut least_areas = QuickMap::default();
    for one in loops {
        let least = least_areas.entry(one.island).or_insert(one.ring.area);
        *least = least.min(one.ring.area);
    }
    least_areas
}

/// Gives each hole to the smallest outer loop round it. One that is inside none bounds no face.
fn share_out(holes: Vec<Loop>, outers: &[Loop]) -> Vec<Vec<Loop>> {
    let mut holes_by_face: Vec<Vec<Loop>> = outers.iter().map(|_| Vec::new()).collect();
    let islands = holes.iter().chain(outers).map(|one| one.island);
    if islands.clone().min() == islands.max() {
        return holes_by_face;
    }

    let index = BoxIndex::new(outers.iter().map(|outer| outer.ring.chart_box()));
    for hole in holes {
        // The faces of the hole's own island are inside it, though they touch its start.
        let surrounds_hole = |&place: &usize| {
            let outer = &outers[place];
            outer.island != hole.island && outer.ring.surrounds_start_of(&hole.ring)
        };
        let owner = index
            .overlapping(&hole.ring.start_box())
            .into_iter()
            .filter(surrounds_hole)
            .min_by(|&a, &b| outers[a].ring.area.total_cmp(&outers[b].ring.area));

        if let Some(owner) = owner {
            holes_by_face[owner].push(hole);
        }
    }
    holes_by_face
}
