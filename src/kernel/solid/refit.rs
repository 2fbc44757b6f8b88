//! Makes each edge the true meeting of its two faces, and each vertex that of its edges.
//!
//! A candidate edge stands for all curves within the tolerance of it, so it may have come from
//! other surfaces than the two that it ends up between. What cannot be refitted close by is left as
//! it is, for `soundness` to judge.

use super::skin::Skin;
use super::stitching::Stitching;
use crate::geometry::tolerance::BLUNT;
use crate::geometry::{Box3, Curve, Surface, Tolerance, TrimmedCurve, V3, intersect, onto_both};
use nalgebra::Matrix3;
use std::collections::HashMap;
use std::f64::consts::PI;

/// Where along an edge its distance from its surfaces is measured.
const PROBES: [f64; 3] = [0.1, 0.5, 0.9];

/// A seam's say in where its vertex goes, beside that of an edge between two surfaces. Raised,
/// seams, which are not refitted, pull vertices off the true edges.
const SEAM_WEIGHT: f64 = 1e-3;

/// The say of a vertex's old place, which decides only along edges that all run one way. Raised, it
/// holds back vertices whose edges meet at a shallow angle; lowered, those slide far.
const OLD_PLACE_WEIGHT: f64 = 1e-5;

pub(super) fn refit(skin: &mut Skin, stitching: &Stitching, tolerance: Tolerance) {
    let between = surfaces_at_edges(skin, stitching);
    refit_edges(skin, &between, tolerance);
    settle_vertices(skin, &between, tolerance);
    put_seam_ends_on_surfaces(skin, &between, tolerance);
    for edge in &mut skin.edges {
        edge.trim_to_vertices(&skin.vertices);
    }
}

/// For each edge the surfaces on its two sides, the lower number first.
fn surfaces_at_edges(skin: &Skin, stitching: &Stitching) -> Vec<[usize; 2]> {
    let mut between = vec![[0, 0]; skin.edges.len()];
    for coedge in &stitching.coedges {
        let own = skin.patches[coedge.patch].surface;
        let other = skin.patches[stitching.partner_of(coedge).patch].surface;
        between[coedge.step.edge] = [own.min(other), own.max(other)];
    }
    between
}

fn refit_edges(skin: &mut Skin, between: &[[usize; 2]], tolerance: Tolerance) {
    let mut intersections = HashMap::new();
    for (edge, &[first, second]) in skin.edges.iter_mut().zip(between) {
        if first == second {
            continue;
        }

        let surfaces = [&skin.surfaces[first], &skin.surfaces[second]];
        let contacts = intersections
            .entry([first, second])
            .or_insert_with(|| intersect(surfaces[0], surfaces[1], tolerance));
        let exact = contacts
            .iter()
            .filter_map(|contact| laid_on(&contact.curve, &edge.trimmed))
            .min_by(|a, b| a.gap.total_cmp(&b.gap))
            .filter(|nearest| nearest.gap < tolerance.refit_reach());

        if let Some(exact) = exact {
            edge.trimmed = exact.trimmed;
        } else if is_off_surfaces(&edge.trimmed, surfaces, tolerance)
            && let Some(spline) = marched_again(&edge.trimmed, surfaces, tolerance)
        {
            edge.trimmed = spline;
        }
    }
}

/// A stretch of an exact curve that may replace an edge.
struct Replacement {
    trimmed: TrimmedCurve,
    /// How far the edge's ends and middle are from it, at most.
    gap: f64,
}

/// The stretch of `curve` that lies beside `edge`, and runs the same way.
fn laid_on(curve: &Curve, edge: &TrimmedCurve) -> Option<Replacement> {
    let points = [0.0, 0.5, 1.0].map(|share| edge.along(share));
    let [start, middle, end] = points;
    let surroundings = Box3::of(points).grown(edge.length());
    let at_middle = curve.clone().bounded(&surroundings)?.locate(middle);

    let edge_tangent = edge.curve.tangent(edge.parameter(0.5));
    let sense = curve.tangent(at_middle).dot(&edge_tangent).signum();
    let directed = directed(curve, sense)?;

    // With the middle in the centre of the range, neither end is found a full turn away.
    let half_range = match directed {
        Curve::Line { .. } => edge.length() * 2.0,
        _ => PI,
    };
    let wide = TrimmedCurve {
        curve: directed,
        from: at_middle * sense - half_range,
        to: at_middle * sense + half_range,
    };

    let trimmed = wide.part(wide.locate(start), wide.locate(end));
    if trimmed.from < trimmed.to {
        let gaps = points.map(|point| trimmed.distance(point));
        let gap = gaps.into_iter().fold(0.0, f64::max);
        Some(Replacement { trimmed, gap })
    } else {
        None
    }
}

