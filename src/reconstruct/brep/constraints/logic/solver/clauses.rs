//! The clauses, and unit propagation over them.
//!
//! The first two literals of each clause are watched, and the clause is read only when one of them
//! becomes false. While a clause is the reason for a literal, that literal is its first.

use super::trail::{ClauseId, Trail};
use crate::reconstruct::brep::constraints::logic::literal::Lit;
use crate::record::Rule;
use index_vec::IndexVec;
use std::ops::Range;

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseId,
    /// Another literal of the clause. While it is true, the clause need not be read.
    blocker: Lit,
}

/// What became of a watch whose literal is false.
enum Visit {
    /// The clause is met, if only because it has just forced its last literal.
    Kept,
    /// Another literal of the clause is watched instead.
    Moved,
    /// Every literal of the clause is false.
    Conflict,
}

#[derive(Default)]
pub struct Clauses {
    /// The literals of all the clauses, one after another.
    lits: Vec<Lit>,
    places: IndexVec<ClauseId, Range<u32>>,
    rules: IndexVec<ClauseId, Rule>,
    /// Where in each clause the last new watch was found. The literals before it are mostly still
    /// false, so the next look starts there.
    resume_at: IndexVec<ClauseId, u32>,
    /// For each literal, the clauses that watch it.
    watches: Vec<Vec<Watch>>,
}

impl Clauses {
    pub fn add_variable(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    /// Adds a clause of two literals or more.
    pub fn add(&mut self, lits: &[Lit], rule: Rule) -> ClauseId {
        let clause = self.places.next_idx();
        for [watched, blocker] in [[lits[0], lits[1]], [lits[1], lits[0]]] {
            self.watches[watched.index()].push(Watch { clause, blocker });
        }
        let place = |count: usize| u32::try_from(count).expect("no memory holds so many clauses");
        let start = place(self.lits.len());
        self.lits.extend_from_slice(lits);
        self.places.push(start..place(self.lits.len()));
        self.rules.push(rule);
        self.resume_at.push(2);
        clause
    }

    pub fn ids(&self) -> impl Iterator<Item = ClauseId> {
        self.places.indices()
    }

    pub fn lits(&self, clause: ClauseId) -> &[Lit] {
        &self.lits[self.place_of(clause)]
    }

    #[inline]
    fn place_of(&self, clause: ClauseId) -> Range<usize> {
        let Range { start, end } = self.places[clause];
        start as usize..end as usize
    }

    /// The false literals that made `reason` force its first one.
    pub fn antecedents(&self, reason: ClauseId) -> &[Lit] {
        &self.lits(reason)[1..]
    }

    pub fn rule(&self, clause: ClauseId) -> Rule {
        self.rules[clause]
    }

    /// Assigns what the clauses that watch `falsified` now force. Stops at the first that cannot be
    /// met, and returns it.
    #[inline]
    pub fn propagate(&mut self, falsified: Lit, trail: &mut Trail) -> Option<ClauseId> {
        let mut conflict = None;

        // A watch only ever moves to a literal that is not false, so this list gains none
        // meanwhile.
        let mut watches = std::mem::take(&mut self.watches[falsified.index()]);
        watches.retain_mut(|watch| {
            if conflict.is_some() || trail.holds(watch.blocker) {
                return true;
            }
            match self.visit(watch, falsified, trail) {
                Visit::Kept => true,
                Visit::Moved => false,
                Visit::Conflict => {
                    conflict = Some(watch.clause);
                    true
                }
            }
        });
        self.watches[falsified.index()] = watches;

        conflict
    }

    #[inline]
    fn visit(&mut self, watch: &mut Watch, falsified: Lit, trail: &mut Trail) -> Visit {
        let place = self.place_of(watch.clause);
        let lits = &mut self.lits[place];
        if lits[0] == falsified {
            lits.swap(0, 1);
        }

        let other_watched = lits[0];
        watch.blocker = other_watched;
        if trail.holds(other_watched) {
            return Visit::Kept;
        }

        let resume_at = &mut self.resume_at[watch.clause];
        let start = *resume_at as usize;
        let mut others = (start..lits.len()).chain(2..start);
        if let Some(not_false) = others.find(|&i| !trail.holds(!lits[i])) {
            *resume_at = not_false as u32;
            lits.swap(1, not_false);
            self.watches[lits[1].index()].push(*watch);
            return Visit::Moved;
        }

        if trail.holds(!other_watched) {
            return Visit::Conflict;
        }
        trail.assign(other_watched, Some(watch.clause));
        Visit::Kept
    }
}
