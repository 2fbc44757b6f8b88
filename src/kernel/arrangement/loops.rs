//! The loops that edges form on one surface.
//!
//! Every edge is walked once in each direction, turning as far left as possible at each vertex, so
//! each loop has one region of the surface on its left.

use super::ids::{EdgeId, VertexId};
use super::spokes::{Around, Spoke, counter_clockwise};
use super::wireframe::Wireframe;
use crate::geometry::{Chart, Ring, RingBuilder};
use petgraph::unionfind::UnionFind;
use smallvec::SmallVec;

/// An edge, and whether it is followed forwards.
pub type Step = (EdgeId, bool);

pub(super) struct Loop {
    pub steps: Vec<Step>,
    /// Its picture in the chart.
    pub ring: Ring,
    /// Loops that share edges or vertices have the same island.
    pub island: usize,
}

impl Loop {
    /// Whether it is the outer boundary of a face, and not that of a hole.
    pub fn encloses_face(&self) -> bool {
        let mut edges: SmallVec<[EdgeId; 16]> = self.steps.iter().map(|&(edge, _)| edge).collect();
        edges.sort_unstable();
        edges.dedup();

        // A loop that walks all its edges both ways has no area, whatever rounding makes of it.
        let only_retraces = self.steps.len() >= 2 * edges.len();
        self.ring.area > 0.0 && !only_retraces
    }
}

/// All the loops on a surface.
pub(super) struct Embedding {
    pub loops: Vec<Loop>,
    /// How many handles the surface would need to have these loops, by Euler's formula.
    pub handles: usize,
}

impl Embedding {
    pub fn of(chart: &Chart, edges: &[EdgeId], wireframe: &Wireframe) -> Self {
        let half_edges = HalfEdges { edges, wireframe };
        let departures = half_edges.departures();

        let mut next = vec![0; half_edges.count()];
        let mut islands = UnionFind::new(edges.len());
        let mut vertex_count = 0;
        for together in departures.chunk_by(|a, b| a.vertex == b.vertex) {
            vertex_count += 1;
            let fan = together.iter().map(|one| one.half_edge).collect();
            let fan = half_edges.counter_clockwise(fan, together[0].vertex, chart);
            for (place, &leaving) in fan.iter().enumerate() {
                // For one who arrives along an edge, its clockwise neighbour is the leftmost turn.
                next[opposite(leaving)] = fan[(place + fan.len() - 1) % fan.len()];
                islands.union(edge_place(leaving), edge_place(fan[0]));
            }
        }

        let loops = half_edges.walk(&next, &islands, chart);
        let island_count = (0..edges.len())
            .filter(|&edge| islands.find(edge) == edge)
            .count();
        let handles =
            (2 * island_count + edges.len()).saturating_sub(vertex_count + loops.len()) / 2;
        Self { loops, handles }
    }
}

/// The edges on a surface, each in both directions. Half-edge `2i` follows the `i`th edge forwards,
/// and `2i + 1` backwards.
struct HalfEdges<'a> {
    edges: &'a [EdgeId],
    wireframe: &'a Wireframe,
}

/// A half-edge, and the vertex that it leaves.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Departure {
    vertex: VertexId,
    half_edge: usize,
}

fn edge_place(half_edge: usize) -> usize {
    half_edge / 2
}

fn opposite(half_edge: usize) -> usize {
    half_edge ^ 1
}

impl HalfEdges<'_> {
    fn count(&self) -> usize {
        2 * self.edges.len()
    }

    fn step(&self, half_edge: usize) -> Step {
        let forward = half_edge.is_multiple_of(2);
        (self.edges[edge_place(half_edge)], forward)
    }

    /// Vertex by vertex.
    fn departures(&self) -> Vec<Departure> {
        let departure = |half_edge: usize| {
            let (edge, forward) = self.step(half_edge);
            let vertex = self.wireframe.edges[edge].ends[usize::from(!forward)];
            Departure { vertex, half_edge }
        };
        let mut departures: Vec<Departure> = (0..self.count()).map(departure).collect();
        departures.sort_unstable();
        departures
    }

    fn counter_clockwise(
        &self,
        fan: Around<usize>,
        vertex: VertexId,
        chart: &Chart,
    ) -> Around<usize> {
        // Two edges go round a vertex in only one way.
        if fan.len() <= 2 {
            return fan;
        }

        let spoke = |&half_edge: &usize| {
            let (edge, forward) = self.step(half_edge);
            let trimmed = &self.wireframe.edges[edge].trimmed;
            Spoke { trimmed, forward }
        };
        let spokes: Around<Spoke> = fan.iter().map(spoke).collect();
        counter_clockwise(&spokes, self.wireframe.vertices[vertex], chart)
            .into_iter()
            .map(|place| fan[place])
            .collect()
    }

    /// The cycles of `next`, which gives the half-edge that follows each.
    fn walk(&self, next: &[usize], islands: &UnionFind<usize>, chart: &Chart) -> Vec<Loop> {
        let mut is_walked = vec![false; self.count()];
        let mut loops = Vec::new();
        let mut steps = Vec::new();
        let mut ring = RingBuilder::default();

        // An edge's polyline is costly, so it is kept until the edge is walked the other way.
        let mut kept = vec![None; self.edges.len()];
        for start in 0..self.count() {
            if is_walked[start] {
                continue;
            }

            steps.clear();
            let mut here = start;
            while !is_walked[here] {
                is_walked[here] = true;
                let (edge, forward) = self.step(here);
                steps.push((edge, forward));

                let trimmed = &self.wireframe.edges[edge].trimmed;
                let slot = &mut kept[edge_place(here)];
                let polyline = slot
                    .take()
                    .unwrap_or_else(|| chart.polyline(trimmed, forward));
                ring.add(&polyline, forward);
                if !is_walked[opposite(here)] && chart.is_alike_both_ways(trimmed) {
                    *slot = Some(polyline);
                }
                here = next[here];
            }
            debug_assert_eq!(here, start, "each half-edge follows exactly one other");

            loops.push(Loop {
                ring: ring.finish(),
                steps: steps.clone(),
                island: islands.find(edge_place(start)),
            });
        }
        loops
    }
}
