//! Splits one polygon into the straight sides and the curves that it was made from.

use crate::geometry::fit::Fit;
use crate::geometry::{Box2, Shape, V2, fit};

/// Facets turn by less than this (radians). Raised, a twelve-sided bar becomes a round one.
const FACET_TURN: f64 = 0.44;
/// Neighbouring facets differ in length by less than this factor. A longer side is a line that runs
/// into the curve.
const FACET_RATIO: f64 = 3.0;
/// Fewer sides than this lie on a circle by symmetry alone, unless they are too short to be
/// anything but facets.
const FEWEST_ARC_FACETS: usize = 4;
const FEWEST_CURVE_FACETS: usize = 7;
/// A side of fewer grains than this is a facet.
const SHORT_SIDE: f64 = 20.0;
/// Rounding moves a point by up to 0.71 grains. The rest allows for the error of the fit.
const OFF_LINE: f64 = 0.75;
const OFF_CURVE: f64 = 0.9;
/// Some programs round a circle's centre and radius first, and its corners again.
const OFF_CIRCLE: f64 = 1.4;
const ONE_STEP: f64 = 1.25;
/// A Bézier curve strays from the quarter circle that it stands for by this share of the radius.
const BEZIER_ERROR: f64 = 2.8e-4;
/// A smooth run of more arcs than this is a spline, which any number of arcs would follow.
const MOST_ARCS: usize = 3;
/// So is one whose radius changes by less than this factor from each arc to the next. A designer
/// would have drawn one arc.
const LIKE_RADII: f64 = 1.6;
/// A shorter stretch of an ellipse (radians) does not settle its axes.
const LEAST_ELLIPSE_SWEEP: f64 = 1.4;

/// Whether two sides that follow each other can be facets of one curve.
pub fn are_facets(before: V2, after: V2, grain: f64) -> bool {
    let shorter = before.norm().min(after.norm());
    let longer = before.norm().max(after.norm());
    let rounding = (grain / before.norm()).atan() + (grain / after.norm()).atan();
    before.angle(&after) < FACET_TURN + rounding && longer < FACET_RATIO * (shorter + grain)
}

/// `points` are on the true figure, to within the `grain`.
pub fn recover(points: &[V2], grain: f64) -> Vec<Shape> {
    if let Some(line) = as_line(points, grain) {
        return vec![line];
    }

    let mut shapes = Vec::new();
    let mut start = 0;
    for end in 1..points.len() {
        let is_corner = points.get(end + 1).is_none_or(|next| {
            !are_facets(points[end] - points[end - 1], next - points[end], grain)
        });
        if is_corner {
            shapes.extend(smooth_run(&points[start..=end], grain));
            start = end;
        }
    }

    // A program may end a curve with a facet much shorter than the others.
    let is_one_curve = shapes.len() > 1
        && shapes
            .iter()
            .any(|shape| matches!(shape, Shape::Arc { .. }));
    match as_arc(points, grain) {
        Some(arc) if is_one_curve => vec![arc],
        _ => shapes,
    }
}

fn smooth_run(points: &[V2], grain: f64) -> Vec<Shape> {
    if let Some(simple) = as_line(points, grain).or_else(|| as_arc(points, grain)) {
        return vec![simple];
    }
    if points.len() <= FEWEST_CURVE_FACETS && !has_short_sides(points, grain) {
        return points
            .windows(2)
            .map(|side| Shape::Line(side[0], side[1]))
            .collect();
    }
    if let Some(ellipse) = as_ellipse(points, grain) {
        return vec![ellipse];
    }
    as_arcs(points, grain).unwrap_or_else(|| vec![Shape::Path(points.to_vec())])
}

fn has_short_sides(points: &[V2], grain: f64) -> bool {
    points
        .windows(2)
        .all(|side| (side[1] - side[0]).norm() < SHORT_SIDE * grain)
}

/// A curve that is seen edge-on may run along its line and back.
fn as_line(points: &[V2], grain: f64) -> Option<Shape> {
    if let &[from, to] = points {
        return Some(Shape::Line(from, to));
    }
    let Fit { shape: line, error } = fit::line(points);
    // A level line that lies between two rows of the grid is rounded to either.
    let is_level = Box2::of(points.iter().copied()).size().min() < ONE_STEP * grain;
    (error < OFF_LINE * grain || is_level).then_some(line)
}

