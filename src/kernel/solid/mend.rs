//! Mends what is within our tolerance, and what an importer with a finer one would trip over.

use super::merge::MergedFace;
use super::skin::{SkinEdge, Step, successive};
use super::soundness::parting_shift;
use crate::geometry::tolerance::BLUNT;
use crate::geometry::{Curve, Motion, Tolerance, V3};
use nalgebra::Matrix3;

/// Makes one vertex of the two ends of each edge that is no longer than those are inexact. Such an
/// edge stays in the list, but no face uses it any more.
pub(super) fn collapse_short_edges(
    vertices: &[V3],
    edges: &mut [SkinEdge],
    faces: &mut Vec<MergedFace>,
    tolerance: Tolerance,
) {
    let misses = widest_misses(vertices, edges);

    let mut is_collapsed = vec![false; edges.len()];
    for place in 0..edges.len() {
        let [start, end] = edges[place].ends;
        // Each of the two ends may be off by that much, towards the other.
        let inexactness = 2.0 * misses[start].max(misses[end]);
        if edges[place].trimmed.length() > tolerance.weld().max(inexactness) {
            continue;
        }

        is_collapsed[place] = true;
        if misses[end] < misses[start] {
            replace_vertex(start, end, vertices, edges);
        } else {
            replace_vertex(end, start, vertices, edges);
        }
    }

    for face in faces.iter_mut() {
        for steps in &mut face.loops {
            steps.retain(|step| !is_collapsed[step.edge]);
        }
        face.loops.retain(|steps| !steps.is_empty());
    }
    faces.retain(|face| !face.loops.is_empty());
}

/// For each vertex, how far the edge that misses it most ends from it.
fn widest_misses(vertices: &[V3], edges: &[SkinEdge]) -> Vec<f64> {
    let mut widest = vec![0.0_f64; vertices.len()];
    for edge in edges {
        for (vertex, miss) in edge.ends.into_iter().zip(edge.misses(vertices)) {
            widest[vertex] = widest[vertex].max(miss);
        }
    }
    widest
}

fn replace_vertex(gone: usize, kept: usize, vertices: &[V3], edges: &mut [SkinEdge]) {
    for edge in edges.iter_mut().filter(|edge| edge.ends.contains(&gone)) {
        edge.ends = edge.ends_replacing(gone, kept);
        edge.trim_to_vertices(vertices);
    }
}

/// Shrinks the smaller arc of each cusp in a flat face until it clears the other side.
pub(super) fn open_cusps(edges: &mut [SkinEdge], faces: &[MergedFace], tolerance: Tolerance) {
    let flat_faces = faces.iter().filter(|face| face.chart.surface.is_plane());
    for steps in flat_faces.flat_map(|face| &face.loops) {
        for (before, after) in successive(steps) {
            if before.edge == after.edge {
                continue;
            }

            // In a cusp, both edges leave their vertex in the same direction.
            let parting = departure(after, edges) - departure(before.reversed(), edges);
            if parting.norm() > BLUNT {
                continue;
            }

            if radius(&edges[before.edge]) < radius(&edges[after.edge]) {
                open_cusp(before.edge, after.edge, edges, tolerance);
            } else {
                open_cusp(after.edge, before.edge, edges, tolerance);
            }
        }
    }
}

/// Moves a spline clear of the other side of a cusp, if it crosses that by no more than its own
/// error. A deeper overlap is left for `soundness` to refuse.
pub(super) fn part_splines(edges: &mut [SkinEdge], faces: &[MergedFace], tolerance: Tolerance) {
    for face in faces {
        for (before, after) in face.loops.iter().flat_map(|steps| successive(steps)) {
            let is_spline = |step: Step| matches!(edges[step.edge].trimmed.curve, Curve::Spline(_));
            let (spline, sense) = match [before, after].map(is_spline) {
                [_, true] => (after.edge, 1.0),
                [true, false] => (before.edge, -1.0),
                [false, false] => continue,
            };

            if before.edge != after.edge
                && let Some(shift) = parting_shift([before, after], edges, &face.chart)
                && shift.norm() < tolerance.march_error()
            {
                edges[spline].trimmed = edges[spline].trimmed.moved(&Motion {
                    turn: Matrix3::identity(),
                    shift: shift * sense,
                });
            }
        }
    }
}

/// The direction in which a step leaves its first vertex.
fn departure(step: Step, edges: &[SkinEdge]) -> V3 {
    let trimmed = &edges[step.edge].trimmed;
    if step.forward {
        trimmed.curve.tangent(trimmed.from)
    } else {
        -trimmed.curve.tangent(trimmed.to)
    }
}

/// Only a circle can be shrunk, so any other curve counts as the larger.
fn radius(edge: &SkinEdge) -> f64 {
    edge.trimmed.curve.radius().unwrap_or(f64::INFINITY)
}

fn open_cusp(small: usize, large: usize, edges: &mut [SkinEdge], tolerance: Tolerance) {
    let Some(overlap) = overlap(&edges[small].trimmed.curve, &edges[large].trimmed.curve) else {
        return;
    };

    // A deeper overlap is no inexactness, and is left for `soundness` to refuse.
    let mendable = -tolerance.open_cusp()..tolerance.merge;
    if mendable.contains(&overlap)
        && let Curve::Conic { major, minor, .. } = &mut edges[small].trimmed.curve
    {
        let factor = 1.0 - (overlap + tolerance.cusp_gap()) / major.norm();
        *major *= factor;
        *minor *= factor;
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
