//! Splits the search into groups that no rule connects.
//!
//! The backbone, which is what all solutions share, is fixed first. That satisfies most clauses,
//! and those that are left fall apart into small problems, which are solved in parallel.

use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::Boundary;
use crate::reconstruct::brep::complex::ids::FaceId;
use crate::reconstruct::brep::constraints::logic::{Answer, Lit, Solver};
use crate::reconstruct::brep::constraints::rules::Rules;
use crate::reconstruct::brep::search::choices::{Choices, Group};
use crate::reconstruct::brep::search::enumeration::{Subproblem, Surroundings};
use crate::reconstruct::brep::search::rank::large_groups::OpenFace;
use crate::reconstruct::brep::search::rank::{Ranking, Soft, soft_constraints};
use crate::record::{Recorder, Rule, Step};
use bitvec::prelude::*;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// The propagations that finding the backbone may take. Without it the groups are only larger.
const BACKBONE_BUDGET: u64 = 2_000_000;

/// `None` if the rules cannot be met. A group that was given up has no alternatives.
pub fn search(
    mut rules: Rules,
    complex: &Complex,
    ranking: &Ranking,
    recorder: &Recorder,
    deadline: &Deadline,
) -> Result<Option<Choices>, TimedOut> {
    let solver = &mut rules.circuit.solver;
    if !solver.solve(&[], &[], deadline)? {
        return Ok(None);
    }
    let first_solution: BitVec = rules.faces.iter().map(|&face| solver.found(face)).collect();
    fix_backbone(solver, deadline);

    solver.rule = Rule::Boundary;
    let soft = soft_constraints(ranking, &mut rules, complex);

    let solver = &rules.circuit.solver;
    let shared: BitVec = rules.faces.iter().map(|&face| solver.holds(face)).collect();
    let open: BitVec = rules
        .faces
        .iter()
        .map(|&face| solver.is_open(face))
        .collect();
    let surroundings = Surroundings {
        first_solution: &first_solution,
        open: &open,
        settled: &ranking.likenesses(&Boundary::new(complex, &shared), complex),
        complex,
        ranking,
        deadline,
    };
    let groups: Vec<Group> = split(solver, &rules.faces.raw, &soft)
        .into_par_iter()
        .map(|problem| recorder.time(Step::Search, || problem.enumerate(&surroundings)))
        .collect::<Result<_, _>>()?;

    let is_impossible = |group: &Group| group.alternatives.is_empty() && group.complete;
    if groups.iter().any(is_impossible) {
        return Ok(None);
    }
    Ok(Some(Choices { shared, groups }))
}

/// Fixes every variable that is the same in all solutions.
///
/// We start from the solution just found, and ask for one that differs in a literal that has not
/// differed yet, until there is none.
fn fix_backbone(solver: &mut Solver, deadline: &Deadline) {
    let mut backbone = Vec::new();
    for variable in 0..solver.variable_count() {
        let lit = Lit::new(variable, true);
        if solver.is_open(lit) {
            backbone.push(lit.being(solver.found(lit)));
        }
    }

    // The clauses that ask for a difference hold only while this is assumed.
    let asking = solver.variable();
    solver.rule = Rule::Novelty;
    solver.allow(Some(BACKBONE_BUDGET));
    loop {
        let mut one_differs: Vec<Lit> = backbone.iter().map(|&lit| !lit).collect();
        for &opposite in &one_differs {
            solver.lean_towards(opposite);
        }
        one_differs.push(!asking);
        solver.require(&one_differs);

        match solver.search(&[asking], &[], deadline) {
            Answer::Found => backbone.retain(|&lit| solver.found(lit)),
            Answer::Impossible => break,
            Answer::OutOfBudget => {
                backbone.clear();
                break;
            }
        }
    }

    for lit in backbone {
        solver.require(&[lit]);
    }
    solver.require(&[!asking]);
}

/// One subproblem for each connected set of clauses that decides a face.
fn split(solver: &Solver, faces: &[Lit], soft: &[Soft]) -> Vec<Subproblem> {
    let mut connected = solver.connected_variables();

    // Each subproblem has a solver and variables of its own.
    let mut problems: BTreeMap<usize, Subproblem> = BTreeMap::new();
    let mut renamed: Vec<Option<Lit>> = vec![None; solver.variable_count()];
    let mut rename = |lit: Lit, problem: &mut Subproblem| {
        let own = renamed[lit.variable()].get_or_insert_with(|| problem.solver.variable());
        own.being(lit.is_positive())
    };

    for (index, &lit) in faces.iter().enumerate() {
        if !solver.is_open(lit) {
            continue;
        }
        let number = problems.len() + 1;
        let problem = problems
            .entry(connected.find_mut(lit.variable()))
            .or_insert_with(|| Subproblem::new(Solver::new(solver.tally.for_group(number))));
        let is_chosen = rename(lit, problem);
        problem.faces.push(OpenFace {
            id: FaceId::new(index),
            is_chosen,
        });
    }

    for (clause, rule) in solver.open_clauses() {
        if let Some(problem) = problems.get_mut(&connected.find_mut(clause[0].variable())) {
            let own: Vec<Lit> = clause.into_iter().map(|lit| rename(lit, problem)).collect();
            problem.solver.rule = rule;
            problem.solver.require(&own);
        }
    }

    for &Soft { tier, lit } in soft.iter().filter(|soft| solver.is_open(soft.lit)) {
        if let Some(problem) = problems.get_mut(&connected.find_mut(lit.variable())) {
            let lit = rename(lit, problem);
            problem.soft.push(Soft { tier, lit });
        }
    }
    problems.into_values().collect()
}
