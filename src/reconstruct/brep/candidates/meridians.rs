//! Tori and spheres whose profile no view shows, because they stop short of their own silhouette.
//!
//! An edge where such a face is cut off is lifted onto the surface that cuts it. Turned about the
//! right axis into one meridian plane, it is an arc. The fit is then tied to what is drawn exactly.

use super::axis::Axis;
use super::known::Known;
use super::unexplained::{self, Unexplained};
use super::{drawn, fitted, revolved};
use crate::evidence::Views;
use crate::geometry::{Circle, Tolerance, V2, V3, fit};
use crate::kernel::arrangement::Candidate;
use crate::limits::TimedOut;
use nalgebra::Matrix3;

/// An arc must fit the points this many times better than a line does. Lowered, a cone or a plane
/// passes for a torus; raised, a short arc gives none.
const MIN_GAIN_OVER_LINE: f64 = 15.0;

/// A tie may make the fit this many times worse. Raised, the circle is tied to levels that it only
/// passes near; lowered, the errors of a spline keep it from its true tangents.
const MAX_LOSS_BY_TIE: f64 = 3.0;

/// A fit with this many ties is worth a trial of its radius.
pub const TIES_FOR_A_RADIUS: usize = 1;

/// With this many it is a candidate. Lowered, it is too inexact to touch its neighbours.
pub const TIES_FOR_A_SURFACE: usize = 2;

/// A tie weighs as much as this many points. Lowered, the torus misses its tangent faces; raised,
/// the points are lost in rounding.
const TIE_WEIGHT: f64 = 1e9;

/// Steps of Gauss and Newton's method. It starts close, so few are needed.
const REFINEMENTS: usize = 3;

/// Each has at least `least_ties`. With none, a gentle curve would give a torus about any axis.
pub fn tubes(
    strokes: &[Unexplained],
    axes: &[Axis],
    least_ties: usize,
    known: &Known,
) -> Result<Vec<Candidate>, TimedOut> {
    let views = known.views;
    let mut found: Vec<Candidate> = Vec::new();
    let curved = unexplained::curved_marks(strokes);
    for points in unexplained::space_curves(curved, known)? {
        known.deadline.check()?;
        let reach = views.tolerance.fitted_surface();
        if found
            .iter()
            .any(|one| fitted::holds(&one.surface, &points, reach))
        {
            continue;
        }

        let profiles = axes.iter().filter_map(|axis| {
            let profile = Profile::fitted(&points, axis, views)?;
            (profile.ties.len() >= least_ties).then_some((axis, profile))
        });
        if let Some((axis, best)) = profiles.min_by(|(_, a), (_, b)| a.error.total_cmp(&b.error)) {
            let Circle { centre, radius } = best.circle;
            found.push(revolved::tube(&axis.frame, centre, radius, views.tolerance));
        }
    }
    Ok(found)
}

/// A linear equation in a circle's distance from the axis, its height and its radius.
#[derive(Clone, Copy)]
struct Tie {
    factors: V3,
    value: f64,
}

impl Tie {
    fn miss(&self, circle: Circle) -> f64 {
        self.value - self.factors.dot(&circle.centre.push(circle.radius))
    }
}

/// A circle of the meridian plane.
struct Profile {
    circle: Circle,
    /// How far the farthest point is from it.
    error: f64,
    ties: Vec<Tie>,
}

impl Profile {
    fn fitted(curve: &[V3], axis: &Axis, views: &Views) -> Option<Self> {
        let tolerance = views.tolerance;
        let points: Vec<V2> = curve.iter().map(|&at| axis.frame.meridian(at)).collect();
        let arc = fit::arc(&points)?;
        let least_bend = tolerance.on_spline().max(arc.error * MIN_GAIN_OVER_LINE);
        if arc.error > tolerance.fitted_surface() || fit::line(&points).error < least_bend {
            return None;
        }

        let mut profile = Self::tied(arc.shape.circle()?, Vec::new(), &points)?;
        let allowed =
            (profile.error * MAX_LOSS_BY_TIE).clamp(tolerance.knot_error(), tolerance.on_spline());
        for ties in [tangencies(axis, views), coincidences(axis, views)] {
            while let Some(better) = profile.with_one_of(&ties, &points, tolerance)
                && better.error < allowed
            {
                profile = better;
            }
        }
        Some(profile)
    }

    /// With the further tie that harms the fit least, among those that say something new.
    fn with_one_of(&self, ties: &[Tie], points: &[V2], tolerance: Tolerance) -> Option<Self> {
        let is_new = |tie: &&Tie| match self.ties[..] {
            [] => true,
            [only] => only.factors.cross(&tie.factors) != V3::zeros(),
            [first, second] => first.factors.cross(&second.factors).dot(&tie.factors) != 0.0,
            _ => false,
        };
        let is_near = |tie: &&Tie| tie.miss(self.circle).abs() < tolerance.orientable();

        let trials = ties
            .iter()
            .filter(is_near)
            .filter(is_new)
            .filter_map(|&tie| {
                let all = self.ties.iter().copied().chain([tie]).collect();
                Self::tied(self.circle, all, points)
            });
        trials.min_by(|a, b| a.error.total_cmp(&b.error))
    }

    /// The circle nearest to the points that keeps the ties.
    fn tied(mut circle: Circle, ties: Vec<Tie>, points: &[V2]) -> Option<Self> {
        for _ in 0..REFINEMENTS {
            let mut matrix = Matrix3::zeros();
            let mut right_side = V3::zeros();
            let mut add = |factors: V3, miss: f64, weight: f64| {
                matrix += factors * factors.transpose() * weight;
                right_side += factors * miss * weight;
            };
            for point in points {
                let out = point - circle.centre;
                add(out.normalize().push(1.0), out.norm() - circle.radius, 1.0);
            }
            for tie in &ties {
                add(tie.factors, tie.miss(circle), TIE_WEIGHT);
            }

            let change = matrix.lu().solve(&right_side)?;
            circle.centre += change.xy();
            circle.radius += change.z;
        }

        let miss = |point: &V2| ((point - circle.centre).norm() - circle.radius).abs();
        let error = points.iter().map(miss).fold(0.0, f64::max);
        (circle.radius > 0.0).then_some(Self {
            circle,
            error,
            ties,
        })
    }
}

/// The profile touches a cylinder about the axis, or a plane across it.
fn tangencies(axis: &Axis, views: &Views) -> Vec<Tie> {
    let mut ties = Vec::new();
    for side in [1.0, -1.0] {
        ties.extend(each(V3::new(1.0, 0.0, side), axis.radii.clone()));
        ties.extend(each(V3::new(0.0, 1.0, side), axis.heights(views)));
    }
    ties
}

/// Its centre is on the axis, on a drawn circle or at a drawn level, or its radius is drawn.
fn coincidences(axis: &Axis, views: &Views) -> Vec<Tie> {
    let circles = drawn::all_shapes(views).filter_map(|(_, shape)| shape.circle());
    let radii = circles.map(|circle| circle.radius).collect();

    let mut ties = each(V3::x(), [&axis.radii[..], &[0.0]].concat());
    ties.extend(each(V3::y(), axis.heights(views)));
    ties.extend(each(V3::z(), radii));
    ties
}

fn each(factors: V3, mut values: Vec<f64>) -> Vec<Tie> {
    values.sort_by(f64::total_cmp);
    values.dedup();
    let values = values.into_iter();
    values.map(|value| Tie { factors, value }).collect()
}
