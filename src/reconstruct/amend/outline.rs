//! The undercut, groove or fillet that a detail shows, and its view does not.
//!
//! It runs right round a turned face that it lies against, and else along the whole of a flat one.

use super::sweep::{Planned, Sweep};
use crate::geometry::{Interval, V2, V3, ViewFrame, perpendicular};
use crate::kernel::arrangement::Profile;
use crate::kernel::features::{Feature, Operation};
use crate::kernel::solid::Solid;

/// `at` is on a side of the area that the view draws and the detail does not.
pub fn planned(solid: &Solid, frame: &ViewFrame, at: V2, area: &Profile) -> Option<Planned> {
    let mut middles = area.sides().map(|side| side.at(0.5));
    let (sweep, depth) = middles
        .find_map(|middle| round_a_silhouette(solid, frame, middle))
        .or_else(|| along_a_flat_face(solid, frame, at))?;

    let step = solid.tolerance.on_line();
    let mut beside = [V2::x(), V2::y(), -V2::x(), -V2::y()].into_iter();
    let inside = at + beside.find(|way| area.contains(at + way * step))? * step;
    let operation = if solid.contains(frame.lift(inside) + frame.eye() * depth) {
        Operation::Cut
    } else {
        Operation::Add
    };

    let size = area.bounds().size();
    let feature = Feature {
        name: "detail",
        operation,
        dimensions: [("length", size.max()), ("depth", size.min())].into(),
        bodies: vec![sweep.body(area, frame)],
    };
    Some(Planned {
        feature,
        volume: sweep.volume(area, frame),
    })
}

/// The sweep about a turned face whose silhouette is drawn at `at`, and the depth of its axis.
fn round_a_silhouette(solid: &Solid, frame: &ViewFrame, at: V2) -> Option<(Sweep, f64)> {
    let reach = solid.tolerance.on_line();
    solid.regions().iter().find_map(|region| {
        let surface = &region.chart.surface;
        let depth = depth_of(surface.frame.origin, frame);
        let point = frame.lift(at) + frame.eye() * depth;
        let is_silhouette = !surface.is_plane()
            && surface.is_turned()
            && perpendicular(surface.frame.z, frame.eye())
            && surface.distance(point).abs() < reach
            && region.bounds.grown(solid.tolerance.speck()).contains(point);
        is_silhouette.then_some((Sweep::Round(surface.frame), depth))
    })
}

/// The sweep along the longest flat face that is drawn edge-on at `at`, and its middle depth.
fn along_a_flat_face(solid: &Solid, frame: &ViewFrame, at: V2) -> Option<(Sweep, f64)> {
    let reach = solid.tolerance.on_line();
    let mut spans = Vec::new();
    for region in solid.regions() {
        let surface = &region.chart.surface;
        if surface.is_plane()
            && surface.is_edge_on(frame.eye())
            && surface.distance(frame.lift(at)).abs() < reach
            && frame.project_box(&region.bounds).grown(reach).contains(at)
        {
            let corners = region.rings[0].corners.iter();
            let depths = || corners.clone().map(|corner| depth_of(corner.point, frame));
            spans.push(Interval::new(
                depths().fold(f64::INFINITY, f64::min),
                depths().fold(f64::NEG_INFINITY, f64::max),
            ));
        }
    }
    let longest = spans
        .into_iter()
        .max_by(|a, b| a.length().total_cmp(&b.length()))?;
    Some((Sweep::Straight(longest), longest.middle()))
}

fn depth_of(point: V3, frame: &ViewFrame) -> f64 {
    (point - frame.origin).dot(&frame.eye())
}
