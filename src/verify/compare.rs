//! Compares one view of a solid with the drawing's, line by line and both ways.

use super::{Fault, Mismatch, Sight, ViewCurve, Viewpoint, cut, view_curves};
use crate::evidence::{Ink, Leniency, LineKey, Mark, Style, View};
use crate::geometry::{OFF_MIDDLE, TrimmedCurve, V2};
use crate::kernel::solid::Solid;
use crate::limits::{Deadline, TimedOut};
use rayon::prelude::*;

/// Visibility is checked this many times in the length of the part, and at least once a segment.
const SIGHTINGS: f64 = 12.0;

/// Fewer lines than this are not worth waking another thread for.
const LINES_A_TASK: usize = 64;

/// One view of the solid: a mark for each trace.
pub struct Redrawn<'a> {
    solid: &'a Solid,
    view: &'a View,
    index: usize,
    leniency: Leniency,
    traces: Vec<ViewCurve>,
    ink: Ink,
}

impl<'a> Redrawn<'a> {
    pub fn new(solid: &'a Solid, view: &'a View, index: usize, leniency: Leniency) -> Self {
        let tolerance = solid.tolerance;
        let drawn = |trace: ViewCurve| {
            Mark::of_curve(&trace.trimmed, &view.frame, tolerance).map(|mark| (trace, mark))
        };
        let wanted = cut::sectioned(
            view_curves(solid, view.frame.eye(), leniency.tangent_edges),
            solid,
            view,
        )
        .into_iter();
        let (traces, marks) = wanted.filter_map(drawn).unzip();
        Self {
            solid,
            view,
            index,
            leniency,
            traces,
            ink: Ink::new(marks, tolerance),
        }
    }

    pub fn mismatches(&self, deadline: &Deadline) -> Result<Vec<Mismatch>, TimedOut> {
        let picture = &self.view.picture;
        let required: Vec<_> = self
            .traces
            .iter()
            .zip(&self.ink.marks)
            .filter(|(trace, _)| trace.required)
            .collect();
        let segments: Vec<&Mark> = picture
            .segments()
            .filter(|segment| !is_excused(segment, self.view))
            .collect();
        let mistyped = |segment: &&Mark| {
            self.wrong_visibility(segment)
                .map(|at| self.on_mark(Fault::Visibility, segment, at))
        };
        let found = [
            for_all(&required, deadline, |(trace, mark)| {
                self.undrawn(trace, mark)
            })?,
            for_all(&picture.ink.marks, deadline, |mark| self.unexplained(mark))?,
            self.wrong_hatching(deadline)?,
            for_all(&segments, deadline, mistyped)?,
        ];
        Ok(found.concat())
    }

    fn on_mark(&self, fault: Fault, mark: &Mark, at: V2) -> Mismatch {
        Mismatch::on_mark(fault, self.index, mark, at, self.solid.tolerance)
    }

    /// The stretches of one of the solid's lines that the drawing lacks.
    fn undrawn(&self, trace: &ViewCurve, mark: &Mark) -> Vec<Mismatch> {
        let (view, may_hide) = (self.view, self.leniency.without_hidden.contains(self.index));
        let mismatch = |bare: TrimmedCurve| {
            let undrawn = |fault: Fault| Mismatch {
                source: None,
                length: mark.shape.length().min(bare.length()),
                ..self.on_mark(fault, mark, view.frame.project(bare.along(0.5)))
            };
            match (
                (may_hide || view.section.is_some()) && self.is_hidden(&bare),
                trace.sharp,
            ) {
                // Sections leave hidden lines out as a rule, so that is no repair.
                (true, _) if view.section.is_some() => None,
                (true, _) => Some(Mismatch {
                    line: LineKey::default(),
                    ..undrawn(Fault::HiddenLeftOut)
                }),
                (false, true) => Some(undrawn(Fault::Undrawn)),
                (false, false) => Some(undrawn(Fault::UndrawnSilhouette)),
            }
        };
        let bare = view
            .picture
            .ink
            .cover_of_curve(&trace.trimmed, &view.frame)
            .bare;
        bare.into_iter()
            .map(|(from, to)| trace.trimmed.part(from, to))
            .filter_map(mismatch)
            .collect()
    }

