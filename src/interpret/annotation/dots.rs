//! The dots that end leaders and chains of dimensions. Their outlines look like small holes.

use super::StrokeIndex;
use crate::evidence::Purpose;
use crate::geometry::{Box2, BoxIndex, Circle, Shape, V2};
use crate::interpret::drawing::{Drawing, Role, Stroke};
use crate::sheet::Medium;

/// A dot is smaller than this many heights of the lettering.
const LARGEST: f64 = 0.4;
/// It is drawn as a whole circle or as two halves, which each sweep at least this (radians).
const LEAST_SWEEP: f64 = 3.0;

/// A dot is a small circle that is filled in, if only by the width of its own pen, or in which one
/// long line ends.
pub fn set_aside(drawing: &mut Drawing) {
    let Some(lettering) = drawing.lettering() else {
        return;
    };
    let strokes = StrokeIndex::new(&drawing.strokes, |stroke| stroke.role != Role::Ignored);
    let solid = drawing.hatches.iter().filter(|hatch| hatch.is_solid);
    let fills: Vec<Box2> = solid
        .map(|fill| Box2::around(fill.boundary.iter().map(Shape::bounds)))
        .collect();
    let fill_index = BoxIndex::new(fills.iter().copied());

    let mut dots = Vec::new();
    for (place, stroke) in drawing.strokes.iter().enumerate() {
        let Some(circle) = small_circle(stroke, lettering) else {
            continue;
        };
        let area = Box2::at(circle.centre).grown(circle.radius + drawing.reach());
        if is_blotted(stroke, circle, drawing)
            || fill_index.any(&area, |fill| area.encloses(&fills[fill]))
            || ends_leaders(circle, &strokes, lettering, drawing.reach())
        {
            dots.push(place);
        }
    }

    for dot in dots {
        drawing.strokes[dot].annotates(Purpose::Dimension);
    }
}

fn small_circle(stroke: &Stroke, lettering: f64) -> Option<Circle> {
    let circle = stroke.shape.circle()?;
    let is_closed = matches!(stroke.shape, Shape::Arc { sweep, .. } if sweep >= LEAST_SWEEP);
    let is_small = 2.0 * circle.radius <= LARGEST * lettering;
    (stroke.role == Role::Visible && is_closed && is_small).then_some(circle)
}

/// Whether the pen that plotted it is wide enough to fill it in.
fn is_blotted(stroke: &Stroke, circle: Circle, drawing: &Drawing) -> bool {
    // Weights are in hundredths of a millimetre, and a pen without one draws hairlines.
    let pen_width = f64::from(stroke.source.weight.unwrap_or(0)) / 100.0;
    drawing.medium == Medium::Plot && circle.radius < pen_width / 2.0 + drawing.grain
}

/// Whether some lines leave the circle, and all of them are long and start near its centre.
fn ends_leaders(circle: Circle, index: &StrokeIndex, lettering: f64, reach: f64) -> bool {
    let Circle { centre, radius } = circle;
    let area = Box2::at(centre).grown(radius + reach);
    let near = index.near(centre, radius + reach).into_iter();
    let mut leaving = near
        .map(|other| &index.strokes[other].shape)
        .filter(|shape| !area.encloses(&shape.bounds()))
        .peekable();

    let is_at_centre = |end: V2| (end - centre).norm() < radius / 2.0;
    let is_leader =
        |line: &Shape| line.length() > lettering && line.ends().into_iter().any(is_at_centre);
    leaving.peek().is_some() && leaving.all(is_leader)
}
