//! A face's chords as polygons in its chart.
//!
//! No side of the polygons is too long for the face, and no corner of them is at a pole.

use super::chords::{Chord, Chords};
use super::corner::Corner;
use super::patch::{EdgeUse, Patch};
use super::poles;
use super::triangles::Triangle;
use crate::geometry::Uv;

pub struct Border {
    /// One polygon for each loop, with the face on its left.
    pub rings: Vec<Vec<Corner>>,
    /// The triangles that cover the corners which were cut off at poles.
    pub fans: Vec<Triangle>,
}

impl Border {
    /// Fails with the chords that are too long for this face.
    pub fn of(patch: &Patch, chords: &Chords) -> Result<Self, Vec<Chord>> {
        let mut too_long = Vec::new();
        let mut rings = Vec::new();
        for edge_uses in &patch.loops {
            let mut ring = Vec::new();
            for &used in edge_uses {
                ring.extend(corners_along(patch, chords, used, &mut too_long));
            }
            rings.push(ring);
        }

        too_long.extend(poles::too_long_chords(patch, &rings));
        if !too_long.is_empty() {
            return Err(too_long);
        }

        let mut fans = Vec::new();
        for ring in &mut rings {
            *ring = poles::cut_off(patch, ring, &mut fans);
        }
        Ok(Self { rings, fans })
    }

    /// The chords of all its sides.
    pub fn chords(&self) -> Vec<Chord> {
        self.rings
            .iter()
            .flatten()
            .flat_map(|corner| corner.chords)
            .collect()
    }

    /// The ends of all its sides, in the chart.
    pub fn sides(&self) -> Vec<[Uv; 2]> {
        let mut sides = Vec::new();
        for ring in &self.rings {
            for (i, corner) in ring.iter().enumerate() {
                sides.push([corner.uv, ring[(i + 1) % ring.len()].uv]);
            }
        }
        sides
    }
}

/// The corners along one edge, less the last. Chords that are too long are added to `too_long`.
fn corners_along(
    patch: &Patch,
    chords: &Chords,
    used: EdgeUse,
    too_long: &mut Vec<Chord>,
) -> Vec<Corner> {
    let cut = &chords.edges[used.edge];
    let chart = &patch.chart;

    // Following the curve tells on which turn of the chart each station lies.
    let followed = chart.follow(&cut.trimmed, used.forward, &cut.stations);
    let uv_at = |station: usize| chart.uv_near(cut.point(station), followed[station].uv);

    let mut corners = Vec::with_capacity(cut.chord_count());
    for nth in 0..cut.chord_count() {
        let chord = Chord {
            edge: used.edge,
            nth,
        };
        let [from, to] = if used.forward {
            [nth, nth + 1]
        } else {
            [nth + 1, nth]
        };
        let start = uv_at(from);
        let end = uv_at(to);
        if patch.gauge.is_too_long(start, end) {
            too_long.push(chord);
        }

        let halfway = cut
            .trimmed
            .curve
            .point((cut.stations[from] + cut.stations[to]) / 2.0);
        let side = patch.gauge.in_cells(end - start);
        let to_halfway = patch.gauge.in_cells(chart.uv_near(halfway, start) - start);
        corners.push(Corner {
            point: cut.point(from),
            uv: start,
            chords: [chord; 2],
            bulge: side.perp(&to_halfway).abs() / side.norm(),
        });
    }

    if !used.forward {
        corners.reverse();
    }
    corners
}
