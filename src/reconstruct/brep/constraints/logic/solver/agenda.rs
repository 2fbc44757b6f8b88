//! What one search decides before anything else: its assumptions, and then its soft constraints.
//!
//! An assumption that turns out false ends the search. A soft constraint that does is passed over.

use super::trail::Trail;
use crate::reconstruct::brep::constraints::logic::literal::Lit;

/// What the search is to do once propagation has come to rest.
pub enum Choice {
    Decide(Lit),
    /// This assumption is false, given those before it.
    Refuted(Lit),
}

pub struct Agenda<'a> {
    assumed: &'a [Lit],
    soft: &'a [Lit],
    /// So many items, counting through both lists, are known to have a value.
    settled: usize,
}

impl<'a> Agenda<'a> {
    pub fn new(assumed: &'a [Lit], soft: &'a [Lit]) -> Self {
        Self {
            assumed,
            soft,
            settled: 0,
        }
    }

    /// `None` when every assumption is true and every soft constraint has a value.
    pub fn next_choice(&mut self, trail: &Trail) -> Option<Choice> {
        while let Some(&lit) = self.assumed.get(self.settled) {
            if trail.holds(!lit) {
                return Some(Choice::Refuted(lit));
            }
            if !trail.holds(lit) {
                return Some(Choice::Decide(lit));
            }
            self.settled += 1;
        }

        while let Some(&lit) = self.soft.get(self.settled - self.assumed.len()) {
            if trail.is_open(lit) {
                return Some(Choice::Decide(lit));
            }
            self.settled += 1;
        }
        None
    }

    /// Starts again from the first item, because decisions have been undone.
    pub fn rewind(&mut self) {
        self.settled = 0;
    }

    /// Gives up the last third of the soft constraints. They fix the order of decisions, which can
    /// make an easy problem hard.
    pub fn relax(&mut self) {
        self.soft = &self.soft[..self.soft.len() * 2 / 3];
    }
}
