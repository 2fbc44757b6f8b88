//! Gives a merged face its region, its area and its share of the volume.
//!
//! A [`MeasuredFace`] has a sound boundary with exactly one outer loop, and is no sliver.

use super::defect::Defect;
use super::merge::MergedFace;
use super::skin::{SkinEdge, Step};
use super::stitching::{Membership, Stitching};
use super::{mass, soundness};
use crate::geometry::{Box3, Chart, Form, Region, Ring, Surface, Tolerance, TrimmedCurve, V3};
use std::sync::Arc;

pub(super) struct MeasuredFace {
    /// The outer loop first.
    pub loops: Vec<Vec<Step>>,
    pub region: Arc<Region>,
    pub membership: Membership,
    pub area: f64,
    /// The signed volume of the cone from the apex to the face, when that is turned to face the
    /// same way as the first of its shell.
    pub volume: f64,
}

/// A loop, and its picture in the chart.
struct ChartedLoop {
    steps: Vec<Step>,
    ring: Ring,
}

impl MeasuredFace {
    /// All faces of a solid must be given the same `apex`.
    pub fn of(
        face: MergedFace,
        edges: &[SkinEdge],
        stitching: &Stitching,
        apex: V3,
    ) -> Result<Self, Defect> {
        soundness::check_boundary(&face, edges)?;

        let chart = face.chart.clone();
        let membership = stitching.memberships[face.patch];
        let (loops, rings): (Vec<Vec<Step>>, Vec<Ring>) = charted_loops(face, edges)?
            .into_iter()
            .map(|charted| (charted.steps, charted.ring))
            .unzip();

        let boundary = || loops.iter().flat_map(|steps| curves(steps, edges));
        let (area, volume) = mass::area_and_volume(&chart, boundary(), apex);
        let perimeter: f64 = boundary().map(|(trimmed, _)| trimmed.length()).sum();
        if is_sliver(&chart, &rings[0], area, perimeter) {
            return Err(Defect::Sliver(rings[0].corners[0].point));
        }

        Ok(Self {
            loops,
            region: Arc::new(Region::new(chart, rings)),
            membership,
            area,
            volume: if membership.agrees_with_first {
                volume
            } else {
                -volume
            },
        })
    }
}

/// The face's loops by falling area. The first must be the only one that runs counter-clockwise.
fn charted_loops(face: MergedFace, edges: &[SkinEdge]) -> Result<Vec<ChartedLoop>, Defect> {
    let mut loops = Vec::with_capacity(face.loops.len());
    for steps in face.loops {
        let ring = face.chart.ring(curves(&steps, edges));
        loops.push(ChartedLoop { steps, ring });
    }
    loops.sort_by(|a, b| b.ring.area.total_cmp(&a.ring.area));

    let outer_loops = loops.iter().filter(|charted| charted.ring.area > 0.0);
    if outer_loops.count() != 1 {
        let largest = loops.first().expect("mending drops faces without loops");
        return Err(Defect::Unbounded(largest.ring.corners[0].point));
    }
    Ok(loops)
}

/// The curve of each step, and whether it is followed forwards.
fn curves<'a>(
    steps: &'a [Step],
    edges: &'a [SkinEdge],
) -> impl Iterator<Item = (&'a TrimmedCurve, bool)> {
    steps
        .iter()
        .map(|step| (&edges[step.edge].trimmed, step.forward))
}

/// A curved face has to be wider than a flat one, as the drawing fixes it less exactly.
fn is_sliver(chart: &Chart, outer: &Ring, area: f64, perimeter: f64) -> bool {
    let outline = || outer.corners.iter().map(|corner| corner.point);
    let extent = Box3::of(outline()).diagonal();
    let is_exact = chart.surface.is_plane() || is_ledge(&chart.surface, outline(), chart.tolerance);
    let is_thin_and_curved = !is_exact && area < extent * chart.tolerance.thinnest_face();
    is_thin_and_curved || area < perimeter * chart.tolerance.least_half_width()
}

/// Whether a face is a cylinder that is narrow along its axis, which is an axis of the model. Two
/// parallel lines then give its width, as exactly as that of a flat face.
pub fn is_ledge(
    surface: &Surface,
    mut outline: impl Iterator<Item = V3>,
    tolerance: Tolerance,
) -> bool {
    let axis = surface.frame.z;
    if !matches!(surface.form, Form::Cylinder { .. }) || axis.amax() != 1.0 {
        return false;
    }
    outline.next().is_some_and(|first| {
        outline.all(|point| (point - first).dot(&axis).abs() < tolerance.thinnest_face())
    })
}
