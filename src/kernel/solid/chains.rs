//! Joins edges that follow each other along one curve between the same two faces.

use super::merge::MergedFace;
use super::{Skin, SkinEdge};
use crate::geometry::{Curve, Tolerance, TrimmedCurve, V3, parallel};
use std::f64::consts::PI;
use std::sync::Arc;

/// Returns the edges that are left, and renumbers the faces' loops to match.
pub(super) fn joined_edges(
    skin: &Skin,
    faces: &mut [MergedFace],
    tolerance: Tolerance,
) -> Vec<SkinEdge> {
    let mut edges: Vec<Option<SkinEdge>> = vec![None; skin.edges.len()];
    let mut at_vertex: Vec<Vec<usize>> = vec![Vec::new(); skin.vertices.len()];
    let mut pinned = vec![false; skin.vertices.len()];
    for (face, &(index, _)) in faces
        .iter()
        .flat_map(|face| face.loops.iter().flatten().map(move |step| (face, step)))
    {
        let edge = &skin.edges[index];
        if edges[index].replace(edge.clone()).is_none() {
            edge.ends.iter().for_each(|&end| at_vertex[end].push(index));
        }
        // An edge may end on a seam or at a pole, but a chart cannot follow it through one.
        let leaves_seam = |point: V3| {
            face.chart.is_on_seam(point) && !face.chart.is_on_seam(edge.trimmed.along(0.5))
        };
        edge.ends.iter().for_each(|&end| {
            pinned[end] |= face.chart.surface.is_pole(skin.vertices[end], tolerance)
                || leaves_seam(skin.vertices[end])
        });
    }
    for vertex in (0..skin.vertices.len()).filter(|&vertex| !pinned[vertex]) {
        let [kept, gone] = at_vertex[vertex][..] else {
            continue;
        };
        let (Some(a), Some(b)) = (&edges[kept], &edges[gone]) else {
            continue;
        };
        let far = b.ends[0] + b.ends[1] - vertex;
        if let Some(longer) =
            extended(a, b, vertex, skin.vertices[far], tolerance).filter(|_| !a.ends.contains(&far))
        {
            at_vertex[far]
                .iter_mut()
                .filter(|edge| **edge == gone)
                .for_each(|edge| *edge = kept);
            edges[kept] = Some(SkinEdge {
                trimmed: longer,
                ends: a.ends.map(|end| if end == vertex { far } else { end }),
            });
            edges[gone] = None;
        }
    }
    let numbers: Vec<usize> = edges
        .iter()
        .scan(0, |count, edge| {
            Some(std::mem::replace(
                count,
                *count + usize::from(edge.is_some()),
            ))
        })
        .collect();
    for chain in faces.iter_mut().flat_map(|face| &mut face.loops) {
        chain.retain(|step| edges[step.0].is_some());
        chain.iter_mut().for_each(|step| step.0 = numbers[step.0]);
    }
    edges.into_iter().flatten().collect()
}

/// `a` carried on through `vertex` to `far`, if `b` is more of the same curve.
fn extended(
    a: &SkinEdge,
    b: &SkinEdge,
    vertex: usize,
    far: V3,
    tolerance: Tolerance,
) -> Option<TrimmedCurve> {
    let (onwards, trimmed) = (a.ends[1] == vertex, &a.trimmed);
    let room = match (&trimmed.curve, &b.trimmed.curve) {
        (Curve::Line { direction: p, .. }, Curve::Line { direction: q, .. })
            if parallel(*p, *q) =>
        {
            tolerance.size * 2.0
        }
        (Curve::Conic { centre: p, .. }, Curve::Conic { centre: q, .. })
            if (p - q).norm() < tolerance.weld() =>
        {
            2.0 * PI - (trimmed.to - trimmed.from)
        }
        (Curve::Spline(p), Curve::Spline(q)) if Arc::ptr_eq(p, q) => {
            let (from, to) = (
                trimmed.from.min(b.trimmed.from),
                trimmed.to.max(b.trimmed.to),
            );
            return (to - from < trimmed.length() + b.trimmed.length() + tolerance.on_spline())
                .then(|| trimmed.part(from, to));
        }
        _ => return None,
    };
    let beyond = if onwards {
        trimmed.part(trimmed.to, trimmed.to + room)
    } else {
        trimmed.part(trimmed.from - room, trimmed.from)
    };
    let end = beyond.locate(far);
    let longer = if onwards {
        trimmed.part(trimmed.from, end)
    } else {
        trimmed.part(end, trimmed.to)
    };
    let follows = [far, b.trimmed.along(0.5)]
        .iter()
        .all(|&point| longer.distance(point) < tolerance.same_vertex());
    // Arcs stay within half a turn, so that no reader can take the wrong way round.
    (follows && (longer.is_straight() || longer.to - longer.from < PI * 1.01)).then_some(longer)
}
