//! A thread as a view draws it, and what tells its line from an edge.

use super::sizes::NamedSizes;
use crate::evidence::Mark;
use crate::geometry::{Interval, V2};
use crate::interpret::regularize::align::RawView;
use crate::limits::Deadline;
use std::ops::Range;

/// The minor diameter over the major one, from coarse small threads to fine large ones.
pub const CORE: Range<f64> = 0.7..0.965;

/// What the search for threads goes by, in every view.
pub struct Reader<'a> {
    pub sizes: NamedSizes,
    /// Lines closer than this are at one place.
    pub reach: f64,
    pub deadline: &'a Deadline,
}

/// One thread as one view shows it.
#[derive(Clone, Copy)]
pub struct Thread {
    pub view: usize,
    /// A point of its axis on the view's paper.
    pub at: V2,
    /// The radius of the line that stands for the thread.
    pub line: f64,
    /// The radius of the cylinder that is modelled.
    pub body: f64,
}

impl Thread {
    pub fn major(&self) -> f64 {
        self.line.max(self.body)
    }

    pub fn is_internal(&self) -> bool {
        self.line > self.body
    }

    pub fn is_in_proportion(&self) -> bool {
        CORE.contains(&(self.line.min(self.body) / self.major()))
    }

    pub fn differs_from(&self, other: &Self, reach: f64) -> bool {
        (self.at - other.at).norm() + (self.line - other.line).abs() > reach
    }
}

/// A thread whose lines were taken out of the views.
#[derive(Clone)]
pub struct DrawnThread {
    pub thread: Thread,
    /// The axis of the paper that it runs along, unless its view shows it end-on.
    pub along: Option<usize>,
    /// The stretches of its axis that a view from the side shows threaded.
    pub spans: Vec<Interval>,
}

/// A mark that may stand for a thread.
#[derive(Clone, Copy)]
pub struct Candidate<'a> {
    pub mark: &'a Mark,
    /// Its pen draws no edges.
    pub is_faint: bool,
}

impl Candidate<'_> {
    pub fn is_lighter_than(self, body: &Mark) -> bool {
        self.is_faint || is_thinner(self.mark, body)
    }
}

/// Whether both are of one style, and `line` has the finer pen.
pub fn is_thinner(line: &Mark, than: &Mark) -> bool {
    let weights = line.source.weight.zip(than.source.weight);
    line.style == than.style && weights.is_some_and(|(own, other)| own < other)
}

/// A view's edges, and then its faint lines.
pub fn candidates(view: &RawView) -> impl Iterator<Item = Candidate<'_>> {
    let edges = view.marks.iter().map(|mark| Candidate {
        mark,
        is_faint: false,
    });
    let faint = view.faint.iter().map(|mark| Candidate {
        mark,
        is_faint: true,
    });
    edges.chain(faint)
}

pub fn all_marks(view: &RawView) -> impl Iterator<Item = &Mark> {
    view.marks.iter().chain(&view.faint)
}
