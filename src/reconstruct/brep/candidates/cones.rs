//! Cones whose profile no view shows, because they stop short of their own silhouette.
//!
//! An edge where such a face is cut off is lifted onto the surface that cuts it. Turned about the
//! right axis into one meridian plane, it is a line.

use super::axis::Axis;
use super::fitted;
use super::known::Known;
use super::unexplained::{self, Unexplained};
use crate::evidence::{Mark, Views};
use crate::geometry::{Shape, Surface, V2, V3, fit, segment_fraction};
use crate::kernel::arrangement::Candidate;
use crate::limits::TimedOut;
use rayon::prelude::*;
use std::sync::OnceLock;

pub fn about(
    axes: &[Axis],
    strokes: &[Unexplained],
    known: &Known,
) -> Result<Vec<Candidate>, TimedOut> {
    let reach = known.views.tolerance.fitted_surface();

    // A line is always explained, by the plane that it sweeps, so all slanted ones are tried.
    let mut marks = unexplained::curved_marks(strokes);
    for view in &known.views.views {
        let is_slanted = |mark: &&Mark| {
            mark.shape.is_line() && mark.shape.bounds().size().min() > known.views.tolerance.speck()
        };
        let lines = view.picture.ink.marks.iter().filter(is_slanted);
        marks.extend(lines.map(|mark| (view, mark)));
    }

    let curves = unexplained::space_curves(marks, known)?;
    let heights = vec![OnceLock::new(); axes.len()];
    let cones_through = |points: &Vec<V3>| {
        known.deadline.check()?;
        let about = |(axis, heights)| through(points, axis, heights, known.views);
        Ok(axes.iter().zip(&heights).filter_map(about).collect())
    };
    let by_curve: Vec<Vec<Candidate>> = curves
        .par_iter()
        .map(cones_through)
        .collect::<Result<_, TimedOut>>()?;

    let mut found: Vec<Candidate> = Vec::new();
    for (points, cones) in curves.iter().zip(by_curve) {
        known.deadline.check()?;
        for mut cone in cones {
            // Two curves of one cone give two fits of it, which would cut each other to slivers.
            let is_same = |other: &&Candidate| {
                other.surface.frame.z.dot(&cone.surface.frame.z) > 0.0
                    && (other.surface.frame.origin - cone.surface.frame.origin).norm()
                        < known.views.tolerance.contact()
                    && fitted::holds(&other.surface, points, reach)
            };
            if let Some(earlier) = known.candidates.iter().chain(&found).find(is_same) {
                cone.surface = earlier.surface.clone();
            }
            found.push(cone);
        }
    }
    Ok(found)
}

/// `heights` keeps those of the axis, once they are needed.
fn through(
    curve: &[V3],
    axis: &Axis,
    heights: &OnceLock<Vec<f64>>,
    views: &Views,
) -> Option<Candidate> {
    let tolerance = views.tolerance;
    let points: Vec<V2> = curve.iter().map(|&at| axis.frame.meridian(at)).collect();
    let line = fit::line(&points);
    let Shape::Line(from, to) = line.shape else {
        return None;
    };
    if line.error > tolerance.fitted_surface() || (to - from).abs().min() < tolerance.legible() {
        return None;
    }

    // The ends of a spline are more exact than the rest of it, and drawn values more exact still.
    let heights = heights.get_or_init(|| axis.heights(views));
    let ends = [from, to].map(|end| {
        let own_ends = [points[0], points[points.len() - 1]].into_iter();
        let mut own_ends = own_ends.filter(|own| (own - end).norm() < tolerance.on_spline());
        own_ends.next().unwrap_or(end)
    });
    let radii = ends.map(|end| nearest(&axis.radii, end.x, tolerance.fitted_surface()));
    let [from, to] = [0, 1].map(|i| {
        let height = nearest(heights, ends[i].y, tolerance.fitted_surface());
        V2::new(radii[i].unwrap_or(ends[i].x), height.unwrap_or(ends[i].y))
    });

    // A straight edge is all but a profile of many cones, so it must lead from circle to circle.
    let is_evident = is_curved(curve, tolerance.speck()) || radii.iter().all(Option::is_some);

    // Beyond a curved edge the face may reach far. A straight one spans its whole profile.
    let extent = if is_curved(curve, tolerance.speck()) {
        views.bounds
    } else {
        axis.frame.drum(from.x.max(to.x), from.y, to.y)
    };
    is_evident.then(|| Candidate {
        surface: Surface::cone_through(&axis.frame, from, to),
        extent,
    })
}

fn nearest(values: &[f64], wanted: f64, reach: f64) -> Option<f64> {
    let miss = |value: &f64| (value - wanted).abs();
    let near = values.iter().copied().filter(|value| miss(value) < reach);
    near.min_by(|a, b| miss(a).total_cmp(&miss(b)))
}

fn is_curved(curve: &[V3], least_sag: f64) -> bool {
    let start = curve[0];
    let end = curve[curve.len() - 1];
    curve.iter().any(|&point| {
        let on_chord = start.lerp(&end, segment_fraction(start, end, point));
        (point - on_chord).norm() > least_sag
    })
}
