//! What the block search counts. All counts are of steps, and none depends on time.

use std::collections::BTreeMap;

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

impl SearchCounters {
    /// Takes in the work of another search.
    pub(super) fn absorb(&mut self, other: &Self) {
        self.groups += other.groups;
        self.decisions += other.decisions;
        self.propagations += other.propagations;
        self.backtracks += other.backtracks;
        self.depth = self.depth.max(other.depth);
        self.block_sets += other.block_sets;
        self.validations += other.validations;

        for (rule, count) in &other.conflicts {
            *self.conflicts.entry(rule).or_default() += count;
        }
    }
}
