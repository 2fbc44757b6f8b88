//! Finds the sets of faces that satisfy the rules, as independent groups of alternatives.
//!
//! What all solutions share is settled first. The rest falls into groups that no rule connects; each
//! is enumerated by itself, and a solution is one alternative from each.

use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::{Boundary, Flaw};
use crate::reconstruct::brep::complex::ids::FaceId;
use crate::reconstruct::brep::constraints::logic::{Lit, Solver};
use crate::reconstruct::brep::constraints::rules::Rules;
use crate::reconstruct::brep::search::descent::Descent;
use crate::reconstruct::brep::search::rank::{Likeness, Ranking};
use crate::record::{Recorder, Rule, Step};
use bitvec::prelude::*;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use std::collections::{BTreeMap, HashSet};

/// Enumeration of one group stops here, and the count becomes "at least".
pub const MOST_ALTERNATIVES: usize = 500;
/// Or after this many that had a flaw,
const MOST_FLAWED: usize = 600;
/// Or this many propagations after its first alternative. So does the search for what is shared.
const EFFORT: u64 = 2_000_000;
/// A group that has no alternative after this many is given up.
const EFFORT_FOR_FIRST: u64 = 30_000_000;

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
    /// The number of combinations, valid or not.
    pub fn combinations(&self) -> u128 {
        self.groups.iter().fold(1, |product, group| {
            product.saturating_mul(group.alternatives.len() as u128)
        })
    }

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

/// `None` if the rules cannot be met. A group that was given up has no alternatives.
pub fn search(
    mut rules: Rules,
    complex: &Complex,
    ranking: &Ranking,
    recorder: &Recorder,
    deadline: &Deadline,
) -> Result<Option<Choices>, TimedOut> {
    if !rules.circuit.solver.solve(&[], &[], deadline)? {
        return Ok(None);
    }
    let first: BitVec = rules
        .faces
        .iter()
        .map(|&face| rules.circuit.solver.found(face))
        .collect();
    settle_shared(&mut rules.circuit.solver, deadline);
    rules.circuit.solver.rule = Rule::Boundary;
    let wishes = ranking.wishes(&mut rules, complex);
    let (solver, faces) = (rules.circuit.solver, rules.faces);
    let shared: BitVec = faces.iter().map(|&face| solver.holds(face)).collect();
    let open: BitVec = faces.iter().map(|&face| solver.is_open(face)).collect();
    let known = ranking.likenesses(&Boundary::new(complex, &shared), complex);
    let setting = Setting {
        known: &known,
        first: &first,
        open: &open,
        complex,
        ranking,
        deadline,
    };
    let groups: Vec<Group> = parts(&solver, &faces.raw, &wishes)
        .into_par_iter()
        .map(|part| recorder.time(Step::Search, || part.enumerate(&setting)))
        .collect::<Result<_, _>>()?;
    let is_impossible = groups
        .iter()
        .any(|group| group.alternatives.is_empty() && group.complete);
    Ok((!is_impossible).then_some(Choices { shared, groups }))
}

/// Fixes every variable that is the same in all solutions, by asking for one that differs until none does.
fn settle_shared(solver: &mut Solver, deadline: &Deadline) {
    let variables = (0..solver.variable_count()).map(|variable| Lit::new(variable, true));
    let mut shared: Vec<Lit> = variables
        .filter(|&lit| solver.is_open(lit))
        .map(|lit| lit.being(solver.found(lit)))
        .collect();
    let asking = solver.variable();
    solver.rule = Rule::Novelty;
    solver.allow(Some(EFFORT));
    loop {
        shared.iter().for_each(|&lit| solver.lean_towards(!lit));
        solver.require(
            &shared
                .iter()
                .map(|&lit| !lit)
                .chain([!asking])
                .collect::<Vec<_>>(),
        );
        match solver.solve(&[asking], &[], deadline) {
            Ok(true) => shared.retain(|&lit| solver.found(lit)),
            Ok(false) => break,
            Err(TimedOut) => break shared.clear(),
        }
    }
    shared
        .into_iter()
        .chain([!asking])
        .for_each(|lit| solver.require(&[lit]));
}

/// The rules of one group, with its own variables.
struct Part {
    solver: Solver,
    faces: Vec<(FaceId, Lit)>,
    wishes: Vec<Lit>,
}

