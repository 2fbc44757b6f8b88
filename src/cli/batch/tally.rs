//! The table that ends a batch.

use super::line::{CONVERTED, FAILURES, Line, UP_TO_DATE};
use std::collections::BTreeMap;
use std::fmt;

#[derive(Default)]
pub struct Tally {
    outcomes: BTreeMap<&'static str, usize>,
    doubts: BTreeMap<&'static str, usize>,
    /// The highest of any drawing.
    pub status: u8,
}

impl Tally {
    pub fn add(&mut self, line: &Line) {
        *self.outcomes.entry(line.outcome()).or_default() += 1;
        line.doubts()
            .into_iter()
            .for_each(|doubt| *self.doubts.entry(doubt).or_default() += 1);
        self.status = self.status.max(line.status());
    }

    /// Doubts are counted among the solids, new or up to date.
    pub fn rows(&self) -> Vec<(String, usize)> {
        let row = |outcome: &str| Some((outcome.to_string(), *self.outcomes.get(outcome)?));
        let solids = [CONVERTED, UP_TO_DATE].into_iter().filter_map(row);
        let doubts = self
            .doubts
            .iter()
            .map(|(doubt, &count)| (format!("  of these {doubt}"), count));
        let failures = FAILURES.iter().filter_map(|failure| row(failure.1));
        solids
            .chain(doubts)
            .chain(failures)
            .chain([("in all".into(), self.outcomes.values().sum())])
            .collect()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:<20}{:>10}", "outcome", "drawings")?;
        self.rows()
            .iter()
            .try_for_each(|(label, count)| write!(f, "\n{label:<20}{count:>10}"))
    }
}
