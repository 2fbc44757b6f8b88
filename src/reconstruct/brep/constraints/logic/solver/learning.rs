//! What a conflict teaches.

use super::{Lit, Rule, Solver};
use bitvec::prelude::*;

impl Solver {
    /// Learns the clause at the first unique implication point, and goes back to where it bites.
    pub(super) fn learn(&mut self, conflict: u32) {
        if self.decisions.is_empty() {
            self.impossible = true;
            return;
        }
        let mut clause = self.cause_of(conflict);
        let deepest = (1..clause.len()).max_by_key(|&i| self.level[clause[i].variable()]);
        deepest.inspect(|&i| clause.swap(1, i));
        self.undo(
            clause
                .get(1)
                .map_or(0, |lit| self.level[lit.variable()] as usize),
        );
        let (implied, reason) = (
            clause[0],
            deepest.map(|_| self.attach(clause, Rule::Learnt)),
        );
        self.assign(implied, reason);
        self.order.age();
    }

    fn cause_of(&mut self, conflict: u32) -> Vec<Lit> {
        let (mut clause, mut pending, mut place) = (vec![Lit::FALSE], 0, self.trail.len());
        let (mut source, mut skipped) = (conflict, 0);
        loop {
            for &lit in &self.clauses[source as usize][skipped..] {
                if self.level[lit.variable()] > 0 && !self.seen.replace(lit.variable(), true) {
                    self.order.blame(lit.variable());
                    if self.level[lit.variable()] as usize == self.decisions.len() {
                        pending += 1
                    } else {
                        clause.push(lit)
                    }
                }
            }
            place = self.trail[..place]
                .iter()
                .rposition(|lit| self.seen[lit.variable()])
                .unwrap_or(0);
            let lit = self.trail[place];
            self.seen.set(lit.variable(), false);
            pending -= 1;
            match self.reason[lit.variable()] {
                Some(reason) if pending > 0 => (source, skipped) = (reason, 1),
                _ => break clause[0] = !lit,
            }
        }
        let known = |lit: &Lit| self.seen[lit.variable()] || self.level[lit.variable()] == 0;
        let follows = |lit: Lit| {
            self.reason[lit.variable()]
                .is_some_and(|reason| self.clauses[reason as usize][1..].iter().all(known))
        };
        let shortened = clause
            .iter()
            .enumerate()
            .filter(|&(i, &lit)| i == 0 || !follows(lit))
            .map(|(_, &lit)| lit)
            .collect();
        clause
            .iter()
            .for_each(|lit| self.seen.set(lit.variable(), false));
        shortened
    }

    /// Fills the core with the assumptions that led to `failed` being false.
    pub(super) fn explain_failure(&mut self, failed: Lit) {
        self.core.push(failed);
        let mut involved = bitvec![0; self.variable_count()];
        involved.set(failed.variable(), true);
        for &lit in self.trail[self.decisions.first().copied().unwrap_or(self.trail.len())..]
            .iter()
            .rev()
        {
            match self.reason[lit.variable()] {
                _ if !involved[lit.variable()] => {}
                Some(reason) => self.clauses[reason as usize]
                    .iter()
                    .for_each(|cause| involved.set(cause.variable(), true)),
                None => self.core.push(lit),
            }
        }
    }
}
