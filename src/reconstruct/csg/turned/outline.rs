//! The outline of a turned part: all that any half view shows, filled in to the axis.
//!
//! What one half lacks has been milled away, and is left to the cuts.

use super::half::{Half, axis_under};
use crate::evidence::Style;
use crate::geometry::{Box2, Shape, Tolerance, V2};
use crate::kernel::arrangement::{Curves, Profile, Regions};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::csg::loops::largest;

pub fn outline(
    curves: Curves,
    halves: &[Half],
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<Option<Profile>, TimedOut> {
    let mut shapes = Vec::new();
    for half in halves {
        shapes.extend(half.shapes_in(Style::Visible).cloned());
        if curves == Curves::All {
            // The segments of a spline would give a face each.
            shapes.retain(|shape| !shape.is_free());
            shapes.extend(half.whole_curves(Style::Visible));
        }
    }
    let bounds = Box2::around(shapes.iter().map(Shape::bounds));

    let end_faces = end_faces(&shapes, &bounds, tolerance);
    shapes.push(axis_under(&bounds));
    shapes.extend(end_faces);
    for half in halves {
        for style in [Style::Visible, Style::Hidden] {
            shapes.extend(bridges(half, style, tolerance));
        }
    }

    let outlines = Regions::bounded_by(curves, shapes.iter(), tolerance, deadline)?.outlines;
    Ok(largest(outlines))
}

/// A line down to the axis from each corner at either end, in case a slot has opened that end.
fn end_faces(shapes: &[Shape], bounds: &Box2, tolerance: Tolerance) -> Vec<Shape> {
    let ends = || shapes.iter().flat_map(Shape::ends);
    let is_outermost = |end: &V2| {
        let from_end = (end.x - bounds.low.x).min(bounds.high.x - end.x);
        end.y > tolerance.on_spline() && from_end < tolerance.weld()
    };
    let is_corner = |end: &V2| {
        let meeting = ends().filter(|other| (other - end).norm() < tolerance.speck());
        meeting.count() > 1
    };
    ends()
        .filter(is_outermost)
        .filter(is_corner)
        .map(|corner| Shape::Line(V2::new(corner.x, 0.0), corner))
        .collect()
}

/// A line across each curved notch in one style that a cross hole leaves in a straight wall.
pub fn bridges(half: &Half, style: Style, tolerance: Tolerance) -> impl Iterator<Item = Shape> {
    let marks = half.view.picture.ink.marks.iter();
    marks
        .filter(move |mark| mark.style == style)
        .filter(|mark| !mark.is_exact() || matches!(mark.shape, Shape::Ellipse { .. }))
        .map(|mark| half.about_axis(&mark.shape).bounds())
        .filter(|notch| notch.low.y > 0.0)
        .filter_map(move |notch| bridge(notch, half, tolerance.speck()))
}

/// The line that goes on from a level one that ends at the top of `notch`, to where that level
/// resumes.
fn bridge(notch: Box2, half: &Half, reach: f64) -> Option<Shape> {
    let shapes = half.segments.iter().map(|segment| &segment.shape);
    let level_lines = shapes
        .filter(|shape| shape.is_line())
        .map(Shape::bounds)
        .filter(|line| line.size().y == 0.0 && (line.low.y - notch.high.y).abs() < reach);

    let before = level_lines
        .clone()
        .filter(|line| line.high.x < notch.low.x + reach)
        .max_by(|a, b| a.high.x.total_cmp(&b.high.x))?;
    let after = level_lines
        .filter(|line| line.low.x > notch.high.x - reach)
        .min_by(|a, b| a.low.x.total_cmp(&b.low.x))?;
    (after.low.x > before.high.x + reach).then_some(Shape::Line(before.high, after.low))
}
