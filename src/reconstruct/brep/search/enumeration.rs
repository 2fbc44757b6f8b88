//! Lists the alternatives of one group.
//!
//! Each solution that the solver finds is either kept or has a flaw, such as a pinch or a piece
//! that floats. Both become clauses, so that neither is found again.

use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::{Boundary, FaceChoice, Flaw};
use crate::reconstruct::brep::complex::ids::FaceId;
use crate::reconstruct::brep::constraints::logic::{Answer, Circuit, Lit, Solver};
use crate::reconstruct::brep::search::choices::{Alternative, Group, MOST_ALTERNATIVES};
use crate::reconstruct::brep::search::descent::Descent;
use crate::reconstruct::brep::search::rank::large_groups::{self, OpenFace};
use crate::reconstruct::brep::search::rank::{Likeness, Ranking, Soft};
use crate::record::Rule;
use bitvec::slice::BitSlice;
use std::collections::HashSet;

/// A group is left incomplete after this many solutions that had a flaw.
const MOST_FLAWED: usize = 600;

/// A group that has no alternative after this many propagations is given up.
const BUDGET_FOR_FIRST: u64 = 30_000_000;

/// The propagations that all further alternatives may take.
const BUDGET_FOR_REST: u64 = 2_000_000;

/// Groups with fewer alternatives than this are simply finished. Lowered, a step may come first to
/// a solid's worse twin, which differs only in its slivers and then stands for it.
const PLAIN_AT_FIRST: usize = 24;

/// A large group seldom is finished, so its descent begins after this many.
const PLAIN_IN_A_LARGE_GROUP: usize = 4;

/// A step of the descent is given up after this many propagations for each variable. One that
/// helps is mostly quick, and a hopeless one can take the whole budget to refute.
const BUDGET_FOR_STEP: u64 = 10;

/// The rules of one group, with its own variables.
pub struct Subproblem {
    pub solver: Solver,
    /// Those that it decides, in ascending order.
    pub faces: Vec<OpenFace>,
    pub soft: Vec<Soft>,
    /// While it is true, no cavity that has been found comes back.
    lacks_cavities: Option<Lit>,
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

/// A solution that has no flaw of the group's own making.
struct Accepted {
    alternative: Alternative,
    /// The patches of each face of the solid that the group could take away, the smallest first.
    whole_faces: Vec<Vec<Lit>>,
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

    pub fn enumerate(self, surroundings: &Surroundings) -> Result<Group, TimedOut> {
        if large_groups::apply_to(self.faces.len(), surroundings.ranking) {
            let (problem, orders) = self.with_whole_features(surroundings);
            return problem.enumerate_by(
                &orders,
                Descent::after(PLAIN_IN_A_LARGE_GROUP),
                surroundings,
            );
        }
        let soft: Vec<Lit> = self.soft.iter().map(|soft| soft.lit).collect();
        self.enumerate_by(&[soft], Descent::after(PLAIN_AT_FIRST), surroundings)
    }

    /// Adds the gates that the soft constraints of a large group need, and returns those too.
    fn with_whole_features(mut self, surroundings: &Surroundings) -> (Self, [Vec<Lit>; 2]) {
        let Surroundings {
            complex,
            ranking,
            first_solution,
            ..
        } = surroundings;
        let mut faces = Vec::new();
        for (id, _) in complex.living() {
            let settled = first_solution[id.index()].then_some(Lit::TRUE);
            if let Some(is_chosen) = self.literal_of(id).or(settled) {
                faces.push(OpenFace { id, is_chosen });
            }
        }

        let mut circuit = Circuit::new(self.solver);
        let orders =
            large_groups::soft_constraints(&self.soft, &faces, ranking, complex, &mut circuit);
        self.solver = circuit.solver;
        (self, orders)
    }

