//! Vertices and edges: the carriers, cut wherever they meet.

use super::{Candidate, Carrier, EdgeId, SurfaceId, VertexId};
use crate::geometry::{
    Box3, BoxIndex, Curve, PointSet, Tolerance, Track, TrimmedCurve, V3, meetings,
};
use crate::limits::{Deadline, TimedOut};
use index_vec::IndexVec;
use petgraph::graph::{NodeIndex, UnGraph};
use rayon::prelude::*;
use std::collections::HashMap;
use std::f64::consts::TAU;

/// Curves that meet at less than this (sine) only touch, and fix their meeting point poorly.
const TOUCHING: f64 = 0.02;

#[derive(Clone, Debug)]
pub struct Edge {
    pub trimmed: TrimmedCurve,
    pub ends: [VertexId; 2],
    /// All the candidates that it lies on.
    pub surfaces: Vec<SurfaceId>,
    /// Those of which it is a seam or a silhouette.
    pub seam_of: Vec<SurfaceId>,
}

#[derive(Clone, Debug, Default)]
pub struct Wireframe {
    pub vertices: IndexVec<VertexId, V3>,
    pub edges: IndexVec<EdgeId, Edge>,
}

impl Wireframe {
    pub fn of(
        surfaces: &[Candidate],
        carriers: &[Carrier],
        tolerance: Tolerance,
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        Self::through(&[], surfaces, carriers, tolerance, deadline)
    }

    /// The carriers are cut at the `known` vertices too.
    pub fn through(
        known: &[V3],
        surfaces: &[Candidate],
        carriers: &[Carrier],
        tolerance: Tolerance,
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        let (carriers, owners): (Vec<Track>, Vec<Vec<[SurfaceId; 2]>>) =
            distinct(carriers, tolerance).into_iter().unzip();
        let vertices = vertices(known, &carriers, tolerance, deadline)?;
        let (places, extents) = (
            BoxIndex::new(vertices.iter().map(|&vertex| Box3::at(vertex))),
            BoxIndex::new(surfaces.iter().map(|candidate| candidate.extent)),
        );
        let cut = |(carrier, pairs): (&Track, &Vec<[SurfaceId; 2]>)| {
            let seam_of: Vec<SurfaceId> = pairs
                .iter()
                .filter(|[a, b]| a == b)
                .map(|pair| pair[0])
                .collect();
            let stretches = cut(carrier, &vertices, &places).into_iter();
            deadline.check().map(|()| {
                stretches
                    .map(|(trimmed, ends)| Edge {
                        trimmed,
                        ends,
                        surfaces: pairs.concat(),
                        seam_of: seam_of.clone(),
                    })
                    .collect::<Vec<_>>()
            })
        };
        let edges = carriers
            .par_iter()
            .zip(&owners)
            .map(cut)
            .collect::<Result<Vec<_>, _>>()?
            .concat();
        let mut edges = without_repeats(edges, tolerance);
        edges.par_iter_mut().try_for_each(|edge| {
            let points = [0.5, 0.0, 1.0, 0.23, 0.79].map(|share| edge.trimmed.along(share));
            // A carrier can run on to a sheet that is not the surface's: past a cone's apex, say.
            let reach = |id: &SurfaceId| {
                if edge.surfaces.contains(id) {
                    tolerance.on_spline()
                } else {
                    tolerance.merge
                }
            };
            let holds = |id: &SurfaceId| {
                points
                    .iter()
                    .all(|&point| surfaces[id.index()].surface.distance(point).abs() < reach(id))
            };
            edge.surfaces = extents
                .near(points[0], 0.0)
                .into_iter()
                .map(SurfaceId::new)
                .filter(holds)
                .collect();
            deadline.check()
        })?;
        edges.retain(|edge| !edge.surfaces.is_empty());
        Ok(Self {
            edges: without_loose_ends(edges, vertices.len()),
            vertices: vertices.into(),
        })
    }
}

