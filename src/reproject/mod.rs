//! Redraws a finished solid, and compares it with the drawing both ways.
//!
//! This is the last word on every solid. It reads the solid and the views, and nothing of the search.

mod outline;
mod redraw;
mod repairs;
mod sight;

pub use outline::{Trace, traces};
pub use redraw::drawn_marks;
pub use repairs::as_repairs;
pub use sight::{BRUSHING, Sight, sight, sight_along};

use crate::drawing::Source;
use crate::geometry::{Piece, Tolerance, V2};
use crate::limits::{Deadline, TimedOut};
use crate::solid::Solid;
use crate::views::{Ink, Leniency, LineKey, Mark, Style, View};
use std::sync::Arc;

/// Visibility is checked this many times in the length of the part, and at least once a segment.
const SIGHTINGS: f64 = 12.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The drawing has a line that the solid does not give.
    Unexplained,
    /// The same, for a straight line that ends in mid-air.
    Stray,
    /// The solid has a sharp edge that the drawing does not.
    Undrawn,
    UndrawnSilhouette,
    /// Either of those, hidden, in a view that may leave hidden lines out.
    HiddenLeftOut,
    /// The solid hides a line that is drawn visible, or shows one that is drawn hidden.
    Visibility,
}

#[derive(Clone, Debug)]
pub struct Mismatch {
    pub fault: Fault,
    pub view: usize,
    pub at: V2,
    pub line: LineKey,
    pub source: Option<Arc<Source>>,
}

impl Mismatch {
    pub fn on_mark(fault: Fault, view: usize, mark: &Mark, at: V2, tolerance: Tolerance) -> Self {
        Self { fault, view, at, line: mark.line_key(tolerance), source: Some(mark.source.clone()) }
    }
}

/// A solid that gives the drawing, once these lines of the drawing are repaired.
#[derive(Clone, Debug)]
pub struct Verified {
    pub solid: Solid,
    pub repairs: Vec<Mismatch>,
}

/// Everywhere that the solid's views differ from the drawing's.
pub fn mismatches(
    solid: &Solid,
    views: &[View],
    leniency: Leniency,
    deadline: Deadline,
) -> Result<Vec<Mismatch>, TimedOut> {
    let mut found = Vec::new();
    for (index, view) in views.iter().enumerate() {
        let (redrawn, picture) = (Redrawn::new(solid, view, leniency.tangent_edges), &view.picture);
        let mismatch = |fault: Fault, mark: &Mark, at: V2| Mismatch::on_mark(fault, index, mark, at, solid.tolerance);
        for (trace, mark) in redrawn.traces.iter().zip(&redrawn.ink.marks).filter(|(trace, _)| trace.required) {
            deadline.check()?;
            for bare in picture
                .ink
                .cover_of_piece(&trace.piece, &view.frame)
                .bare
                .into_iter()
                .map(|(from, to)| trace.piece.part(from, to))
            {
                let undrawn = |fault: Fault| Mismatch {
                    source: None,
                    ..mismatch(fault, mark, view.frame.project(bare.along(0.5)))
                };
                found.push(match trace.sharp {
                    _ if leniency.without_hidden >> index & 1 == 1 && redrawn.is_hidden(&bare) => {
                        Mismatch { line: LineKey::default(), ..undrawn(Fault::HiddenLeftOut) }
                    }
                    true => undrawn(Fault::Undrawn),
                    false => undrawn(Fault::UndrawnSilhouette),
                });
            }
        }
        for mark in &picture.ink.marks {
            deadline.check()?;
            let fault = || if picture.is_loose_line(mark) { Fault::Stray } else { Fault::Unexplained };
            found.extend(
                redrawn
                    .ink
                    .cover_of_mark(mark)
                    .bare
                    .iter()
                    .map(|(from, to)| mismatch(fault(), mark, mark.shape.at((from + to) / 2.0))),
            );
        }
        for segment in picture.segments() {
            deadline.check()?;
            found.extend(redrawn.wrong_visibility(segment).map(|at| mismatch(Fault::Visibility, segment, at)));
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
    fn new(solid: &'a Solid, view: &'a View, tangent_edges: bool) -> Self {
        let tolerance = solid.tolerance;
        let drawn = |trace: Trace| Mark::of_piece(&trace.piece, &view.frame, tolerance).map(|mark| (trace, mark));
        let wanted = traces(solid, view.frame.eye(), tangent_edges).into_iter();
        let (traces, marks) = wanted.filter_map(drawn).unzip();
        Self { solid, view, traces, ink: Ink::new(marks, tolerance) }
    }

    fn is_hidden(&self, piece: &Piece) -> bool {
        let (eye, count) =
            (self.view.frame.eye(), 3 + (piece.length() * SIGHTINGS * 4.0 / self.solid.tolerance.size) as usize);
        (0..count).all(|i| sight_along(self.solid, piece, (i as f64 + 0.4813) / count as f64, eye) != Sight::Visible)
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
