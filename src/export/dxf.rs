//! Three views of a solid, with hidden lines, as DXF.

use crate::evidence::{Projection, Style};
use crate::geometry::{Shape, V2};
use crate::kernel::solid::Solid;
use dxf::entities::{Arc, Circle, Ellipse, Entity, EntityType, Line, Spline};
use dxf::enums::{AcadVersion, DrawingUnits, Units};
use dxf::tables::{Layer, LineType};
use dxf::{Drawing, Point, Vector};
use std::f64::consts::TAU;

/// Mending takes fewer new handles than this.
const SPARE_HANDLES: u64 = 32;

pub fn three_views(solid: &Solid, projection: Projection) -> String {
    let mut drawing = blank(solid.bounds.diagonal() / 50.0);
    for mark in super::views::three_views(solid, projection) {
        let mut entity = Entity::new(entity(&mark.shape));
        entity.common.layer = if mark.style == Style::Visible {
            "VISIBLE"
        } else {
            "HIDDEN"
        }
        .into();
        drawing.add_entity(entity);
    }
    let mut bytes = Vec::new();
    // Writing to memory cannot fail.
    _ = drawing.save(&mut bytes);
    mended(&String::from_utf8_lossy(&bytes))
}

/// The writer leaves out the tables' handles and the blocks of the two spaces, and writes settings
/// that point nowhere.
fn mended(written: &str) -> String {
    const HANDLE: &str = "5";
    let lines: Vec<&str> = written.lines().map(str::trim).collect();
    let pairs: Vec<(&str, &str)> = lines
        .chunks_exact(2)
        .map(|pair| (pair[0], pair[1]))
        .collect();
    let handles = pairs
        .iter()
        .filter(|pair| matches!(pair.0, HANDLE | "105"))
        .filter_map(|pair| u64::from_str_radix(pair.1, 16).ok());
    let mut unused = handles.max().unwrap_or(0) + 1..;
    let seed = unused.start + SPARE_HANDLES;
    let mut fresh_handle = || format!("5\n{:X}\n", unused.next().unwrap_or_default());

    let mut text = String::new();
    for (place, &(code, value)) in pairs.iter().enumerate() {
        let before = pairs[place.saturating_sub(1)];
        if pairs.get(place + 1) == Some(&("2", "ENTITIES")) {
            text += "0\nSECTION\n2\nBLOCKS\n";
            for (name, space) in [("*MODEL_SPACE", 0), ("*PAPER_SPACE", 1)] {
                let common = format!("100\nAcDbEntity\n67\n{space}\n8\n0\n");
                text += &format!(
                    "0\nBLOCK\n{}{common}100\nAcDbBlockBegin\n2\n{name}\n70\n0\n10\n0\n20\n0\n\
                     30\n0\n3\n{name}\n1\n\n",
                    fresh_handle()
                );
                text += &format!("0\nENDBLK\n{}{common}100\nAcDbBlockEnd\n", fresh_handle());
            }
            text += "0\nENDSEC\n";
        }
        match (before, code, value) {
            (_, "440" | "347" | "390" | "340", "0") | (_, "430", "") if before.0 != "9" => {}
            (("9", "$HANDSEED"), ..) => text += &format!("5\n{seed:X}\n"),
            (("0", "TABLE"), ..) => text += &format!("{code}\n{value}\n{}330\n0\n", fresh_handle()),
            _ => text += &format!("{code}\n{value}\n"),
        }
    }
    text
}

fn blank(dash: f64) -> Drawing {
    let mut drawing = Drawing::new();
    drawing.header.version = AcadVersion::R2013;
    drawing.header.default_drawing_units = Units::Millimeters;
    drawing.header.drawing_units = DrawingUnits::Metric;
    let pattern = vec![dash, -dash / 2.0];
    drawing.add_line_type(LineType {
        name: "HIDDEN".into(),
        element_count: 2,
        total_pattern_length: dash * 1.5,
        dash_dot_space_lengths: pattern,
        ..LineType::default()
    });
    for (name, line_type) in [("VISIBLE", "CONTINUOUS"), ("HIDDEN", "HIDDEN")] {
        drawing.add_layer(Layer {
            name: name.into(),
            line_type_name: line_type.into(),
            ..Layer::default()
        });
    }
    drawing
}

fn entity(shape: &Shape) -> EntityType {
    let point = |at: &V2| Point::new(at.x, at.y, 0.0);
    let degrees = |angle: f64| angle.to_degrees().rem_euclid(360.0);
    match shape {
        Shape::Line(a, b) => EntityType::Line(Line::new(point(a), point(b))),
        Shape::Arc {
            centre,
            radius,
            sweep,
            ..
        } if *sweep > TAU - crate::geometry::tolerance::ANGLE => {
            EntityType::Circle(Circle::new(point(centre), *radius))
        }
        Shape::Arc {
            centre,
            radius,
            start,
            sweep,
        } => EntityType::Arc(Arc::new(
            point(centre),
            *radius,
            degrees(*start),
            degrees(start + sweep),
        )),
        Shape::Ellipse {
            centre,
            major,
            minor,
            start,
            sweep,
        } => {
            let first = if major.perp(minor) < 0.0 {
                -start - sweep
            } else {
                *start
            }
            .rem_euclid(TAU);
            EntityType::Ellipse(Ellipse {
                center: point(centre),
                major_axis: Vector::new(major.x, major.y, 0.0),
                minor_axis_ratio: minor.norm() / major.norm(),
                start_parameter: first,
                end_parameter: first + sweep,
                ..Ellipse::default()
            })
        }
        Shape::Path(points) => {
            let knots =
                (0..points.len() + 2).map(|i| i.saturating_sub(1).min(points.len() - 1) as f64);
            EntityType::Spline(Spline {
                degree_of_curve: 1,
                knot_values: knots.collect(),
                control_points: points.iter().map(point).collect(),
                ..Spline::default()
            })
        }
    }
}
