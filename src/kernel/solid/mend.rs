//! Mends what is within our tolerance, and what an importer with a finer one would trip over.

use super::SkinEdge;
use super::merge::MergedFace;
use crate::geometry::{Curve, Tolerance, TrimmedCurve, V3, tolerance};

/// The sides of a cusp are kept this share of the part's size apart. At exact contact, rounding makes them cross.
const CUSP_GAP: f64 = 400.0 * tolerance::ROUNDING;

/// Makes one vertex of the two ends of each edge that is no longer than those are inexact.
pub(super) fn collapse_short_edges(
    vertices: &[V3],
    edges: &mut [SkinEdge],
    faces: &mut Vec<MergedFace>,
    tolerance: Tolerance,
) {
    let mut misses = vec![0.0_f64; vertices.len()];
    for edge in edges.iter() {
        for (end, share) in edge.ends.into_iter().zip([0.0, 1.0]) {
            misses[end] = misses[end].max((edge.trimmed.along(share) - vertices[end]).norm());
        }
    }

    let mut is_gone = vec![false; edges.len()];
    for short in 0..edges.len() {
        let [mut kept, mut gone] = edges[short].ends;
        let length = edges[short].trimmed.length();
        if length > tolerance.weld().max(2.0 * misses[kept].max(misses[gone])) {
            continue;
        }
        if misses[gone] < misses[kept] {
            std::mem::swap(&mut kept, &mut gone);
        }
        is_gone[short] = true;
        for edge in edges.iter_mut().filter(|edge| edge.ends.contains(&gone)) {
            edge.ends = edge.ends.map(|end| if end == gone { kept } else { end });
            edge.trimmed = reaching(&edge.trimmed, edge.ends.map(|end| vertices[end]));
        }
    }

    for face in faces.iter_mut() {
        face.loops
            .iter_mut()
            .for_each(|steps| steps.retain(|step| !is_gone[step.0]));
        face.loops.retain(|steps| !steps.is_empty());
    }
    faces.retain(|face| !face.loops.is_empty());
}

/// The trimmed, drawn out or cut back to two points that are close to its ends.
fn reaching(trimmed: &TrimmedCurve, ends: [V3; 2]) -> TrimmedCurve {
    let [from, to] = [(trimmed.from, ends[0]), (trimmed.to, ends[1])].map(|(t, end)| {
        let (point, velocity) = trimmed.curve.at(t);
        t + (end - point).dot(&velocity) / velocity.norm_squared()
    });
    if from < to {
        trimmed.part(from, to)
    } else {
        trimmed.clone()
    }
}

/// Shrinks the smaller arc of each cusp in a flat face until it clears the other side.
pub(super) fn open_cusps(edges: &mut [SkinEdge], faces: &[MergedFace], tolerance: Tolerance) {
    let gap = CUSP_GAP * tolerance.size;
    for steps in faces
        .iter()
        .filter(|face| face.chart.surface.is_plane())
        .flat_map(|face| &face.loops)
    {
        for (&before, &after) in steps.iter().zip(steps.iter().cycle().skip(1)) {
            let way = |(edge, forward): (usize, bool), at_start: bool| {
                let trimmed = &edges[edge].trimmed;
                trimmed.curve.tangent(if at_start == forward {
                    trimmed.from
                } else {
                    trimmed.to
                }) * if forward { 1.0 } else { -1.0 }
            };
            if before.0 == after.0
                || (way(before, false) + way(after, true)).norm() > tolerance::BLUNT
            {
                continue;
            }

            let radius = |edge: usize| edges[edge].trimmed.curve.radius().unwrap_or(f64::INFINITY);
            let [small, large] = if radius(before.0) < radius(after.0) {
                [before.0, after.0]
            } else {
                [after.0, before.0]
            };
            let overlap = overlap(&edges[small].trimmed.curve, &edges[large].trimmed.curve)
                .filter(|overlap| (-gap / 2.0..tolerance.merge).contains(overlap));
            if let (Some(overlap), Curve::Conic { major, minor, .. }) =
                (overlap, &mut edges[small].trimmed.curve)
            {
                let factor = 1.0 - (overlap + gap) / major.norm();
                *major *= factor;
                *minor *= factor;
            }
        }
    }
}

/// How far a circle reaches through the line or the larger circle that it should only touch.
fn overlap(small: &Curve, large: &Curve) -> Option<f64> {
    let Curve::Conic { centre, .. } = small else {
        return None;
    };
    let clearance = match large {
        Curve::Line { origin, direction } => (centre - origin).cross(direction).norm(),
        Curve::Conic { centre: other, .. } => ((centre - other).norm() - large.radius()?).abs(),
        Curve::Spline(_) => return None,
    };
    Some(small.radius()? - clearance)
}
