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
        let whole = Self::with_free_ends(known, surfaces, carriers, tolerance, deadline)?;
        Ok(whole.without_free_ends(|_| false))
    }

    /// The part inside a box, with edges that lead out of it. Those end anywhere outside.
    pub fn within(
        area: &Box3,
        surfaces: &[Candidate],
        carriers: &[Carrier],
        tolerance: Tolerance,
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        // Where curves touch, their vertex may be this far from where the contact is found.
        let with_margin = area.grown(tolerance.contact());
        let parts_of = |carrier: &Carrier| {
            let parts = carrier.trimmed.parts_within(&with_margin).into_iter();
            parts
                .map(|trimmed| Carrier {
                    trimmed,
                    ..*carrier
                })
                .collect::<Vec<_>>()
        };
        let parts: Vec<Carrier> = carriers.par_iter().flat_map_iter(parts_of).collect();

        let ends = parts
            .iter()
            .flat_map(|part| [0.0, 1.0].map(|share| part.trimmed.along(share)));
        let outside: Vec<V3> = ends.filter(|&end| !area.contains(end)).collect();
        let cut = Self::with_free_ends(&outside, surfaces, &parts, tolerance, deadline)?;
        Ok(cut.without_free_ends(|vertex| !area.contains(vertex)))
    }

    fn without_free_ends(self, may_go_on: impl Fn(V3) -> bool) -> Self {
        let Self { vertices, edges } = self;
        let edges = without_free_ends(edges.raw, vertices.len(), |place| {
            may_go_on(vertices[place])
        });
        Self {
            edges: edges.into(),
            vertices,
        }
    }

    fn with_free_ends(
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
        let mut edges = without_repeats(edges_by_track, tolerance);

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
            edges: edges.into(),
            vertices: vertices.into(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Surface, TrimmedCurve};
    use crate::kernel::arrangement::SurfaceId;

    #[test]
    fn a_part_keeps_the_edges_that_lead_out_and_not_those_that_end_inside() {
        let at = |x: f64, y: f64| V3::new(x, y, 0.0);
        let paper = [Candidate {
            surface: Surface::plane(V3::zeros(), V3::z()),
            extent: Box3::at(V3::zeros()).grown(50.0),
        }];
        let line = |from: V3, to: V3| Carrier {
            trimmed: TrimmedCurve::segment(from, to),
            surfaces: [SurfaceId::new(0); 2],
            sharp: true,
        };

        // One line goes through the box, one ends on it from outside, and one stays inside.
        let carriers = [
            line(at(-40.0, 0.0), at(40.0, 0.0)),
            line(at(1.0, -1.0), at(1.0, 40.0)),
            line(at(-2.0, -2.0), at(-2.0, 2.0)),
        ];
        let area = Box3::at(V3::zeros()).grown(5.0);
        let tolerance = Tolerance::new(100.0, 0.0);
        let deadline = Deadline::never();

        let part = Wireframe::within(&area, &paper, &carriers, tolerance, &deadline).unwrap();
        let length: f64 = part.edges.iter().map(|edge| edge.trimmed.length()).sum();
        assert_eq!(part.edges.len(), 4);
        assert!((length - 3.0 * (5.0 + tolerance.contact())).abs() < 1e-9);

        let whole = Wireframe::of(&paper, &carriers, tolerance, &deadline).unwrap();
        assert!(whole.edges.is_empty());
    }
}
