//! The chords that stand in for the edges, shared by the faces on both sides.

use super::gauge::Gauge;
use crate::geometry::{Chart, Curve, TrimmedCurve, V3};
use crate::kernel::solid::{Edge, Face, Solid};
use std::collections::HashMap;

/// The share of the tolerance that a chord may sag. It leaves room for a face that bends across the edge too.
const CHORD_SHARE: f64 = 0.5;

/// The most that a spline turns (radians) within one chord, so that no bend hides between its probes.
const SPLINE_TURN: f64 = 0.3;

/// A few steps of single precision, as a share of the part's size.
const SPECK: f64 = 3e-7;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Chord {
    pub edge: usize,
    /// Counted from the edge's start.
    pub nth: usize,
}

pub struct CutEdge {
    pub trimmed: TrimmedCurve,
    /// Its vertices, which may lie a little off the curve.
    ends: [V3; 2],
    /// Rising parameters, ends included.
    pub stations: Vec<f64>,
}

/// A face that is to be filled.
pub struct Patch {
    pub chart: Chart,
    pub gauge: Gauge,
    /// Edges, each followed forwards or backwards, with the face on their left in the chart.
    pub loops: Vec<Vec<(usize, bool)>>,
    pub faces_out: bool,
}

pub struct Chords {
    pub edges: Vec<CutEdge>,
}

impl Chords {
    pub fn of(solid: &Solid, tolerance: f64) -> (Self, Vec<Patch>) {
        let (specks, edges): (Vec<Edge>, Vec<Edge>) = solid
            .joints()
            .into_iter()
            .map(|joint| joint.edge)
            .partition(|edge| is_speck(edge, solid));
        let numbers: HashMap<_, usize> = edges
            .iter()
            .enumerate()
            .map(|(i, edge)| (edge.id(), i))
            .collect();
        let step = |edge: &Edge| Some((*numbers.get(&edge.id())?, edge.orientation()));
        let patch = |face: &Face| Patch {
            chart: face.surface().chart,
            gauge: Gauge::new(&face.surface(), tolerance),
            loops: face
                .absolute_boundaries()
                .iter()
                .map(|wire| wire.iter().filter_map(step).collect())
                .collect(),
            faces_out: face.orientation(),
        };
        let mut edges: Vec<CutEdge> = edges
            .iter()
            .map(|edge| CutEdge::new(edge, tolerance * CHORD_SHARE))
            .collect();
        let mut specks: Vec<[V3; 2]> = specks.iter().map(ends).collect();
        while let Some([kept, gone]) = specks.pop() {
            let all_ends = edges
                .iter_mut()
                .map(|edge| &mut edge.ends)
                .chain(&mut specks)
                .flatten();
            all_ends
                .filter(|end| **end == gone)
                .for_each(|end| *end = kept);
        }
        (Self { edges }, solid.faces().map(patch).collect())
    }

    pub fn count(&self) -> usize {
        self.edges.iter().map(|edge| edge.stations.len() - 1).sum()
    }

    pub fn start_of(&self, chord: Chord) -> V3 {
        self.edges[chord.edge].point(chord.nth)
    }

    pub fn halve(&mut self, mut chords: Vec<Chord>) {
        chords.sort();
        chords.dedup();
        for run in chords.chunk_by(|a, b| a.edge == b.edge) {
            let stations = &mut self.edges[run[0].edge].stations;
            let middles: Vec<f64> = run
                .iter()
                .map(|chord| stations[chord.nth].midpoint(stations[chord.nth + 1]))
                .collect();
            stations.extend(middles);
            stations.sort_by(f64::total_cmp);
        }
    }
}

fn ends(edge: &Edge) -> [V3; 2] {
    [edge.front().point(), edge.back().point()]
}

/// An edge so short that its ends could round to one point.
fn is_speck(edge: &Edge, solid: &Solid) -> bool {
    (edge.front().point() - edge.back().point()).norm() < SPECK * solid.bounds.diagonal()
        && edge.curve().length() < solid.tolerance.same_vertex()
}

impl CutEdge {
    fn new(edge: &Edge, sag: f64) -> Self {
        let trimmed = edge.curve();
        let mut stations = vec![trimmed.from];
        match trimmed.curve {
            Curve::Spline(_) => bisect(&trimmed, sag, &mut stations),
            _ => stations = trimmed.chords(sag),
        }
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

    pub fn point(&self, station: usize) -> V3 {
        match station {
            0 => self.ends[0],
            last if last == self.stations.len() - 1 => self.ends[1],
            inner => self.trimmed.curve.point(self.stations[inner]),
        }
    }
}

/// A spline's own knots are far closer than a mesh needs, and may fall a hair from its ends.
fn bisect(trimmed: &TrimmedCurve, sag: f64, stations: &mut Vec<f64>) {
    let (start, chord) = (trimmed.along(0.0), trimmed.along(1.0) - trimmed.along(0.0));
    let follows = |share: f64| {
        (trimmed.along(share) - start - chord * share).norm() < sag
            && trimmed
                .curve
                .tangent(trimmed.parameter(share))
                .angle(&chord)
                < SPLINE_TURN / 2.0
    };
    if trimmed.length() < sag || [0.0, 0.25, 0.5, 0.75, 1.0].into_iter().all(follows) {
        return stations.push(trimmed.to);
    }
    bisect(
        &trimmed.part(trimmed.from, trimmed.parameter(0.5)),
        sag,
        stations,
    );
    bisect(
        &trimmed.part(trimmed.parameter(0.5), trimmed.to),
        sag,
        stations,
    );
}
