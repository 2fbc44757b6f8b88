//! Backtracking with unit propagation and clause learning, over bit vectors.

mod learning;

use super::Lit;
use super::order::Order;
use crate::limits::{Deadline, TimedOut};
use crate::record::{Rule, Tally};
use bitvec::prelude::*;

/// Conflicts between restarts start at this many, and grow by a tenth each time.
const FIRST_RESTART: u64 = 100;

#[derive(Clone, Copy)]
struct Watch {
    clause: u32,
    /// Another literal of the clause: while it is true the clause need not be read.
    blocker: Lit,
}

#[derive(Default)]
pub struct Solver {
    /// The first two literals of a clause are watched; the first is the one that it implied.
    clauses: Vec<Vec<Lit>>,
    rules: Vec<Rule>,
    watches: Vec<Vec<Watch>>,
    /// A bit for each literal, set while it is true.
    truth: BitVec,
    /// The value that each variable had last, and is given first.
    phase: BitVec,
    level: Vec<u32>,
    reason: Vec<Option<u32>>,
    trail: Vec<Lit>,
    /// Where on the trail each decision is.
    decisions: Vec<usize>,
    propagated: usize,
    order: Order,
    seen: BitVec,
    impossible: bool,
    model: BitVec,
    /// The assumptions that together made the last search fail.
    pub core: Vec<Lit>,
    /// What the clauses required from now on are for.
    pub rule: Rule,
    pub tally: Tally,
    /// A search gives up when this many propagations have been made.
    limit: Option<u64>,
}

/// Indexing goes through a bit slice, which takes several times as long.
fn is_set(bits: &BitVec, lit: Lit) -> bool {
    const WORD: usize = usize::BITS as usize;
    bits.as_raw_slice()[lit.index() / WORD] >> (lit.index() % WORD) & 1 == 1
}

impl Solver {
    pub fn new(tally: Tally) -> Self {
        let mut solver = Self {
            tally,
            ..Self::default()
        };
        let truth = solver.variable();
        solver.assign(truth, None);
        solver
    }

    pub fn variable(&mut self) -> Lit {
        self.watches.extend([Vec::new(), Vec::new()]);
        self.truth.extend([false, false]);
        self.phase.push(false);
        self.seen.push(false);
        self.level.push(0);
        self.reason.push(None);
        self.order.add_variable();
        Lit::new(self.level.len() - 1, true)
    }

    pub fn variable_count(&self) -> usize {
        self.level.len()
    }

    /// Between searches: whether `lit` follows from the clauses by propagation alone.
    pub fn holds(&self, lit: Lit) -> bool {
        is_set(&self.truth, lit)
    }

    pub fn is_open(&self, lit: Lit) -> bool {
        !self.holds(lit) && !self.holds(!lit)
    }

    /// The value of `lit` in the last solution found.
    pub fn found(&self, lit: Lit) -> bool {
        is_set(&self.model, lit)
    }

    /// From now on, searches give up after this many more propagations. Unlike a time limit, that gives
    /// the same answer every time.
    pub fn allow(&mut self, propagations: Option<u64>) {
        self.limit = propagations.map(|more| self.tally.propagations + more);
    }

    fn check(&self, deadline: &Deadline) -> Result<(), TimedOut> {
        if self
            .limit
            .is_some_and(|limit| self.tally.propagations > limit)
        {
            Err(TimedOut)
        } else {
            deadline.check()
        }
    }

    pub fn lean_towards(&mut self, lit: Lit) {
        self.phase.set(lit.variable(), lit.is_positive());
    }

    /// The clauses given that are not yet satisfied, without their false literals.
    pub fn open_clauses(&self) -> impl Iterator<Item = (Vec<Lit>, Rule)> {
        (self.clauses.iter().zip(&self.rules))
            .filter(|&(clause, &rule)| {
                rule != Rule::Learnt && !clause.iter().any(|&lit| self.holds(lit))
            })
            .map(|(clause, &rule)| {
                (
                    clause
                        .iter()
                        .copied()
                        .filter(|&lit| self.is_open(lit))
                        .collect(),
                    rule,
                )
            })
    }

    /// At least one of `lits` must be true.
    pub fn require(&mut self, lits: &[Lit]) {
        if self.impossible || lits.iter().any(|&lit| self.holds(lit)) {
            return;
        }
        let mut clause: Vec<Lit> = lits
            .iter()
            .copied()
            .filter(|&lit| self.is_open(lit))
            .collect();
        clause.sort_unstable();
        clause.dedup();
        match clause[..] {
            _ if clause.windows(2).any(|pair| pair[0] == !pair[1]) => {}
            [] => {
                self.tally.conflict(self.rule);
                self.impossible = true;
            }
            [only] => {
                self.assign(only, None);
                self.impossible = self.propagate().is_some();
            }
            _ => _ = self.attach(clause, self.rule),
        }
    }

    /// Whether there is a solution with all of `assumed`. The one found has as many of `wished` as it
    /// can, earlier wishes coming before all later ones, unless they prove too hard to settle.
    pub fn solve(
        &mut self,
        assumed: &[Lit],
        wished: &[Lit],
        deadline: &Deadline,
    ) -> Result<bool, TimedOut> {
        self.core.clear();
        let outcome = self.search(assumed, wished, deadline);
        self.undo(0);
        outcome
    }

