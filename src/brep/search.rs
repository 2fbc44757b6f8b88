//! Finds the sets of faces that satisfy the rules, as independent groups of alternatives.
//!
//! What all solutions share is settled first. The rest falls into groups that no rule connects; each
//! is enumerated by itself, and a solution is one alternative from each.

use super::complex::Complex;
use super::ids::FaceId;
use super::logic::{Lit, Solver};
use super::rank::Ranking;
use super::rules::Rules;
use crate::limits::{Deadline, TimedOut};
use bitvec::prelude::*;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// Enumeration of one group stops here, and the count becomes "at least".
const MOST_ALTERNATIVES: usize = 400;

pub struct Alternative {
    pub faces: Vec<FaceId>,
    pub cost: f64,
}

pub struct Group {
    /// The cheapest first.
    pub alternatives: Vec<Alternative>,
    pub complete: bool,
}

pub struct Choices {
    /// The faces that every solution has.
    pub shared: BitVec,
    pub groups: Vec<Group>,
}

impl Choices {
    /// The faces of the solution that takes alternative `picks[i]` of group `i`.
    pub fn faces(&self, picks: &[usize]) -> BitVec {
        let mut faces = self.shared.clone();
        self.groups
            .iter()
            .zip(picks)
            .flat_map(|(group, &pick)| &group.alternatives[pick].faces)
            .for_each(|face| faces.set(face.index(), true));
        faces
    }
}

/// `None` if the rules cannot be met.
pub fn search(
    rules: Rules,
    complex: &Complex,
    ranking: &Ranking,
    deadline: Deadline,
) -> Result<Option<Choices>, TimedOut> {
    let (mut solver, faces) = (rules.circuit.solver, rules.faces);
    if !solver.solve(&[], &[], deadline)? {
        return Ok(None);
    }
    let first: BitVec = faces.iter().map(|&face| solver.found(face)).collect();
    settle_shared(&mut solver, deadline)?;
    let shared = faces.iter().map(|&face| solver.holds(face)).collect();
    let enumerate = |part: Part| part.enumerate(&first, complex, ranking, deadline);
    Ok(Some(Choices { shared, groups: parts(&solver, &faces.raw).into_par_iter().map(enumerate).collect() }))
}

/// Fixes every variable that is the same in all solutions, by asking for one that differs until none does.
fn settle_shared(solver: &mut Solver, deadline: Deadline) -> Result<(), TimedOut> {
    let variables = (0..solver.variable_count()).map(|variable| Lit::new(variable, true));
    let mut shared: Vec<Lit> =
        variables.filter(|&lit| solver.is_open(lit)).map(|lit| lit.being(solver.found(lit))).collect();
    let asking = solver.variable();
    loop {
        shared.iter().for_each(|&lit| solver.lean_towards(!lit));
        solver.require(&shared.iter().map(|&lit| !lit).chain([!asking]).collect::<Vec<_>>());
        if !solver.solve(&[asking], &[], deadline)? {
            break;
        }
        shared.retain(|&lit| solver.found(lit));
    }
    shared.into_iter().chain([!asking]).for_each(|lit| solver.require(&[lit]));
    Ok(())
}

/// The rules of one group, with its own variables.
struct Part {
    solver: Solver,
    faces: Vec<(FaceId, Lit)>,
}

fn parts(solver: &Solver, faces: &[Lit]) -> Vec<Part> {
    let clauses: Vec<Vec<Lit>> = solver.open_clauses().collect();
    let mut sets = UnionFind::new(solver.variable_count());
    clauses
        .iter()
        .for_each(|clause| clause.iter().for_each(|lit| _ = sets.union(lit.variable(), clause[0].variable())));
    let mut parts: BTreeMap<usize, Part> = BTreeMap::new();
    let mut renamed: Vec<Option<Lit>> = vec![None; solver.variable_count()];
    let mut rename = |lit: Lit, part: &mut Part| {
        renamed[lit.variable()].get_or_insert_with(|| part.solver.variable()).being(lit.is_positive())
    };
    for (face, &lit) in faces.iter().enumerate().filter(|(_, lit)| solver.is_open(**lit)) {
        let part = parts
            .entry(sets.find_mut(lit.variable()))
            .or_insert_with(|| Part { solver: Solver::new(), faces: Vec::new() });
        let own = rename(lit, part);
        part.faces.push((FaceId::new(face), own));
    }
    for clause in clauses {
        if let Some(part) = parts.get_mut(&sets.find_mut(clause[0].variable())) {
            let own: Vec<Lit> = clause.into_iter().map(|lit| rename(lit, part)).collect();
            part.solver.require(&own);
        }
    }
    parts.into_values().collect()
}

impl Part {
    /// Alternatives are costed with the other groups as they are in `first`, a known solution.
    fn enumerate(mut self, first: &BitSlice, complex: &Complex, ranking: &Ranking, deadline: Deadline) -> Group {
        let costed = |faces: Vec<FaceId>, own: &[(FaceId, Lit)]| {
            let mut whole = first.to_bitvec();
            own.iter().for_each(|(face, _)| whole.set(face.index(), false));
            faces.iter().for_each(|face| whole.set(face.index(), true));
            Alternative { cost: ranking.cost(&whole, complex), faces }
        };
        let wishes = ranking.wishes(&self.faces);
        let mut group = Group { alternatives: Vec::new(), complete: false };
        while group.alternatives.len() < MOST_ALTERNATIVES && !group.complete {
            let Ok(found) = self.solver.solve(&[], &wishes, deadline) else { break };
            group.complete = !found;
            if found {
                let chosen = self.faces.iter().filter(|(_, lit)| self.solver.found(*lit)).map(|(face, _)| *face);
                group.alternatives.push(costed(chosen.collect(), &self.faces));
                self.solver.require(
                    &self.faces.iter().map(|&(_, lit)| lit.being(!self.solver.found(lit))).collect::<Vec<_>>(),
                );
            }
        }
        if group.alternatives.is_empty() {
            group.alternatives.push(costed(
                self.faces.iter().map(|(face, _)| *face).filter(|face| first[face.index()]).collect(),
                &self.faces,
            ));
        }
        group.alternatives.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        group
    }
}