/// Each carrier once, with all its surfaces. Lines come first and splines last, so that the simplest
/// form of a curve stands for it.
fn distinct(carriers: &[Carrier], tolerance: Tolerance) -> Vec<(Track<'_>, Vec<[SurfaceId; 2]>)> {
    let mut carriers: Vec<_> = carriers.iter().collect();
    carriers.sort_by_key(|carrier| complexity(&carrier.trimmed));
    let (mut points, mut seen, mut kept) =
        (PointSet::new(tolerance.merge), HashMap::new(), Vec::new());
    for carrier in carriers {
        let mut key =
            [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| points.insert(carrier.trimmed.along(share)));
        key.sort_unstable();
        let place = *seen.entry(key).or_insert(kept.len());
        if place == kept.len() {
            kept.push((Track::new(&carrier.trimmed, tolerance), Vec::new()));
        }
        kept[place].1.push(carrier.surfaces);
    }
    kept
}

fn complexity(trimmed: &TrimmedCurve) -> u8 {
    match trimmed.curve {
        Curve::Line { .. } => 0,
        Curve::Conic { .. } => 1 + u8::from(trimmed.curve.radius().is_none()),
        Curve::Spline(_) => 3,
    }
}

/// What the boxes of `index` that are near a carrier stand for: each once, in order.
fn near(carrier: &Track, index: &BoxIndex<3>, owner: impl Fn(usize) -> usize) -> Vec<usize> {
    let mut found = Vec::new();
    carrier
        .sleeve()
        .iter()
        .for_each(|bounds| index.for_each(bounds, |i| found.push(owner(i))));
    found.sort_unstable();
    found.dedup();
    found
}

