//! Turns one line or arc about an axis that its view shows from the side.
//!
//! A shape is turned only if something ties it to the axis: it touches a circle about the axis, or
//! is drawn on both sides of it. Otherwise every shape would give a surface about every axis.

use super::axis::Axis;
use super::revolved;
use crate::evidence::{View, Views};
use crate::geometry::{Circle, Interval, Shape, V2, V3, parallel, tolerance};
use crate::kernel::arrangement::Candidate;

/// A mirrored profile counts out to this many times the axis's widest circle. Raised, a symmetrical
/// outline is turned about any small hole on its centre line; lowered, a wide dome is lost.
const MAX_MIRRORED_REACH: f64 = 3.0;

/// Where a profile is compared with its mirror image. They are uneven, to miss lines that cross it.
const MIRROR_SAMPLES: [f64; 3] = [0.21, 0.47, 0.83];

/// Where an arc is tested for the side of the axis that it is on.
const ARC_SAMPLES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// One view that shows an axis from the side.
pub struct Lathe<'a> {
    axis: &'a Axis,
    view: &'a View,
    views: &'a Views,
    /// Perpendicular to the axis, in the view's plane.
    outward: V3,
}

impl<'a> Lathe<'a> {
    pub fn new(axis: &'a Axis, view: &'a View, views: &'a Views) -> Self {
        Self {
            axis,
            view,
            views,
            outward: axis.frame.z.cross(&view.frame.eye()),
        }
    }

    /// The surfaces that `shape` is the profile of, on either side of the axis.
    pub fn turn(&self, shape: &Shape) -> Vec<Candidate> {
        let mut found = Vec::new();
        for side in [1.0, -1.0] {
            if let Some(candidate) = self.turn_on_side(shape, side)
                && (self.touches_a_circle(shape, side) || self.is_mirrored(shape))
            {
                found.push(candidate);
            }
        }
        found
    }

    fn turn_on_side(&self, shape: &Shape, side: f64) -> Option<Candidate> {
        let Shape::Line(from, to) = *shape else {
            return self.tube(shape, side);
        };

        let from = self.folded(from, side);
        let to = self.folded(to, side);
        if (from.x - to.x).abs() < self.views.tolerance.weld() {
            self.cylinder(from.x, Interval::between(from.y, to.y))
        } else {
            self.cone(from, to)
        }
    }

    /// A cylinder whose circle is drawn has been swept already, so this gives only the others.
    fn cylinder(&self, radius: f64, heights: Interval) -> Option<Candidate> {
        let is_wanted = self.may_hide_a_circle(radius) && radius > self.views.tolerance.speck();
        if !is_wanted {
            return None;
        }

        // Where other surfaces cut it, it reaches past the ends of its silhouette.
        let mut cylinder = revolved::cylinder(&self.axis.frame, radius, heights);
        cylinder.extent = cylinder.extent.grown(radius);
        Some(cylinder)
    }

    fn cone(&self, from: V2, to: V2) -> Option<Candidate> {
        let tolerance = self.views.tolerance;
        let run = to - from;

        let least_slant = tolerance.weld().max(run.norm() * tolerance::SMOOTH);
        let is_slanted = run.abs().min() > least_slant && run.norm() > tolerance.speck();
        let is_on_this_side = from.x.min(to.x) > -tolerance.on_spline();
        if !is_slanted || !is_on_this_side {
            return None;
        }

        let [inner, outer] = if run.x > 0.0 { [from, to] } else { [to, from] };
        let mut cone = revolved::cone(&self.axis.frame, from, to);
        if let Some(radius) = self.circle_beyond_a_flat(outer.x) {
            let rim = inner.lerp(&outer, (radius - inner.x) / (outer.x - inner.x));
            let whole = self.axis.frame.drum(radius, inner.y, rim.y);
            cone.extent = cone.extent.joined(&whole);
        }
        Some(cone)
    }

    /// The widest circle, if a flat cuts it away on the side at which a profile ends at `radius`.
    fn circle_beyond_a_flat(&self, radius: f64) -> Option<f64> {
        let widest = self.axis.radii.iter().copied().reduce(f64::max)?;
        let is_cut_away = widest > radius && self.lacks_silhouettes(widest);
        is_cut_away.then_some(widest)
    }

    /// Whether hidden lines are left out, and the part is too narrow here for a circle.
    fn lacks_silhouettes(&self, radius: f64) -> bool {
        let area = self.view.picture.bounds.grown(self.views.tolerance.speck());
        let is_outside = |side: f64| {
            let rim = self.point(V2::new(radius * side, 0.0));
            !area.contains(self.view.frame.project(rim))
        };
        !self.views.bare_by_choice().is_empty() && is_outside(1.0) && is_outside(-1.0)
    }

    /// The chamfers of the widest circle, where two flats cut their profiles away. Each shows only
    /// as an arc inside that circle, and as two levels that are as far apart as the arcs.
    pub fn chamfers_between_flats(&self) -> Vec<Candidate> {
        let mut radii = self.axis.radii.clone();
        let reach = self.views.tolerance.on_line();
        radii.sort_by(f64::total_cmp);
        radii.dedup_by(|a, b| *a - *b < reach);
        let [.., inner, outer] = radii[..] else {
            return Vec::new();
        };
        if !self.lacks_silhouettes(inner) {
            return Vec::new();
        }

        let mut heights = self.axis.heights(self.views);
        heights.sort_by(f64::total_cmp);
        heights.dedup_by(|a, b| *a - *b < reach);

        let mut found = Vec::new();
        for &at_inner in &heights {
            for &at_outer in &heights {
                if ((at_inner - at_outer).abs() - (outer - inner)).abs() < reach {
                    let from = V2::new(inner, at_inner);
                    let to = V2::new(outer, at_outer);
                    found.push(revolved::cone(&self.axis.frame, from, to));
                }
            }
        }
        found
    }

