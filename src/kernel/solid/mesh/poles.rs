//! The corners of a face that lie at a pole of its surface, such as the apex of a cone.
//!
//! A pole is a whole line of the chart, which no triangulation would close. So the corner at a pole
//! is cut off, and covered by a fan of its own.

use super::chords::Chord;
use super::corner::Corner;
use super::patch::Patch;
use super::triangles::Triangle;

/// How much of the way from its pole to the nearest other corner a fan may reach. At the whole
/// way, its rim would run through that corner.
const FAN_REACH: f64 = 0.9;

/// A fan's rim has this many sides for each that the gauge demands. That makes them about as long
/// as the sides of the grid's cells.
const RIM_DENSITY: f64 = 1.4;

/// A corner with the ones before and after it.
struct Neighbourhood<'a> {
    before: &'a Corner,
    corner: &'a Corner,
    after: &'a Corner,
}

impl Neighbourhood<'_> {
    fn touches(&self, pole: &Corner) -> bool {
        [self.before, self.corner, self.after]
            .iter()
            .any(|corner| corner.point == pole.point)
    }
}

fn neighbourhoods(rings: &[Vec<Corner>]) -> impl Iterator<Item = Neighbourhood<'_>> {
    rings.iter().flat_map(|ring| {
        (0..ring.len()).map(|i| Neighbourhood {
            before: &ring[(i + ring.len() - 1) % ring.len()],
            corner: &ring[i],
            after: &ring[(i + 1) % ring.len()],
        })
    })
}

fn is_pole(patch: &Patch, corner: &Corner) -> bool {
    patch
        .chart
        .surface
        .is_pole(corner.point, patch.chart.tolerance)
}

/// How far a corner is from a pole, along `v`.
fn height_over(pole: &Corner, corner: &Corner) -> f64 {
    (corner.uv.v - pole.uv.v).abs()
}

/// The height of the nearest corner that is not on the pole's fan: infinite if there is none.
fn room_at(pole: &Corner, rings: &[Vec<Corner>]) -> f64 {
    neighbourhoods(rings)
        .filter(|other| !other.touches(pole))
        .map(|other| height_over(pole, other.corner))
        .fold(f64::INFINITY, f64::min)
}

/// The chords at poles that must be halved, for each fan to stop short of all other corners.
pub fn too_long_chords(patch: &Patch, rings: &[Vec<Corner>]) -> Vec<Chord> {
    let mut too_long = Vec::new();
    for Neighbourhood {
        before,
        corner: pole,
        after,
    } in neighbourhoods(rings)
    {
        if !is_pole(patch, pole) {
            continue;
        }

        let room = room_at(pole, rings);
        let is_too_far = |end: &Corner| {
            room.is_infinite() || height_over(pole, end) > FAN_REACH * room || is_pole(patch, end)
        };
        if is_too_far(before) {
            too_long.push(before.chords[0]);
        }
        if is_too_far(after) {
            too_long.push(pole.chords[0]);
        }
    }
    too_long
}

/// The ring with the rim of a fan in place of each pole. The fans' triangles are added to `fans`.
pub fn cut_off(patch: &Patch, ring: &[Corner], fans: &mut Vec<Triangle>) -> Vec<Corner> {
    let mut kept = Vec::new();
    for (i, corner) in ring.iter().enumerate() {
        if is_pole(patch, corner) {
            continue;
        }
        let next = &ring[(i + 1) % ring.len()];
        if !is_pole(patch, next) {
            kept.push(*corner);
            continue;
        }

        let beyond = &ring[(i + 2) % ring.len()];
        let rim = rim(patch, corner, next, beyond);
        let ends = rim.iter().skip(1).chain([beyond]);
        for (from, to) in rim.iter().zip(ends) {
            fans.push([from.point, next.point, to.point]);
        }
        kept.extend(rim);
    }
    kept
}

/// The corners that lead round a pole from `before` to `after`, less the last.
fn rim(patch: &Patch, before: &Corner, pole: &Corner, after: &Corner) -> Vec<Corner> {
    let length = patch.gauge.length(before.uv, after.uv);
    let count = (length * RIM_DENSITY).ceil().max(1.0) as usize;

    let mut rim = Vec::with_capacity(count);
    for i in 0..count {
        let uv = before.uv.lerp(after.uv, i as f64 / count as f64);

        // The first corner is shared with the neighbouring face, so it must not move.
        let point = if i == 0 {
            before.point
        } else {
            patch.chart.surface.at(uv).point
        };
        rim.push(Corner {
            point,
            uv,
            chords: [before.chords[0], pole.chords[0]],
            // If a rim crosses another side, it is the rim that gives way.
            bulge: f64::INFINITY,
        });
    }
    rim
}
