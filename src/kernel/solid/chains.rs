//! Joins edges that follow each other along one curve between the same two faces.
//!
//! No joined edge closes on itself, passes through a seam or a pole, or turns by much more than
//! half a turn.

use super::merge::MergedFace;
use super::skin::{Skin, SkinEdge};
use crate::geometry::{Curve, Tolerance, TrimmedCurve, V3, parallel};
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

/// Arcs stay within half a turn, so that no reader can take the wrong way round. Lowered to exactly
/// that, two quarters no longer join.
const MAX_TURN: f64 = PI * 1.01;

/// How far beyond a line its continuation is looked for, in sizes of the part. Below one, long
/// edges stay in parts.
const LINE_ROOM: f64 = 2.0;

/// Returns the edges that are left, and renumbers the faces' loops to match.
pub(super) fn joined_edges(
    skin: &Skin,
    faces: &mut [MergedFace],
    tolerance: Tolerance,
) -> Vec<SkinEdge> {
    let mut network = Network::of(skin, faces);
    let is_pinned = pinned_vertices(skin, faces, tolerance);
    for vertex in (0..skin.vertices.len()).filter(|&vertex| !is_pinned[vertex]) {
        network.join_at(vertex, &skin.vertices, tolerance);
    }

    renumber(faces, &network.edges);
    network.edges.into_iter().flatten().collect()
}

/// The edges that bound the faces, numbered as in the skin.
struct Network {
    /// `None` for an edge that is dissolved in a face, or has become part of another.
    edges: Vec<Option<SkinEdge>>,
    at_vertex: Vec<Vec<usize>>,
}

impl Network {
    fn of(skin: &Skin, faces: &[MergedFace]) -> Self {
        let mut edges = vec![None; skin.edges.len()];
        let mut at_vertex = vec![Vec::new(); skin.vertices.len()];
        for step in faces.iter().flat_map(MergedFace::steps) {
            if edges[step.edge].is_some() {
                continue;
            }

            let edge = &skin.edges[step.edge];
            edges[step.edge] = Some(edge.clone());
            for end in edge.ends {
                at_vertex[end].push(step.edge);
            }
        }
        Self { edges, at_vertex }
    }

    /// If just two edges meet at `vertex` and are one curve, the first takes in the second. No
    /// vertex may be given twice.
    fn join_at(&mut self, vertex: usize, vertices: &[V3], tolerance: Tolerance) {
        let [kept, gone] = self.at_vertex[vertex][..] else {
            return;
        };
        let [first, second] = [kept, gone].map(|edge| {
            self.edges[edge]
                .as_ref()
                .expect("an edge that is taken in is replaced at its far vertex")
        });

        let far = second.other_end(vertex);
        let would_close = first.ends.contains(&far);
        if would_close {
            return;
        }
        let Some(trimmed) = extended(first, second, vertex, vertices[far], tolerance) else {
            return;
        };

        let ends = first.ends_replacing(vertex, far);
        self.edges[kept] = Some(SkinEdge { trimmed, ends });
        self.edges[gone] = None;
        for edge in &mut self.at_vertex[far] {
            if *edge == gone {
                *edge = kept;
            }
        }
    }
}

/// An edge may end on a seam or at a pole, but a chart cannot follow it through one.
fn pinned_vertices(skin: &Skin, faces: &[MergedFace], tolerance: Tolerance) -> Vec<bool> {
    let mut is_pinned = vec![false; skin.vertices.len()];
    for face in faces {
        let chart = &face.chart;
        for step in face.steps() {
            let edge = &skin.edges[step.edge];
            for end in edge.ends {
                let point = skin.vertices[end];
                let leaves_seam = || chart.is_on_seam(point) && !chart.is_on_seam(edge.middle());
                is_pinned[end] |= chart.surface.is_pole(point, tolerance) || leaves_seam();
            }
        }
    }
    is_pinned
}

/// Takes the missing edges out of the loops, and closes the gaps in the numbering.
fn renumber(faces: &mut [MergedFace], edges: &[Option<SkinEdge>]) {
    let mut numbers = Vec::with_capacity(edges.len());
    let mut count = 0;
    for edge in edges {
        numbers.push(count);
        count += usize::from(edge.is_some());
    }

    for steps in faces.iter_mut().flat_map(|face| &mut face.loops) {
        steps.retain(|step| edges[step.edge].is_some());
        for step in steps {
            step.edge = numbers[step.edge];
        }
    }
}

/// `first` carried on through `vertex` to `far`, if `second` is more of the same curve.
fn extended(
    first: &SkinEdge,
    second: &SkinEdge,
    vertex: usize,
    far: V3,
    tolerance: Tolerance,
) -> Option<TrimmedCurve> {
    let own = &first.trimmed;
    if let Curve::Spline(spline) = &own.curve
        && let Curve::Spline(other) = &second.trimmed.curve
        && Arc::ptr_eq(spline, other)
    {
        return joined_stretches(own, &second.trimmed, tolerance);
    }

    let room = room_to_extend(own, &second.trimmed.curve, tolerance)?;
    let longer = if first.ends[1] == vertex {
        let ahead = own.part(own.to, own.to + room);
        own.part(own.from, ahead.locate(far))
    } else {
        let behind = own.part(own.from - room, own.from);
        own.part(behind.locate(far), own.to)
    };

    let covers_second = [far, second.middle()]
        .into_iter()
        .all(|point| longer.distance(point) < tolerance.same_vertex());
    let turns_little = longer.is_straight() || longer.to - longer.from < MAX_TURN;
    (covers_second && turns_little).then_some(longer)
}

/// Two stretches of one spline as one, unless they meet where a closed spline starts and ends.
fn joined_stretches(
    first: &TrimmedCurve,
    second: &TrimmedCurve,
    tolerance: Tolerance,
) -> Option<TrimmedCurve> {
    let from = first.from.min(second.from);
    let to = first.to.max(second.to);
    let are_adjacent = to - from < first.length() + second.length() + tolerance.on_spline();
    are_adjacent.then(|| first.part(from, to))
}

/// How far the parameter of a line or a conic can go on, if `other` may be the same curve.
fn room_to_extend(trimmed: &TrimmedCurve, other: &Curve, tolerance: Tolerance) -> Option<f64> {
    match (&trimmed.curve, other) {
        (Curve::Line { direction: own, .. }, Curve::Line { direction, .. }) => {
            parallel(*own, *direction).then_some(tolerance.size * LINE_ROOM)
        }
        (Curve::Conic { centre: own, .. }, Curve::Conic { centre, .. }) => {
            let are_concentric = (own - centre).norm() < tolerance.weld();
            are_concentric.then_some(TAU - (trimmed.to - trimmed.from))
        }
        _ => None,
    }
}
