//! A face's chords as polygons in its chart.
//!
//! A pole is a whole line of the chart, which no triangulation would close. So the corner at a pole is cut off, and
//! covered by a fan of its own.

use super::chords::{Chord, Chords, Patch};
use crate::geometry::{V2, V3};

/// A corner of a polygon, and the side from it to the next.
#[derive(Clone, Copy)]
pub struct Corner {
    pub point: V3,
    pub uv: V2,
    /// What to halve for the side to move: its own chord twice, or the two that a fan spans.
    pub chords: [Chord; 2],
    /// How far the edge is from the side, in cells.
    pub bulge: f64,
}

pub struct Border {
    pub rings: Vec<Vec<Corner>>,
    pub fans: Vec<[V3; 3]>,
}

pub fn sides(ring: &[Corner]) -> impl Iterator<Item = (&Corner, &Corner)> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

impl Border {
    /// Fails with the chords that are too long for this face.
    pub fn of(patch: &Patch, chords: &Chords) -> Result<Self, Vec<Chord>> {
        let mut too_long = Vec::new();
        let mut ring = |steps: &Vec<(usize, bool)>| -> Vec<Corner> {
            steps
                .iter()
                .flat_map(|&step| corners(patch, chords, step, &mut too_long))
                .collect()
        };
        let rings: Vec<Vec<Corner>> = patch.loops.iter().map(&mut ring).collect();
        too_long.extend(too_long_at_poles(patch, &rings));
        if !too_long.is_empty() {
            return Err(too_long);
        }
        let mut fans = Vec::new();
        let rings = rings
            .iter()
            .map(|ring| without_poles(patch, ring, &mut fans))
            .collect();
        Ok(Self { rings, fans })
    }
}

/// The corners along one edge, less the last.
fn corners(
    patch: &Patch,
    chords: &Chords,
    (edge, forward): (usize, bool),
    too_long: &mut Vec<Chord>,
) -> Vec<Corner> {
    let (cut, chart) = (&chords.edges[edge], &patch.chart);
    let followed = chart.follow(&cut.trimmed, forward, &cut.stations);
    let uv = |station: usize| chart.uv_near(cut.point(station), followed[station].1);
    let corner = |nth: usize| {
        let (from, to) = if forward {
            (nth, nth + 1)
        } else {
            (nth + 1, nth)
        };
        let (chord, a, b) = (Chord { edge, nth }, uv(from), uv(to));
        too_long.extend((patch.gauge.length(a, b) > 1.0).then_some(chord));
        let middle = chart.uv_near(
            cut.trimmed
                .curve
                .point((cut.stations[from] + cut.stations[to]) / 2.0),
            a,
        );
        let [side, out] = [b - a, middle - a].map(|way| way.component_div(&patch.gauge.cell));
        Corner {
            point: cut.point(from),
            uv: a,
            chords: [chord; 2],
            bulge: side.perp(&out).abs() / side.norm(),
        }
    };
    let mut found: Vec<Corner> = (0..cut.stations.len() - 1).map(corner).collect();
    if !forward {
        found.reverse();
    }
    found
}

fn is_pole(patch: &Patch, corner: &Corner) -> bool {
    patch
        .chart
        .surface
        .is_pole(corner.point, patch.chart.tolerance)
}

/// Each corner with the ones before and after it.
fn triples(ring: &[Corner]) -> impl Iterator<Item = [&Corner; 3]> {
    (0..ring.len()).map(|i| [ring.len() - 1, 0, 1].map(|step| &ring[(i + step) % ring.len()]))
}

/// A fan must stop short of every corner that is not on one.
fn too_long_at_poles(patch: &Patch, rings: &[Vec<Corner>]) -> Vec<Chord> {
    let all = || rings.iter().flat_map(|ring| triples(ring));
    let mut found = Vec::new();
    for [before, pole, after] in all().filter(|[_, corner, _]| is_pole(patch, corner)) {
        let height = |corner: &Corner| (corner.uv.y - pole.uv.y).abs();
        let others = all().filter(|triple| triple.iter().all(|corner| corner.point != pole.point));
        let room = others
            .map(|[_, corner, _]| height(corner))
            .fold(f64::INFINITY, f64::min);
        for (end, chord) in [(before, before.chords[0]), (after, pole.chords[0])] {
            found.extend(
                (room.is_infinite() || height(end) > 0.9 * room || is_pole(patch, end))
                    .then_some(chord),
            );
        }
    }
    found
}

fn without_poles(patch: &Patch, ring: &[Corner], fans: &mut Vec<[V3; 3]>) -> Vec<Corner> {
    let mut kept = Vec::new();
    for [_, corner, next] in triples(ring).filter(|[_, corner, _]| !is_pole(patch, corner)) {
        if !is_pole(patch, next) {
            kept.push(*corner);
            continue;
        }
        let beyond = sides(ring)
            .find(|(from, _)| std::ptr::eq(*from, next))
            .map_or(corner, |side| side.1);
        let count = (patch.gauge.length(corner.uv, beyond.uv) * 1.4)
            .ceil()
            .max(1.0) as usize;
        let on_rim = |i: usize| {
            let uv = corner.uv.lerp(&beyond.uv, i as f64 / count as f64);
            let point = if i == 0 {
                corner.point
            } else {
                patch.chart.surface.at(uv)[0]
            };
            Corner {
                point,
                uv,
                chords: [corner.chords[0], next.chords[0]],
                bulge: f64::INFINITY,
            }
        };
        let rim: Vec<Corner> = (0..count).map(on_rim).collect();
        let ends = rim.iter().skip(1).chain([beyond]);
        fans.extend(
            rim.iter()
                .zip(ends)
                .map(|(from, to)| [from.point, next.point, to.point]),
        );
        kept.extend(rim);
    }
    kept
}
