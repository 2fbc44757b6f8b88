//! Finds the candidate edges along the true edges, and the candidate faces that fill the true ones.

use super::loss::{Loss, Stage, place};
use super::surfaces::Matched;
use super::truth::TrueEdge;
use crate::geometry::{Tolerance, TrimmedCurve, V3, segment_fraction};
use crate::kernel::arrangement::{EdgeId, Face, FaceId, SurfaceId, VertexId, Wireframe};
use crate::reconstruct::brep::complex::fans::Fan;
use bitvec::prelude::*;
use index_vec::IndexVec;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A candidate edge runs along a true one if it is on it at these shares.
const SHARES: [f64; 4] = [0.02, 0.98, 0.25, 0.75];

/// It may stray from it by this share of its own length. Raised, a stub beyond the true edge's end
/// counts as part of it.
const STUB_SHARE: f64 = 0.2;

/// A true edge is tested for gaps at one in so many of its points.
const GAP_STEP: usize = 16;

/// An edge as one face walks it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Side {
    surface: SurfaceId,
    edge: EdgeId,
    is_forward: bool,
}

/// The candidate edges that lie along the true ones.
pub struct Borders<'a> {
    matched: &'a Matched<'a>,
    wireframe: &'a Wireframe,
    /// The sides that the true faces must take.
    sides: BTreeSet<Side>,
    /// Where a true edge has no candidate edge on both its surfaces.
    pub gaps: Vec<Loss>,
}

impl<'a> Borders<'a> {
    pub fn new(matched: &'a Matched<'a>, wireframe: &'a Wireframe) -> Self {
        let mut borders = Self {
            matched,
            wireframe,
            sides: BTreeSet::new(),
            gaps: Vec::new(),
        };

        // The file may divide a face or an edge that the engine keeps whole.
        let mut by_surfaces: BTreeMap<[SurfaceId; 2], Vec<&TrueEdge>> = BTreeMap::new();
        for (edge, mut surfaces) in matched.edges() {
            surfaces.sort_unstable();
            by_surfaces.entry(surfaces).or_default().push(edge);
        }
        for (surfaces, edges) in by_surfaces {
            borders.follow(&edges, surfaces);
        }
        borders
    }

    fn follow(&mut self, true_edges: &[&TrueEdge], surfaces: [SurfaceId; 2]) {
        let tolerance = self.matched.pool.views.tolerance;
        let mut near = Vec::new();
        for (id, edge) in self.wireframe.edges.iter_enumerated() {
            if surfaces.iter().all(|one| edge.surfaces.contains(one)) {
                near.extend(Run::of(&edge.trimmed, true_edges, tolerance).map(|run| (id, run)));
            }
        }

        // Where surfaces touch, several edges may run side by side. The nearest is the true one.
        near.sort_by(|(_, a), (_, b)| a.gap.total_cmp(&b.gap));
        let mut found: Vec<&TrimmedCurve> = Vec::new();
        for (id, run) in near {
            let edge = &self.wireframe.edges[id].trimmed;
            let is_rival = |other: &&TrimmedCurve| {
                is_beside(edge, other, tolerance) || is_beside(other, edge, tolerance)
            };
            if !found.iter().any(is_rival) {
                self.add_sides(id, run.is_forward, run.along);
                found.push(edge);
            }
        }

        let is_missed = |&point: &V3| {
            let mut found = found.iter();
            found.all(|edge| edge.distance(point) > tolerance.on_spline())
        };
        for true_edge in true_edges {
            if let Some(point) = true_edge
                .points
                .iter()
                .copied()
                .step_by(GAP_STEP)
                .find(is_missed)
            {
                let what = self.gap_in_words(point, true_edge, surfaces);
                self.gaps.push(Loss::new(Stage::Edge, what));
            }
        }
    }

    fn add_sides(&mut self, edge: EdgeId, is_forward: bool, own: &TrueEdge) {
        let ids = own.faces.map(|face| self.matched.surfaces[face]);
        let point = self.wireframe.edges[edge].trimmed.along(0.5);
        for (index, surface) in ids.into_iter().flatten().enumerate() {
            let normal = self.matched.pool.candidates[surface].surface.normal(point);
            let outward = self.matched.truth.faces[own.faces[index]].outward(point);
            let is_outward = outward.is_some_and(|outward| outward.dot(&normal) > 0.0);
            let is_on_the_left = index == 0;
            self.sides.insert(Side {
                surface,
                edge,
                is_forward: is_forward == (is_on_the_left == is_outward),
            });
        }
    }

    fn gap_in_words(&self, point: V3, edge: &TrueEdge, surfaces: [SurfaceId; 2]) -> String {
        let to_a_vertex = |end: V3| {
            let vertices = self.wireframe.vertices.iter();
            let distances = vertices.map(|vertex| (vertex - end).norm());
            distances.fold(f64::INFINITY, f64::min)
        };
        let [start, end] = edge.ends();
        format!(
            "at {} on {}..{}, whose vertices are off by {:.1e} and {:.1e}, between {} and {}",
            place(point),
            place(start),
            place(end),
            to_a_vertex(start),
            to_a_vertex(end),
            self.matched.name(surfaces[0]),
            self.matched.name(surfaces[1]),
        )
    }

