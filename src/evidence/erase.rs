//! Makes a new picture with some of its lines rubbed out. All shapes are in view coordinates.
//!
//! What is left of a mark keeps its style and its source, and the centre lines stay.

use super::marks::Mark;
use super::merge::merged;
use super::picture::Picture;
use crate::geometry::{Box2, BoxIndex, OFF_MIDDLE, Shape, Tolerance, bisect};
use crate::limits::{Deadline, TimedOut};

/// A segment lies on a line if it does at these parameters. At one alone, it might only cross it.
const PROBES: [f64; 2] = [OFF_MIDDLE, 0.9];

impl Picture {
    /// What is left of it outside some strips, each of which runs right across the view.
    pub fn without(&self, strips: &[Box2], deadline: &Deadline) -> Result<Self, TimedOut> {
        let tolerance = self.ink.tolerance;

        let mut kept = Vec::new();
        for mark in &self.ink.marks {
            for ends in cuts_at_strips(&mark.shape, strips).windows(2) {
                if ends[0] < ends[1] {
                    let part = mark.shape.part(ends[0], ends[1]);
                    if part.length() > tolerance.on_line() && !is_in(strips, &part, tolerance) {
                        kept.push(mark.with_shape(part));
                    }
                }
            }
        }
        Self::new(kept, self.centre_lines.clone(), tolerance, deadline)
    }

    /// What is left of it without the segments that lie on some lines.
    pub fn erased(&self, lines: &[&Shape], deadline: &Deadline) -> Result<Self, TimedOut> {
        let tolerance = self.ink.tolerance;
        let index = BoxIndex::new(lines.iter().map(|line| line.bounds()));
        let is_erased = |segment: &&Mark| {
            let area = segment.shape.bounds().grown(tolerance.weld());
            index.any(&area, |line| lies_on(segment, lines[line], tolerance))
        };

        let mut kept = Vec::new();
        for mark in &self.ink.marks {
            deadline.check()?;

            let area = mark.shape.bounds().grown(tolerance.weld());
            let (erased, rest): (Vec<&Mark>, Vec<&Mark>) = self
                .segments_in(&area)
                .filter(|segment| lies_on(segment, &mark.shape, tolerance))
                .partition(is_erased);

            if erased.is_empty() {
                kept.push(mark.clone());
            } else {
                kept.extend(merged(rest.into_iter().cloned().collect(), tolerance));
            }
        }
        Self::new(kept, self.centre_lines.clone(), tolerance, deadline)
    }

    /// The picture with its lines drawn on through some gaps in them.
    pub fn bridged(&self, gaps: &[&Shape], deadline: &Deadline) -> Result<Self, TimedOut> {
        let tolerance = self.ink.tolerance;
        let mut marks = self.ink.marks.clone();
        for &gap in gaps {
            let before = self.ink.marks_at(gap.at(0.0), tolerance.on_line());
            marks.extend(
                before
                    .first()
                    .map(|&mark| self.ink.marks[mark].with_shape(gap.clone())),
            );
        }
        Self::new(
            merged(marks, tolerance),
            self.centre_lines.clone(),
            tolerance,
            deadline,
        )
    }
}

/// The parameters of a shape's ends and of its crossings with the strips' long sides, in order.
fn cuts_at_strips(shape: &Shape, strips: &[Box2]) -> Vec<f64> {
    // Between two of these the shape does not turn back, so it crosses a side once at most.
    let mut turns = shape.extremes();
    turns.extend([0.0, 1.0]);
    turns.sort_by(f64::total_cmp);

    let mut cuts = vec![0.0, 1.0];
    for strip in strips {
        let across = strip.size().imin();
        for corner in [strip.low, strip.high] {
            let side = |t: f64| (shape.at(t) - corner)[across].signum();
            for ends in turns.windows(2) {
                if side(ends[0]) != side(ends[1]) {
                    cuts.push(bisect(side, ends[0], ends[1]));
                }
            }
        }
    }
    cuts.sort_by(f64::total_cmp);
    cuts
}

/// Whether a part that crosses no strip's side is in a strip, or runs along its side.
fn is_in(strips: &[Box2], part: &Shape, tolerance: Tolerance) -> bool {
    let middle = part.at(0.5);
    strips
        .iter()
        .any(|strip| strip.grown(tolerance.weld()).contains(middle))
}

fn lies_on(segment: &Mark, line: &Shape, tolerance: Tolerance) -> bool {
    PROBES
        .iter()
        .all(|&t| line.distance(segment.shape.at(t)) < tolerance.weld())
}
