//! Makes each edge the true meeting of its two faces, and each vertex that of its edges.
//!
//! A candidate edge stands for all curves within the tolerance of it, so it may have come from other
//! surfaces than the two that it ends up between.

use super::Skin;
use super::skin::Stitching;
use crate::geometry::{
    Box3, Curve, Surface, Tolerance, TrimmedCurve, V3, intersect, onto_both, tolerance,
};
use nalgebra::Matrix3;
use std::collections::HashMap;
use std::f64::consts::PI;

pub(super) fn refit(skin: &mut Skin, stitching: &Stitching, tolerance: Tolerance) {
    let mut between = vec![[0, 0]; skin.edges.len()];
    for side in &stitching.sides {
        let [a, b] =
            [side.patch, stitching.sides[side.twin].patch].map(|patch| skin.patches[patch].surface);
        between[side.edge] = [a.min(b), a.max(b)];
    }
    let mut contacts = HashMap::new();
    for (edge, [a, b]) in skin
        .edges
        .iter_mut()
        .zip(between.iter().copied())
        .filter(|(_, [a, b])| a != b)
    {
        let surfaces = [&skin.surfaces[a], &skin.surfaces[b]];
        let curves = contacts
            .entry([a, b])
            .or_insert_with(|| intersect(surfaces[0], surfaces[1], tolerance));
        let exact = curves
            .iter()
            .filter_map(|contact| laid_on(&contact.curve, &edge.trimmed))
            .min_by(|p, q| p.1.total_cmp(&q.1));
        match exact.filter(|(_, gap)| *gap < tolerance.same_vertex() * 3.0) {
            Some((trimmed, _)) => edge.trimmed = trimmed,
            None => {
                edge.trimmed = retraced(&edge.trimmed, surfaces, tolerance)
                    .unwrap_or_else(|| edge.trimmed.clone())
            }
        }
    }
    settle_vertices(skin, &between, tolerance);
}

/// The stretch of `curve` that runs the same way as `piece`, and how far apart the two are.
fn laid_on(curve: &Curve, trimmed: &TrimmedCurve) -> Option<(TrimmedCurve, f64)> {
    let points = [0.0, 0.5, 1.0].map(|share| trimmed.along(share));
    let whole = curve
        .clone()
        .bounded(&Box3::of(points).grown(trimmed.length()))?;
    let middle = whole.locate(points[1]);
    let sense = curve
        .tangent(middle)
        .dot(&trimmed.curve.tangent(trimmed.parameter(0.5)))
        .signum();
    let (curve, around) = match *curve {
        Curve::Line { origin, direction } => (
            Curve::Line {
                origin,
                direction: direction * sense,
            },
            trimmed.length() * 2.0,
        ),
        Curve::Conic {
            centre,
            major,
            minor,
        } => (
            Curve::Conic {
                centre,
                major,
                minor: minor * sense,
            },
            PI,
        ),
        Curve::Spline(_) => return None,
    };
    let wide = TrimmedCurve {
        curve,
        from: middle * sense - around,
        to: middle * sense + around,
    };
    let laid = wide.part(wide.locate(points[0]), wide.locate(points[2]));
    (laid.from < laid.to)
        .then(|| {
            (
                points
                    .iter()
                    .map(|&point| laid.distance(point))
                    .fold(0.0, f64::max),
                laid,
            )
        })
        .map(|(gap, laid)| (laid, gap))
}

/// A spline on both surfaces, for a piece that is not close enough to them.
fn retraced(
    trimmed: &TrimmedCurve,
    [a, b]: [&Surface; 2],
    tolerance: Tolerance,
) -> Option<TrimmedCurve> {
    let strays = |share: f64| {
        [a, b].iter().any(|surface| {
            surface.distance(trimmed.along(share)).abs() > tolerance.march_error() * 4.0
        })
    };
    let station = |t: f64| {
        let (near, velocity) = trimmed.curve.at(t);
        let point = onto_both(a, b, near, tolerance)
            .filter(|point| (point - near).norm() < tolerance.same_vertex() * 3.0)?;
        let tangent = a
            .normal(point)
            .cross(&b.normal(point))
            .try_normalize(tolerance::BLUNT)?;
        Some((point, tangent * tangent.dot(&velocity).signum()))
    };
    let stations: Option<Vec<_>> = [0.1, 0.5, 0.9].into_iter().any(strays).then(|| {
        trimmed
            .chords(tolerance.sag() / 4.0)
            .into_iter()
            .map(station)
            .collect()
    })?;
    stations
        .filter(|stations| {
            stations
                .windows(2)
                .all(|pair| (pair[1].0 - pair[0].0).dot(&pair[0].1) > 0.0)
        })
        .map(|stations| TrimmedCurve::spline(&stations))
}

/// Least squares on the edges' tangents. Seams count for little, and the old place for least: it
/// decides only along edges that all run one way.
fn settle_vertices(skin: &mut Skin, between: &[[usize; 2]], tolerance: Tolerance) {
    const SEAM_WEIGHT: f64 = 1e-3;
    const OLD_WEIGHT: f64 = 1e-5;
    let mut sums = vec![(Matrix3::identity() * OLD_WEIGHT, V3::zeros()); skin.vertices.len()];
    for (edge, [a, b]) in skin.edges.iter().zip(between) {
        for (end, t) in edge
            .ends
            .into_iter()
            .zip([edge.trimmed.from, edge.trimmed.to])
        {
            let tangent = edge.trimmed.curve.tangent(t);
            let across = (Matrix3::identity() - tangent * tangent.transpose())
                * if a == b { SEAM_WEIGHT } else { 1.0 };
            sums[end] = (
                sums[end].0 + across,
                sums[end].1 + across * (edge.trimmed.curve.point(t) - skin.vertices[end]),
            );
        }
    }
    for (vertex, (stiffness, pull)) in skin.vertices.iter_mut().zip(sums) {
        *vertex += stiffness
            .try_inverse()
            .map(|inverse| inverse * pull)
            .filter(|shift| shift.norm() < tolerance.same_vertex() * 2.0)
            .unwrap_or_default();
    }
    for edge in &mut skin.edges {
        let trimmed = &edge.trimmed;
        let [from, to] =
            [(trimmed.from, edge.ends[0]), (trimmed.to, edge.ends[1])].map(|(t, end)| {
                let (point, velocity) = trimmed.curve.at(t);
                t + (skin.vertices[end] - point).dot(&velocity) / velocity.norm_squared()
            });
        if from < to {
            edge.trimmed = trimmed.part(from, to);
        }
    }
}
