//! A thread's lines in a view from the side.
//!
//! Points here are a place along the axis (`x`) and a signed distance from it (`y`).

use super::thread::{CORE, Thread, all_marks};
use crate::evidence::Mark;
use crate::geometry::{Box2, Interval, Shape, V2};
use crate::interpret::regularize::align::RawView;

/// An axis that a view shows from the side.
#[derive(Clone, Copy)]
pub struct Side {
    /// The axis of the paper that it runs along.
    pub along: usize,
    /// Where it is on the other.
    pub axis: f64,
    pub reach: f64,
}

/// A line that is parallel to the axis.
pub struct Rail {
    /// Its signed distance from the axis.
    pub offset: f64,
    pub span: Interval,
}

/// What a view from the side showed of a thread.
pub struct Cleared {
    /// Where along the axis it ran, with its chamfers.
    pub spans: Vec<Interval>,
    /// The other radius of its chamfer, if it has one.
    pub chamfer: Option<f64>,
}

impl Side {
    fn ends(&self, mark: &Mark) -> Option<[V2; 2]> {
        let Shape::Line(first, last) = mark.shape else {
            return None;
        };
        Some([first, last].map(|end| V2::new(end[self.along], end[1 - self.along] - self.axis)))
    }

    fn is_same(&self, a: f64, b: f64) -> bool {
        (a - b).abs() < self.reach
    }

    fn is_at_radius(&self, offset: f64, radius: f64) -> bool {
        self.is_same(offset.abs(), radius)
    }

    fn is_an_end_of(&self, spans: &[Interval], place: f64) -> bool {
        spans
            .iter()
            .any(|span| self.is_same(span.from, place) || self.is_same(span.to, place))
    }

    pub fn rail(&self, mark: &Mark) -> Option<Rail> {
        let line = Box2::of(self.ends(mark)?);
        (line.size().y < self.reach).then_some(Rail {
            offset: line.low.y,
            span: Interval::new(line.low.x, line.high.x),
        })
    }

    /// Where along the axis the marks run at `radius`, on either side.
    pub fn spans<'a>(&self, marks: impl Iterator<Item = &'a Mark>, radius: f64) -> Vec<Interval> {
        let spans = marks
            .filter_map(|mark| self.rail(mark))
            .filter(|rail| self.is_at_radius(rail.offset, radius))
            .map(|rail| rail.span);
        Interval::union(spans.collect(), self.reach)
    }

    /// Removes a thread's lines, but for those at the `kept` levels, with its run-outs and the line
    /// across its end.
    pub fn clear(&self, view: &mut RawView, thread: &Thread, kept: &[f64]) -> Cleared {
        let drawn = Drawn::in_view(view, self, thread);
        let is_kept = |mark: &Mark| {
            let level = mark.shape.at(0.0)[1 - self.along];
            kept.iter().any(|&kept| self.is_same(kept, level))
        };

        view.marks
            .retain(|mark| !drawn.is_ended_by(mark) && (!drawn.has_line(mark) || is_kept(mark)));
        view.faint
            .retain(|mark| !drawn.is_ended_by(mark) && !drawn.has_line(mark));

        let mut spans = drawn.lines.clone();
        let mut chamfer = None;
        for mark in &mut view.marks {
            let Some([first, last]) = self.ends(mark) else {
                continue;
            };
            if drawn.has_line(mark) {
                view.doubtful.push(mark.shape.clone());
            }
            if drawn.is_widened_floor(first, last) {
                let share = (1.0 - thread.body / thread.line) / 2.0;
                mark.shape = mark.shape.part(share, 1.0 - share);
            }
            for [near, far] in [[first, last], [last, first]] {
                if drawn.is_chamfer(near, far) {
                    chamfer = Some(far.y.abs());
                    spans.push(Interval::between(near.x, far.x));
                }
            }
        }
        Cleared {
            spans: Interval::union(spans, self.reach),
            chamfer,
        }
    }
}

/// Where along its axis a thread is drawn.
struct Drawn<'a> {
    side: &'a Side,
    thread: &'a Thread,
    /// Where the cylinder that is modelled runs.
    body: Vec<Interval>,
    /// Where the lines that stand for the thread run.
    lines: Vec<Interval>,
}

impl<'a> Drawn<'a> {
    fn in_view(view: &RawView, side: &'a Side, thread: &'a Thread) -> Self {
        let mut drawn = Self {
            side,
            thread,
            body: side.spans(view.marks.iter(), thread.body),
            lines: Vec::new(),
        };
        let lines = all_marks(view).filter(|mark| drawn.has_line(mark));
        drawn.lines = side.spans(lines, thread.line);
        drawn
    }

    /// Whether the mark runs beside the body, at the radius of the thread's line.
    fn has_line(&self, mark: &Mark) -> bool {
        let Some(rail) = self.side.rail(mark) else {
            return false;
        };
        let mut shared = self.body.iter().filter_map(|span| span.overlap(rail.span));
        self.side.is_at_radius(rail.offset, self.thread.line)
            && shared.any(|span| span.length() > self.side.reach)
    }

    fn is_within_body(&self, place: f64) -> bool {
        let reach = self.side.reach;
        self.body
            .iter()
            .any(|span| (span.from + reach..span.to - reach).contains(&place))
    }

    /// Whether the mark is a run-out, or the line across the end of the thread.
    fn is_ended_by(&self, mark: &Mark) -> bool {
        let Some([first, last]) = self.side.ends(mark) else {
            return false;
        };
        self.ends_at(first, last) || self.ends_at(last, first)
    }

    fn ends_at(&self, near: V2, far: V2) -> bool {
        let Self { side, thread, .. } = self;
        let is_across = side.is_same(near.x, far.x)
            && side.is_at_radius(near.y, thread.major())
            && far.y.abs() < thread.major() + side.reach;
        let runs_out = side.is_at_radius(near.y, thread.line)
            && side.is_at_radius(far.y, thread.body)
            && near.y * far.y > 0.0;

        (is_across || runs_out)
            && side.is_an_end_of(&self.lines, near.x)
            && self.is_within_body(near.x)
    }

    /// The floor of a hole that is tapped all the way down is drawn out to the thread.
    fn is_widened_floor(&self, first: V2, last: V2) -> bool {
        let Self { side, thread, .. } = self;
        thread.is_internal()
            && side.is_same(first.x, last.x)
            && side.is_at_radius(first.y, thread.line)
            && side.is_same(first.y, -last.y)
            && side.is_an_end_of(&self.lines, first.x)
            && side.is_an_end_of(&self.body, first.x)
    }

    /// Whether a line slants from an end of the body, at `near`, towards the thread's line.
    fn is_chamfer(&self, near: V2, far: V2) -> bool {
        let Self { side, thread, .. } = self;
        let reach = side.reach;
        let is_beside = self
            .lines
            .iter()
            .any(|span| (span.from - reach..span.to + reach).contains(&near.x));
        let is_towards_line = (far.y.abs() - thread.body) * (thread.line - thread.body) > 0.0;
        let is_slanted = (far - near).abs().min() > reach;

        side.is_at_radius(near.y, thread.body)
            && is_beside
            && is_towards_line
            && is_slanted
            && !self.is_within_body(near.x)
            && far.y.abs() > thread.body * CORE.start
    }
}
