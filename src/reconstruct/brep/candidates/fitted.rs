//! Slanted cylinders that show only as splines and ellipses.
//!
//! Such a curve is lifted onto a known surface, its *host*. Seen along the cylinder's axis, the
//! space curve is an arc, so the axis is turned until it looks most like one. Only axes that are
//! perpendicular to the eye of some view are tried, as they are on any feature at a simple angle.

use super::axis::Axis;
use super::known::Known;
use super::{drawn, lift};
use crate::evidence::{View, Views};
use crate::geometry::{
    Box2, Circle, Form, Frame, Interval, Shape, Surface, Tolerance, V2, V3, angle_of, fit, heading,
    left_of, minimum, steps, tolerance,
};
use crate::kernel::arrangement::Candidate;
use crate::limits::TimedOut;
use nalgebra::Matrix3;
use rayon::prelude::*;
use std::f64::consts::{FRAC_PI_2, PI};

/// An ellipse is fitted at the ends of this many steps. More cost time, and add nothing.
const ELLIPSE_STEPS: usize = 16;

/// A curve needs this many points. Fewer lie on some cylinder, whatever they are.
const MIN_POINTS: usize = 6;

/// Half a turn is searched in this many steps before the best is refined. Lowered, the refinement
/// starts in the wrong valley.
const ANGLE_STEPS: usize = 36;

/// An arc must fit the points this many times better than a line does. Lowered, any flat curve
/// gives a cylinder; raised, a shallow arc gives none.
const MIN_GAIN_OVER_LINE: f64 = 20.0;

/// A fitted direction this close (radians) to a drawn one, or to its normal, is that one. Raised,
/// an unrelated line turns the axis; lowered, the axis keeps the error of the fit.
const SAME_DIRECTION: f64 = 0.02;

/// A level that the circle touches weighs as much as this many points. Lowered, the cylinder
/// misses its tangent planes; raised, the points are lost in rounding.
const TANGENCY_WEIGHT: f64 = 1e8;

/// The axes of cylinders through the curves that no candidate explains yet.
pub fn axes(known: &Known) -> Result<Vec<Axis>, TimedOut> {
    let curves: Vec<(&View, &Shape)> = drawn::all_shapes(known.views)
        .filter(|(_, shape)| is_free_curve(shape, known.views.tolerance))
        .collect();
    let through = |&(view, shape): &(&View, &Shape)| {
        let mut found = Vec::new();
        for host in known.candidates {
            known.deadline.check()?;
            found.extend(axes_on_host(host, view, shape, known));
        }
        Ok(found)
    };
    let by_curve: Vec<Vec<Axis>> = curves
        .par_iter()
        .map(through)
        .collect::<Result<_, TimedOut>>()?;
    Ok(by_curve.into_iter().flatten().collect())
}

/// Whether a shape is neither an arc nor all but straight.
fn is_free_curve(shape: &Shape, tolerance: Tolerance) -> bool {
    matches!(shape, Shape::Path(_) | Shape::Ellipse { .. })
        && fit::line(&shape.points(f64::INFINITY)).error > tolerance.speck()
}

fn axes_on_host(host: &Candidate, view: &View, shape: &Shape, known: &Known) -> Vec<Axis> {
    let views = known.views;
    let sees_host_edge_on = |view: &View| host.surface.is_edge_on(view.frame.eye());

    let mut found = Vec::new();
    for side in &views.views {
        if !sees_host_edge_on(side) || sees_host_edge_on(view) {
            continue;
        }
        for points in space_curves(host, view, shape, views) {
            if !is_explained(&points, host, known) {
                let fitting = Fitting {
                    points: &points,
                    side,
                    views,
                };
                found.extend(fitting.axis());
            }
        }
    }
    found
}

/// The curve lifted onto the near side of `host` and onto its far side, where all views have it.
pub fn space_curves(host: &Candidate, view: &View, shape: &Shape, views: &Views) -> Vec<Vec<V3>> {
    let places: Vec<V2> = match shape {
        Shape::Path(points) => points.clone(),
        _ => steps(0.0, 1.0, ELLIPSE_STEPS)
            .map(|t| shape.at(t))
            .collect(),
    };
    if places.len() < MIN_POINTS {
        return Vec::new();
    }

    let if_inked = |point: Option<V3>| point.filter(|&point| views.is_inked(point));
    let nearest = |&at: &V2| if_inked(lift::onto(host, view, at).last());
    let farthest = |&at: &V2| if_inked(lift::onto(host, view, at).next());

    let mut curves = Vec::new();
    curves.extend(places.iter().map(nearest).collect::<Option<Vec<V3>>>());
    if !host.surface.is_plane() {
        curves.extend(places.iter().map(farthest).collect::<Option<Vec<V3>>>());
    }
    curves
}

/// Whether a curved candidate other than `host` already holds the points.
fn is_explained(points: &[V3], host: &Candidate, known: &Known) -> bool {
    let reach = known.views.tolerance.on_line();
    known
        .candidates
        .iter()
        .filter(|other| !other.surface.is_plane() && !std::ptr::eq(*other, host))
        .any(|other| holds(&other.surface, points, reach))
}

pub fn holds(surface: &Surface, points: &[V3], reach: f64) -> bool {
    let mut points = points.iter();
    points.all(|&point| surface.distance(point).abs() < reach)
}

/// The search for a cylinder through a space curve, whose axis one view shows from the side.
///
/// An `angle` is that of the axis's normal in that view. The cylinder's cross-section has its
/// first coordinate along that normal, and its second along the view's eye.
struct Fitting<'a> {
    points: &'a [V3],
    side: &'a View,
    views: &'a Views,
}

