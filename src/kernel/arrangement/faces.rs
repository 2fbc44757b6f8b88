//! Faces: the regions that its edges cut from each surface, holes included.

use super::spokes::{Spoke, counter_clockwise};
use super::wireframe::Wireframe;
use super::{Candidate, EdgeId, FaceId, SurfaceId, VertexId};
use crate::geometry::{BoxIndex, Chart, Region, Ring, Tolerance};
use crate::limits::{Deadline, TimedOut};
use bitvec::vec::BitVec;
use index_vec::IndexVec;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use std::collections::{BTreeMap, HashMap, HashSet};

/// An edge, and whether it is followed forwards.
pub type Step = (EdgeId, bool);

#[derive(Clone, Debug)]
pub struct Face {
    pub surface: SurfaceId,
    /// The face is on the left of each step, about the surface's normal. An edge that only reaches
    /// into the face is walked both ways.
    pub loops: Vec<Vec<Step>>,
    pub region: Region,
}

impl Face {
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        self.loops.iter().flatten().copied()
    }
}

/// The faces, and a bit for each surface whose edges are too tangled to trust its faces.
pub fn cut_surfaces(
    surfaces: &[Candidate],
    wireframe: &Wireframe,
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<(IndexVec<FaceId, Face>, BitVec), TimedOut> {
    let mut on_surface: Vec<Vec<EdgeId>> = vec![Vec::new(); surfaces.len()];
    for (id, edge) in wireframe.edges.iter_enumerated() {
        edge.surfaces
            .iter()
            .for_each(|surface| on_surface[surface.index()].push(id));
    }
    let cut = |(id, edges): (usize, &Vec<EdgeId>)| {
        let chart = Chart::new(surfaces[id].surface, tolerance);
        deadline
            .check()
            .map(|()| cut_surface(SurfaceId::new(id), chart, edges, wireframe))
    };
    let cuts: Vec<(Vec<Face>, bool)> = on_surface
        .par_iter()
        .enumerate()
        .map(cut)
        .collect::<Result<_, _>>()?;
    let tangled = cuts.iter().map(|cut| cut.1).collect();
    Ok((cuts.into_iter().flat_map(|cut| cut.0).collect(), tangled))
}

struct Loop {
    steps: Vec<Step>,
    ring: Ring,
    /// Loops that share edges or vertices have the same island.
    island: usize,
}

fn cut_surface(
    surface: SurfaceId,
    chart: Chart,
    edges: &[EdgeId],
    wireframe: &Wireframe,
) -> (Vec<Face>, bool) {
    let (mut all, vertex_count) = loops(&chart, edges, wireframe);
    let islands = all
        .iter()
        .map(|one| one.island)
        .collect::<HashSet<_>>()
        .len();
    // Euler's formula holds unless edges cross without a vertex, or leave one in the wrong order.
    let handles = (2 * islands + edges.len()).saturating_sub(vertex_count + all.len()) / 2;
    all.retain(|one| one.ring.is_within_one_cell(&chart.surface));
    let mut least: HashMap<usize, f64> = HashMap::new();
    all.iter().for_each(|one| {
        _ = least
            .entry(one.island)
            .and_modify(|area| *area = area.min(one.ring.area))
            .or_insert(one.ring.area)
    });
    let (outer, holes): (Vec<Loop>, Vec<Loop>) = all.into_iter().partition(encloses_face);
    let tangled = handles > usize::from(chart.surface.is_ring())
        || holes
            .iter()
            .any(|hole| hole.ring.area > least[&hole.island]);
    let index = BoxIndex::new(outer.iter().map(|outer| outer.ring.chart_box()));
    let mut inside: Vec<Vec<Loop>> = outer.iter().map(|_| Vec::new()).collect();
    for hole in holes {
        let around = index
            .overlapping(&hole.ring.start_box())
            .into_iter()
            .filter(|&i| {
                outer[i].island != hole.island && outer[i].ring.surrounds_start_of(&hole.ring)
            });
        if let Some(owner) =
            around.min_by(|&a, &b| outer[a].ring.area.total_cmp(&outer[b].ring.area))
        {
            inside[owner].push(hole);
        }
    }
    let face = |(outer, holes): (Loop, Vec<Loop>)| {
        let (loops, rings) = [outer]
            .into_iter()
            .chain(holes)
            .map(|one| (one.steps, one.ring))
            .unzip();
        Face {
            surface,
            loops,
            region: Region::new(chart, rings),
        }
    };
    (outer.into_iter().zip(inside).map(face).collect(), tangled)
}

fn encloses_face(one: &Loop) -> bool {
    let mut edges: Vec<EdgeId> = one.steps.iter().map(|step| step.0).collect();
    edges.sort_unstable();
    edges.dedup();
    one.ring.area > 0.0 && edges.len() * 2 > one.steps.len()
}

/// Walks round every region, turning as far left as possible at each vertex. Step `2i` follows the
/// `i`th edge forwards, and `2i + 1` backwards. Also counts the vertices.
fn loops(chart: &Chart, edges: &[EdgeId], wireframe: &Wireframe) -> (Vec<Loop>, usize) {
    let step = |i: usize| (edges[i / 2], i.is_multiple_of(2));
    let mut leaving: BTreeMap<VertexId, Vec<usize>> = BTreeMap::new();
    (0..2 * edges.len()).for_each(|i| {
        leaving
            .entry(wireframe.edges[edges[i / 2]].ends[i % 2])
            .or_default()
            .push(i)
    });
    let (mut next, mut islands) = (vec![0; 2 * edges.len()], UnionFind::new(edges.len()));
    let vertex_count = leaving.len();
    for (vertex, mut fan) in leaving {
        if fan.len() > 2 {
            let spokes: Vec<Spoke> = fan
                .iter()
                .map(|&i| Spoke {
                    trimmed: &wireframe.edges[step(i).0].trimmed,
                    forward: step(i).1,
                })
                .collect();
            fan = counter_clockwise(&spokes, wireframe.vertices[vertex], chart)
                .into_iter()
                .map(|place| fan[place])
                .collect();
        }
        for (place, &out) in fan.iter().enumerate() {
            next[out ^ 1] = fan[(place + fan.len() - 1) % fan.len()];
            islands.union(out / 2, fan[0] / 2);
        }
    }
    let mut walked = vec![false; next.len()];
    let walk = |start: usize| {
        let (mut steps, mut here) = (Vec::new(), start);
        while !std::mem::replace(&mut walked[here], true) {
            steps.push(step(here));
            here = next[here];
        }
        let ring = (!steps.is_empty()).then(|| {
            chart.ring(
                steps
                    .iter()
                    .map(|&(edge, forward)| (&wireframe.edges[edge].trimmed, forward)),
            )
        })?;
        Some(Loop {
            steps,
            ring,
            island: islands.find(start / 2),
        })
    };
    ((0..next.len()).filter_map(walk).collect(), vertex_count)
}
