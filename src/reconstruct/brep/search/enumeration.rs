//! Lists the alternatives of one group.
//!
//! Each solution that the solver finds is either kept or has a flaw, such as a pinch or a piece
//! that floats. Both become clauses, so that neither is found again.

use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::{Boundary, FaceChoice, Flaw};
use crate::reconstruct::brep::complex::ids::FaceId;
use crate::reconstruct::brep::constraints::logic::{Answer, Lit, Solver};
use crate::reconstruct::brep::search::choices::{Alternative, Group, MOST_ALTERNATIVES};
use crate::reconstruct::brep::search::descent::Descent;
use crate::reconstruct::brep::search::rank::{Likeness, Ranking};
use crate::record::Rule;
use bitvec::slice::BitSlice;
use std::collections::HashSet;

/// A group is left incomplete after this many solutions that had a flaw.
const MOST_FLAWED: usize = 600;

/// A group that has no alternative after this many propagations is given up.
const BUDGET_FOR_FIRST: u64 = 30_000_000;

/// The propagations that all further alternatives may take.
const BUDGET_FOR_REST: u64 = 2_000_000;

/// The rules of one group, with its own variables.
pub struct Subproblem {
    pub solver: Solver,
    /// In ascending order.
    pub faces: Vec<OpenFace>,
    pub soft: Vec<Lit>,
    /// While it is true, no cavity that has been found comes back.
    lacks_cavities: Option<Lit>,
}

/// A face that the group decides.
pub struct OpenFace {
    pub id: FaceId,
    pub is_chosen: Lit,
}

/// What a group is judged in.
pub struct Surroundings<'a> {
    /// A solution of all the rules. The other groups are as they are in it.
    pub first_solution: &'a BitSlice,
    /// The faces that some group decides.
    pub open: &'a BitSlice,
    /// What the faces that every solution has are like.
    pub settled: &'a HashSet<Likeness>,
    pub complex: &'a Complex,
    pub ranking: &'a Ranking,
    pub deadline: &'a Deadline,
}

impl Subproblem {
    pub fn new(solver: Solver) -> Self {
        Self {
            solver,
            faces: Vec::new(),
            soft: Vec::new(),
            lacks_cavities: None,
        }
    }

    pub fn enumerate(mut self, surroundings: &Surroundings) -> Result<Group, TimedOut> {
        let deadline = surroundings.deadline;
        let telling = self.telling_faces(surroundings.complex);
        let mut alternatives = Vec::new();
        let mut flawed = 0;
        let mut descent = Descent::default();

        self.solver.allow(Some(BUDGET_FOR_FIRST));
        while alternatives.len() < MOST_ALTERNATIVES && flawed < MOST_FLAWED {
            let mut soft = Vec::from_iter(self.lacks_cavities);
            let answer = match descent.next(&self.soft) {
                Some(step) => {
                    soft.extend(step.soft);
                    self.solver.search(&[step.assumed], &soft, deadline)
                }
                None => {
                    soft.extend(&self.soft);
                    self.solver.search(&[], &soft, deadline)
                }
            };
            match answer {
                Answer::Found => {}
                // Only what the step assumed is impossible.
                Answer::Impossible if !self.solver.core.is_empty() => continue,
                Answer::Impossible => return Ok(Group::new(alternatives, true)),
                Answer::OutOfBudget => {
                    if alternatives.is_empty() {
                        deadline.check()?;
                    }
                    break;
                }
            }

            let Some(alternative) = self.accept_or_rule_out(surroundings) else {
                flawed += 1;
                continue;
            };
            descent.note(alternative.cost, &self.soft, &self.solver);
            if alternatives.is_empty() {
                self.solver.allow(Some(BUDGET_FOR_REST));
            }
            alternatives.push(alternative);
            self.solver.rule = Rule::Novelty;
            self.solver.exclude_found(&telling);
        }
        Ok(Group::new(alternatives, false))
    }

    /// All but the slivers. Solutions that differ only in those are the same within the tolerance.
    fn telling_faces(&self, complex: &Complex) -> Vec<Lit> {
        self.faces
            .iter()
            .filter(|face| !complex.faces[face.id].region.is_sliver())
            .map(|face| face.is_chosen)
            .collect()
    }

    /// The solution just found, unless it has a flaw of this group's making.
    fn accept_or_rule_out(&mut self, surroundings: &Surroundings) -> Option<Alternative> {
        let complex = surroundings.complex;
        let mut whole = surroundings.first_solution.to_bitvec();
        for face in &self.faces {
            whole.set(face.id.index(), self.solver.found(face.is_chosen));
        }
        let boundary = Boundary::new(complex, &whole);

        let mut is_flawed = false;
        self.solver.rule = Rule::Flaw;
        for flaw in boundary.flaws() {
            if let Some(clause) = self.clause_against(&flaw, surroundings.open) {
                self.solver.require(&clause);
                is_flawed = true;
            }
        }
        if is_flawed {
            return None;
        }

        self.discourage(&boundary.cavities(), surroundings.open);

        let is_foreign = |face: FaceId| {
            let is_own = self.faces.binary_search_by_key(&face, |own| own.id).is_ok();
            surroundings.open[face.index()] && !is_own
        };
        let ranking = surroundings.ranking;
        let cost = ranking.cost(&boundary, surroundings.settled, complex)
            + ranking.cost_of_unpaired_faces(&boundary, is_foreign)
            - ranking.saving_by_grids(&boundary, is_foreign, complex);

        let faces = self.faces.iter().map(|face| face.id);
        Some(Alternative {
            cost,
            faces: faces.filter(|face| whole[face.index()]).collect(),
        })
    }

    /// The solids that lack these cavities are found before any more that have them.
    fn discourage(&mut self, cavities: &[Flaw], open: &BitSlice) {
        for cavity in cavities {
            if let Some(mut clause) = self.clause_against(cavity, open) {
                let lacks_cavities = self
                    .lacks_cavities
                    .get_or_insert_with(|| self.solver.variable());
                clause.push(!*lacks_cavities);
                self.solver.require(&clause);
            }
        }
    }

    /// `None` if this group has no part in the flaw, or another group could mend it.
    fn clause_against(&self, flaw: &Flaw, open: &BitSlice) -> Option<Vec<Lit>> {
        let mut clause = Vec::new();
        for &FaceChoice { face, is_chosen } in flaw {
            if open[face.index()] {
                let place = self.faces.binary_search_by_key(&face, |own| own.id).ok()?;
                clause.push(self.faces[place].is_chosen.being(!is_chosen));
            }
        }
        (!clause.is_empty()).then_some(clause)
    }
}