/// The arc that the points make when they are seen along some axis.
struct CrossSection {
    arc: fit::Fit,
    /// How far the points are from a line.
    bend: f64,
}

impl Fitting<'_> {
    fn axis(&self) -> Option<Axis> {
        let tolerance = self.views.tolerance;
        let view = &self.side.frame;

        let angle = self.snapped_to_lines(self.best_angle());
        let arc = self.cross_section(angle)?.arc;
        let is_round = arc.error < tolerance.fitted_section();
        if !is_round {
            return None;
        }

        let levels = [self.silhouette_levels(angle), self.views.levels(view.eye())];
        let rough = arc.shape.circle()?;
        let Circle { centre, radius } = touching(rough, &self.end_on(angle), &levels, tolerance);

        let origin = self.normal(angle) * centre.x + view.eye() * centre.y;
        let frame = Frame::about(origin, view.raise(left_of(heading(angle))));
        let surface = Surface::new(frame.origin, frame.z, Form::Cylinder { radius });
        let is_slanted = frame.z.amax() < 1.0 - tolerance::ROUNDING;
        if !is_slanted || !holds(&surface, self.points, tolerance.fitted_surface()) {
            return None;
        }

        let reached = Box2::of(self.points.iter().map(|&point| frame.meridian(point)));
        let heights = Interval::new(reached.low.y, reached.high.y).grown(radius);
        Some(Axis::of_cylinder(frame, radius, heights))
    }

    fn normal(&self, angle: f64) -> V3 {
        self.side.frame.raise(heading(angle))
    }

    /// The points, seen along the axis.
    fn end_on(&self, angle: f64) -> Vec<V2> {
        let normal = self.normal(angle);
        let eye = self.side.frame.eye();
        let flattened = |point: &V3| V2::new(point.dot(&normal), point.dot(&eye));
        self.points.iter().map(flattened).collect()
    }

    fn cross_section(&self, angle: f64) -> Option<CrossSection> {
        let points = self.end_on(angle);
        let arc = fit::arc(&points)?;
        let bend = fit::line(&points).error;

        // Seen along a plane that holds the curve, it is a line, which fits an arc too.
        let speck = self.views.tolerance.speck();
        let least_bend = speck.max(arc.error * MIN_GAIN_OVER_LINE);
        (bend > least_bend).then_some(CrossSection { arc, bend })
    }

    /// How little the points look like an arc. It is infinite if they do not at all.
    fn misfit(&self, angle: f64) -> f64 {
        match self.cross_section(angle) {
            Some(section) => section.arc.error / section.bend,
            None => f64::INFINITY,
        }
    }

    fn best_of(&self, angles: impl Iterator<Item = f64>) -> Option<f64> {
        angles.min_by(|&a, &b| self.misfit(a).total_cmp(&self.misfit(b)))
    }

    fn best_angle(&self) -> f64 {
        let trials = steps(0.0, PI, ANGLE_STEPS);
        let rough = self.best_of(trials).expect("there are steps to try");
        let step = PI / ANGLE_STEPS as f64;
        minimum(|angle| self.misfit(angle), rough - step, rough + step)
    }

    /// A line along the axis or across it gives the angle more exactly than the fit does. The view
    /// need not have one.
    fn snapped_to_lines(&self, fitted: f64) -> f64 {
        let drawn_angles = drawn::lines(self.side)
            .map(|line| angle_of(line.direction(0.5)))
            .map(|angle| angle + ((fitted - angle) / FRAC_PI_2).round() * FRAC_PI_2)
            .filter(|angle| (angle - fitted).abs() < SAME_DIRECTION);
        self.best_of(drawn_angles).unwrap_or(fitted)
    }

    /// Where along the normal the view has lines that run along the axis.
    fn silhouette_levels(&self, angle: f64) -> Vec<f64> {
        let normal = self.normal(angle);
        let frame = &self.side.frame;
        drawn::lines(self.side)
            .filter(|line| frame.raise(line.direction(0.5)).dot(&normal).abs() < tolerance::ANGLE)
            .map(|line| frame.lift(line.at(0.5)).dot(&normal))
            .collect()
    }
}

/// The circle nearest to `points` that exactly touches those `levels`, along each of the two
/// coordinates, which the `rough` circle all but touches.
fn touching(rough: Circle, points: &[V2], levels: &[Vec<f64>; 2], tolerance: Tolerance) -> Circle {
    let Circle { centre, radius } = rough;
    let reach = tolerance.speck();

    // One step of least squares. The unknowns are the changes of the centre and of the radius.
    let mut matrix = Matrix3::zeros();
    let mut right_side = V3::zeros();
    let mut add_equation = |row: V3, miss: f64, weight: f64| {
        matrix += row * row.transpose() * weight;
        right_side += row * miss * weight;
    };

    for point in points {
        let outward = point - centre;
        add_equation(outward.normalize().push(1.0), outward.norm() - radius, 1.0);
    }

    for (axis, levels) in levels.iter().enumerate() {
        for sign in [1.0, -1.0] {
            let extreme = centre[axis] + sign * radius;
            let is_reached = |point: &V2| (point[axis] - extreme).abs() < reach;
            let misses = levels.iter().map(|level| level - extreme);

            if let Some(miss) = misses.min_by(|a, b| a.abs().total_cmp(&b.abs()))
                && miss.abs() < reach
                && points.iter().any(is_reached)
            {
                add_equation(V2::ith(axis, 1.0).push(sign), miss, TANGENCY_WEIGHT);
            }
        }
    }

    // Points that fix no circle leave it as it is.
    let change = matrix.lu().solve(&right_side).unwrap_or_default();
    Circle {
        centre: centre + change.xy(),
        radius: radius + change.z,
    }
}
