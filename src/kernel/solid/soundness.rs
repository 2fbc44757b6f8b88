//! Faults of a face that topology does not see, and that other CAD systems trip over.

use super::merge::MergedFace;
use super::{Defect, SkinEdge};
use crate::geometry::{Chart, Tolerance, TrimmedCurve, V3, tolerance};
use std::f64::consts::FRAC_1_SQRT_2;

/// An edge may be this many stubs from its vertices and its surfaces.
const WIDEST_GAP: f64 = 2.5;

/// Every edge runs from one vertex to another, and ends where they are.
pub(super) fn check_ends(
    vertices: &[V3],
    edges: &[SkinEdge],
    faces: &[MergedFace],
    tolerance: Tolerance,
) -> Result<(), Defect> {
    for &(edge, _) in faces.iter().flat_map(|face| face.loops.iter().flatten()) {
        let SkinEdge { trimmed, ends } = &edges[edge];
        if ends[0] == ends[1] {
            return Err(Defect::Sliver(vertices[ends[0]]));
        }
        for (&end, share) in ends.iter().zip([0.0, 1.0]) {
            if (trimmed.along(share) - vertices[end]).norm() > tolerance.same_vertex() * WIDEST_GAP
            {
                return Err(Defect::Gap(vertices[end]));
            }
        }
    }
    Ok(())
}

/// Every edge is on the surface, and no two that meet in a cusp cross on their way into it.
pub(super) fn check_boundary(
    chart: &Chart,
    loops: &[Vec<(usize, bool)>],
    edges: &[SkinEdge],
) -> Result<(), Defect> {
    let tolerance = chart.tolerance;
    let mut points = loops
        .iter()
        .flatten()
        .flat_map(|step| [0.0, 0.37, 0.71, 1.0].map(|share| edges[step.0].trimmed.along(share)));
    if let Some(stray) = points
        .find(|&point| chart.surface.distance(point).abs() > tolerance.same_vertex() * WIDEST_GAP)
    {
        return Err(Defect::Gap(stray));
    }
    for (&(before, forward), &(after, onward)) in loops
        .iter()
        .flat_map(|steps| steps.iter().zip(steps.iter().cycle().skip(1)))
    {
        let (arriving, leaving) = (&edges[before].trimmed, &edges[after].trimmed);
        let from_corner = |trimmed: &TrimmedCurve, at_start: bool, distance: f64| {
            let (point, velocity) = trimmed.curve.at(trimmed.parameter(if at_start {
                distance / trimmed.length()
            } else {
                1.0 - distance / trimmed.length()
            }));
            (
                point,
                velocity.normalize() * if at_start { 1.0 } else { -1.0 },
            )
        };
        let (corner, way) = from_corner(leaving, onward, 0.0);
        if before == after
            || (way - from_corner(arriving, !forward, 0.0).1).norm() > tolerance::BLUNT
        {
            continue;
        }
        let offset = |distance: f64| {
            let (point, way) = from_corner(leaving, onward, distance);
            (arriving.curve.point(arriving.locate(point)) - point)
                .dot(&chart.surface.normal(point).cross(&way))
        };
        // Once an edge has turned a quarter, its left and right no longer tell which side the other is on.
        let mut far = arriving.length().min(leaving.length()) / 2.0;
        while far > tolerance.same_vertex()
            && from_corner(leaving, onward, far).1.dot(&way) < FRAC_1_SQRT_2
        {
            far /= 2.0;
        }
        let near = offset(tolerance.same_vertex().min(far / 2.0));
        if near * offset(far) < 0.0 && near.abs() > 1000.0 * tolerance::ROUNDING * tolerance.size {
            return Err(Defect::Crossed(corner));
        }
    }
    Ok(())
}