fn vertices(
    known: &[V3],
    carriers: &[Track],
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<Vec<V3>, TimedOut> {
    let sleeves = carriers
        .par_iter()
        .enumerate()
        .flat_map_iter(|(i, track)| track.sleeve().iter().map(move |&b| (i, b)));
    let (owners, boxes): (Vec<usize>, Vec<Box3>) = sleeves.unzip();
    let index = BoxIndex::new(boxes);
    let of_one = |i: usize| {
        deadline.check()?;
        let earlier = near(&carriers[i], &index, |found| owners[found])
            .into_iter()
            .take_while(|&other| other < i);
        Ok(earlier
            .flat_map(|other| {
                meetings(&carriers[other], &carriers[i])
                    .into_iter()
                    .map(move |meeting| (meeting, other, i))
            })
            .collect::<Vec<_>>())
    };
    let found: Vec<Vec<_>> = (0..carriers.len())
        .into_par_iter()
        .map(of_one)
        .collect::<Result<_, _>>()?;
    let (mut crossings, touches): (Vec<_>, Vec<_>) = found
        .into_iter()
        .flatten()
        .partition(|(meeting, ..)| meeting.steepness > TOUCHING);
    // Where several points fall together, the one that most curves agree on stands for them.
    let mut exact = PointSet::new(tolerance.merge / 10.0);
    let mut votes = vec![0; crossings.len()];
    crossings.sort_by_key(|(meeting, _, later)| {
        (
            complexity(carriers[*later].trimmed) == 3,
            meeting.steepness < 0.5,
        )
    });
    crossings
        .iter()
        .for_each(|(meeting, ..)| votes[exact.insert(meeting.point)] += 1);
    let mut ranked: Vec<(V3, usize)> = exact.into_points().into_iter().zip(votes).collect();
    ranked.sort_by_key(|&(_, votes)| std::cmp::Reverse(votes));
    let mut points = PointSet::new(tolerance.same_vertex());
    ranked
        .into_iter()
        .for_each(|(point, _)| _ = points.insert(point));
    known.iter().for_each(|&point| _ = points.insert(point));
    let firm = BoxIndex::new(points.points().iter().map(|&point| Box3::at(point)));
    let firm_count = points.points().len();
    for (meeting, a, b) in touches {
        deadline.check()?;
        let serves = |i: usize| {
            let point = points.points()[i];
            (point - meeting.point).norm() < tolerance.contact()
                && [a, b].iter().all(|&carrier| {
                    carriers[carrier].trimmed.distance(point) < tolerance.same_vertex()
                })
        };
        if !firm
            .near(meeting.point, tolerance.contact())
            .into_iter()
            .chain(firm_count..points.points().len())
            .any(serves)
        {
            points.insert(meeting.point);
        }
    }
    // A spline that closes on itself has to be cut where it starts.
    let closed = carriers
        .iter()
        .map(|track| track.trimmed)
        .filter(|trimmed| {
            complexity(trimmed) == 3
                && (trimmed.along(0.0) - trimmed.along(1.0)).norm() < tolerance.merge
        });
    closed.for_each(|trimmed| _ = points.insert(trimmed.along(0.0)));
    Ok(points.into_points())
}

/// The stretches of a carrier between the vertices on it.
fn cut(track: &Track, vertices: &[V3], places: &BoxIndex<3>) -> Vec<(TrimmedCurve, [VertexId; 2])> {
    let (carrier, tolerance) = (track.trimmed, track.tolerance);
    let located = near(track, places, |vertex| vertex)
        .into_iter()
        .map(|i| (carrier.locate(vertices[i]), i));
    let mut stops: Vec<(f64, usize)> = located
        .filter(|&(t, i)| {
            (carrier.curve.point(t) - vertices[i]).norm()
                < tolerance.same_vertex() + tolerance.merge
        })
        .collect();
    stops.sort_by(|a, b| a.0.total_cmp(&b.0));
    if let (Some(&first), Some(&last)) = (stops.first(), stops.last()) {
        let closed = (carrier.along(0.0) - carrier.along(1.0)).norm() < tolerance.merge;
        match carrier.curve {
            Curve::Conic { .. } if closed => stops.push((first.0 + TAU, first.1)),
            _ if closed && first.0 - carrier.from < carrier.to - last.0 => {
                stops.push((carrier.to, first.1))
            }
            _ if closed => stops.insert(0, (carrier.from, last.1)),
            _ => {}
        }
    }
    let proper = stops
        .windows(2)
        .filter(|pair| pair[0].1 != pair[1].1 && pair[0].0 < pair[1].0);
    proper
        .map(|pair| {
            (
                carrier.part(pair[0].0, pair[1].0),
                [pair[0].1, pair[1].1].map(VertexId::new),
            )
        })
        .collect()
}

fn without_repeats(edges: Vec<Edge>, tolerance: Tolerance) -> Vec<Edge> {
    let (mut between, mut kept) = (
        HashMap::<[VertexId; 2], Vec<usize>>::new(),
        Vec::<Edge>::new(),
    );
    for edge in edges {
        let alike = between
            .entry([
                edge.ends[0].min(edge.ends[1]),
                edge.ends[0].max(edge.ends[1]),
            ])
            .or_default();
        match alike.iter().find(|&&i| {
            kept[i].trimmed.distance(edge.trimmed.along(0.5)) < tolerance.same_vertex() * 2.0
        }) {
            Some(&i) => {
                kept[i].surfaces.extend(edge.surfaces);
                kept[i].seam_of.extend(edge.seam_of);
            }
            None => {
                alike.push(kept.len());
                kept.push(edge);
            }
        }
    }
    kept
}

/// An edge with a free end bounds nothing.
fn without_loose_ends(edges: Vec<Edge>, vertex_count: usize) -> IndexVec<EdgeId, Edge> {
    let mut graph: UnGraph<(), Edge> = UnGraph::with_capacity(vertex_count, edges.len());
    (0..vertex_count).for_each(|_| _ = graph.add_node(()));
    edges.into_iter().for_each(|edge| {
        _ = graph.add_edge(
            NodeIndex::new(edge.ends[0].index()),
            NodeIndex::new(edge.ends[1].index()),
            edge,
        )
    });
    let mut pending: Vec<NodeIndex> = graph.node_indices().collect();
    while let Some(vertex) = pending.pop() {
        let mut around = graph.neighbors(vertex).detach();
        if let (Some((edge, other)), None) = (around.next(&graph), around.next(&graph)) {
            graph.remove_edge(edge);
            pending.push(other);
        }
    }
    graph
        .into_nodes_edges()
        .1
        .into_iter()
        .map(|edge| edge.weight)
        .collect()
}
