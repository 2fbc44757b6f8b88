//! A thread's lines in a view from the side.

use super::{CORE, Thread, all_marks};
use crate::evidence::Mark;
use crate::geometry::{Box2, Shape, V2, old_common, old_union};
use crate::interpret::regularize::align::Loose;

/// An axis that a view shows from the side.
#[derive(Clone, Copy)]
pub struct Side {
    /// The axis of the paper that it runs along.
    pub along: usize,
    /// Where it is on the other.
    pub axis: f64,
    pub reach: f64,
}

impl Side {
    /// A line's ends, as the place along the axis and the signed distance from it.
    fn ends(&self, mark: &Mark) -> Option<[V2; 2]> {
        let Shape::Line(a, b) = mark.shape else {
            return None;
        };
        Some([a, b].map(|end| V2::new(end[self.along], end[1 - self.along] - self.axis)))
    }

    /// The signed distance and the span of a line along the axis.
    pub(super) fn rail(&self, mark: &Mark) -> Option<(f64, (f64, f64))> {
        let line = Box2::of(self.ends(mark)?);
        (line.size().y < self.reach).then_some((line.low.y, (line.low.x, line.high.x)))
    }

    pub(super) fn spans<'a>(
        &self,
        marks: impl Iterator<Item = &'a Mark>,
        radius: f64,
    ) -> Vec<(f64, f64)> {
        let rails = marks
            .filter_map(|mark| self.rail(mark))
            .filter(|(offset, _)| (offset.abs() - radius).abs() < self.reach);
        old_union(rails.map(|(_, span)| span).collect(), self.reach)
    }

    /// Removes a thread's lines, but for those at the `kept` levels, with its run-outs and the line
    /// across its end.
    /// Returns the other radius of its chamfer, if it has one.
    pub(super) fn clear(&self, view: &mut Loose, thread: &Thread, kept: &[f64]) -> Option<f64> {
        let reach = self.reach;
        let body = self.spans(view.marks.iter(), thread.body);
        let is_at = |value: f64, wanted: f64| (value.abs() - wanted).abs() < reach;
        let is_line = |mark: &Mark| {
            self.rail(mark).is_some_and(|(offset, span)| {
                is_at(offset, thread.line)
                    && old_common(&[span], &body)
                        .iter()
                        .any(|(from, to)| to - from > reach)
            })
        };
        let lines = self.spans(
            all_marks(view)
                .map(|(mark, _)| mark)
                .filter(|mark| is_line(mark)),
            thread.line,
        );
        let is_end = |place: f64| {
            lines
                .iter()
                .any(|&(from, to)| is_at(from - place, 0.0) || is_at(to - place, 0.0))
        };
        let is_within_body = |place: f64| {
            body.iter()
                .any(|(from, to)| (from + reach..to - reach).contains(&place))
        };
        let ends_it = |mark: &Mark| {
            self.ends(mark).is_some_and(|[a, b]| {
                [(a, b), (b, a)].iter().any(|(near, far)| {
                    let is_across = is_at(near.x - far.x, 0.0)
                        && is_at(near.y, thread.major())
                        && far.y.abs() < thread.major() + reach;
                    let runs_out = is_at(near.y, thread.line)
                        && is_at(far.y, thread.body)
                        && near.y * far.y > 0.0;
                    is_end(near.x) && is_within_body(near.x) && (is_across || runs_out)
                })
            })
        };
        let is_kept = |mark: &Mark| {
            kept.iter()
                .any(|level| (level - mark.shape.at(0.0)[1 - self.along]).abs() < reach)
        };
        view.marks
            .retain(|mark| !ends_it(mark) && (!is_line(mark) || is_kept(mark)));
        view.doubtful.extend(
            view.marks
                .iter()
                .filter(|mark| is_line(mark))
                .map(|mark| mark.shape.clone()),
        );
        view.faint.retain(|mark| !ends_it(mark) && !is_line(mark));
        let mut chamfer = None;
        for mark in &mut view.marks {
            let Some([a, b]) = self.ends(mark) else {
                continue;
            };
            // The floor of a hole that is tapped all the way down is drawn out to the thread.
            if is_end(a.x)
                && is_at(a.x - b.x, 0.0)
                && is_at(a.y, thread.line)
                && is_at(a.y + b.y, 0.0)
                && thread.line > thread.body
                && body
                    .iter()
                    .any(|&(from, to)| is_at(from - a.x, 0.0) || is_at(to - a.x, 0.0))
            {
                let share = (1.0 - thread.body / thread.line) / 2.0;
                mark.shape = mark.shape.part(share, 1.0 - share);
            }
            for (near, far) in [(a, b), (b, a)] {
                let is_beside = lines
                    .iter()
                    .any(|(from, to)| (from - reach..to + reach).contains(&near.x));
                let is_outward = (far.y.abs() - thread.body) * (thread.line - thread.body) > 0.0
                    && (far - near).abs().min() > reach;
                if is_at(near.y, thread.body)
                    && is_beside
                    && is_outward
                    && !is_within_body(near.x)
                    && far.y.abs() > thread.body * CORE.start
                {
                    chamfer = Some(far.y.abs());
                }
            }
        }
        chamfer
    }
}
