//! One solver's own record. It is written without a lock, and reaches the log only once.

use super::counters::SearchCounters;
use super::recorder::Recorder;
use super::rule::Rule;
use super::tree::{Outcome, Tree};

/// One solver's counters and tree. They go into the log when it is dropped, however its search
/// ended.
#[derive(Default)]
pub struct Tally {
    /// The solver counts these itself, whether or not the recorder is on.
    pub propagations: u64,
    counters: SearchCounters,
    /// There is one exactly when the recorder is on.
    tree: Option<Tree>,
    recorder: Recorder,
}

impl Tally {
    /// `title` names the tree, and orders it among the others.
    pub fn new(recorder: &Recorder, title: impl FnOnce() -> String) -> Self {
        Self {
            propagations: 0,
            counters: SearchCounters::default(),
            tree: recorder.is_on().then(|| Tree::new(title())),
            recorder: recorder.clone(),
        }
    }

    /// A tally for one independent group of this one's problem.
    pub fn for_group(&self, number: usize) -> Self {
        // With no tree the recorder is off, and the title is never asked for.
        let title = self.tree.as_ref().map_or("", |tree| &tree.title);

        let mut tally = Self::new(&self.recorder, || format!("{title}, group {number}"));
        tally.counters.groups = 1;
        tally
    }

    /// `choice` tells decisions apart. `depth` counts the decisions in force, this one included.
    pub fn decision(&mut self, choice: usize, depth: usize) {
        self.counters.decisions += 1;
        self.counters.depth = self.counters.depth.max(depth as u64);
        if let Some(tree) = &mut self.tree {
            tree.descend(choice);
        }
    }

    /// Conflicts are counted only when the recorder is on, as each costs a look-up by name.
    pub fn conflict(&mut self, rule: Rule) {
        if let Some(tree) = &mut self.tree {
            *self.counters.conflicts.entry(rule.name()).or_default() += 1;
            tree.end(Outcome::Conflict(rule));
        }
    }

    pub fn solution(&mut self) {
        if let Some(tree) = &mut self.tree {
            tree.end(Outcome::Solution);
        }
    }

    /// `depth` decisions stay in force.
    pub fn backtrack(&mut self, depth: usize) {
        self.counters.backtracks += 1;
        if let Some(tree) = &mut self.tree {
            tree.ascend(depth);
        }
    }
}

impl Drop for Tally {
    fn drop(&mut self) {
        let Some(tree) = self.tree.take() else {
            return;
        };

        self.counters.propagations = self.propagations;
        self.recorder.with(|log| {
            log.counters.absorb(&self.counters);
            log.offer_tree(tree);
        });
    }
}
