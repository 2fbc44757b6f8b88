//! Redraws a finished solid, and compares it with the drawing both ways.
//!
//! This is the last word on every solid. It reads the solid and the views, and nothing of the search.

mod outline;
mod redraw;
mod sight;

pub use outline::{Trace, traces};
pub use redraw::drawn_marks;
pub use sight::{BRUSHING, Sight, sight};

use crate::drawing::Source;
use crate::geometry::V2;
use crate::limits::{Deadline, TimedOut};
use crate::solid::Solid;
use crate::views::{Ink, Mark, Style, View};
use std::sync::Arc;

/// Visibility is checked this many times in the length of the part, and at least once a segment.
const SIGHTINGS: f64 = 12.0;

/// Whether a drawing shows the edges between faces that are tangent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TangentEdges {
    Omitted,
    /// Some or all of them.
    Shown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The drawing has a line that the solid does not give.
    Unexplained,
    /// The solid gives a line that the drawing does not have.
    Undrawn,
    /// The solid hides a line that is drawn visible, or shows one that is drawn hidden.
    Visibility,
}

#[derive(Clone, Debug)]
pub struct Mismatch {
    pub fault: Fault,
    pub view: usize,
    pub at: V2,
    pub source: Option<Arc<Source>>,
}

/// Everywhere that the solid's views differ from the drawing's.
pub fn mismatches(
    solid: &Solid,
    views: &[View],
    tangent_edges: TangentEdges,
    deadline: Deadline,
) -> Result<Vec<Mismatch>, TimedOut> {
    let mut found = Vec::new();
    for (index, view) in views.iter().enumerate() {
        let redrawn = Redrawn::new(solid, view, tangent_edges);
        let mismatch = |fault: Fault, at: V2, mark: Option<&Mark>| Mismatch {
            fault,
            view: index,
            at,
            source: mark.map(|mark| mark.source.clone()),
        };
        for trace in redrawn.traces.iter().filter(|trace| trace.required) {
            deadline.check()?;
            let bare = view.picture.ink.cover_of_piece(&trace.piece, &view.frame).bare;
            found.extend(bare.iter().map(|(from, to)| {
                mismatch(Fault::Undrawn, view.frame.project(trace.piece.curve.point((from + to) / 2.0)), None)
            }));
        }
        for mark in &view.picture.ink.marks {
            deadline.check()?;
            found.extend(
                redrawn
                    .ink
                    .cover_of_mark(mark)
                    .bare
                    .iter()
                    .map(|(from, to)| mismatch(Fault::Unexplained, mark.shape.at((from + to) / 2.0), Some(mark))),
            );
        }
        for segment in view.picture.segments() {
            deadline.check()?;
            found.extend(redrawn.wrong_visibility(segment).map(|at| mismatch(Fault::Visibility, at, Some(segment))));
        }
    }
    Ok(found)
}

/// One view of the solid: a mark for each trace.
struct Redrawn<'a> {
    solid: &'a Solid,
    view: &'a View,
    traces: Vec<Trace>,
    ink: Ink,
}

impl<'a> Redrawn<'a> {
    fn new(solid: &'a Solid, view: &'a View, tangent_edges: TangentEdges) -> Self {
        let tolerance = solid.tolerance;
        let drawn = |trace: Trace| Mark::of_piece(&trace.piece, &view.frame, tolerance).map(|mark| (trace, mark));
        let wanted = traces(solid, view.frame.eye(), tangent_edges).into_iter();
        let (traces, marks) = wanted.filter_map(drawn).unzip();
        Self { solid, view, traces, ink: Ink::new(marks, tolerance) }
    }

    fn wrong_visibility(&self, segment: &Mark) -> Option<V2> {
        let tolerance = self.solid.tolerance;
        let length = segment.shape.length();
        let count =
            if length < tolerance.speck() * 2.0 { 0 } else { 1 + (length * SIGHTINGS / tolerance.size) as usize };
        (0..count)
            .map(|i| (i as f64 + 0.4813) / count as f64)
            .find(|&t| self.contradicts(segment, t))
            .map(|t| segment.shape.at(t))
    }

    fn contradicts(&self, segment: &Mark, t: f64) -> bool {
        let (frame, tolerance) = (&self.view.frame, self.solid.tolerance);
        let at = segment.shape.at(t);
        let sideways = frame.raise(crate::geometry::left_of(segment.shape.direction(t)));
        let mut points = Vec::new();
        for i in self.ink.marks_at(at, segment.reach(tolerance)) {
            let (trace, reach) = (&self.traces[i], segment.reach(tolerance).max(self.ink.marks[i].slack));
            points.extend(
                frame
                    .passes(&trace.piece, at, reach, tolerance)
                    .into_iter()
                    .map(|t| (trace.piece.curve.point(t), trace.required, reach)),
            );
        }
        points.sort_by(|a, b| b.0.dot(&frame.eye()).total_cmp(&a.0.dot(&frame.eye())));
        let seen = |point| sight(self.solid, point, frame.eye(), sideways);
        match segment.style {
            Style::Visible => !points.is_empty() && points.iter().all(|&(point, ..)| seen(point) == Sight::Hidden),
            Style::Hidden => points.iter().find(|point| point.1).is_some_and(|&(point, _, reach)| {
                self.view.picture.ink.style_at(frame.project(point), reach) == Some(Style::Hidden)
                    && seen(point) == Sight::Visible
            }),
        }
    }
}
