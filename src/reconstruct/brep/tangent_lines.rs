//! Whether a drawing shows the edges between tangent faces.
//!
//! Two views can explain almost any line as the tangent edge of a round that neither of them shows.
//! So they may do that only if a round that they do show has such a line.

use crate::evidence::{View, Views};
use crate::geometry::tolerance::MEANT_SMOOTH;
use crate::geometry::{Shape, V3};

/// Always true of a drawing with a view along each axis.
pub fn may_be_drawn(views: &Views) -> bool {
    let Some(shared) = views.unseen_axis() else {
        return true;
    };
    let mut levels = views
        .views
        .iter()
        .flat_map(|view| smooth_joints(view, shared));
    levels.any(|level| {
        views
            .views
            .iter()
            .any(|view| has_line_at(level, shared, view))
    })
}

/// Where along the `shared` axis a curve runs smoothly into another mark. A joint at which the
/// outline lies across that axis is left out, as it has a line in any case.
fn smooth_joints(view: &View, shared: V3) -> Vec<f64> {
    let ink = &view.picture.ink;

    let mut levels = Vec::new();
    for (own, curve) in ink
        .marks
        .iter()
        .enumerate()
        .filter(|(_, mark)| !mark.shape.is_line())
    {
        for end in [0.0, 1.0] {
            let point = curve.shape.at(end);
            let direction = curve.shape.direction(end);
            let runs_on = |other: usize| {
                let shape = &ink.marks[other].shape;
                other != own
                    && shape.direction(shape.locate(point)).perp(&direction).abs() < MEANT_SMOOTH
            };

            let is_across = view.frame.raise(direction).dot(&shared).abs() < MEANT_SMOOTH;
            let mut near = ink.marks_at(point, ink.tolerance.on_line()).into_iter();
            if !is_across && near.any(runs_on) {
                levels.push(view.frame.lift(point).dot(&shared));
            }
        }
    }
    levels
}

fn has_line_at(level: f64, shared: V3, view: &View) -> bool {
    let ink = &view.picture.ink;
    let is_level =
        |end| (view.frame.lift(end).dot(&shared) - level).abs() < ink.tolerance.on_line();
    let mut shapes = ink.marks.iter().map(|mark| &mark.shape);
    shapes.any(|shape| matches!(*shape, Shape::Line(from, to) if is_level(from) && is_level(to)))
}