fn as_arc(points: &[V2], grain: f64) -> Option<Shape> {
    if points.len() <= FEWEST_ARC_FACETS && !has_short_sides(points, grain) {
        return None;
    }
    let Fit { shape: arc, error } = fit::arc(points)?;
    let Shape::Arc { radius, .. } = arc else {
        return None;
    };
    let is_facet = |side: &[V2]| (side[1] - side[0]).norm() < FACET_TURN * radius + 2.0 * grain;
    let is_closed = points.len() > 2 * FEWEST_CURVE_FACETS && points.first() == points.last();
    let allowed = if is_closed { OFF_CIRCLE } else { OFF_CURVE } * grain
        + BEZIER_ERROR * radius.min(arc.length()) / 2.0;
    (error < allowed && points.windows(2).all(is_facet)).then_some(arc)
}

fn as_ellipse(points: &[V2], grain: f64) -> Option<Shape> {
    let Fit {
        shape: ellipse,
        error,
    } = fit::ellipse(points)?;
    let Shape::Ellipse { major, sweep, .. } = ellipse else {
        return None;
    };
    let drawn = Box2::of(points.iter().copied());
    let keeps_to_points = drawn
        .grown(drawn.diagonal() / 10.0)
        .encloses(&ellipse.bounds());
    (keeps_to_points
        && sweep > LEAST_ELLIPSE_SWEEP
        && error < OFF_CURVE * grain + BEZIER_ERROR * major.norm())
    .then_some(ellipse)
}

/// A few arcs that run into each other, each as long as it can be.
fn as_arcs(mut points: &[V2], grain: f64) -> Option<Vec<Shape>> {
    let mut arcs = Vec::new();
    while points.len() > 1 && arcs.len() < MOST_ARCS {
        let ends: Vec<usize> = (FEWEST_CURVE_FACETS..points.len()).collect();
        let fitting = ends.partition_point(|&end| as_arc(&points[..=end], grain).is_some());
        let end = *ends.get(fitting.checked_sub(1)?)?;
        arcs.push(as_arc(&points[..=end], grain)?);
        points = &points[end..];
    }
    let is_a_spline =
        arcs.len() == MOST_ARCS && arcs.windows(2).all(|pair| bend_alike(&pair[0], &pair[1]));
    (points.len() == 1 && !is_a_spline).then_some(arcs)
}

fn bend_alike(first: &Shape, second: &Shape) -> bool {
    let (
        &Shape::Arc { centre, radius, .. },
        &Shape::Arc {
            centre: other_centre,
            radius: other_radius,
            ..
        },
    ) = (first, second)
    else {
        return false;
    };
    let smaller = radius.min(other_radius);
    radius.max(other_radius) < LIKE_RADII * smaller && (centre - other_centre).norm() < smaller
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::heading;
    use std::f64::consts::TAU;

    const GRAIN: f64 = 0.035;

    fn polygon(sides: usize, radius: f64) -> Vec<V2> {
        let corner = |i: usize| heading(TAU * i as f64 / sides as f64) * radius + V2::new(3.1, 7.7);
        (0..=sides)
            .map(|i| corner(i).map(|value| (value / GRAIN).round() * GRAIN))
            .collect()
    }

    #[test]
    fn a_rounded_polygon_of_many_sides_is_a_circle() {
        let [Shape::Arc { radius, sweep, .. }] = recover(&polygon(17, 1.6), GRAIN)[..] else {
            panic!("not one arc")
        };
        assert!((radius - 1.6).abs() < 0.01 && (sweep - TAU).abs() < 1e-9);
    }

    #[test]
    fn a_twelve_sided_bar_keeps_its_flats() {
        let sides = recover(&polygon(12, 10.0), GRAIN);
        assert_eq!(
            sides
                .iter()
                .filter(|side| matches!(side, Shape::Line(..)))
                .count(),
            12
        );
    }

    #[test]
    fn a_squashed_circle_is_an_ellipse() {
        let points: Vec<V2> = polygon(60, 8.0)
            .iter()
            .map(|point| V2::new(point.x, point.y / 2.0))
            .collect();
        let [Shape::Ellipse { major, minor, .. }] = recover(&points, GRAIN)[..] else {
            panic!("not one ellipse")
        };
        assert!((major.norm() - 8.0).abs() < 0.02 && (minor.norm() - 4.0).abs() < 0.02);
    }
}
