//! Faults of a face that topology does not see, and that other CAD systems trip over.
//!
//! These checks change nothing, and report the first fault that they find.

use super::defect::Defect;
use super::merge::MergedFace;
use super::skin::{SkinEdge, Step, successive};
use crate::geometry::tolerance::BLUNT;
use crate::geometry::{Chart, Tolerance, TrimmedCurve, V3};
use std::f64::consts::FRAC_1_SQRT_2;

/// Where along an edge its distance from the surface is measured. The shares are uneven, so that no
/// symmetry puts them all on a wrong surface.
const PROBES: [f64; 4] = [0.0, 0.37, 0.71, 1.0];

/// The cosine of the most that a side of a cusp may have turned where it is compared with the
/// other. Lowered towards a quarter turn, its left and right no longer tell where the other is.
const MIN_ALIGNMENT: f64 = FRAC_1_SQRT_2;

/// Every edge runs from one vertex to another, and ends where they are.
pub(super) fn check_ends(
    vertices: &[V3],
    edges: &[SkinEdge],
    faces: &[MergedFace],
    tolerance: Tolerance,
) -> Result<(), Defect> {
    for step in faces.iter().flat_map(MergedFace::steps) {
        let edge = &edges[step.edge];
        let [start, end] = edge.ends;
        if start == end {
            return Err(Defect::Sliver(vertices[start]));
        }

        for (vertex, miss) in edge.ends.into_iter().zip(edge.misses(vertices)) {
            if miss > tolerance.widest_gap() {
                return Err(Defect::Gap(vertices[vertex]));
            }
        }
    }
    Ok(())
}

/// Every edge is on the surface, and no two that meet in a cusp cross on their way into it.
pub(super) fn check_boundary(face: &MergedFace, edges: &[SkinEdge]) -> Result<(), Defect> {
    let chart = &face.chart;
    for step in face.steps() {
        check_on_surface(&edges[step.edge].trimmed, chart)?;
    }

    for (before, after) in face.loops.iter().flat_map(|steps| successive(steps)) {
        if before.edge != after.edge {
            let arriving = Arm::of(before.reversed(), edges);
            let leaving = Arm::of(after, edges);
            check_corner(&arriving, &leaving, chart)?;
        }
    }
    Ok(())
}

fn check_on_surface(trimmed: &TrimmedCurve, chart: &Chart) -> Result<(), Defect> {
    for share in PROBES {
        let point = trimmed.along(share);
        if chart.surface.distance(point).abs() > chart.tolerance.widest_gap() {
            return Err(Defect::Gap(point));
        }
    }
    Ok(())
}

fn check_corner(arriving: &Arm, leaving: &Arm, chart: &Chart) -> Result<(), Defect> {
    match overlap_in_cusp(arriving, leaving, chart) {
        Some(_) => Err(Defect::Crossed(leaving.at(0.0).point)),
        None => Ok(()),
    }
}

/// If two steps cross on their way into a cusp, the shift of the second that would part them.
pub(super) fn parting_shift(
    [before, after]: [Step; 2],
    edges: &[SkinEdge],
    chart: &Chart,
) -> Option<V3> {
    let leaving = Arm::of(after, edges);
    let overlap = overlap_in_cusp(&Arm::of(before.reversed(), edges), &leaving, chart)?;
    let Station { point, direction } = leaving.at(0.0);
    let left = chart.surface.normal(point).cross(&direction);
    Some(left * (overlap + chart.tolerance.cusp_gap().copysign(overlap)))
}

/// If the two arms form a cusp, each must stay on its own side of the other. This is how far to
/// the left of `leaving` the other is where it does not.
fn overlap_in_cusp(arriving: &Arm, leaving: &Arm, chart: &Chart) -> Option<f64> {
    let tolerance = chart.tolerance;
    let corner = leaving.at(0.0);
    if (corner.direction - arriving.at(0.0).direction).norm() > BLUNT {
        return None;
    }

    let mut far = arriving.trimmed.length().min(leaving.trimmed.length()) / 2.0;
    while far > tolerance.same_vertex()
        && leaving.at(far).direction.dot(&corner.direction) < MIN_ALIGNMENT
    {
        far /= 2.0;
    }
    let near = tolerance.same_vertex().min(far / 2.0);

    let near_offset = leaving.offset_of(arriving, near, chart);
    let far_offset = leaving.offset_of(arriving, far, chart);
    let changes_side = near_offset * far_offset < 0.0;
    (changes_side && near_offset.abs() > tolerance.cusp_overlap()).then(|| {
        let at_corner = leaving.offset_of(arriving, 0.0, chart);
        at_corner.abs().max(near_offset.abs()).copysign(near_offset)
    })
}

/// An edge, followed away from a corner.
struct Arm<'a> {
    trimmed: &'a TrimmedCurve,
    forward: bool,
}

/// A point of an arm, and the unit direction in which the arm goes on from it.
struct Station {
    point: V3,
    direction: V3,
}

impl<'a> Arm<'a> {
    /// The corner is where the step starts.
    fn of(step: Step, edges: &'a [SkinEdge]) -> Self {
        Self {
            trimmed: &edges[step.edge].trimmed,
            forward: step.forward,
        }
    }

    /// The station at `distance` from the corner.
    fn at(&self, distance: f64) -> Station {
        let share = distance / self.trimmed.length();
        let share = if self.forward { share } else { 1.0 - share };
        let (point, velocity) = self.trimmed.curve.at(self.trimmed.parameter(share));

        let tangent = velocity.normalize();
        let direction = if self.forward { tangent } else { -tangent };
        Station { point, direction }
    }

    /// How far to the left of this arm `other` runs, at `distance` from the corner.
    fn offset_of(&self, other: &Self, distance: f64, chart: &Chart) -> f64 {
        let Station { point, direction } = self.at(distance);
        let beside = other.trimmed.curve.point(other.trimmed.locate(point));
        let left = chart.surface.normal(point).cross(&direction);
        (beside - point).dot(&left)
    }
}
