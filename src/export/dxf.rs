//! Three views of a solid, with hidden lines, as DXF.

use crate::evidence::{Projection, Style};
use crate::geometry::{Shape, V2};
use crate::kernel::solid::Solid;
use dxf::entities::{Arc, Circle, Ellipse, Entity, EntityType, Line, Spline};
use dxf::enums::{AcadVersion, Units};
use dxf::tables::{Layer, LineType};
use dxf::{Drawing, Point, Vector};
use std::f64::consts::TAU;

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
    String::from_utf8_lossy(&bytes).into()
}

fn blank(dash: f64) -> Drawing {
    let mut drawing = Drawing::new();
    drawing.header.version = AcadVersion::R2013;
    drawing.header.default_drawing_units = Units::Millimeters;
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
