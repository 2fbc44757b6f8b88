//! A hatched view with all that bears on its planes, and the making of its section once those are
//! known.

use super::ribs;
use super::trace::Trace;
use crate::evidence::{Area, Behind, Cut, Section, SectionKind, SheetPoint, View};
use crate::geometry::{Box2, Tolerance, V2, V3, ViewFrame};
use crate::interpret::ReadingError;
use crate::interpret::layout::{self, Placed};
use crate::interpret::notes::Notes;
use std::sync::Arc;

/// A hatched view whose planes are not yet known.
pub struct Cutting<'a> {
    pub view: &'a View,
    pub placed: &'a Placed<'a>,
    /// All the views, this one among them.
    pub views: &'a [View],
    /// The view that marks its plane, and the mark.
    pub marked: Option<(&'a View, &'a Trace)>,
    pub notes: &'a Notes<'a>,
}

/// A trace in the terms of its section: each point as its place along the paper and its depth.
pub struct Course {
    /// The axis of the section's paper that the marking view shares.
    pub along: usize,
    pub points: Vec<V2>,
}

impl Course {
    pub fn place(point: V3, section: &ViewFrame, along: usize) -> V2 {
        V2::new(section.project(point)[along], point.dot(&section.eye()))
    }
}

/// How a view is cut: the fields of a [`Section`] that its kind decides.
pub struct Plan {
    pub kind: SectionKind,
    pub cuts: Vec<Cut>,
    pub blanks: Vec<Box2>,
    pub turned: f64,
}

impl Plan {
    pub fn new(kind: SectionKind, cuts: Vec<Cut>) -> Self {
        Self {
            kind,
            cuts,
            blanks: Vec::new(),
            turned: 0.0,
        }
    }

    pub fn with_one_cut(kind: SectionKind, area: Area, depth: f64) -> Self {
        Self::new(kind, vec![Cut { area, depth }])
    }
}

impl Cutting<'_> {
    pub fn tolerance(&self) -> Tolerance {
        self.view.picture.ink.tolerance
    }

    pub fn everywhere(&self) -> Box2 {
        Box2::at(V2::zeros()).grown(self.tolerance().beyond_view())
    }

    /// The strip of the paper between two places along an axis.
    pub fn band(&self, along: usize, from: f64, to: f64) -> Box2 {
        let mut band = self.everywhere();
        band.low[along] = from.min(to).max(band.low[along]);
        band.high[along] = from.max(to).min(band.high[along]);
        band
    }

    /// The views that see its plane edge-on.
    pub fn others(&self) -> impl Iterator<Item = &View> {
        let eye = self.view.frame.eye();
        self.views
            .iter()
            .filter(move |other| other.frame.eye().dot(&eye) == 0.0)
    }

    pub fn unplaced(&self, why: &str) -> ReadingError {
        layout::unplaced(&self.placed.figure, why)
    }

    /// The plan for a view that shows one strip of one plane, and nothing beside it.
    pub fn strip(&self, kind: SectionKind, along: usize, [from, to]: [f64; 2], depth: f64) -> Plan {
        let mut plan = Plan::with_one_cut(kind, Area::Band(self.band(along, from, to)), depth);
        for (end, beyond) in [
            (from.min(to), f64::NEG_INFINITY),
            (from.max(to), f64::INFINITY),
        ] {
            if end.is_finite() {
                plan.blanks.push(self.band(along, end, beyond));
            }
        }
        plan
    }

    /// The view in `frame`, with its section and what the hatching says of that.
    pub fn cut(&self, frame: ViewFrame, plan: Plan) -> Result<View, ReadingError> {
        let deadline = self.notes.deadline;
        let mut view = View {
            frame,
            ..self.view.clone()
        };
        if !plan.blanks.is_empty() {
            view.picture = Arc::new(view.picture.without(&plan.blanks, deadline)?);
        }

        let apart = self.placed.apart.as_ref();
        let mut section = Section {
            label: self.placed.figure.letter().map(Into::into),
            kind: plan.kind,
            behind: apart.map_or(Behind::All, |apart| apart.behind),
            cuts: plan.cuts,
            blanks: plan.blanks,
            samples: Vec::new(),
            ribs: Vec::new(),
            enlarged: self.placed.enlarged,
            turned: plan.turned,
        };

        // A point on a line, or where the plane steps, could be on either side.
        let tolerance = self.tolerance();
        let is_telling = |&(at, _): &(V2, bool)| {
            section.depth_at(at).is_some()
                && !section.is_at_step(at, tolerance.clearance())
                && !view.picture.ink.is_inked(at, tolerance.on_spline())
        };
        section.samples = self.samples().filter(is_telling).collect();

        if section.behind == Behind::All {
            section.ribs = ribs::find(&view, &section, self.views, deadline)?;
            let mut samples = std::mem::take(&mut section.samples);
            samples.retain(|&(at, _)| !section.is_in_rib(at));
            section.samples = samples;
        }
        view.section = Some(Arc::new(section));
        Ok(view)
    }

    /// Points of the view, each with whether it is hatched.
    pub fn samples(&self) -> impl Iterator<Item = (V2, bool)> {
        let areas = self.placed.figure.hatched.iter();
        areas
            .flat_map(|hatched| &hatched.samples)
            .map(|&(at, is_hatched)| (self.view.placement().point(SheetPoint(at)), is_hatched))
    }

    pub fn hatched_bounds(&self) -> Box2 {
        let areas = self.placed.figure.hatched.iter();
        let corners = areas.flat_map(|hatched| [hatched.bounds.low, hatched.bounds.high]);
        Box2::of(corners.map(|corner| self.view.placement().point(SheetPoint(corner))))
    }

    pub fn course(&self) -> Option<Course> {
        let (host, trace) = self.marked?;
        let frame = &self.view.frame;
        let along = frame.flatten(host.frame.eye()).iamin();

        let mut points = Vec::new();
        for &on_sheet in &trace.points {
            let in_model = host
                .frame
                .lift(host.placement().point(SheetPoint(on_sheet)));
            points.push(Course::place(in_model, frame, along));
        }
        Some(Course { along, points })
    }
}
