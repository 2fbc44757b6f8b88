//! Profiles that are turned only part of the way, about an axis that lies outside the part.
//!
//! No view draws such a profile on both sides of its axis, and none draws the circle at a smooth
//! edge. What ties it to the axis is that it runs on from a torus about it.

use crate::evidence::View;
use crate::geometry::{Circle, Form, Guide, V2, perpendicular, tolerance};
use crate::kernel::arrangement::Candidate;
use crate::reconstruct::brep::candidates::axis::Axis;
use crate::reconstruct::brep::candidates::known::Known;
use crate::reconstruct::brep::candidates::{drawn, revolved};

/// The tori of the arcs that run on from a known one.
pub fn tori(axes: &[Axis], known: &Known) -> Vec<Candidate> {
    let mut found = Vec::new();
    for axis in axes {
        for view in &known.views.views {
            let Some(section) = Section::of(axis, view, known) else {
                continue;
            };
            for arc in drawn::shapes(view) {
                let runs_on = |end: f64| section.has_torus_along(arc.at(end), arc.direction(end));
                if let Some(circle) = arc.circle()
                    && [0.0, 1.0].into_iter().any(runs_on)
                {
                    found.push(section.torus_of(circle, arc.at(0.5)));
                }
            }
        }
    }
    found
}

/// Whether a profile runs on from a torus about such an axis.
pub fn runs_on(profile: &Guide, axis: &Axis, view: &View, known: &Known) -> bool {
    Section::of(axis, view, known).is_some_and(|section| {
        let mut ends = [0.0, profile.end()].into_iter().map(|t| profile.station(t));
        ends.any(|end| section.has_torus_along(end.point.xy(), end.tangent.xy()))
    })
}

/// The plane through an axis that a view sees face-on. It has the outlines of all that is turned.
struct Section<'a> {
    axis: &'a Axis,
    view: &'a View,
    known: &'a Known<'a>,
    /// Those about the axis.
    tori: Vec<&'a Candidate>,
}

impl<'a> Section<'a> {
    fn of(axis: &'a Axis, view: &'a View, known: &'a Known<'a>) -> Option<Self> {
        let Axis { frame, .. } = axis;
        let tolerance = known.views.tolerance;
        let outward = view.frame.flatten(frame.z.cross(&view.frame.eye()));
        let bounds = &view.picture.bounds;
        let offset = (view.frame.project(frame.origin) - bounds.centre()).dot(&outward);
        let is_outside = offset.abs() > bounds.size().dot(&outward.abs()) / 2.0;
        if !perpendicular(view.frame.eye(), frame.z) || !is_outside {
            return None;
        }

        let is_torus = |candidate: &&Candidate| {
            matches!(candidate.surface.form, Form::Torus { .. })
                && candidate.surface.is_turned_about(frame, tolerance)
        };
        let tori: Vec<&Candidate> = known.candidates.iter().filter(is_torus).collect();
        (!tori.is_empty()).then_some(Self {
            axis,
            view,
            known,
            tori,
        })
    }

    /// Whether the outline of one passes a point of the view, in the given direction.
    fn has_torus_along(&self, at: V2, direction: V2) -> bool {
        let frame = &self.view.frame;
        let point = frame.lift(at);
        let point = point + frame.eye() * (self.axis.frame.origin - point).dot(&frame.eye());
        self.tori.iter().any(|torus| {
            let (height, normal) = torus.surface.distance_and_normal(point);
            height.abs() < self.known.views.tolerance.on_line()
                && normal.dot(&frame.raise(direction)).abs() < tolerance::BLUNT
                && torus.extent.contains(point)
        })
    }

    /// The torus of a circle, on the side of the axis that has the point `at` of it.
    fn torus_of(&self, circle: Circle, at: V2) -> Candidate {
        let frame = &self.axis.frame;
        let from_axis = |at: V2| self.view.frame.lift(at) - frame.origin;
        let across = frame.z.cross(&self.view.frame.eye());
        let outward = across * from_axis(at).dot(&across).signum();

        let centre = from_axis(circle.centre);
        let centre = V2::new(centre.dot(&outward), centre.dot(&frame.z));
        revolved::tube(frame, centre, circle.radius, self.known.views.tolerance)
    }
}
