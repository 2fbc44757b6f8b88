//! Candidate faces that pass through each other where the drawing has no edge.

use crate::geometry::tolerance::BLUNT;
use crate::geometry::{BoxIndex, Place, Region, Surface, Tolerance, V3, onto_both};
use crate::kernel::arrangement::Face;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::ids::FaceId;
use rayon::prelude::*;

#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub faces: [FaceId; 2],
    /// Unless it is, they come too close to tell, and may both be real.
    pub certain: bool,
}

pub fn among(
    faces: &[(FaceId, &Face)],
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<Vec<Crossing>, TimedOut> {
    let index = BoxIndex::new(faces.iter().map(|(_, face)| face.region.bounds));
    let of_one = |(i, &(id, face)): (usize, &(FaceId, &Face))| {
        deadline.check()?;
        let others = index
            .overlapping(&face.region.bounds)
            .into_iter()
            .filter(|&other| other < i && faces[other].1.surface != face.surface);
        let crossing = |other: usize| {
            Some(Crossing {
                faces: [faces[other].0, id],
                certain: cross(&faces[other].1.region, &face.region, tolerance)?,
            })
        };
        Ok(others.filter_map(crossing).collect::<Vec<_>>())
    };
    Ok(faces
        .par_iter()
        .enumerate()
        .map(of_one)
        .collect::<Result<Vec<_>, _>>()?
        .concat())
}

/// A curve inside both regions ends on their boundaries, so it passes between two of the points where
/// one's boundary meets the other's surface.
fn cross(a: &Region, b: &Region, tolerance: Tolerance) -> Option<bool> {
    const MOST_ENDS: usize = 12;
    let (a, b) = if a.rings.len() <= b.rings.len() {
        (a, b)
    } else {
        (b, a)
    };
    if lies_along(a, b, tolerance) || lies_along(b, a, tolerance) {
        return Some(false);
    }
    let mut ends = passages(a, &b.chart.surface, tolerance)?;
    ends.extend(passages(b, &a.chart.surface, tolerance)?);
    let shared = a.bounds.clipped(&b.bounds).grown(tolerance.on_spline());
    ends.retain(|&end| shared.contains(end));
    let longest = shared.size().imax();
    ends.sort_by(|p, q| p[longest].total_cmp(&q[longest]));
    ends.dedup_by(|p, q| (*p - *q).norm() < tolerance.on_spline());
    let mut verdict = None;
    for (i, p) in ends.iter().enumerate() {
        for q in ends[i + 1..].iter().take(MOST_ENDS) {
            let Some(point) = onto_both(
                &a.chart.surface,
                &b.chart.surface,
                p.lerp(q, 0.4721),
                tolerance,
            ) else {
                continue;
            };
            match (a.place(point), b.place(point)) {
                (Place::Inside, Place::Inside) => return Some(true),
                (Place::Outside, _) | (_, Place::Outside) | (Place::Boundary, Place::Boundary) => {}
                _ => verdict = Some(false),
            }
        }
    }
    verdict
}

/// Whether the middle of `a` is so close to `b` that they could cross unnoticed.
fn lies_along(a: &Region, b: &Region, tolerance: Tolerance) -> bool {
    let point = a.inner_point();
    let (height, normal) = b.chart.surface.distance_and_normal(point);
    height.abs() < tolerance.on_spline()
        && normal.cross(&a.chart.surface.normal(point)).norm() < BLUNT * 2.0
        && b.place(point - normal * height) == Place::Inside
}

/// Where the boundary of `region` meets `surface`, if the region has points on both sides of it.
fn passages(region: &Region, surface: &Surface, tolerance: Tolerance) -> Option<Vec<V3>> {
    const STEPS_ALONG_A_LINE: usize = 12;
    let level = |point: V3| {
        Some(surface.distance(point))
            .filter(|height| height.abs() > tolerance.weld() * 2.0)
            .unwrap_or(0.0)
    };
    let (mut found, mut above, mut below) = (Vec::new(), false, false);
    for (from, to) in region.rings.iter().flat_map(|ring| ring.sides()) {
        let straight = from.slack <= tolerance.weld();
        let (count, mut last) = (
            if straight && !surface.is_plane() {
                STEPS_ALONG_A_LINE
            } else {
                1
            },
            (from.point, level(from.point)),
        );
        for point in crate::geometry::steps(0.0, 1.0, count)
            .skip(1)
            .map(|share| from.point.lerp(&to.point, share))
        {
            let height = level(point);
            (above, below) = (above || height > 0.0, below || height < 0.0);
            if last.1 * height <= 0.0 && last.1 != height {
                found.push(last.0.lerp(&point, last.1 / (last.1 - height)));
            }
            last = (point, height);
        }
    }
    // A curved face may bulge through a surface that its boundary only lies on.
    let inside = if region.chart.surface.is_plane() && surface.is_plane() || found.is_empty() {
        0.0
    } else {
        level(region.inner_point())
    };
    ((above || inside > 0.0) && (below || inside < 0.0)).then_some(found)
}
