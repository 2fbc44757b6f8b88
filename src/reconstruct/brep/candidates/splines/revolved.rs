//! A profile, turned about an axis that its view shows from the side.
//!
//! It is turned if it is drawn on both sides of the axis, and reaches a circle about it or
//! runs on from a profile that does. The exception is in `segments`.

use super::segments;
use crate::evidence::View;
use crate::geometry::{
    Form, Guide, Station, Surface, Tolerance, V3, perpendicular, steps, tolerance,
};
use crate::kernel::arrangement::Candidate;
use crate::reconstruct::brep::candidates::axis::Axis;
use crate::reconstruct::brep::candidates::known::Known;
use std::sync::Arc;

/// A profile is compared with its mirror image, or with a surface, at the ends of this many steps.
const COMPARED_STEPS: usize = 6;

/// The surfaces that `profile` gives about those of the `axes` that it belongs to.
pub fn about(axes: &[Axis], profile: &Guide, view: &View, known: &Known) -> Vec<Candidate> {
    let views = known.views;
    let mut found = Vec::new();
    for axis in axes {
        if !perpendicular(view.frame.eye(), axis.frame.z) {
            continue;
        }

        let side = Side::of(profile, axis, view);
        let is_of_a_segment = segments::runs_on(profile, axis, view, known);
        if (is_of_a_segment || side.is_mirrored(profile, views.tolerance))
            && let Some(meridian) = side.meridian(profile, views.tolerance)
            && (is_of_a_segment
                || reaches_a_circle(&meridian, axis, views.tolerance)
                || runs_on(&meridian, axis, known))
        {
            let surface = Surface {
                frame: axis.frame,
                form: Form::Revolved(Arc::new(meridian)),
            };
            let extent = surface.bounds().expect("a revolved profile is bounded");
            found.push(Candidate { surface, extent });
        }
    }
    found
}

/// Whether one of the `known` surfaces already holds all of `candidate`, or revolved ones do
/// between them. Cones and spheres are so many that some pass through any point.
pub fn is_among(candidate: &Candidate, known: &[Candidate], tolerance: Tolerance) -> bool {
    let surface = &candidate.surface;
    let length = surface.guide().map_or(0.0, Guide::end);
    let reach = tolerance.on_spline();

    let points = || steps(0.0, length, COMPARED_STEPS).map(|v| surface.point_at(1.0, v));
    let holds = |other: &Surface, point: V3| {
        other.distance(point).abs() < reach && other.covers(point, reach)
    };
    let turned = || {
        known
            .iter()
            .map(|other| &other.surface)
            .filter(|other| other.is_turned())
    };
    turned().any(|other| points().all(|point| holds(other, point)))
        || points()
            .all(|point| turned().any(|other| other.guide().is_some() && holds(other, point)))
}

/// Whether an end of the profile, or a place where it is widest or narrowest, is on a drawn circle.
fn reaches_a_circle(meridian: &Guide, axis: &Axis, tolerance: Tolerance) -> bool {
    meridian.breaks().iter().any(|&v| {
        let own = meridian.station(v).point.x;
        let mut radii = axis.radii.iter();
        radii.any(|radius| (own - radius).abs() < tolerance.on_line())
    })
}

/// Whether the profile starts or ends where another that is turned about the axis does.
fn runs_on(meridian: &Guide, axis: &Axis, known: &Known) -> bool {
    let tolerance = known.views.tolerance;
    let ends = |guide: &Guide| [0.0, guide.end()].map(|v| guide.station(v).point);
    known.candidates.iter().any(|candidate| {
        let surface = &candidate.surface;
        let Form::Revolved(other) = &surface.form else {
            return false;
        };
        let is_shared = |end: &V3| {
            let at = axis
                .frame
                .meridian(surface.frame.origin + surface.frame.x * end.x + surface.frame.z * end.y);
            ends(meridian)
                .iter()
                .any(|own| (own.xy() - at).norm() < tolerance.on_line())
        };
        surface.is_turned_about(&axis.frame, tolerance) && ends(other).iter().any(is_shared)
    })
}

/// The side of an axis on which most of a profile lies.
struct Side<'a> {
    view: &'a View,
    /// These three are in view coordinates.
    origin: V3,
    outward: V3,
    upward: V3,
}

impl<'a> Side<'a> {
    fn of(profile: &Guide, axis: &Axis, view: &'a View) -> Self {
        let origin = view.frame.project(axis.frame.origin).push(0.0);
        let upward = view.frame.flatten(axis.frame.z).push(0.0);
        let right = upward.cross(&V3::z());
        let middle = profile.station(profile.end() / 2.0).point;
        Self {
            view,
            origin,
            outward: right * (middle - origin).dot(&right).signum(),
            upward,
        }
    }

    fn radius(&self, point: V3) -> f64 {
        (point - self.origin).dot(&self.outward)
    }

    fn is_mirrored(&self, profile: &Guide, tolerance: Tolerance) -> bool {
        steps(0.0, profile.end(), COMPARED_STEPS).all(|t| {
            let point = profile.station(t).point;
            let image = point - self.outward * (2.0 * self.radius(point));
            self.view
                .picture
                .ink
                .is_inked(image.xy(), tolerance.on_spline())
        })
    }

    /// The longest stretch of the profile on this side, as distances from the axis and heights.
    fn meridian(&self, profile: &Guide, tolerance: Tolerance) -> Option<Guide> {
        let mut cuts = vec![0.0];
        cuts.extend(profile.roots(|station| self.radius(station.point)));
        cuts.push(profile.end());

        let is_on_this_side = |ends: &&[f64]| {
            self.radius(profile.station((ends[0] + ends[1]) / 2.0).point) > tolerance.speck()
        };
        let spans = cuts.windows(2).filter(is_on_this_side);
        let span = spans.max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;

        let mut stations = vec![self.folded_end(profile.station(span[0]), tolerance)];
        let mut breaks = Vec::new();
        for &t in &profile.spline().knots {
            if span[0] + tolerance.speck() < t && t < span[1] - tolerance.speck() {
                if profile.breaks().contains(&t) {
                    breaks.push(stations.len());
                }
                stations.push(self.folded(profile.station(t)));
            }
        }
        stations.push(self.folded_end(profile.station(span[1]), tolerance));
        Some(Guide::through(&stations, &breaks))
    }

    fn folded(&self, station: Station) -> Station {
        let fold = |v: V3| V3::new(v.dot(&self.outward), v.dot(&self.upward), 0.0);
        Station {
            point: fold(station.point - self.origin),
            tangent: fold(station.tangent),
        }
    }

    /// An end near the axis is put on it, and one that is nearly level there makes a smooth dome.
    fn folded_end(&self, station: Station, tolerance: Tolerance) -> Station {
        let mut end = self.folded(station);
        if end.point.x < tolerance.on_spline() {
            end.point.x = 0.0;
            if end.tangent.y.abs() < tolerance::BLUNT {
                end.tangent = V3::x() * end.tangent.x.signum();
            }
        }
        end
    }
}