    fn search(
        &mut self,
        assumed: &[Lit],
        mut wished: &[Lit],
        deadline: &Deadline,
    ) -> Result<bool, TimedOut> {
        let (mut patience, mut since_restart, mut granted) = (FIRST_RESTART, 0, 0);
        self.check(deadline)?;
        while !self.impossible {
            if let Some(conflict) = self.propagate() {
                self.learn(conflict);
                self.check(deadline)?;
                (since_restart, granted) = (since_restart + 1, 0);
                if since_restart > patience {
                    (patience, since_restart) = (patience + patience / 10, 0);
                    self.undo(0);
                    // Wishes fix the order of decisions, which can make an easy problem hard.
                    wished = &wished[..wished.len() * 2 / 3];
                }
                continue;
            }
            while granted < assumed.len() + wished.len() {
                match assumed.get(granted) {
                    Some(&lit) if self.holds(!lit) => {
                        self.explain_failure(lit);
                        return Ok(false);
                    }
                    lit if self
                        .is_open(*lit.unwrap_or_else(|| &wished[granted - assumed.len()])) =>
                    {
                        break;
                    }
                    _ => granted += 1,
                }
            }
            let asked = assumed
                .get(granted)
                .or_else(|| wished.get(granted - assumed.len()))
                .copied();
            let Some(choice) = asked.or_else(|| self.choose()) else {
                self.model.clone_from(&self.truth);
                self.tally.solution();
                return Ok(true);
            };
            self.decide(choice);
        }
        Ok(false)
    }

    /// Rules out the values that `lits` have in the last solution found. Those that follow from the
    /// others are left out of the clause, which would otherwise be read again and again.
    pub fn exclude_found(&mut self, lits: &[Lit]) {
        let mut clause = Vec::new();
        for &lit in lits {
            if self.is_open(lit) {
                let value = lit.being(self.found(lit));
                clause.push(!value);
                self.decisions.push(self.trail.len());
                self.assign(value, None);
                self.propagate();
            }
        }
        self.unassign(0);
        self.require(&clause);
    }

    fn decide(&mut self, choice: Lit) {
        self.decisions.push(self.trail.len());
        self.tally.decision(choice.index(), self.decisions.len());
        self.assign(choice, None);
    }

    fn choose(&mut self) -> Option<Lit> {
        while self.trail.len() < self.variable_count() {
            let variable = self.order.take()?;
            let lit = Lit::new(variable, self.phase[variable]);
            if self.is_open(lit) {
                return Some(lit);
            }
        }
        None
    }

    fn assign(&mut self, lit: Lit, reason: Option<u32>) {
        self.truth.set(lit.index(), true);
        (self.level[lit.variable()], self.reason[lit.variable()]) =
            (self.decisions.len() as u32, reason);
        self.trail.push(lit);
    }

    fn attach(&mut self, clause: Vec<Lit>, rule: Rule) -> u32 {
        let index = self.clauses.len() as u32;
        (0..2).for_each(|i| {
            self.watches[clause[i].index()].push(Watch {
                clause: index,
                blocker: clause[1 - i],
            })
        });
        self.clauses.push(clause);
        self.rules.push(rule);
        index
    }

    /// Assigns all that the clauses force, and returns a clause that cannot be met, if there is one.
    fn propagate(&mut self) -> Option<u32> {
        let mut conflict = None;
        while let (None, Some(&lit)) = (conflict, self.trail.get(self.propagated)) {
            self.propagated += 1;
            self.tally.propagations += 1;
            let mut watches = std::mem::take(&mut self.watches[(!lit).index()]);
            watches.retain_mut(|watch| {
                conflict.is_some()
                    || self.holds(watch.blocker)
                    || self.revisit(watch, !lit, &mut conflict)
            });
            self.watches[(!lit).index()] = watches;
        }
        conflict.inspect(|&clause| self.tally.conflict(self.rules[clause as usize]))
    }

    /// Looks at a clause whose watched literal has become false. Says whether that watch stays.
    fn revisit(&mut self, watch: &mut Watch, falsified: Lit, conflict: &mut Option<u32>) -> bool {
        let clause = &mut self.clauses[watch.clause as usize];
        if clause[0] == falsified {
            clause.swap(0, 1);
        }
        watch.blocker = clause[0];
        if is_set(&self.truth, watch.blocker) {
            return true;
        }
        if let Some(free) = (2..clause.len()).find(|&i| !is_set(&self.truth, !clause[i])) {
            clause.swap(1, free);
            self.watches[clause[1].index()].push(*watch);
            return false;
        }
        match self.holds(!watch.blocker) {
            true => *conflict = Some(watch.clause),
            false => self.assign(watch.blocker, Some(watch.clause)),
        }
        true
    }

    fn undo(&mut self, level: usize) {
        if level < self.decisions.len() {
            self.tally.backtrack(level);
            self.unassign(level);
        }
    }

    fn unassign(&mut self, level: usize) {
        let Some(&start) = self.decisions.get(level) else {
            return;
        };
        for lit in self.trail.drain(start..) {
            self.truth.set(lit.index(), false);
            self.phase.set(lit.variable(), lit.is_positive());
            self.order.offer(lit.variable());
        }
        self.decisions.truncate(level);
        self.propagated = start;
    }
}
