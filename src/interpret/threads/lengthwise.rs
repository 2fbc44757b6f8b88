//! Threads that only a view from the side shows: a pair of lines beside a cylinder's, which are
//! lighter or at a size that a note names.

use super::side::{Rail, Side};
use super::thread::{Candidate, DrawnThread, Reader, Thread, all_marks, candidates, is_thinner};
use crate::evidence::{Mark, Style};
use crate::geometry::V2;
use crate::interpret::regularize::align::RawView;
use crate::limits::TimedOut;

/// A cylinder runs beside more than this share of its thread. Lowered, the next step of a shaft
/// passes for it.
const LEAST_OVERLAP: f64 = 0.6;

/// Finds the threads that the view `index` shows from the side, and takes their lines out of it.
pub fn take_out(
    index: usize,
    views: &mut [RawView],
    reader: &Reader,
) -> Result<Vec<DrawnThread>, TimedOut> {
    let view = &views[index];
    let lines = possible_lines(view, reader);
    if lines.is_empty() {
        return Ok(Vec::new());
    }

    let mut found: Vec<(Side, Thread)> = Vec::new();
    for side in possible_axes(view, reader.reach) {
        let direction = view.frame.raise(V2::ith(side.along, 1.0));
        let is_end_view =
            |other: &RawView| other.frame.eye().dot(&direction) != 0.0 && !other.may_be_short;
        let axis = Axis {
            index,
            view,
            side,
            has_end_view: views.iter().any(is_end_view),
            reader,
        };

        for &line in &lines {
            reader.deadline.check()?;
            if let Some(new) = axis.thread_of(line)
                && found
                    .iter()
                    .all(|(_, known)| known.differs_from(&new, reader.reach))
            {
                found.push((side, new));
            }
        }
    }

    // Threads of one size on one axis are all cleared with the first of them.
    let mut cleared = Vec::new();
    let mut drawn = Vec::new();
    for (side, thread) in found {
        let mut spans = side.clear(&mut views[index], &thread, &[]).spans;
        if spans.is_empty() {
            spans.clone_from(&cleared);
        } else {
            cleared.clone_from(&spans);
        }

        spans.retain(|span| (span.from..span.to).contains(&thread.at[side.along]));
        drawn.push(DrawnThread {
            thread,
            along: Some(side.along),
            spans,
        });
    }
    Ok(drawn)
}

/// The light lines, or all of them if a note names a thread.
fn possible_lines<'a>(view: &'a RawView, reader: &Reader) -> Vec<Candidate<'a>> {
    let visible = view
        .marks
        .iter()
        .filter(|mark| mark.style == Style::Visible);
    let heaviest = visible.filter_map(|mark| mark.source.weight).max();

    let mut lines = Vec::new();
    for candidate in candidates(view) {
        let mark = candidate.mark;
        let is_light =
            candidate.is_faint || (mark.style == Style::Visible && mark.source.weight < heaviest);
        if mark.shape.is_line() && (is_light || !reader.sizes.is_empty()) {
            lines.push(candidate);
        }
    }
    lines
}

/// The level and upright centre lines, and then the two through the middle of the view.
fn possible_axes(view: &RawView, reach: f64) -> Vec<Side> {
    let mut axes = Vec::new();
    for line in &view.centre_lines {
        let bounds = line.bounds();
        if bounds.size().min() < reach {
            let along = bounds.size().imax();
            axes.push(Side {
                along,
                axis: bounds.centre()[1 - along],
                reach,
            });
        }
    }
    for along in 0..2 {
        axes.push(Side {
            along,
            axis: 0.0,
            reach,
        });
    }
    axes
}

/// One axis of one view, along which threads are looked for.
struct Axis<'a> {
    index: usize,
    view: &'a RawView,
    side: Side,
    has_end_view: bool,
    reader: &'a Reader<'a>,
}

impl Axis<'_> {
    /// Each thread has two lines, and is found by the one on the positive side.
    fn thread_of(&self, line: Candidate) -> Option<Thread> {
        let Side { along, axis, .. } = self.side;
        let rail = self.side.rail(line.mark).filter(|rail| rail.offset > 0.0)?;
        let at = V2::ith(along, rail.span.middle()) + V2::ith(1 - along, axis);

        let thread = self.view.marks.iter().find_map(|body| {
            let radius = self.rail_beside(&rail, body)?.offset;
            let thread = Thread {
                view: self.index,
                at,
                line: rail.offset,
                body: radius,
            };
            let fits = radius > 0.0
                && thread.is_in_proportion()
                && self.is_drawn_as_thread(&thread, line, body)
                && self.has_twin(&rail, radius);
            fits.then_some(thread)
        })?;
        (self.has_twin(&rail, rail.offset) && self.is_held(line.mark)).then_some(thread)
    }

    /// `mark` as a rail, if it runs beside most of `own`.
    fn rail_beside(&self, own: &Rail, mark: &Mark) -> Option<Rail> {
        let other = self.side.rail(mark)?;
        let shared = other.span.overlap(own.span)?;
        (shared.length() > own.span.length() * LEAST_OVERLAP).then_some(other)
    }

    /// Whether a line runs beside `own` at `radius` on the other side of the axis.
    fn has_twin(&self, own: &Rail, radius: f64) -> bool {
        all_marks(self.view)
            .filter_map(|mark| self.rail_beside(own, mark))
            .any(|twin| (twin.offset + radius).abs() < self.side.reach)
    }

    /// Whether both its ends are on other lines. An extension line starts clear of the part.
    fn is_held(&self, line: &Mark) -> bool {
        line.shape.ends().into_iter().all(|end| {
            all_marks(self.view).any(|other| {
                other.shape != line.shape && other.shape.distance(end) < self.side.reach
            })
        })
    }

    fn is_drawn_as_thread(&self, thread: &Thread, line: Candidate, body: &Mark) -> bool {
        let is_named =
            self.reader.sizes.names(thread.major()) || line.mark.source.is_on_thread_layer();
        if !is_named {
            // An end view would have shown it.
            return line.is_lighter_than(body) && !self.has_end_view;
        }

        // From outside, both lines of a tapped hole are hidden, and both of a screw visible.
        let has_usual_styles = line.mark.style == body.style
            && !self.view.is_hatched
            && (body.style == Style::Hidden) == thread.is_internal();
        line.is_lighter_than(body) || (has_usual_styles && !is_thinner(body, line.mark))
    }
}
