//! Holds the solver to an independent one, `batsat`, on seeded random clauses.

use super::{Answer, Solver};
use crate::limits::Deadline;
use crate::reconstruct::brep::constraints::logic::Lit;
use crate::record::Tally;
use batsat::{BasicSolver, SolverInterface, lbool};
use std::collections::HashSet;

/// The SplitMix64 generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = self.0;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ (bits >> 31)) % bound as u64) as usize
    }
}

/// One problem, stated to both solvers.
struct Problem {
    seed: u64,
    random: Random,
    variables: Vec<Lit>,
    clauses: Vec<Vec<Lit>>,
    ours: Solver,
    reference: BasicSolver,
}

impl Problem {
    fn empty(seed: u64, variable_count: usize) -> Self {
        let mut ours = Solver::new(Tally::default());
        Self {
            seed,
            random: Random(seed),
            variables: (0..variable_count).map(|_| ours.variable()).collect(),
            clauses: Vec::new(),
            ours,
            reference: BasicSolver::default(),
        }
    }

    /// Clauses of three literals. About 4.3 for each variable make the hardest problems, of which
    /// half have a solution.
    fn of_triples(seed: u64, variable_count: usize, clause_count: usize) -> Self {
        let mut problem = Self::empty(seed, variable_count);
        for _ in 0..clause_count {
            problem.add_random_clause(3);
        }
        problem
    }

    /// They may repeat or contradict each other.
    fn random_lits(&mut self, count: usize) -> Vec<Lit> {
        let random_lit = |_| {
            let variable = self.variables[self.random.below(self.variables.len())];
            variable.being(self.random.below(2) == 0)
        };
        (0..count).map(random_lit).collect()
    }

    fn add_random_clause(&mut self, length: usize) {
        let clause = self.random_lits(length);
        self.ours.require(&clause);
        let mut translated = self.translate(&clause);
        self.reference.add_clause_reuse(&mut translated);
        self.clauses.push(clause);
    }

    fn translate(&mut self, lits: &[Lit]) -> Vec<batsat::Lit> {
        let translate = |lit: &Lit| {
            let variable = self.reference.var_of_int(lit.variable() as u32);
            batsat::Lit::new(variable, lit.is_positive())
        };
        lits.iter().map(translate).collect()
    }

    fn reference_finds(&mut self, assumed: &[Lit]) -> bool {
        let assumed = self.translate(assumed);
        let answer = self.reference.solve_limited(&assumed);
        assert!(answer != lbool::UNDEF);
        answer == lbool::TRUE
    }

    /// The number of ways in which solutions assign `shown`.
    fn reference_count(&mut self, shown: &[Lit]) -> usize {
        let shown = self.translate(shown);
        let mut count = 0;
        while self.reference_finds(&[]) {
            count += 1;
            let other_value = |&lit: &batsat::Lit| {
                let is_true = self.reference.value_lit(lit) == lbool::TRUE;
                if is_true { !lit } else { lit }
            };
            let mut blocking = shown.iter().map(other_value).collect();
            self.reference.add_clause_reuse(&mut blocking);
        }
        count
    }

    fn search(&mut self, assumed: &[Lit], soft: &[Lit]) -> Answer {
        self.ours.search(assumed, soft, &Deadline::never())
    }

    fn assert_model_is_a_solution(&self) {
        let seed = self.seed;
        for &variable in &self.variables {
            let value = self.ours.found(variable);
            assert_ne!(value, self.ours.found(!variable), "seed {seed}");
        }
        for clause in &self.clauses {
            let is_met = clause.iter().any(|&lit| self.ours.found(lit));
            assert!(is_met, "seed {seed}: {clause:?} is not met");
        }
    }

    /// Checks the answer, and the solution or the core that comes with it. Says whether one was
    /// found.
    fn assert_agreement(&mut self, assumed: &[Lit], soft: &[Lit]) -> bool {
        let seed = self.seed;
        let answer = self.search(assumed, soft);

        if self.reference_finds(assumed) {
            assert_eq!(answer, Answer::Found, "seed {seed}");
            self.assert_model_is_a_solution();
            let are_met = assumed.iter().all(|&lit| self.ours.found(lit));
            assert!(are_met, "seed {seed}");
            return true;
        }

        assert_eq!(answer, Answer::Impossible, "seed {seed}");
        let core = self.ours.core.clone();
        assert!(core.iter().all(|lit| assumed.contains(lit)), "seed {seed}");
        assert!(!self.reference_finds(&core), "seed {seed}: a false core");
        false
    }
}

