//! Redraws a finished solid, and compares it with the drawing both ways.
//!
//! This is the last word on every solid. It reads the solid and the views, and nothing of the search.

mod cut;
mod outline;
mod redraw;
mod repairs;
mod sight;

pub use outline::{Trace, traces};
pub use redraw::{drawn_in, drawn_marks};
pub use sight::{BRUSHING, Sight, Viewpoint};

use crate::drawing::Source;
use crate::geometry::{Piece, Tolerance, V2};
use crate::limits::{Deadline, TimedOut};
use crate::solid::{Defect, Solid};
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
    /// The solid has material where a section is not hatched, or none where it is.
    Hatching,
}

#[derive(Clone, Debug)]
pub struct Mismatch {
    pub fault: Fault,
    pub view: usize,
    pub at: V2,
    pub line: LineKey,
    pub source: Option<Arc<Source>>,
    pub length: f64,
    /// The stretch of the drawing that is unexplained.
    pub bare: Option<Mark>,
}

impl Mismatch {
    pub fn on_mark(fault: Fault, view: usize, mark: &Mark, at: V2, tolerance: Tolerance) -> Self {
        Self {
            fault,
            view,
            at,
            line: mark.line_key(tolerance),
            source: Some(mark.source.clone()),
            length: mark.shape.length(),
            bare: None,
        }
    }
}

/// A solid that gives the drawing, once these lines of the drawing are repaired.
#[derive(Clone, Debug)]
pub struct Verified {
    pub solid: Solid,
    pub repairs: Vec<Mismatch>,
}

/// Why some faces are not the part.
#[derive(Clone, Debug)]
pub enum Rejection {
    Defect(Defect),
    Redrawn(Vec<Mismatch>),
}

/// The one way to a [`Verified`] solid.
pub fn verify(
    sewn: Result<Solid, Defect>,
    views: &[View],
    leniency: Leniency,
    deadline: Deadline,
) -> Result<Result<Verified, Rejection>, TimedOut> {
    let solid = match sewn {
        Ok(solid) => solid,
        Err(defect) => return Ok(Err(Rejection::Defect(defect))),
    };
    let found = mismatches(&solid, views, leniency, deadline)?;
    Ok(repairs::as_repairs(&found, leniency)
        .filter(|repairs| !repairs::invent_a_feature(repairs, &solid, views))
        .map(|repairs| Verified { solid, repairs })
        .ok_or(Rejection::Redrawn(found)))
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
                    length: mark.shape.length().min(bare.length()),
                    ..mismatch(fault, mark, view.frame.project(bare.along(0.5)))
                };
                // Sections leave hidden lines out as a rule, so that is no repair.
                if view.section.is_some() && redrawn.is_hidden(&bare) {
                    continue;
                }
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
            let fault = || if view.is_loose_line(mark) { Fault::Stray } else { Fault::Unexplained };
            for bare in redrawn
                .ink
                .cover_of_mark(mark)
                .bare
                .into_iter()
                .map(|(from, to)| mark.with_shape(mark.shape.part(from, to)))
                .filter(|bare| !runs_along_a_step(bare, view))
            {
                found.push(Mismatch {
                    length: bare.shape.length(),
                    bare: Some(bare.clone()),
                    ..mismatch(fault(), mark, bare.shape.at(0.5))
                });
            }
        }
        for wrong in view.section.iter().flat_map(|section| cut::wrongly_hatched(solid, view, section)) {
            deadline.check()?;
            if let Some(at) = wrong {
                found.push(Mismatch {
                    fault: Fault::Hatching,
                    view: index,
                    at,
                    line: LineKey::default(),
                    source: None,
                    length: solid.tolerance.size / 50.0,
                    bare: None,
                });
            }
        }
        for segment in picture.segments().filter(|segment| !runs_along_a_step(segment, view)) {
            deadline.check()?;
            found.extend(redrawn.wrong_visibility(segment).map(|at| mismatch(Fault::Visibility, segment, at)));
        }
    }
    Ok(found)
}

fn runs_along_a_step(mark: &Mark, view: &View) -> bool {
    [0.1, 0.5, 0.9].iter().all(|&t| view.is_at_step(mark.shape.at(t)))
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
        let wanted = cut::sectioned(traces(solid, view.frame.eye(), tangent_edges), solid, view).into_iter();
        let (traces, marks) = wanted.filter_map(drawn).unzip();
        Self { solid, view, traces, ink: Ink::new(marks, tolerance) }
    }

    fn viewpoint(&self) -> Viewpoint<'a> {
        Viewpoint { solid: self.solid, eye: self.view.frame.eye(), view: Some(self.view) }
    }

    fn is_hidden(&self, piece: &Piece) -> bool {
        let count = 3 + (piece.length() * SIGHTINGS * 4.0 / self.solid.tolerance.size) as usize;
        let on_blank = |share: &f64| {
            !self.view.picture.ink.is_inked(self.view.frame.project(piece.along(*share)), self.solid.tolerance.speck())
        };
        (0..count)
            .map(|i| (i as f64 + 0.4813) / count as f64)
            .filter(on_blank)
            .all(|share| self.viewpoint().sight_along(piece, share) != Sight::Visible)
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
        let seen = |point| self.viewpoint().sight(point, sideways);
        match segment.style {
            Style::Visible => !points.is_empty() && points.iter().all(|&(point, ..)| seen(point) == Sight::Hidden),
            Style::Hidden => points.iter().find(|point| point.1).is_some_and(|&(point, _, reach)| {
                self.view.picture.ink.style_at(frame.project(point), reach) == Some(Style::Hidden)
                    && seen(point) == Sight::Visible
            }),
        }
    }
}
