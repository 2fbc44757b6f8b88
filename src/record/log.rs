//! All that has been noted about one conversion.

use super::counters::SearchCounters;
use super::step::Step;
use super::tree::Tree;
use std::time::Duration;

/// A log takes no more trees once it holds this many nodes. Raised, a profile of a hard drawing
/// takes more memory; lowered, it shows fewer of the searches.
const MOST_NODES_IN_ALL: usize = 80_000;

/// How many things of one kind a stage proposed, and how many were left in the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Candidates {
    /// `strokes`, `surfaces`, `vertices`, `edges`, `faces` or `blocks`.
    pub kind: &'static str,
    /// Before pruning.
    pub before: usize,
    /// After it.
    pub after: usize,
}

/// One stretch of one thread's work.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub step: Step,
    /// The thread's place in the pool, if it is in one.
    pub worker: Option<usize>,
    /// Both times count from when the recorder was turned on.
    pub start: Duration,
    pub end: Duration,
}

#[derive(Clone, Debug, Default)]
pub struct Log {
    /// In the order in which they ended.
    pub intervals: Vec<Interval>,
    /// The latest count of each kind, with the step that made it.
    pub candidates: Vec<(Step, Candidates)>,
    pub counters: SearchCounters,
    pub trees: Vec<Tree>,
}

impl Log {
    /// Replaces any earlier count of the same kind, as each round of a search counts afresh.
    pub(super) fn set_candidates(&mut self, step: Step, candidates: Candidates) {
        self.candidates
            .retain(|(_, earlier)| earlier.kind != candidates.kind);
        self.candidates.push((step, candidates));
    }

    /// Keeps the tree if there is room for it.
    pub(super) fn offer_tree(&mut self, tree: Tree) {
        let nodes: usize = self.trees.iter().map(|kept| kept.nodes.len()).sum();
        if nodes < MOST_NODES_IN_ALL {
            self.trees.push(tree);
        }
    }
}
