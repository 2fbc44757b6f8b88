//! The solver's interface, and its loop: propagate, choose, undo.
//!
//! Between calls no decision is in force, so whatever has a value then follows from the clauses.

use super::agenda::{Agenda, Choice};
use super::clauses::Clauses;
use super::learning::{Analysis, Lesson, failed_assumptions};
use super::order::Order;
use super::restarts::Restarts;
use super::trail::{ClauseId, LitSet, Trail};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::constraints::logic::literal::Lit;
use crate::record::{Rule, Tally};
use bitvec::vec::BitVec;
use petgraph::unionfind::UnionFind;

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// There is a solution, and [`Solver::found`] reads it.
    Found,
    /// There is none with these assumptions. [`Solver::core`] says which are to blame.
    Impossible,
    /// The time or the propagations allowed ran out, and nothing is known.
    OutOfBudget,
}

pub struct Solver {
    /// The assumptions that together made the last search impossible. It is empty if the clauses
    /// were found to contradict each other.
    pub core: Vec<Lit>,
    /// What the clauses required from now on are for.
    pub rule: Rule,
    pub tally: Tally,

    clauses: Clauses,
    trail: Trail,
    order: Order,
    /// The value that each variable had last, and is given first.
    phase: Vec<bool>,
    /// A bit for each variable, lent to the analysis of each conflict.
    marked: BitVec,
    /// Room for the clause that is being required.
    scratch: Vec<Lit>,
    /// The clauses have no solution, whatever is assumed.
    is_contradictory: bool,
    /// The last solution found.
    model: LitSet,
    /// A search gives up when the tally has passed this many propagations.
    propagation_limit: Option<u64>,
}

/// Stating the problem, and reading the results.
impl Solver {
    pub fn new(tally: Tally) -> Self {
        let mut solver = Self {
            core: Vec::new(),
            rule: Rule::default(),
            tally,
            clauses: Clauses::default(),
            trail: Trail::default(),
            order: Order::new(),
            phase: Vec::new(),
            marked: BitVec::new(),
            scratch: Vec::new(),
            is_contradictory: false,
            model: LitSet::default(),
            propagation_limit: None,
        };

        let truth = solver.variable();
        debug_assert_eq!(truth, Lit::TRUE);
        solver.trail.assign(truth, None);
        solver
    }

    /// Makes a variable, and returns its positive literal.
    pub fn variable(&mut self) -> Lit {
        self.clauses.add_variable();
        self.order.add_variable();
        self.phase.push(false);
        self.marked.push(false);
        self.trail.add_variable()
    }

    pub fn variable_count(&self) -> usize {
        self.trail.variable_count()
    }

    /// Whether `lit` follows from the clauses by propagation alone.
    pub fn holds(&self, lit: Lit) -> bool {
        self.trail.holds(lit)
    }

    /// Whether neither `lit` nor its negation does.
    pub fn is_open(&self, lit: Lit) -> bool {
        self.trail.is_open(lit)
    }

    /// Whether the clauses are known to have no solution.
    pub fn is_contradictory(&self) -> bool {
        self.is_contradictory
    }

    /// The value of `lit` in the last solution found.
    pub fn found(&self, lit: Lit) -> bool {
        self.model.contains(lit)
    }

    /// From now on, searches give up after this many more propagations. Unlike a time limit, that
    /// gives the same answer every time.
    pub fn allow(&mut self, propagations: Option<u64>) {
        self.propagation_limit = propagations.map(|more| self.tally.propagations + more);
    }

    /// Makes `lit` the value that its variable is tried with next.
    pub fn lean_towards(&mut self, lit: Lit) {
        self.phase[lit.variable()] = lit.is_positive();
    }

    /// The clauses given that are not yet satisfied, without their false literals.
    pub fn open_clauses(&self) -> impl Iterator<Item = (Vec<Lit>, Rule)> {
        self.clauses.ids().filter_map(|clause| {
            let lits = self.clauses.lits(clause);
            let rule = self.clauses.rule(clause);
            if rule == Rule::Learnt || self.is_satisfied(lits) {
                return None;
            }
            Some((self.open_among(lits), rule))
        })
    }

    /// The sets of variables that open clauses tie together.
    pub fn connected_variables(&self) -> UnionFind<usize> {
        let mut connected = UnionFind::new(self.variable_count());
        for (clause, _) in self.open_clauses() {
            for lit in &clause {
                connected.union(lit.variable(), clause[0].variable());
            }
        }
        connected
    }

    /// At least one of `lits` must be true.
    pub fn require(&mut self, lits: &[Lit]) {
        debug_assert_eq!(self.trail.level(), 0);
        if self.is_contradictory || self.is_satisfied(lits) {
            return;
        }

        let mut clause = std::mem::take(&mut self.scratch);
        clause.clear();
        clause.extend(lits.iter().filter(|&&lit| self.is_open(lit)));
        clause.sort_unstable();
        clause.dedup();
        self.require_open(&clause);
        self.scratch = clause;
    }

    /// The same for open literals, sorted and each once.
    fn require_open(&mut self, clause: &[Lit]) {
        // Sorting puts a literal next to its negation.
        let is_tautology = clause.windows(2).any(|pair| pair[0] == !pair[1]);
        if is_tautology {
            return;
        }

        match *clause {
            [] => {
                self.tally.conflict(self.rule);
                self.is_contradictory = true;
            }
            [only] => {
                self.trail.assign(only, None);
                self.is_contradictory = self.propagate().is_some();
            }
            _ => {
                self.clauses.add(clause, self.rule);
            }
        }
    }

