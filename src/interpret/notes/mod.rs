//! Sorts what is on the sheet into edges, and what explains them: hatching, break lines, cutting
//! planes and titles.

pub mod numbers;
mod ratio;
pub mod size;
mod stated;
mod titles;
mod turn;

pub use ratio::standard_enlargement;
pub use stated::thickness;
pub use titles::{detail_letter, is_detail_title, is_title, title_letter};
pub use turn::{Turn, stated_turn};

use super::sections::hatching::Hatched;
use super::sections::trace::Trace;
use super::sections::{breaks, hatching, trace_search};
use crate::geometry::{Box2, V2};
use crate::interpret::drawing::{Drawing, Role, Stroke};
use crate::limits::{Deadline, TimedOut};

/// In drawing units.
pub struct Notes<'a> {
    pub drawing: &'a Drawing,
    /// All that is none of the following.
    pub strokes: Vec<&'a Stroke>,
    pub hatched: Vec<Hatched>,
    pub hatch_lines: Vec<&'a Stroke>,
    pub breaks: Vec<&'a Stroke>,
    /// The strokes and arrows of cutting planes that look like edges.
    pub plane_marks: Vec<&'a Stroke>,
    pub traces: Vec<Trace>,
    pub deadline: &'a Deadline,
}

impl<'a> Notes<'a> {
    pub fn of(drawing: &'a Drawing, deadline: &'a Deadline) -> Result<Self, TimedOut> {
        let mut strokes: Vec<&Stroke> = drawing
            .strokes
            .iter()
            .filter(|stroke| stroke.role != Role::Ignored)
            .collect();
        let (hatched, hatch_lines) = hatching::take_out(&mut strokes, drawing, deadline)?;
        let mut notes = Self {
            drawing,
            strokes,
            hatched,
            hatch_lines,
            breaks: Vec::new(),
            plane_marks: Vec::new(),
            traces: Vec::new(),
            deadline,
        };
        if !notes.hatched.is_empty() {
            notes.breaks = breaks::take_out(&mut notes.strokes, &notes.hatched, deadline)?;
            (notes.traces, notes.plane_marks) =
                trace_search::take_out(&mut notes.strokes, drawing, deadline)?;
        }
        Ok(notes)
    }

    /// Hatching may stand a little proud of the lines, where a break line ends it.
    pub fn hatched_in(&self, area: &Box2) -> Vec<&Hatched> {
        let wider = area.grown(area.diagonal() / 10.0);
        self.hatched
            .iter()
            .filter(|hatched| {
                area.contains(hatched.bounds.centre()) && wider.encloses(&hatched.bounds)
            })
            .collect()
    }

    /// Whether `stroke` runs round some of `hatched`. None does once the time has run out.
    pub fn outlines(&self, stroke: &Stroke, hatched: &[&Hatched]) -> bool {
        self.deadline.check().is_ok()
            && [0.3, 0.7].iter().all(|&t| {
                hatched
                    .iter()
                    .any(|hatched| hatched.borders(stroke.shape.at(t)))
            })
    }

    pub fn breaks_in(&self, area: &Box2) -> Vec<&'a Stroke> {
        self.breaks
            .iter()
            .copied()
            .filter(|stroke| area.overlaps(&stroke.shape.bounds()))
            .collect()
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &'a Stroke> {
        self.strokes
            .iter()
            .copied()
            .filter(move |stroke| stroke.role == role)
    }

    /// Whether the longest centre line through the middle of `area` is upright; with none, whether
    /// `area` is.
    pub fn is_upright(&self, area: &Box2) -> bool {
        let central = self
            .with_role(Role::Centre)
            .filter(|line| line.shape.distance(area.centre()) < area.diagonal() / 100.0);
        let longest = central
            .map(|line| line.shape.bounds())
            .max_by(|a, b| a.diagonal().total_cmp(&b.diagonal()));
        longest.unwrap_or(*area).size().imax() == 1
    }

    /// The cutting planes across `area` that may be a section's, given its letter: those with that
    /// letter, if any has.
    pub fn traces_across(&self, area: Box2, letter: Option<&str>) -> impl Iterator<Item = &Trace> {
        let marked = self
            .traces
            .iter()
            .find_map(|trace| trace.letter.as_deref().filter(|&own| Some(own) == letter));
        self.traces
            .iter()
            .filter(move |trace| trace.letter.as_deref() == marked && trace.crosses(&area))
    }
}

pub fn distance_to(area: &Box2, point: V2) -> f64 {
    (point - point.sup(&area.low).inf(&area.high)).norm()
}