    /// The `orders` of the soft constraints take turns, until the descent goes on with the first.
    fn enumerate_by(
        mut self,
        orders: &[Vec<Lit>],
        mut descent: Descent,
        surroundings: &Surroundings,
    ) -> Result<Group, TimedOut> {
        let deadline = surroundings.deadline;
        let telling = self.telling_faces(surroundings.complex);
        let soft = &orders[0];
        let for_a_step = BUDGET_FOR_STEP * self.solver.variable_count() as u64;
        let mut alternatives = Vec::new();
        let mut flawed = 0;

        let mut limit = self.solver.tally.propagations + BUDGET_FOR_FIRST;
        while alternatives.len() < MOST_ALTERNATIVES
            && flawed < MOST_FLAWED
            && let Some(left) = limit.checked_sub(self.solver.tally.propagations)
        {
            let answer = match descent.next(soft) {
                Some(step) => {
                    self.search(&step.assumed, &step.soft, left.min(for_a_step), deadline)
                }
                None => {
                    let order = &orders[alternatives.len() % orders.len()];
                    self.search(&[], order, left, deadline)
                }
            };
            match answer {
                Answer::Found => {}
                // Only what the step assumed is impossible.
                Answer::Impossible if !self.solver.core.is_empty() => continue,
                Answer::Impossible => return Ok(Group::new(alternatives, true)),
                Answer::OutOfBudget => match deadline.check() {
                    Ok(()) => continue,
                    Err(TimedOut) if alternatives.is_empty() => return Err(TimedOut),
                    Err(TimedOut) => break,
                },
            }

            let Some(Accepted {
                alternative,
                whole_faces,
            }) = self.accept_or_rule_out(surroundings)
            else {
                flawed += 1;
                continue;
            };
            descent.note(alternative.cost, whole_faces, soft, &self.solver);
            if alternatives.is_empty() {
                limit = self.solver.tally.propagations + BUDGET_FOR_REST;
            }
            alternatives.push(alternative);
            self.solver.rule = Rule::Novelty;
            self.solver.exclude_found(&telling);
        }
        Ok(Group::new(alternatives, false))
    }

    fn search(
        &mut self,
        assumed: &[Lit],
        soft: &[Lit],
        budget: u64,
        deadline: &Deadline,
    ) -> Answer {
        let soft = [self.lacks_cavities.as_slice(), soft].concat();
        self.solver.allow(Some(budget));
        self.solver.search(assumed, &soft, deadline)
    }

    /// `None` unless this group decides the face.
    fn literal_of(&self, face: FaceId) -> Option<Lit> {
        let place = self.faces.binary_search_by_key(&face, |own| own.id).ok()?;
        Some(self.faces[place].is_chosen)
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
    fn accept_or_rule_out(&mut self, surroundings: &Surroundings) -> Option<Accepted> {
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

        let is_foreign =
            |face: FaceId| surroundings.open[face.index()] && self.literal_of(face).is_none();
        let ranking = surroundings.ranking;
        let cost = ranking.cost(&boundary, surroundings.settled, complex)
            + ranking.cost_of_unpaired_faces(&boundary, is_foreign)
            - ranking.saving_by_grids(&boundary, is_foreign, complex);

        let faces = self.faces.iter().map(|face| face.id);
        Some(Accepted {
            alternative: Alternative {
                cost,
                faces: faces.filter(|face| whole[face.index()]).collect(),
            },
            whole_faces: self.whole_faces(&boundary, ranking),
        })
    }

    fn whole_faces(&self, boundary: &Boundary, ranking: &Ranking) -> Vec<Vec<Lit>> {
        let mut faces = Vec::new();
        for patches in &boundary.merged {
            let literals = patches.iter().map(|&patch| self.literal_of(patch));
            if let Some(literals) = literals.collect::<Option<Vec<Lit>>>() {
                faces.push((ranking.area(patches), literals));
            }
        }
        faces.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        faces.into_iter().map(|(_, literals)| literals).collect()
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
                clause.push(self.literal_of(face)?.being(!is_chosen));
            }
        }
        (!clause.is_empty()).then_some(clause)
    }
}