/// The line or conic with its parameter multiplied by `sense`, which is 1 or -1.
fn directed(curve: &Curve, sense: f64) -> Option<Curve> {
    match *curve {
        Curve::Line { origin, direction } => Some(Curve::Line {
            origin,
            direction: direction * sense,
        }),
        Curve::Conic {
            centre,
            major,
            minor,
        } => Some(Curve::Conic {
            centre,
            major,
            minor: minor * sense,
        }),
        Curve::Spline(_) => None,
    }
}

fn is_off_surfaces(edge: &TrimmedCurve, surfaces: [&Surface; 2], tolerance: Tolerance) -> bool {
    PROBES.into_iter().any(|share| {
        let point = edge.along(share);
        surfaces
            .iter()
            .any(|surface| surface.distance(point).abs() > tolerance.off_surface())
    })
}

/// A spline on both surfaces beside `edge`, if they cross clearly all along it.
fn marched_again(
    edge: &TrimmedCurve,
    [first, second]: [&Surface; 2],
    tolerance: Tolerance,
) -> Option<TrimmedCurve> {
    let mut stations = Vec::new();
    for parameter in edge.chords(tolerance.fine_sag()) {
        let (near, velocity) = edge.curve.at(parameter);
        let point = onto_both(first, second, near, tolerance)
            .filter(|point| (point - near).norm() < tolerance.refit_reach())?;
        let across_normals = first.normal(point).cross(&second.normal(point));
        let tangent = across_normals.try_normalize(BLUNT)?;
        stations.push((point, tangent * tangent.dot(&velocity).signum()));
    }

    // Stations that have overtaken each other would put a loop in the spline.
    let advances = stations.windows(2).all(|pair| {
        let (point, tangent) = pair[0];
        let (next, _) = pair[1];
        (next - point).dot(&tangent) > 0.0
    });
    advances.then(|| TrimmedCurve::spline(&stations))
}

/// The normal equations for the shift of one vertex: `stiffness * shift = pull`.
#[derive(Clone)]
struct Balance {
    stiffness: Matrix3<f64>,
    pull: V3,
}

/// Moves each vertex to the point nearest, by least squares, to the tangents of its edges.
fn settle_vertices(skin: &mut Skin, between: &[[usize; 2]], tolerance: Tolerance) {
    let at_rest = Balance {
        stiffness: Matrix3::identity() * OLD_PLACE_WEIGHT,
        pull: V3::zeros(),
    };
    let mut balances = vec![at_rest; skin.vertices.len()];

    for (edge, [first, second]) in skin.edges.iter().zip(between) {
        let weight = if first == second { SEAM_WEIGHT } else { 1.0 };
        let TrimmedCurve { curve, from, to } = &edge.trimmed;
        for (vertex, parameter) in edge.ends.into_iter().zip([*from, *to]) {
            let tangent = curve.tangent(parameter);
            let across = (Matrix3::identity() - tangent * tangent.transpose()) * weight;
            balances[vertex].stiffness += across;
            balances[vertex].pull += across * (curve.point(parameter) - skin.vertices[vertex]);
        }
    }

    for (vertex, balance) in skin.vertices.iter_mut().zip(balances) {
        let shift = balance
            .stiffness
            .try_inverse()
            .map(|inverse| inverse * balance.pull)
            .filter(|shift| shift.norm() < tolerance.vertex_shift());
        // A vertex whose edges meet nowhere near it stays where it is.
        *vertex += shift.unwrap_or_default();
    }
}

/// A marched edge is exact only at its knots. An importer works out the end of a seam from the
/// surface, and if the vertex is off that, its mesh has a crack there.
fn put_seam_ends_on_surfaces(skin: &mut Skin, between: &[[usize; 2]], tolerance: Tolerance) {
    let mut ends_a_seam = vec![false; skin.vertices.len()];
    for (edge, [first, second]) in skin.edges.iter().zip(between) {
        for vertex in edge.ends {
            ends_a_seam[vertex] |= first == second;
        }
    }

    for (edge, &[first, second]) in skin.edges.iter().zip(between) {
        if first == second || !matches!(edge.trimmed.curve, Curve::Spline(_)) {
            continue;
        }
        for vertex in edge.ends.into_iter().filter(|&end| ends_a_seam[end]) {
            let old = skin.vertices[vertex];
            let exact = onto_both(
                &skin.surfaces[first],
                &skin.surfaces[second],
                old,
                tolerance,
            );
            skin.vertices[vertex] = exact
                .filter(|new| (new - old).norm() < tolerance.march_error())
                .unwrap_or(old);
        }
    }
}
