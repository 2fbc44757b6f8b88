//! Faces that cover both poles of their sphere, which OpenCASCADE reads inside out.

use crate::geometry::{Form, Surface, V3};
use crate::kernel::solid::{Edge, Face, Wire};

/// The same face without its seam, on the sphere turned so that a pole lies in the first hole.
pub(super) fn ball_without_seam(face: &Face) -> Option<(Surface, Vec<Wire>)> {
    let region = face.surface();
    let chart = &region.chart;
    let sphere = &chart.surface;
    if !matches!(sphere.form, Form::Sphere { .. }) {
        return None;
    }

    // A seam is an edge that the face uses twice.
    let edges: Vec<Edge> = face.boundaries().into_iter().flatten().collect();
    let uses = |edge: &Edge| edges.iter().filter(|other| other.id() == edge.id()).count();
    let reaches_pole = |side: f64| {
        edges.iter().any(|edge| {
            let start = edge.front().point();
            sphere.is_pole(start, chart.tolerance)
                && sphere.frame.meridian(start).y * side > 0.0
                && uses(edge) > 1
        })
    };
    if !reaches_pole(1.0) || !reaches_pole(-1.0) {
        return None;
    }

    let rims = edges.iter().filter(|edge| uses(edge) == 1);
    let holes = closed_wires(rims.cloned().collect());
    let axis = normal_of(holes.first()?)?;
    Some((
        Surface::new(sphere.frame.origin, axis, sphere.form.clone()),
        holes,
    ))
}

/// The axis that a closed wire runs round, by the area of a polygon along it.
fn normal_of(wire: &Wire) -> Option<V3> {
    let mut corners = Vec::new();
    for edge in wire {
        let curve = edge.curve();
        for share in [0.0, 0.25, 0.5, 0.75] {
            corners.push(curve.along(if edge.orientation() {
                share
            } else {
                1.0 - share
            }));
        }
    }

    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    let area: V3 = sides.map(|(from, to)| from.cross(to)).sum();
    area.try_normalize(0.0)
}

fn closed_wires(mut edges: Vec<Edge>) -> Vec<Wire> {
    let mut wires = Vec::new();
    while let Some(first) = edges.pop() {
        let mut wire = Wire::from(vec![first]);
        while let Some(next) = edges
            .iter()
            .position(|edge| Some(edge.front()) == wire.back_vertex())
        {
            wire.push_back(edges.swap_remove(next));
        }
        wires.push(wire);
    }
    wires
}
