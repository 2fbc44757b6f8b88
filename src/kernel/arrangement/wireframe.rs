//! Vertices and edges: the carriers, cut wherever they meet.
//!
//! Every edge lies on at least one candidate, and meets another edge at each end. A vertex may be
//! left without edges. A spline may cross a curve with no vertex, if no surface has them both.

use super::candidate::{Candidate, Carrier};
use super::edges::{Edge, cut_track, find_surfaces, without_free_ends, without_repeats};
use super::ids::{EdgeId, VertexId};
use super::tracks::{SharedTrack, distinct};
use super::vertices::find_vertices;
use crate::geometry::{Box3, BoxIndex, Tolerance, V3};
use crate::limits::{Deadline, TimedOut};
use index_vec::IndexVec;
use rayon::prelude::*;

/// The surfaces near so many edges in a row are looked up at once. This changes only the speed.
const EDGES_IN_LEG: usize = 8;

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
        let surface_index = BoxIndex::new(surfaces.iter().map(|candidate| candidate.extent));
        let mut tracks = distinct(carriers, tolerance);
        if tracks.last().is_some_and(SharedTrack::is_spline) {
            let place = |track: &mut SharedTrack| track.place_on(surfaces, &surface_index);
            tracks.par_iter_mut().for_each(place);
        }
        let vertices = find_vertices(known, &tracks, tolerance, deadline)?;

        let vertex_index = BoxIndex::new(vertices.iter().map(|&vertex| Box3::at(vertex)));
        let edges_by_track: Vec<Vec<Edge>> = tracks
            .par_iter()
            .map(|track| {
                deadline.check()?;
                Ok(cut_track(track, &vertices, &vertex_index))
            })
            .collect::<Result<_, TimedOut>>()?;
        let mut edges = without_repeats(edges_by_track.into_iter().flatten(), tolerance);

        let follows = |edge: &Edge, next: &Edge| edge.ends[1] == next.ends[0];
        let chains = edges.par_chunk_by_mut(follows);
        chains.try_for_each(|chain| {
            for leg in chain.chunks_mut(EDGES_IN_LEG) {
                find_surfaces(leg, surfaces, &surface_index, tolerance);
            }
            deadline.check()
        })?;
        edges.retain(|edge| !edge.surfaces.is_empty());

        Ok(Self {
            edges: without_free_ends(edges, vertices.len()).into(),
            vertices: vertices.into(),
        })
    }
}
