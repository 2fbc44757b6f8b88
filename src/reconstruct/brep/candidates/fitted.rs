//! Slanted cylinders that show only as splines: fitted to the space curve that two views give together.

use super::turned::Axis;
use super::{Candidate, Pool};
use crate::evidence::{View, Views};
use crate::geometry::{Form, Frame, Shape, Surface, V2, V3, fit, left_of, minimum, steps};
use crate::limits::TimedOut;
use std::f64::consts::PI;

/// A fitted direction this close (radians) to a drawn one, or to its normal, is that one.
const SAME_DIRECTION: f64 = 0.02;

/// The axis is perpendicular to the eye of some view, as it is on any feature drawn at a simple angle.
pub fn axes(pool: &Pool) -> Result<Vec<Axis>, TimedOut> {
    let (views, mut found) = (pool.views, Vec::new());
    for (view, shape) in views.views.iter().flat_map(|view| {
        view.picture
            .ink
            .marks
            .iter()
            .map(move |mark| (view, &mark.shape))
    }) {
        let curved = matches!(shape, Shape::Path(_) | Shape::Ellipse { .. })
            && fit::old_line(&shape.points(f64::INFINITY)).1 > views.tolerance.speck();
        for host in pool.candidates.iter().filter(|_| curved) {
            pool.deadline.check()?;
            for side in views.views.iter().filter(|side| {
                host.surface.is_edge_on(side.frame.eye())
                    && !host.surface.is_edge_on(view.frame.eye())
            }) {
                let curves = space_curves(host, view, shape, views)
                    .into_iter()
                    .filter(|points| !is_explained(points, host, pool));
                found.extend(curves.filter_map(|points| cylinder_through(&points, side, views)));
            }
        }
    }
    Ok(found)
}

/// The curve lifted onto the near side of `host` and onto its far side, where all views have it.
fn space_curves(host: &Candidate, view: &View, shape: &Shape, views: &Views) -> Vec<Vec<V3>> {
    let places = if let Shape::Path(points) = shape {
        points.clone()
    } else {
        steps(0.0, 1.0, 16).map(|t| shape.at(t)).collect()
    };
    let branch = |far: bool| {
        let lift = |&at: &V2| {
            if far {
                host.lifted(view, at).next()
            } else {
                host.lifted(view, at).last()
            }
            .filter(|&point| views.is_inked(point))
        };
        places
            .iter()
            .map(lift)
            .collect::<Option<Vec<V3>>>()
            .filter(|points| points.len() > 5)
    };
    [false, true]
        .into_iter()
        .take(if host.surface.is_plane() { 1 } else { 2 })
        .filter_map(branch)
        .collect()
}

/// Whether a curved candidate other than `host` already holds the points.
fn is_explained(points: &[V3], host: &Candidate, pool: &Pool) -> bool {
    let mut others = pool
        .candidates
        .iter()
        .filter(|other| !other.surface.is_plane() && !std::ptr::eq(*other, host));
    others.any(|other| {
        points
            .iter()
            .all(|&point| other.surface.distance(point).abs() < pool.views.tolerance.on_line())
    })
}