    fn tube(&self, arc: &Shape, side: f64) -> Option<Candidate> {
        let tolerance = self.views.tolerance;
        let Circle { centre, radius } = arc.circle()?;
        let centre = self.folded(centre, side) + V2::x() * self.shift_to_touch(arc, side);

        // The outline of a sphere may cross the axis. That of a torus stays on one side.
        let is_on_this_side = |t: f64| self.folded(arc.at(t), side).x > -tolerance.on_spline();
        let is_profile = if centre.x.abs() < tolerance.weld() {
            ARC_SAMPLES.into_iter().any(is_on_this_side)
        } else {
            // An arc larger than the part has an inexact centre. One that just misses the axis
            // gives a torus so nearly a sphere that other CAD systems cannot tell its two sheets.
            let is_near_miss = radius > tolerance.size && centre.x.abs() < tolerance.speck();
            !is_near_miss && ARC_SAMPLES.into_iter().all(is_on_this_side)
        };
        is_profile.then(|| revolved::tube(&self.axis.frame, centre, radius, tolerance))
    }

    /// How far outwards an arc that all but runs on into a cylinder has to move to do so. It may be
    /// that of a like fillet, about an axis that is a hair beside this one.
    fn shift_to_touch(&self, arc: &Shape, side: f64) -> f64 {
        let along = self.view.frame.flatten(self.axis.frame.z);
        let runs_along = |end: &f64| arc.direction(*end).perp(&along).abs() < tolerance::ANGLE;

        let ends = [0.0, 1.0].into_iter().filter(runs_along);
        ends.map(|end| self.folded(arc.at(end), side).x)
            .flat_map(|own| self.axis.radii.iter().map(move |radius| radius - own))
            .filter(|shift| shift.abs() < self.views.tolerance.on_line())
            .min_by(|a, b| a.abs().total_cmp(&b.abs()))
            .filter(|shift| shift.abs() > self.views.tolerance.merge)
            .unwrap_or(0.0)
    }

    /// The signed distance of a point of the view from the axis, and its height along it.
    fn meridian(&self, point: V2) -> V2 {
        let offset = self.view.frame.lift(point) - self.axis.frame.origin;
        V2::new(offset.dot(&self.outward), offset.dot(&self.axis.frame.z))
    }

    /// The same, with distances counted positive on `side` of the axis.
    fn folded(&self, point: V2, side: f64) -> V2 {
        let at = self.meridian(point);
        V2::new(at.x * side, at.y)
    }

    /// The point of the model that has these meridian coordinates.
    fn point(&self, at: V2) -> V3 {
        self.axis.frame.origin + self.outward * at.x + self.axis.frame.z * at.y
    }

    /// Whether a view looks along the axis at the whole part, and so at all the circles about it.
    fn is_end_view(&self, view: &View) -> bool {
        view.section.is_none() && parallel(view.frame.eye(), self.axis.frame.z)
    }

    /// Whether a cylinder of this radius need not be drawn end-on.
    fn may_hide_a_circle(&self, radius: f64) -> bool {
        let end_views = self.views.mask(|view| self.is_end_view(view));
        if end_views.is_empty() {
            // A drawing with a section may do without an end view.
            return self.views.views.iter().any(|view| view.section.is_some());
        }

        // Without hidden lines, a wider step may hide it.
        let with_hidden_lines = end_views & !self.views.leniency.without_hidden;
        with_hidden_lines.is_empty() && self.axis.radii.iter().any(|&other| other > radius)
    }

    /// Whether an end or an extreme of the profile lies on a known circle about the axis.
    fn touches_a_circle(&self, profile: &Shape, side: f64) -> bool {
        let mut places = profile.extremes().into_iter().chain([0.0, 1.0]);
        places.any(|t| self.is_on_a_circle(self.meridian(profile.at(t)), side))
    }

    fn is_on_a_circle(&self, at: V2, side: f64) -> bool {
        let reach = self.views.tolerance.on_spline();
        let mut radii = self.axis.radii.iter();
        if !radii.any(|radius| (at.x * side - radius).abs() < reach) {
            return false;
        }

        // The circle may be only an arc, which does not come round to this side.
        let point = self.point(at);
        let views = self.views.views.iter();
        views
            .filter(|view| self.is_end_view(view))
            .all(|view| view.picture.ink.is_inked(view.frame.project(point), reach))
    }

    /// Whether the profile is drawn on the other side of the axis too.
    fn is_mirrored(&self, profile: &Shape) -> bool {
        let widest = self.axis.radii.iter().copied().fold(0.0, f64::max);
        let ink = &self.view.picture.ink;

        MIRROR_SAMPLES.into_iter().all(|t| {
            let at = self.meridian(profile.at(t));
            let image = self.view.frame.project(self.point(V2::new(-at.x, at.y)));
            at.x.abs() < widest * MAX_MIRRORED_REACH
                && ink.is_inked(image, self.views.tolerance.on_line())
        })
    }
}
