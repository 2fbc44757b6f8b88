//! Faces that cover both poles of their sphere, which OpenCASCADE reads inside out.

use crate::geometry::{Form, Surface, V3};
use crate::kernel::solid::{Edge, Face, Wire};

/// The same face without its seam, on the sphere turned so that a pole lies in the first hole.
pub(super) fn ball_without_seam(face: &Face) -> Option<(Surface, Vec<Wire>)> {
    let chart = face.surface().chart;
    let sphere = chart.surface;
    let wires = face.boundaries();
    let is_seam = |edge: &Edge| {
        wires
            .iter()
            .flatten()
            .filter(|other| other.id() == edge.id())
            .count()
            > 1
    };
    let reaches = |side: f64| {
        let is_pole = |point: V3| {
            sphere.is_pole(point, chart.tolerance) && sphere.frame.meridian(point).y * side > 0.0
        };
        wires
            .iter()
            .flatten()
            .any(|edge| is_pole(edge.front().point()) && is_seam(edge))
    };
    if !matches!(sphere.form, Form::Sphere { .. }) || !reaches(1.0) || !reaches(-1.0) {
        return None;
    }
    let holes = closed_wires(
        wires
            .iter()
            .flatten()
            .filter(|edge| !is_seam(edge))
            .cloned()
            .collect(),
    );
    let rim: Vec<V3> = holes
        .first()?
        .iter()
        .flat_map(|edge| {
            [0.0, 0.25, 0.5, 0.75].map(|share| {
                edge.curve().along(if edge.orientation() {
                    share
                } else {
                    1.0 - share
                })
            })
        })
        .collect();
    let axis: V3 = rim
        .iter()
        .zip(rim.iter().cycle().skip(1))
        .map(|(from, to)| from.cross(to))
        .sum();
    Some((
        Surface::new(sphere.frame.origin, axis.try_normalize(0.0)?, sphere.form),
        holes,
    ))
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
