//! The edges of an arrangement: the stretches of its curves from one vertex to the next.
//!
//! An edge has two different vertices. What lies beyond a curve's last vertex is dropped.

use super::candidate::Candidate;
use super::ids::{SurfaceId, VertexId};
use super::tracks::SharedTrack;
use crate::geometry::{Box3, BoxIndex, Curve, QuickMap, Tolerance, TrimmedCurve, V3};
use petgraph::graph::{NodeIndex, UnGraph};
use smallvec::SmallVec;
use std::f64::consts::TAU;

/// Where along an edge it is tried against a surface. The middle comes first because it rules out
/// the most: many surfaces pass through the vertices.
const PROBES: [f64; 5] = [0.5, 0.0, 1.0, 0.23, 0.79];

/// An edge seldom lies on more.
pub type Surfaces = SmallVec<[SurfaceId; 4]>;

#[derive(Clone, Debug)]
pub struct Edge {
    pub trimmed: TrimmedCurve,
    /// The vertices at the start and at the end of the curve.
    pub ends: [VertexId; 2],
    /// All the candidates that it lies on.
    pub surfaces: Surfaces,
    /// Those of which it is a seam or a silhouette.
    pub seam_of: Surfaces,
}

/// A vertex on a curve.
#[derive(Clone, Copy)]
struct Stop {
    parameter: f64,
    vertex: VertexId,
}

/// The stretches of a track between the vertices on it. So far they list only the surfaces of the
/// track's own carriers.
pub(super) fn cut_track(
    shared: &SharedTrack,
    vertices: &[V3],
    vertex_index: &BoxIndex<3>,
) -> Vec<Edge> {
    let mut stops = stops_on(shared, vertices, vertex_index);
    if !stops.is_empty() && shared.is_closed() {
        close_round(&mut stops, shared.trimmed());
    }

    let seam_of: Surfaces = shared
        .surface_pairs
        .iter()
        .filter(|[first, second]| first == second)
        .map(|&[surface, _]| surface)
        .collect();

    let mut surfaces: Surfaces = shared.surface_pairs.iter().flatten().copied().collect();
    surfaces.sort_unstable();
    surfaces.dedup();

    let mut edges = Vec::with_capacity(stops.len().saturating_sub(1));
    for (from, to) in stops.iter().zip(stops.iter().skip(1)) {
        if from.vertex != to.vertex && from.parameter < to.parameter {
            edges.push(Edge {
                trimmed: shared.trimmed().part(from.parameter, to.parameter),
                ends: [from.vertex, to.vertex],
                surfaces: surfaces.clone(),
                seam_of: seam_of.clone(),
            });
        }
    }
    edges
}

/// The vertices on a track, in order along it.
fn stops_on(shared: &SharedTrack, vertices: &[V3], vertex_index: &BoxIndex<3>) -> Vec<Stop> {
    let trimmed = shared.trimmed();
    let reach = shared.track.tolerance.cut_reach();

    // The box round a line or a conic holds many vertices that are quickly ruled out.
    let may_be_on = |&vertex: &usize| !shared.track.is_plainly_beyond(vertices[vertex], reach);
    let near = if shared.is_spline() {
        let mut near = shared.neighbours(vertex_index, Some);
        near.retain(may_be_on);
        near
    } else {
        shared.neighbours(vertex_index, |vertex| Some(vertex).filter(may_be_on))
    };

    let mut stops = Vec::new();
    for vertex in near {
        let parameter = trimmed.locate(vertices[vertex]);
        if (trimmed.curve.point(parameter) - vertices[vertex]).norm() < reach {
            stops.push(Stop {
                parameter,
                vertex: VertexId::new(vertex),
            });
        }
    }
    stops.sort_by(|a, b| a.parameter.total_cmp(&b.parameter));
    stops
}

/// Repeats one stop of a closed curve, so that an edge leads from its last vertex to its first.
fn close_round(stops: &mut Vec<Stop>, trimmed: &TrimmedCurve) {
    let first = stops[0];
    let last = stops[stops.len() - 1];

    // A conic can go on for another turn. A spline cannot, but it has a vertex where it starts,
    // which was located at one of its two ends and is missing at the other.
    if matches!(trimmed.curve, Curve::Conic { .. }) {
        let parameter = first.parameter + TAU;
        stops.push(Stop { parameter, ..first });
    } else if first.parameter - trimmed.from < trimmed.to - last.parameter {
        let parameter = trimmed.to;
        stops.push(Stop { parameter, ..first });
    } else {
        let parameter = trimmed.from;
        stops.insert(0, Stop { parameter, ..last });
    }
}