    /// The stretches of one of the drawing's lines that the solid does not give.
    fn unexplained(&self, mark: &Mark) -> Vec<Mismatch> {
        let mismatch = |bare: Mark| {
            let fault = if self.view.is_dangling(mark) {
                Fault::Stray
            } else {
                Fault::Unexplained
            };
            Mismatch {
                length: bare.shape.length(),
                bare: Some(bare.clone()),
                ..self.on_mark(fault, mark, bare.shape.at(0.5))
            }
        };
        let bare = self
            .ink
            .cover_of_mark(mark)
            .bare
            .into_iter()
            .map(|(from, to)| mark.with_shape(mark.shape.part(from, to)));
        bare.filter(|bare| !is_excused(bare, self.view))
            .map(mismatch)
            .collect()
    }

    fn wrong_hatching(&self, deadline: &Deadline) -> Result<Vec<Mismatch>, TimedOut> {
        let mismatch = |at: V2| Mismatch {
            fault: Fault::Hatching,
            view: self.index,
            at,
            line: LineKey::default(),
            source: None,
            length: self.solid.tolerance.size / 50.0,
            bare: None,
        };
        let points = self
            .view
            .section
            .iter()
            .flat_map(|section| cut::wrongly_hatched(self.solid, self.view, section));
        points
            .filter_map(|wrong| deadline.check().map(|()| wrong.map(mismatch)).transpose())
            .collect()
    }

    fn viewpoint(&self) -> Viewpoint<'a> {
        Viewpoint {
            solid: self.solid,
            eye: self.view.frame.eye(),
            view: Some(self.view),
        }
    }

    fn is_hidden(&self, trimmed: &TrimmedCurve) -> bool {
        let count = 3 + (trimmed.length() * SIGHTINGS * 4.0 / self.solid.tolerance.size) as usize;
        let on_blank = |share: &f64| {
            !self.view.picture.ink.is_inked(
                self.view.frame.project(trimmed.along(*share)),
                self.solid.tolerance.speck(),
            )
        };
        (0..count)
            .map(|i| (i as f64 + OFF_MIDDLE) / count as f64)
            .filter(on_blank)
            .all(|share| self.viewpoint().sight_along(trimmed, share) != Sight::Visible)
    }

    fn wrong_visibility(&self, segment: &Mark) -> Option<V2> {
        let tolerance = self.solid.tolerance;
        let length = segment.shape.length();
        let count = if length < tolerance.speck() * 2.0 {
            0
        } else {
            1 + (length * SIGHTINGS / tolerance.size) as usize
        };
        (0..count)
            .map(|i| (i as f64 + OFF_MIDDLE) / count as f64)
            .find(|&t| self.contradicts(segment, t))
            .map(|t| segment.shape.at(t))
    }

    fn contradicts(&self, segment: &Mark, t: f64) -> bool {
        let (frame, tolerance) = (&self.view.frame, self.solid.tolerance);
        let at = segment.shape.at(t);
        let sideways = frame.raise(crate::geometry::left_of(segment.shape.direction(t)));
        let mut points = Vec::new();
        for i in self.ink.marks_at(at, segment.reach(tolerance)) {
            let (trace, reach) = (
                &self.traces[i],
                segment.reach(tolerance).max(self.ink.marks[i].slack),
            );
            points.extend(
                frame
                    .passes(&trace.trimmed, at, reach, tolerance)
                    .into_iter()
                    .map(|t| (trace.trimmed.curve.point(t), trace.required, reach)),
            );
        }
        points.sort_by(|a, b| b.0.dot(&frame.eye()).total_cmp(&a.0.dot(&frame.eye())));
        let seen = |point| self.viewpoint().sight(point, sideways);
        match segment.style {
            Style::Visible => {
                !points.is_empty()
                    && points
                        .iter()
                        .all(|&(point, ..)| seen(point) == Sight::Hidden)
            }
            Style::Hidden => {
                points
                    .iter()
                    .find(|point| point.1)
                    .is_some_and(|&(point, _, reach)| {
                        self.view.picture.ink.style_at(frame.project(point), reach)
                            == Some(Style::Hidden)
                            && seen(point) == Sight::Visible
                    })
            }
        }
    }
}

fn is_excused(mark: &Mark, view: &View) -> bool {
    [0.1, 0.5, 0.9]
        .iter()
        .all(|&t| view.excuses(mark.shape.at(t)))
}

fn for_all<T: Sync, Found: IntoIterator<Item = Mismatch> + Send>(
    lines: &[T],
    deadline: &Deadline,
    check: impl Fn(&T) -> Found + Sync,
) -> Result<Vec<Mismatch>, TimedOut> {
    let checked = lines
        .par_iter()
        .with_min_len(LINES_A_TASK)
        .map(|line| deadline.check().map(|()| check(line)));
    Ok(checked
        .collect::<Result<Vec<_>, _>>()?
        .into_iter()
        .flatten()
        .collect())
}