fn cylinder_through(points: &[V3], side: &View, views: &Views) -> Option<Axis> {
    const TRIALS: usize = 36;
    let (eye, tolerance) = (side.frame.eye(), views.tolerance);
    let normal = |angle: f64| side.frame.raise(crate::geometry::heading(angle));
    let section = |angle: f64| {
        points
            .iter()
            .map(|point| V2::new(point.dot(&normal(angle)), point.dot(&eye)))
            .collect::<Vec<_>>()
    };
    // Seen along a plane that holds the curve, it is a line, which fits an arc too.
    let round = |angle: f64| {
        fit::old_arc(&section(angle)).filter(|(_, error)| {
            fit::old_line(&section(angle)).1 > tolerance.speck().max(error * 20.0)
        })
    };
    let error = |angle: f64| {
        round(angle).map_or(f64::INFINITY, |(_, error)| {
            error / fit::old_line(&section(angle)).1
        })
    };
    let rough = steps(0.0, PI, TRIALS).min_by(|&a, &b| error(a).total_cmp(&error(b)))?;
    let fitted = minimum(
        error,
        rough - PI / TRIALS as f64,
        rough + PI / TRIALS as f64,
    );
    let lines = || {
        side.picture
            .ink
            .marks
            .iter()
            .map(|mark| &mark.shape)
            .filter(|shape| matches!(shape, Shape::Line(..)))
    };
    let drawn = lines()
        .map(|line| crate::geometry::angle_of(line.direction(0.5)))
        .map(|angle| angle + ((fitted - angle) / (PI / 2.0)).round() * PI / 2.0);
    let angle = drawn
        .filter(|angle| (angle - fitted).abs() < SAME_DIRECTION)
        .min_by(|&a, &b| error(a).total_cmp(&error(b)))
        .unwrap_or(fitted);
    let (Shape::Arc { centre, radius, .. }, _) =
        round(angle).filter(|(_, error)| *error < tolerance.on_spline() / 4.0)?
    else {
        return None;
    };
    let walls = lines().filter(|line| {
        side.frame
            .raise(line.direction(0.5))
            .dot(&normal(angle))
            .abs()
            < crate::geometry::tolerance::ANGLE
    });
    let walls: Vec<f64> = walls
        .map(|line| side.frame.lift(line.at(0.5)).dot(&normal(angle)))
        .collect();
    let (centre, radius) = touching(
        &section(angle),
        centre,
        radius,
        [walls, views.levels(eye)],
        tolerance.speck(),
    );
    let frame = Frame::about(
        normal(angle) * centre.x + eye * centre.y,
        side.frame.raise(left_of(crate::geometry::heading(angle))),
    );
    let heights = crate::geometry::Bounds::of(points.iter().map(|&point| frame.meridian(point)))
        .grown(radius);
    let (span, surface) = (
        (heights.low.y, heights.high.y),
        Surface::new(frame.origin, frame.z, Form::Cylinder { radius }),
    );
    let fits = points
        .iter()
        .all(|&point| surface.distance(point).abs() < tolerance.on_spline() / 2.0);
    (fits && frame.z.amax() < 1.0 - crate::geometry::tolerance::ROUNDING).then(|| Axis {
        frame,
        radii: vec![radius],
        cylinders: vec![(radius, span)],
    })
}

/// The circle nearest to `points` that exactly touches those of the `levels` along each axis that the
/// given one comes within `reach` of.
fn touching(
    points: &[V2],
    centre: V2,
    radius: f64,
    levels: [Vec<f64>; 2],
    reach: f64,
) -> (V2, f64) {
    const FIRM: f64 = 1e8;
    let mut rows: Vec<(V3, f64, f64)> = points
        .iter()
        .map(|point| {
            (
                (point - centre).normalize().push(1.0),
                (point - centre).norm() - radius,
                1.0,
            )
        })
        .collect();
    for (axis, sign) in [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)] {
        let extreme = centre[axis] + sign * radius;
        let reached = points
            .iter()
            .any(|point| (point[axis] - extreme).abs() < reach);
        let nearest = levels[axis]
            .iter()
            .map(|level| level - extreme)
            .min_by(|a, b| a.abs().total_cmp(&b.abs()));
        rows.extend(
            nearest
                .filter(|miss| reached && miss.abs() < reach)
                .map(|miss| (V2::ith(axis, 1.0).push(sign), miss, FIRM)),
        );
    }
    let normal: nalgebra::Matrix3<f64> = rows
        .iter()
        .map(|(row, _, weight)| row * row.transpose() * *weight)
        .sum();
    let shift = normal
        .lu()
        .solve(
            &rows
                .iter()
                .map(|(row, miss, weight)| row * *miss * *weight)
                .sum::<V3>(),
        )
        .unwrap_or_default();
    (centre + shift.xy(), radius + shift.z)
}