    /// Rules out the values that `lits` have in the last solution found, which must still be one.
    ///
    /// Those that follow from the others are left out of the clause, which would otherwise be read
    /// again and again.
    pub fn exclude_found(&mut self, lits: &[Lit]) {
        let mut clause = Vec::new();
        for &lit in lits {
            if self.is_open(lit) {
                let value = lit.being(self.found(lit));
                clause.push(!value);
                self.trail.decide(value);
                self.propagate();
            }
        }

        // These were not decisions of a search, so the tally hears nothing of them.
        self.unassign_above(0);
        self.require(&clause);
    }

    fn is_satisfied(&self, lits: &[Lit]) -> bool {
        lits.iter().any(|&lit| self.holds(lit))
    }

    fn open_among(&self, lits: &[Lit]) -> Vec<Lit> {
        let open = lits.iter().filter(|&&lit| self.is_open(lit));
        open.copied().collect()
    }
}

/// Searching.
impl Solver {
    /// Looks for a solution in which all of `assumed` are true.
    ///
    /// The one found meets as many of the `soft` constraints as it can, each counting for more than
    /// all later ones together. The last of them are given up if they prove too hard to settle.
    pub fn search(&mut self, assumed: &[Lit], soft: &[Lit], deadline: &Deadline) -> Answer {
        self.core.clear();
        let answer = self.run(Agenda::new(assumed, soft), deadline);
        self.undo(0);
        answer
    }

    /// [`Self::search`] for callers that stop when the budget does. Says whether one was found.
    pub fn solve(
        &mut self,
        assumed: &[Lit],
        soft: &[Lit],
        deadline: &Deadline,
    ) -> Result<bool, TimedOut> {
        match self.search(assumed, soft, deadline) {
            Answer::Found => Ok(true),
            Answer::Impossible => Ok(false),
            Answer::OutOfBudget => Err(TimedOut),
        }
    }

    fn run(&mut self, mut agenda: Agenda, deadline: &Deadline) -> Answer {
        if self.is_out_of_budget(deadline) {
            return Answer::OutOfBudget;
        }

        let mut restarts = Restarts::new();
        while !self.is_contradictory {
            if let Some(conflict) = self.propagate() {
                self.learn_and_undo(conflict);
                if self.is_out_of_budget(deadline) {
                    return Answer::OutOfBudget;
                }

                if restarts.is_due_after_conflict() {
                    self.undo(0);
                    agenda.relax();
                }
                agenda.rewind();
                continue;
            }

            match self.choose(&mut agenda) {
                Some(Choice::Decide(lit)) => self.decide(lit),
                Some(Choice::Refuted(assumption)) => {
                    self.core = failed_assumptions(assumption, &self.trail, &self.clauses);
                    return Answer::Impossible;
                }
                None => {
                    self.trail.copy_into(&mut self.model);
                    self.tally.solution();
                    return Answer::Found;
                }
            }
        }
        Answer::Impossible
    }

    /// Assigns all that the clauses force. Returns a clause that cannot be met, if there is one.
    fn propagate(&mut self) -> Option<ClauseId> {
        while let Some(lit) = self.trail.next_to_propagate() {
            self.tally.propagations += 1;
            if let Some(conflict) = self.clauses.propagate(!lit, &mut self.trail) {
                self.tally.conflict(self.clauses.rule(conflict));
                return Some(conflict);
            }
        }
        None
    }

    /// The agenda comes first, and then the most active open variable. `None` if nothing is open.
    fn choose(&mut self, agenda: &mut Agenda) -> Option<Choice> {
        if let Some(choice) = agenda.next_choice(&self.trail) {
            return Some(choice);
        }
        if self.trail.is_complete() {
            return None;
        }

        loop {
            let variable = self.order.take().expect("every open variable is on offer");
            let lit = Lit::new(variable, self.phase[variable]);
            if self.is_open(lit) {
                return Some(Choice::Decide(lit));
            }
        }
    }

    fn decide(&mut self, lit: Lit) {
        self.trail.decide(lit);
        self.tally.decision(lit.index(), self.trail.level());
    }

    /// Learns a clause against the cause of `conflict`, and goes back to where it forces a literal.
    fn learn_and_undo(&mut self, conflict: ClauseId) {
        if self.trail.level() == 0 {
            self.is_contradictory = true;
            return;
        }

        let analysis = Analysis {
            trail: &self.trail,
            clauses: &self.clauses,
            order: &mut self.order,
            marked: &mut self.marked,
        };
        let Lesson { clause, level } = analysis.lesson_of(conflict);
        self.undo(level);

        // A clause of one literal is not stored: at level 0 its literal stays true for good.
        let forced = clause[0];
        let reason = (clause.len() > 1).then(|| self.clauses.add(&clause, Rule::Learnt));
        self.trail.assign(forced, reason);
        self.order.age();
    }

    /// Takes back all but the first `level` decisions.
    fn undo(&mut self, level: usize) {
        if level < self.trail.level() {
            self.tally.backtrack(level);
            self.unassign_above(level);
        }
    }

    fn unassign_above(&mut self, level: usize) {
        self.trail.truncate(level, |lit| {
            self.phase[lit.variable()] = lit.is_positive();
            self.order.offer(lit.variable());
        });
    }

    fn is_out_of_budget(&self, deadline: &Deadline) -> bool {
        let spent = self.tally.propagations;
        self.propagation_limit.is_some_and(|limit| spent > limit) || deadline.check().is_err()
    }
}