    /// The vertices at which the border of a surface does not go on in exactly one way.
    pub fn breaks(&self) -> Vec<Loss> {
        let mut balance: BTreeMap<(SurfaceId, VertexId), i32> = BTreeMap::new();
        for side in &self.sides {
            let ends = self.wireframe.edges[side.edge].ends;
            let sense = if side.is_forward { 1 } else { -1 };
            *balance.entry((side.surface, ends[0])).or_default() += sense;
            *balance.entry((side.surface, ends[1])).or_default() -= sense;
        }

        let mut losses = Vec::new();
        for ((surface, vertex), _) in balance.into_iter().filter(|&(_, excess)| excess != 0) {
            let at_vertex = self.sides.iter().filter(|side| {
                side.surface == surface && self.wireframe.edges[side.edge].ends.contains(&vertex)
            });
            let edges: Vec<String> = at_vertex.map(|one| self.edge_in_words(one.edge)).collect();
            let what = format!(
                "the border of {} breaks or forks at {}: {}",
                self.matched.name(surface),
                place(self.wireframe.vertices[vertex]),
                edges.join(", "),
            );
            losses.push(Loss::new(Stage::Edge, what));
        }
        losses
    }

    /// The faces inside the borders, flooded from them. One loss is told for each surface.
    pub fn fill(&self, faces: &IndexVec<FaceId, Face>) -> Result<BitVec, Vec<Loss>> {
        let mut face_at = HashMap::new();
        for (id, face) in faces.iter_enumerated() {
            face_at.extend(sides_of(face).map(|side| (side, id)));
        }

        let mut chosen = bitvec![0; faces.len()];
        let mut faults = BTreeMap::new();
        let mut pending: Vec<Side> = self.sides.iter().copied().collect();
        let mut next = 0;
        while let Some(&side) = pending.get(next) {
            next += 1;
            let Some(&face) = face_at.get(&side) else {
                faults.entry(side.surface).or_insert(("no face", side.edge));
                continue;
            };
            if chosen.replace(face.index(), true) {
                continue;
            }
            for own in sides_of(&faces[face]).filter(|own| !self.sides.contains(own)) {
                let across = Side {
                    is_forward: !own.is_forward,
                    ..own
                };
                if self.sides.contains(&across) {
                    faults.entry(own.surface).or_insert(("a leak", own.edge));
                } else {
                    pending.push(across);
                }
            }
        }

        if faults.is_empty() {
            return Ok(chosen);
        }

        let in_words = |(surface, (fault, edge))| {
            let what = format!(
                "{fault} at {} on {}",
                self.edge_in_words(edge),
                self.matched.name(surface)
            );
            Loss::new(Stage::Face, what)
        };
        Err(faults.into_iter().map(in_words).collect())
    }

    /// The edges at which the `chosen` faces may not meet.
    pub fn forbidden(&self, chosen: &BitSlice, fans: &IndexVec<EdgeId, Fan>) -> Vec<Loss> {
        let mut losses = Vec::new();
        for (edge, fan) in fans.iter_enumerated() {
            let wings: Vec<usize> = (0..fan.wings.len())
                .filter(|&wing| chosen[fan.wings[wing].face.index()])
                .collect();
            let why = match wings[..] {
                [] => continue,
                [a, b] if fan.junction(a, b).possible => continue,
                [a, b] => format!("{:?} has ink in {:?}", fan.junction(a, b), fan.inked),
                _ => format!("{} faces meet", wings.len()),
            };
            let what = format!("{why} at {}", self.edge_in_words(edge));
            losses.push(Loss::new(Stage::Pruning, what));
        }
        losses
    }

    fn edge_in_words(&self, id: EdgeId) -> String {
        let edge = &self.wireframe.edges[id];
        let [start, end] = edge.ends.map(|end| place(self.wireframe.vertices[end]));
        let surfaces: Vec<usize> = edge.surfaces.iter().map(|id| id.index()).collect();
        format!("{start}..{end} of {surfaces:?}")
    }
}

fn sides_of(face: &Face) -> impl Iterator<Item = Side> {
    face.steps().map(|(edge, is_forward)| Side {
        surface: face.surface,
        edge,
        is_forward,
    })
}

/// How a candidate edge runs along a true one.
struct Run<'a> {
    along: &'a TrueEdge,
    is_forward: bool,
    /// The farthest that it strays.
    gap: f64,
}

impl<'a> Run<'a> {
    fn of(edge: &TrimmedCurve, true_edges: &[&'a TrueEdge], tolerance: Tolerance) -> Option<Self> {
        let reach = tolerance.on_spline().min(edge.length() * STUB_SHARE);
        let at = |share: f64| {
            let (point, velocity) = edge.curve.at(edge.parameter(share));
            let mut nearest: Option<Self> = None;
            for &along in true_edges {
                for ends in along.points.windows(2) {
                    let foot = ends[0].lerp(&ends[1], segment_fraction(ends[0], ends[1], point));
                    let gap = (foot - point).norm();
                    if gap < nearest.as_ref().map_or(reach, |run| run.gap) {
                        let is_forward = velocity.dot(&(ends[1] - ends[0])) > 0.0;
                        nearest = Some(Self {
                            along,
                            is_forward,
                            gap,
                        });
                    }
                }
            }
            nearest
        };

        let mut run = at(0.5)?;
        for share in SHARES {
            run.gap = run.gap.max(at(share)?.gap);
        }
        Some(run)
    }
}

/// Whether the middle of `edge` is close beside `other`, and not beyond its ends.
fn is_beside(edge: &TrimmedCurve, other: &TrimmedCurve, tolerance: Tolerance) -> bool {
    let middle = edge.along(0.5);
    let foot = other.locate(middle);
    other.from < foot && foot < other.to && other.distance(middle) < tolerance.on_spline()
}
