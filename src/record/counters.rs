//! What the search counts.

use super::Recorder;
use super::tree::{MOST_NODES, Outcome, Tree};
use std::collections::BTreeMap;

/// Why a clause is there. A conflict is charged to the clause that could not be met.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rule {
    /// A face is on the boundary exactly when its blocks differ.
    #[default]
    Boundary,
    /// An edge has no face or two.
    Manifold,
    /// A regular figure has all its sides or none.
    Figure,
    Crossing,
    Stroke,
    Visibility,
    BlankPaper,
    Hatching,
    EqualHoles,
    Repairs,
    /// Against a pinch, a sliver or a loose piece.
    Flaw,
    /// The next solution differs from those found.
    Novelty,
    Learnt,
}

impl Rule {
    pub fn name(self) -> &'static str {
        match self {
            Self::Boundary => "boundary",
            Self::Manifold => "manifold",
            Self::Figure => "figure",
            Self::Crossing => "crossing",
            Self::Stroke => "stroke",
            Self::Visibility => "visibility",
            Self::BlankPaper => "blank-paper",
            Self::Hatching => "hatching",
            Self::EqualHoles => "equal-holes",
            Self::Repairs => "repairs",
            Self::Flaw => "flaw",
            Self::Novelty => "novelty",
            Self::Learnt => "learnt",
        }
    }
}

/// The work of the block search, summed over all rounds and projection angles.
/// Unless the time limit cuts the search short, it is the same on every run.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct SearchCounters {
    /// Sets of blocks that no rule connects, each of which was enumerated by itself.
    pub groups: u64,
    /// Choices made, as against forced.
    pub decisions: u64,
    /// Assignments whose consequences were followed.
    pub propagations: u64,
    /// Dead ends, by the name of the rule that could not be met.
    pub conflicts: BTreeMap<&'static str, u64>,
    /// Times that decisions were taken back.
    pub backtracks: u64,
    /// The most decisions in force at once.
    pub depth: u64,
    /// The sets of blocks that the exhaustive search tried.
    pub block_sets: u64,
    /// Sets of faces that were sewn and redrawn.
    pub validations: u64,
}

/// One solver's counters and tree. They go into the log when it is dropped, however its search ended.
#[derive(Default)]
pub struct Tally {
    pub propagations: u64,
    counters: SearchCounters,
    tree: Option<Tree>,
    recorder: Recorder,
}

impl Tally {
    /// `title` names the tree, and orders it among the others.
    pub fn new(recorder: &Recorder, title: impl FnOnce() -> String) -> Self {
        let tree = recorder.is_on().then(|| Tree::new(title()));
        Self {
            propagations: 0,
            counters: SearchCounters::default(),
            tree,
            recorder: recorder.clone(),
        }
    }

    /// For a part of this one's problem.
    pub fn for_group(&self, number: usize) -> Self {
        let title = self.tree.as_ref().map_or("", |tree| &tree.title);
        let mut tally = Self::new(&self.recorder, || format!("{title}, group {number}"));
        tally.counters.groups = 1;
        tally
    }

    /// `choice` tells decisions apart; `depth` counts this one too.
    pub fn decision(&mut self, choice: usize, depth: usize) {
        self.counters.decisions += 1;
        self.counters.depth = self.counters.depth.max(depth as u64);
        self.tree.iter_mut().for_each(|tree| tree.descend(choice));
    }

    pub fn conflict(&mut self, rule: Rule) {
        if let Some(tree) = &mut self.tree {
            *self.counters.conflicts.entry(rule.name()).or_default() += 1;
            tree.end(Outcome::Conflict(rule));
        }
    }

    pub fn solution(&mut self) {
        self.tree
            .iter_mut()
            .for_each(|tree| tree.end(Outcome::Solution));
    }

    pub fn backtrack(&mut self, depth: usize) {
        self.counters.backtracks += 1;
        self.tree.iter_mut().for_each(|tree| tree.ascend(depth));
    }
}

impl Drop for Tally {
    fn drop(&mut self) {
        let (own, tree) = (&self.counters, self.tree.take());
        self.recorder.with(|log| {
            let sum = &mut log.counters;
            sum.groups += own.groups;
            sum.decisions += own.decisions;
            sum.propagations += self.propagations;
            own.conflicts
                .iter()
                .for_each(|(rule, count)| *sum.conflicts.entry(rule).or_default() += count);
            sum.backtracks += own.backtracks;
            sum.depth = sum.depth.max(own.depth);
            if log.trees.iter().map(|tree| tree.nodes.len()).sum::<usize>() < 4 * MOST_NODES {
                log.trees.extend(tree);
            }
        });
    }
}
