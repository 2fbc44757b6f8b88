//! What must be known of one face to fill it with triangles.

use super::chords::Chords;
use super::gauge::Gauge;
use crate::geometry::Chart;
use crate::kernel::solid::{Face, Wire};

/// An edge as one of its two faces follows it.
#[derive(Clone, Copy)]
pub struct EdgeUse {
    /// Its place in [`Chords::edges`].
    pub edge: usize,
    pub forward: bool,
}

/// A face that is to be filled.
pub struct Patch {
    pub chart: Chart,
    pub gauge: Gauge,
    /// Each loop has the face on its left in the chart.
    pub loops: Vec<Vec<EdgeUse>>,
    /// Whether the surface's normal points out of the solid.
    pub faces_out: bool,
}

impl Patch {
    pub fn of(face: &Face, chords: &Chords, tolerance: f64) -> Self {
        let region = face.surface();
        let wires = face.absolute_boundaries();
        Self {
            chart: region.chart.clone(),
            gauge: Gauge::new(&region, tolerance),
            loops: wires.iter().map(|wire| edge_uses(wire, chords)).collect(),
            faces_out: face.orientation(),
        }
    }

    /// The edges of all its loops, by their places in [`Chords::edges`].
    pub fn edges(&self) -> impl Iterator<Item = usize> {
        self.loops.iter().flatten().map(|used| used.edge)
    }
}

/// The edges of a wire, less those that were too short to get a chord.
fn edge_uses(wire: &Wire, chords: &Chords) -> Vec<EdgeUse> {
    let mut uses = Vec::new();
    for edge in wire.iter() {
        if let Some(place) = chords.place_of(edge) {
            uses.push(EdgeUse {
                edge: place,
                forward: edge.orientation(),
            });
        }
    }
    uses
}
