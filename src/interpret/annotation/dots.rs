//! The dots that end leaders and chains of dimensions. Their outlines look like small holes.

use super::StrokeIndex;
use crate::evidence::Purpose;
use crate::geometry::{Box2, BoxIndex, Shape};
use crate::interpret::drawing::{Drawing, Role};
use crate::sheet::Medium;

/// A dot is smaller than this many heights of the lettering.
const LARGEST: f64 = 0.4;

/// A dot is a small circle that is filled in, if only by the width of its own pen, or in which one
/// long line ends.
pub fn set_aside(drawing: &mut Drawing) {
    let lettering = drawing.lettering().unwrap_or(0.0);
    let strokes = StrokeIndex::new(&drawing.strokes, |stroke| stroke.role != Role::Ignored);
    let fills: Vec<Box2> = drawing
        .hatches
        .iter()
        .filter(|hatch| hatch.is_solid)
        .map(|fill| Box2::around(fill.boundary.iter().map(Shape::bounds)))
        .collect();
    let fill_index = BoxIndex::new(fills.iter().copied());

    let is_dot = |own: &usize| {
        let stroke = &drawing.strokes[*own];
        let Shape::Arc {
            centre,
            radius,
            sweep: 3.0..,
            ..
        } = stroke.shape
        else {
            return false;
        };
        if stroke.role != Role::Visible || 2.0 * radius > LARGEST * lettering {
            return false;
        }
        let area = Box2::at(centre).grown(radius + drawing.reach());
        let near = strokes
            .near(centre, radius + drawing.reach())
            .into_iter()
            .map(|other| &drawing.strokes[other].shape);
        let mut lines = near.filter(|shape| !area.encloses(&shape.bounds()));
        let is_leader = |line: &Shape| {
            line.length() > lettering
                && line
                    .ends()
                    .iter()
                    .any(|end| (end - centre).norm() < radius / 2.0)
        };
        let pen_width = f64::from(stroke.source.weight.unwrap_or(0)) / 100.0;
        let is_blotted = drawing.medium == Medium::Plot && radius < pen_width / 2.0 + drawing.grain;
        is_blotted
            || fill_index.any(&area, |fill| area.encloses(&fills[fill]))
            || (lines.clone().next().is_some() && lines.all(is_leader))
    };
    let dots: Vec<usize> = (0..drawing.strokes.len()).filter(is_dot).collect();
    for dot in dots {
        drawing.strokes[dot].annotates(Purpose::Dimension);
    }
}