fn parts(solver: &Solver, faces: &[Lit], wishes: &[Lit]) -> Vec<Part> {
    let clauses: Vec<(Vec<Lit>, Rule)> = solver.open_clauses().collect();
    let mut sets = UnionFind::new(solver.variable_count());
    clauses.iter().for_each(|(clause, _)| {
        clause
            .iter()
            .for_each(|lit| _ = sets.union(lit.variable(), clause[0].variable()))
    });
    let mut parts: BTreeMap<usize, Part> = BTreeMap::new();
    let mut renamed: Vec<Option<Lit>> = vec![None; solver.variable_count()];
    let mut rename = |lit: Lit, part: &mut Part| {
        renamed[lit.variable()]
            .get_or_insert_with(|| part.solver.variable())
            .being(lit.is_positive())
    };
    for (face, &lit) in faces
        .iter()
        .enumerate()
        .filter(|(_, lit)| solver.is_open(**lit))
    {
        let number = parts.len() + 1;
        let part = parts
            .entry(sets.find_mut(lit.variable()))
            .or_insert_with(|| Part {
                solver: Solver::new(solver.tally.for_group(number)),
                faces: Vec::new(),
                wishes: Vec::new(),
            });
        let own = rename(lit, part);
        part.faces.push((FaceId::new(face), own));
    }
    for (clause, rule) in clauses {
        if let Some(part) = parts.get_mut(&sets.find_mut(clause[0].variable())) {
            let own: Vec<Lit> = clause.into_iter().map(|lit| rename(lit, part)).collect();
            part.solver.rule = rule;
            part.solver.require(&own);
        }
    }
    for &wish in wishes.iter().filter(|&&wish| solver.is_open(wish)) {
        if let Some(part) = parts.get_mut(&sets.find_mut(wish.variable())) {
            let own = rename(wish, part);
            part.wishes.push(own);
        }
    }
    parts.into_values().collect()
}

/// What a group is judged in.
struct Setting<'a> {
    /// A solution of the rules: the other groups are as they are in it.
    first: &'a BitSlice,
    /// The faces that some group decides.
    open: &'a BitSlice,
    complex: &'a Complex,
    ranking: &'a Ranking,
    known: &'a HashSet<Likeness>,
    deadline: &'a Deadline,
}

impl Part {
    fn enumerate(mut self, setting: &Setting) -> Result<Group, TimedOut> {
        // Solutions that differ only in slivers are the same to within the tolerance.
        let telling: Vec<Lit> = self
            .faces
            .iter()
            .filter(|(face, _)| !setting.complex.faces[*face].region.is_sliver())
            .map(|(_, lit)| *lit)
            .collect();
        let (mut group, mut flawed) = (
            Group {
                alternatives: Vec::new(),
                complete: false,
            },
            0,
        );
        let mut descent = Descent::default();
        self.solver.allow(Some(EFFORT_FOR_FIRST));
        while group.alternatives.len() < MOST_ALTERNATIVES && flawed < MOST_FLAWED {
            let step = descent.next(&self.wishes);
            let (assumed, wished) = step.as_ref().map_or((None, &self.wishes), |step| {
                (Some(step.assumed), &step.wished)
            });
            match self
                .solver
                .solve(assumed.as_slice(), wished, setting.deadline)
            {
                Ok(true) => {}
                Ok(false) if !self.solver.core.is_empty() => continue,
                Ok(false) => {
                    group.complete = true;
                    break;
                }
                Err(late) if group.alternatives.is_empty() && setting.deadline.check().is_err() => {
                    return Err(late);
                }
                Err(TimedOut) => break,
            }
            match self.alternative(setting) {
                None => flawed += 1,
                Some(alternative) => {
                    descent.note(alternative.cost, &self.wishes, &self.solver);
                    group.alternatives.push(alternative);
                    if group.alternatives.len() == 1 {
                        self.solver.allow(Some(EFFORT));
                    }
                    self.solver.rule = Rule::Novelty;
                    self.solver.exclude_found(&telling);
                }
            }
        }
        group.alternatives.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        Ok(group)
    }

    /// The solution just found, unless it has a flaw of its own making: then that is ruled out.
    fn alternative(&mut self, setting: &Setting) -> Option<Alternative> {
        let mut whole = setting.first.to_bitvec();
        self.faces
            .iter()
            .for_each(|&(face, lit)| whole.set(face.index(), self.solver.found(lit)));
        let boundary = Boundary::new(setting.complex, &whole);
        let own = |&(face, chosen): &(FaceId, bool)| {
            Some(
                self.faces[self.faces.binary_search_by_key(&face, |own| own.0).ok()?]
                    .1
                    .being(!chosen),
            )
        };
        let against = |flaw: &Flaw| {
            flaw.iter()
                .filter(|(face, _)| setting.open[face.index()])
                .map(own)
                .collect::<Option<Vec<Lit>>>()
        };
        let clauses: Vec<Vec<Lit>> = boundary
            .flaws()
            .iter()
            .filter_map(against)
            .filter(|clause| !clause.is_empty())
            .collect();
        self.solver.rule = Rule::Flaw;
        clauses
            .iter()
            .for_each(|clause| self.solver.require(clause));
        let faces = self
            .faces
            .iter()
            .map(|(face, _)| *face)
            .filter(|face| whole[face.index()]);
        clauses.is_empty().then(|| Alternative {
            cost: setting
                .ranking
                .cost(&boundary, setting.known, setting.complex),
            faces: faces.collect(),
        })
    }
}