/// Where tracks overlap, they give the same edge. The first stays, with the surfaces of all.
pub(super) fn without_repeats(edges_by_track: Vec<Vec<Edge>>, tolerance: Tolerance) -> Vec<Edge> {
    let count = edges_by_track.iter().map(Vec::len).sum();
    let mut kept: Vec<Edge> = Vec::with_capacity(count);
    let mut kept_between: QuickMap<[VertexId; 2], SmallVec<[usize; 2]>> = QuickMap::default();
    kept_between.reserve(count);

    for edge in edges_by_track.into_iter().flatten() {
        let [start, end] = edge.ends;
        let rivals = kept_between
            .entry([start.min(end), start.max(end)])
            .or_default();
        let is_same = |place: &usize| {
            kept[*place].trimmed.distance(edge.trimmed.along(0.5)) < tolerance.same_edge()
        };

        if let Some(place) = rivals.iter().copied().find(is_same) {
            kept[place].surfaces.extend(edge.surfaces);
            kept[place].seam_of.extend(edge.seam_of);
        } else {
            rivals.push(kept.len());
            kept.push(edge);
        }
    }
    kept
}

/// Gives each edge all the candidates that it lies on, in order, even if they did not give its
/// curve. It is quickest for edges that follow each other.
pub(super) fn find_surfaces(
    edges: &mut [Edge],
    candidates: &[Candidate],
    candidate_index: &BoxIndex<3>,
    tolerance: Tolerance,
) {
    let area = Box3::of(edges.iter().map(|edge| edge.trimmed.along(0.5)));
    let reach = area.diagonal() / 2.0 + tolerance.on_spline();

    // The distance from a swept surface is only that from some part of it.
    let mut near: SmallVec<[SurfaceId; 32]> = SmallVec::new();
    candidate_index.for_each(&area, |place| {
        let surface = &candidates[place].surface;
        if surface.guide().is_some() || surface.distance(area.centre()).abs() < reach {
            near.push(SurfaceId::new(place));
        }
    });
    near.sort_unstable();

    for edge in edges {
        edge.surfaces = surfaces_under(edge, &near, candidates, tolerance);
    }
}

/// Those of the `near` candidates that an edge lies on.
fn surfaces_under(
    edge: &Edge,
    near: &[SurfaceId],
    candidates: &[Candidate],
    tolerance: Tolerance,
) -> Surfaces {
    let points = PROBES.map(|share| edge.trimmed.along(share));
    let holds_edge = |id: &SurfaceId| {
        // The edge's own surfaces are tried too, though leniently: a carrier can run on to a sheet
        // that is not the surface's, such as that beyond a cone's apex.
        let reach = if edge.surfaces.contains(id) {
            tolerance.on_spline()
        } else {
            tolerance.merge
        };
        let surface = &candidates[id.index()].surface;
        points.iter().all(|&point| {
            surface.distance(point).abs() < reach && surface.covers(point, tolerance.same_edge())
        })
    };

    let [middle, ..] = points;
    let reaches_edge = |id: &SurfaceId| candidates[id.index()].extent.contains(middle);
    near.iter()
        .copied()
        .filter(reaches_edge)
        .filter(holds_edge)
        .collect()
}

/// An edge with a free end bounds nothing, and taking it away may free the end of another. An
/// end is not free if it `may_go_on`.
pub(super) fn without_free_ends(
    edges: Vec<Edge>,
    vertex_count: usize,
    may_go_on: impl Fn(usize) -> bool,
) -> Vec<Edge> {
    let mut graph: UnGraph<(), Edge> = UnGraph::with_capacity(vertex_count, edges.len());
    for _ in 0..vertex_count {
        graph.add_node(());
    }
    for edge in edges {
        let [start, end] = edge.ends.map(|end| NodeIndex::new(end.index()));
        graph.add_edge(start, end, edge);
    }

    let mut pending: Vec<NodeIndex> = graph.node_indices().collect();
    while let Some(vertex) = pending.pop() {
        let mut around = graph.neighbors(vertex).detach();
        if let Some((only_edge, other_end)) = around.next(&graph)
            && around.next(&graph).is_none()
            && !may_go_on(vertex.index())
        {
            graph.remove_edge(only_edge);
            pending.push(other_end);
        }
    }

    let (_, remaining) = graph.into_nodes_edges();
    remaining.into_iter().map(|edge| edge.weight).collect()
}