/// Agreement means little unless both answers are common.
fn assert_both_are_common(answers: &[bool]) {
    let found = answers.iter().filter(|&&found| found).count();
    let rarer = found.min(answers.len() - found);
    assert!(rarer * 5 >= answers.len(), "{found} of {}", answers.len());
}

#[test]
fn satisfiability_agrees_with_the_reference() {
    let mut answers = Vec::new();
    for seed in 0..300 {
        let variable_count = 5 + seed as usize % 60;
        let mut problem = Problem::of_triples(seed, variable_count, variable_count * 43 / 10);
        answers.push(problem.assert_agreement(&[], &[]));
    }
    assert_both_are_common(&answers);
}

#[test]
fn problems_hard_enough_for_restarts_agree_despite_soft_constraints() {
    let mut answers = Vec::new();
    for seed in 0..20 {
        let mut problem = Problem::of_triples(seed, 110, 465);
        let soft = problem.random_lits(30);
        answers.push(problem.assert_agreement(&[], &soft));
    }
    assert_both_are_common(&answers);
}

#[test]
fn assumptions_agree_while_clauses_of_any_length_are_added() {
    let mut answers = Vec::new();
    for seed in 0..100 {
        let mut problem = Problem::of_triples(seed, 40, 100);
        for round in 0..20 {
            let length = 1 + problem.random.below(6);
            problem.add_random_clause(length);
            let assumed = problem.random_lits(round % 8);
            answers.push(problem.assert_agreement(&assumed, &[]));
        }
    }
    assert_both_are_common(&answers);
}

#[test]
fn enumeration_gives_each_solution_once() {
    let mut total = 0;
    for seed in 0..120 {
        let mut problem = Problem::of_triples(seed, 14, 25 + seed as usize % 35);

        // The block search tells solutions apart by some of the variables only.
        let shown_count = if seed % 2 == 0 { 14 } else { 8 };
        let shown = problem.variables[..shown_count].to_vec();

        let mut solutions = HashSet::new();
        while problem.search(&[], &[]) == Answer::Found {
            problem.assert_model_is_a_solution();
            let values: Vec<bool> = shown.iter().map(|&lit| problem.ours.found(lit)).collect();
            assert!(solutions.insert(values), "seed {seed}: found twice");
            problem.ours.exclude_found(&shown);
        }

        let expected = problem.reference_count(&shown);
        assert_eq!(solutions.len(), expected, "seed {seed}");
        total += expected;
    }
    assert!(total > 1000, "only {total} solutions were compared");
}

#[test]
fn each_soft_constraint_is_met_if_the_earlier_ones_allow() {
    let mut answers = Vec::new();
    for seed in 0..100 {
        // These are too small for a restart, which would give soft constraints up.
        let mut problem = Problem::of_triples(seed, 20, 60);
        let soft = problem.random_lits(12);
        if !problem.assert_agreement(&[], &soft) {
            continue;
        }

        let mut met = Vec::new();
        for lit in soft {
            let is_possible = problem.reference_finds(&[&met[..], &[lit]].concat());
            assert_eq!(problem.ours.found(lit), is_possible, "seed {seed}");
            answers.push(is_possible);
            if is_possible {
                met.push(lit);
            }
        }
    }
    assert_both_are_common(&answers);
}

#[test]
fn a_search_that_ran_out_of_budget_can_be_taken_up_again() {
    for seed in 0..10 {
        let mut problem = Problem::of_triples(seed, 80, 400);
        problem.ours.allow(Some(20));
        assert_eq!(problem.search(&[], &[]), Answer::OutOfBudget, "seed {seed}");

        problem.ours.allow(None);
        problem.assert_agreement(&[], &[]);
    }
}
