//! The chords that stand in for the edges.
//!
//! The faces on both sides of an edge share its chords, so no gap can open between them.

use crate::geometry::{Curve, TrimmedCurve, V3};
use crate::kernel::solid::{Edge, Solid};
use std::collections::HashMap;
use truck_topology::EdgeID;

/// The share of the tolerance that a chord may sag. The rest is left for a face that bends across
/// the edge too.
const CHORD_SHARE: f64 = 0.5;

/// The most that a spline turns within one chord, in radians. Raised, a bend can hide between the
/// probes.
const SPLINE_TURN: f64 = 0.3;

/// Where a spline is compared with its chord, as shares of the way along.
const SPLINE_PROBES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// Points closer than this share of the part's size may round to one: it is a few steps of single
/// precision.
const SINGLE_PRECISION: f64 = 3e-7;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Chord {
    /// Its edge's place in [`Chords::edges`].
    pub edge: usize,
    /// Counted from the edge's start.
    pub nth: usize,
}

/// An edge that is cut into chords.
pub struct CutEdge {
    pub trimmed: TrimmedCurve,
    /// Its vertices, which may lie a little off the curve.
    ends: [V3; 2],
    /// The rising parameters at which it is cut, ends included.
    pub stations: Vec<f64>,
}

/// The chords of a whole solid.
pub struct Chords {
    pub edges: Vec<CutEdge>,
    places: HashMap<EdgeID<TrimmedCurve>, usize>,
}

impl Chords {
    pub fn of(solid: &Solid, tolerance: f64) -> Self {
        let mut edges = Vec::new();
        let mut places = HashMap::new();
        let mut vanishing = Vec::new();
        for joint in solid.joints() {
            if vanishes(&joint.edge, solid) {
                vanishing.push(ends(&joint.edge));
            } else {
                places.insert(joint.edge.id(), edges.len());
                edges.push(CutEdge::new(&joint.edge, tolerance * CHORD_SHARE));
            }
        }

        collapse(vanishing, &mut edges);
        Self { edges, places }
    }

    /// The edge's place in [`Chords::edges`], unless it is so short that it was collapsed.
    pub fn place_of(&self, edge: &Edge) -> Option<usize> {
        self.places.get(&edge.id()).copied()
    }

    pub fn count(&self) -> usize {
        self.edges.iter().map(CutEdge::chord_count).sum()
    }

    pub fn start_of(&self, chord: Chord) -> V3 {
        self.edges[chord.edge].point(chord.nth)
    }

    /// Halves each of the chords once, however often it is listed.
    pub fn halve(&mut self, mut chords: Vec<Chord>) {
        chords.sort();
        chords.dedup();

        for of_one_edge in chords.chunk_by(|a, b| a.edge == b.edge) {
            let stations = &mut self.edges[of_one_edge[0].edge].stations;

            // The new stations go at the end at first, so that the chords keep their numbers.
            for chord in of_one_edge {
                stations.push(stations[chord.nth].midpoint(stations[chord.nth + 1]));
            }
            stations.sort_by(f64::total_cmp);
        }
    }
}

impl CutEdge {
    fn new(edge: &Edge, sag: f64) -> Self {
        let trimmed = edge.curve();
        let mut stations = match trimmed.curve {
            Curve::Spline(_) => spline_stations(&trimmed, sag),
            _ => trimmed.chords(sag).into_vec(),
        };

        // A lone chord could coincide with another edge between the same vertices.
        if stations.len() == 2 && !trimmed.is_straight() {
            stations.insert(1, trimmed.parameter(0.5));
        }
        Self {
            trimmed,
            ends: ends(edge),
            stations,
        }
    }

    pub fn chord_count(&self) -> usize {
        self.stations.len() - 1
    }

    /// The point at a station. At the ends it is the vertex, which other edges share.
    pub fn point(&self, station: usize) -> V3 {
        let [start, end] = self.ends;
        if station == 0 {
            start
        } else if station == self.chord_count() {
            end
        } else {
            self.trimmed.curve.point(self.stations[station])
        }
    }
}

fn ends(edge: &Edge) -> [V3; 2] {
    [edge.front().point(), edge.back().point()]
}

/// Whether an edge is so short that its ends could round to one point.
fn vanishes(edge: &Edge, solid: &Solid) -> bool {
    let [start, end] = ends(edge);
    (start - end).norm() < SINGLE_PRECISION * solid.bounds.diagonal()
        && edge.curve().length() < solid.tolerance.same_vertex()
}

/// Moves the end of each vanishing edge onto its start, in all edges that meet there.
fn collapse(mut vanishing: Vec<[V3; 2]>, edges: &mut [CutEdge]) {
    while let Some([kept, gone]) = vanishing.pop() {
        let lasting = edges.iter_mut().map(|edge| &mut edge.ends);
        for end in lasting.chain(&mut vanishing).flatten() {
            if *end == gone {
                *end = kept;
            }
        }
    }
}

/// A spline is cut by bisection. Its own knots are far closer than a mesh needs, and may fall a
/// hair from its ends.
fn spline_stations(trimmed: &TrimmedCurve, sag: f64) -> Vec<f64> {
    let mut stations = vec![trimmed.from];
    bisect(trimmed, sag, &mut stations);
    stations
}

/// Adds the stations of a curve, less the first.
fn bisect(trimmed: &TrimmedCurve, sag: f64, stations: &mut Vec<f64>) {
    if trimmed.length() < sag || follows_its_chord(trimmed, sag) {
        stations.push(trimmed.to);
        return;
    }

    let middle = trimmed.parameter(0.5);
    bisect(&trimmed.part(trimmed.from, middle), sag, stations);
    bisect(&trimmed.part(middle, trimmed.to), sag, stations);
}

/// Whether a curve stays close to its chord, in both place and direction.
fn follows_its_chord(trimmed: &TrimmedCurve, sag: f64) -> bool {
    let start = trimmed.along(0.0);
    let chord = trimmed.along(1.0) - start;

    let offset = |share: f64| (trimmed.along(share) - start - chord * share).norm();
    let turn = |share: f64| {
        trimmed
            .curve
            .tangent(trimmed.parameter(share))
            .angle(&chord)
    };
    SPLINE_PROBES
        .into_iter()
        .all(|share| offset(share) < sag && turn(share) < SPLINE_TURN / 2.0)
}
