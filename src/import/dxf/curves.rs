//! The shapes of the entities that are curves.

use super::document::Record;
use super::nurbs;
use super::polyline::{Curves, polyline};
use crate::geometry::{Shape, V2, V3};
use crate::import::DxfError;
use crate::sheet::Fidelity;
use nalgebra::{Affine2, Matrix3};
use std::f64::consts::TAU;

/// A whole turn that was written with few decimals is over by less than this (radians).
const ROUNDED_TURN: f64 = 1e-3;

/// From an entity's own plane to the sheet, by the format's arbitrary axis rule.
pub fn object_plane(entity: Record) -> Affine2<f64> {
    let normal = normal_of(entity);
    let near_z = normal.x.abs() < 1.0 / 64.0 && normal.y.abs() < 1.0 / 64.0;
    let x = if near_z { V3::y() } else { V3::z() }
        .cross(&normal)
        .normalize();
    let y = normal.cross(&x);
    Affine2::from_matrix_unchecked(Matrix3::new(x.x, y.x, 0.0, x.y, y.y, 0.0, 0.0, 0.0, 1.0))
}

pub fn normal_of(entity: Record) -> V3 {
    entity
        .point(210)
        .push(entity.number_or(230, 1.0))
        .try_normalize(0.0)
        .unwrap_or(V3::z())
}

pub fn placed(shape: &Shape, placement: &Affine2<f64>) -> Shape {
    let matrix = placement.matrix();
    shape.mapped(
        &matrix.fixed_view::<2, 2>(0, 0).into(),
        matrix.column(2).xy(),
    )
}

/// `following` holds the records after the entity, among them a POLYLINE's vertices.
pub fn of(entity: Record, following: &[Record]) -> Result<Curves, DxfError> {
    let exact = |shape: Shape| vec![(shape, Fidelity::Exact)];
    let in_own_plane = |curves: Curves| {
        curves
            .into_iter()
            .map(|(shape, fidelity)| (placed(&shape, &object_plane(entity)), fidelity))
            .collect()
    };
    let closed = entity.integer(70) & 1 == 1;
    Ok(match entity.kind() {
        "LINE" => exact(Shape::Line(entity.point(10), entity.point(11))),
        "CIRCLE" | "ARC" => in_own_plane(exact(arc(
            entity.point(10),
            entity.number_or(40, 0.0),
            entity.number_or(50, 0.0),
            entity.number_or(51, 360.0),
        ))),
        "ELLIPSE" => {
            let major = entity.point(11);
            let start = entity.number_or(41, 0.0);
            let minor = normal_of(entity)
                .cross(&major.push(entity.number_or(31, 0.0)))
                .xy()
                * entity.number_or(40, 1.0);
            exact(Shape::conic(
                entity.point(10),
                major,
                minor,
                start,
                sweep(start, entity.number_or(42, TAU)),
            ))
        }
        "LWPOLYLINE" => in_own_plane(polyline(&bulged_corners(entity), closed)),
        "POLYLINE" => {
            let vertices = following
                .iter()
                .take_while(|record| record.kind() == "VERTEX");
            vertices.clone().try_for_each(Record::check_numbers)?;
            let corners: Vec<_> = vertices
                .filter(|vertex| vertex.integer(70) & 16 == 0)
                .map(|vertex| (vertex.point(10), vertex.number_or(42, 0.0)))
                .collect();
            in_own_plane(polyline(&corners, closed))
        }
        "SPLINE" => spline(entity, entity.integer(71), 41)
            .ok_or_else(|| entity.damaged("its degree, knots and control points do not agree"))?,
        "TRACE" => {
            let [from, to] =
                [10, 12].map(|code| (entity.point(code) + entity.point(code + 1)) / 2.0);
            in_own_plane(exact(Shape::Line(from, to)))
        }
        "MLINE" => multiline(entity),
        _ => Vec::new(),
    })
}

/// Each of the parallel lines stands its own distance from the corners, along the mitre there.
fn multiline(entity: Record) -> Curves {
    const CLOSED: i64 = 2;
    let mut lines: Vec<Vec<(V2, f64)>> = Vec::new();
    for corner in entity
        .0
        .chunk_by(|_, next| next.code != 11)
        .skip(1)
        .map(Record)
    {
        let elements = corner
            .0
            .chunk_by(|_, next| next.code != 74)
            .skip(1)
            .map(Record);
        for (place, element) in elements.enumerate() {
            lines.resize(lines.len().max(place + 1), Vec::new());
            lines[place].push((
                corner.point(11) + corner.point(13) * element.number_or(41, 0.0),
                0.0,
            ));
        }
    }
    lines
        .iter()
        .flat_map(|corners| polyline(corners, entity.integer(71) & CLOSED != 0))
        .collect()
}

pub fn spline(record: Record, degree: i64, weight_code: i32) -> Option<Curves> {
    let knots: Vec<f64> = record.numbers(40).collect();
    let weights: Vec<f64> = record.numbers(weight_code).collect();
    let is_closed = record.kind() == "SPLINE" && record.integer(70) & 1 == 1;
    nurbs::sample(degree as usize, &knots, &record.points(10), &weights)
        .or_else(|| Some(vec![nurbs::through(&record.points(11), is_closed)?]))
}

/// Counter-clockwise from `start` to `end`; equal angles mean a full turn.
pub fn sweep(start: f64, end: f64) -> f64 {
    let sweep = (end - start).rem_euclid(TAU);
    if sweep < ROUNDED_TURN && (end - start == 0.0 || (end - start).abs() > 1.0) {
        TAU
    } else {
        sweep
    }
}

pub fn arc(centre: V2, radius: f64, start_degrees: f64, end_degrees: f64) -> Shape {
    let start = start_degrees.to_radians();
    Shape::Arc {
        centre,
        radius: radius.abs(),
        start,
        sweep: sweep(start, end_degrees.to_radians()),
    }
}

/// The corners of a light polyline, each with the bulge of the side that starts there.
pub fn bulged_corners(record: Record) -> Vec<(V2, f64)> {
    let mut corners: Vec<(V2, f64)> = Vec::new();
    for pair in record.0 {
        match (pair.code, pair.number(), corners.last_mut()) {
            (10, Some(x), _) => corners.push((V2::new(x, 0.0), 0.0)),
            (20, Some(y), Some(corner)) => corner.0.y = y,
            (42, Some(bulge), Some(corner)) => corner.1 = bulge,
            _ => {}
        }
    }
    corners
}
