//! What a conflict teaches.
//!
//! The clause that is learnt follows from the clauses alone, so it holds in every later search,
//! whatever is assumed there. Nothing here changes the assignment.

use super::clauses::Clauses;
use super::order::Order;
use super::trail::{ClauseId, Trail};
use crate::reconstruct::brep::constraints::logic::literal::Lit;
use bitvec::prelude::*;

pub struct Lesson {
    /// All its literals are false now. The first is the only one of the present level, and the
    /// second is the deepest of the others, so these are the two to watch.
    pub clause: Vec<Lit>,
    /// The lowest level at which the clause forces its first literal.
    pub level: usize,
}

/// The analysis of one conflict above level 0.
pub struct Analysis<'a> {
    pub trail: &'a Trail,
    pub clauses: &'a Clauses,
    pub order: &'a mut Order,
    /// Marks the variables of the clause being built. It is all clear before and after.
    pub marked: &'a mut BitVec,
}

impl Analysis<'_> {
    pub fn lesson_of(mut self, conflict: ClauseId) -> Lesson {
        let resolved = self.resolve(conflict);
        let mut clause = self.without_redundant(&resolved);
        for lit in resolved {
            self.marked.set(lit.variable(), false);
        }

        let deepest = (1..clause.len()).max_by_key(|&i| self.trail.level_of(clause[i]));
        let Some(deepest) = deepest else {
            return Lesson { clause, level: 0 };
        };
        clause.swap(1, deepest);
        let level = self.trail.level_of(clause[1]);
        Lesson { clause, level }
    }

    /// Replaces the conflict's literals of the present level by their antecedents, the newest
    /// first, until only one is left: the first unique implication point. That one leads the
    /// clause.
    fn resolve(&mut self, conflict: ClauseId) -> Vec<Lit> {
        let trail = self.trail;
        let clauses = self.clauses;

        // The first place is kept for the implication point.
        let mut clause = vec![Lit::FALSE];
        let mut unresolved = self.take_in(clauses.lits(conflict), &mut clause);
        let mut assigned = trail.newest_first();
        loop {
            let newest = assigned
                .find(|&lit| self.is_marked(lit))
                .expect("a conflict involves the level at which it is found");
            self.marked.set(newest.variable(), false);
            unresolved -= 1;
            if unresolved == 0 {
                clause[0] = !newest;
                return clause;
            }

            let reason = trail
                .reason_for(newest)
                .expect("only the oldest literal of a level is a decision");
            unresolved += self.take_in(clauses.antecedents(reason), &mut clause);
        }
    }

    /// Marks those of `lits` that are new. The ones of earlier levels join `clause`. The ones of
    /// the present level are still to be resolved, and their number is returned.
    fn take_in(&mut self, lits: &[Lit], clause: &mut Vec<Lit>) -> usize {
        let mut of_present_level = 0;
        for &lit in lits {
            // A literal that is false at level 0 is false for good, and adds nothing to a clause.
            let level = self.trail.level_of(lit);
            if level == 0 || self.marked.replace(lit.variable(), true) {
                continue;
            }

            self.order.blame(lit.variable());
            if level == self.trail.level() {
                of_present_level += 1;
            } else {
                clause.push(lit);
            }
        }
        of_present_level
    }

    fn without_redundant(&self, clause: &[Lit]) -> Vec<Lit> {
        let mut shortened = vec![clause[0]];
        shortened.extend(clause[1..].iter().filter(|&&lit| !self.is_redundant(lit)));
        shortened
    }

    /// Whether `lit` is false whenever the other literals of the clause are.
    fn is_redundant(&self, lit: Lit) -> bool {
        let Some(reason) = self.trail.reason_for(lit) else {
            return false;
        };
        let is_covered = |&cause: &Lit| self.is_marked(cause) || self.trail.level_of(cause) == 0;
        self.clauses.antecedents(reason).iter().all(is_covered)
    }

    fn is_marked(&self, lit: Lit) -> bool {
        self.marked[lit.variable()]
    }
}

/// The assumption `refuted`, followed by the earlier assumptions that made it false.
///
/// Assumptions are decided before anything else, so every decision on the trail is one.
pub fn failed_assumptions(refuted: Lit, trail: &Trail, clauses: &Clauses) -> Vec<Lit> {
    let mut core = vec![refuted];
    let mut involved = bitvec![0; trail.variable_count()];
    involved.set(refuted.variable(), true);

    for lit in trail.newest_first() {
        if !involved[lit.variable()] {
            continue;
        }
        let Some(reason) = trail.reason_for(lit) else {
            core.push(lit);
            continue;
        };
        for cause in clauses.antecedents(reason) {
            involved.set(cause.variable(), true);
        }
    }
    core
}
