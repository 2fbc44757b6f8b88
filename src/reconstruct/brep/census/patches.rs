//! Finds the candidate edges along the true edges, and the candidate faces that fill the true ones.

use super::loss::{Loss, Stage, place};
use super::surfaces::Matched;
use super::truth::TrueEdge;
use crate::geometry::{Box3, Tolerance, TrimmedCurve, V3, segment_fraction};
use crate::kernel::arrangement::{EdgeId, Face, FaceId, SurfaceId, Wireframe};
use crate::reconstruct::brep::complex::fans::Fan;
use bitvec::prelude::*;
use index_vec::IndexVec;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A candidate edge runs along a true one if it is on it at these shares.
const SHARES: [f64; 5] = [0.5, 0.02, 0.98, 0.25, 0.75];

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
        for (edge, surfaces) in matched.edges() {
            borders.follow(edge, surfaces);
        }
        borders
    }

    fn follow(&mut self, true_edge: &TrueEdge, surfaces: [SurfaceId; 2]) {
        let tolerance = self.matched.pool.views.tolerance;
        let bounds = Box3::of(true_edge.points.iter().copied()).grown(tolerance.speck());

        let mut found = Vec::new();
        for (id, edge) in self.wireframe.edges.iter_enumerated() {
            let is_on_both = surfaces.iter().all(|one| edge.surfaces.contains(one));
            if is_on_both
                && bounds.contains(edge.trimmed.along(0.5))
                && let Some(is_forward) = way_along(&edge.trimmed, true_edge, tolerance)
            {
                self.add_sides(id, is_forward, true_edge, surfaces);
                found.push(&edge.trimmed);
            }
        }

        let is_missed = |&point: &V3| {
            let mut found = found.iter();
            found.all(|edge| edge.distance(point) > tolerance.on_spline())
        };
        if let Some(point) = true_edge.points.iter().copied().find(is_missed) {
            let what = self.gap_in_words(point, true_edge, surfaces);
            self.gaps.push(Loss::new(Stage::Edge, what));
        }
    }

    fn add_sides(&mut self, edge: EdgeId, is_forward: bool, own: &TrueEdge, ids: [SurfaceId; 2]) {
        let point = self.wireframe.edges[edge].trimmed.along(0.5);
        for (index, surface) in ids.into_iter().enumerate() {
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

/// Whether a candidate edge follows a true one forwards, if it runs along it.
fn way_along(edge: &TrimmedCurve, true_edge: &TrueEdge, tolerance: Tolerance) -> Option<bool> {
    let nearest_chord = |point: V3| {
        let chords = true_edge.points.windows(2).map(|ends| {
            let foot = ends[0].lerp(&ends[1], segment_fraction(ends[0], ends[1], point));
            ((foot - point).norm(), ends[1] - ends[0])
        });
        let (gap, chord) = chords.min_by(|(a, _), (b, _)| a.total_cmp(b))?;
        (gap < tolerance.on_spline()).then_some(chord)
    };

    let mut shares = SHARES.into_iter();
    if !shares.all(|share| nearest_chord(edge.along(share)).is_some()) {
        return None;
    }
    let chord = nearest_chord(edge.along(0.5))?;
    Some(chord.dot(&edge.curve.tangent(edge.parameter(0.5))) > 0.0)
}
