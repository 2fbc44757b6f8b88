//! Hands out one reading's solutions in rank order, each built and verified.

use crate::evidence::{Leniency, Opening, Reading, Views};
use crate::geometry::Box3;
use crate::kernel::solid::Defect;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::Round;
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::{Boundary, are_independent};
use crate::reconstruct::brep::complex::ids::FaceId;
use crate::reconstruct::brep::search::choices::Choices;
use crate::reconstruct::brep::search::frontier::{Combination, Frontier};
use crate::reconstruct::brep::search::twins::drop_twins;
use crate::reconstruct::drill::drilled;
use crate::record::{Recorder, Step};
use crate::verify::{Rejection, Verified, verify};
use rayon::prelude::*;
use std::collections::VecDeque;
use std::sync::Arc;

/// After this many combinations in a row have failed, the rest are given up.
const MOST_FAILURES: usize = 48;

/// At least this many combinations are validated side by side. It is fixed, so that the result
/// does not depend on the number of threads.
const LEAST_BATCH: usize = 4;

/// So many solutions are held against a pictorial view.
const MOST_RECONSIDERED: usize = 8;

pub struct Ranked {
    pub reading: Reading,
    pub choices: Choices,
    pub leniency: Leniency,
    /// Those that were lifted out of the views, and are cut into each solution.
    pub openings: Arc<[Opening]>,
    /// The time ran out before the other projection angle, or the wider candidates, were searched.
    /// Or some candidates were thinned out.
    pub has_unsearched_rival: bool,
    complex: Arc<Complex>,
    untried: Frontier,
    /// Solutions that have not been handed out yet, the cheapest first.
    verified: VecDeque<Solution>,
    /// The first combination that was verified.
    best: Option<Vec<usize>>,
    /// Why the best combination that failed did.
    rejection: Option<Rejection>,
    gave_up: bool,
    recorder: Recorder,
}

struct Solution {
    cost: f64,
    solid: Verified,
}

/// How many distinct solutions there are.
pub struct Count {
    pub solutions: u128,
    /// If not, there may be more.
    pub is_complete: bool,
}

/// One alternative of one group, with the other groups at their best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Trial {
    pick: usize,
    group: usize,
}

type Verdict = Result<Verified, Rejection>;

impl Ranked {
    /// `cost` is that of the combination of each group's best.
    pub fn new(
        complex: Arc<Complex>,
        choices: Choices,
        cost: f64,
        reading: Reading,
        views: &Views,
        recorder: &Recorder,
    ) -> Self {
        let openings = if views.is_body {
            Arc::clone(&views.openings)
        } else {
            Arc::default()
        };
        Self {
            reading,
            untried: Frontier::new(&choices, cost),
            choices,
            leniency: views.leniency,
            openings,
            has_unsearched_rival: false,
            complex,
            verified: VecDeque::new(),
            best: None,
            rejection: None,
            gave_up: false,
            recorder: recorder.clone(),
        }
    }

    pub fn has_solution(&self) -> bool {
        !self.verified.is_empty()
    }

    /// The cost of the best solution that has been verified and not yet handed out.
    pub fn least_cost(&self) -> Option<f64> {
        self.verified.front().map(|solution| solution.cost)
    }

    pub fn block_count(&self) -> usize {
        self.complex.block_count
    }

    pub fn is_floored(&self) -> bool {
        self.complex.round == Some(Round::Floored)
    }

    /// The cost of the next solution, which [`Self::take`] then gives. `wanted` is how many will
    /// be asked for.
    pub fn peek(&mut self, wanted: usize, deadline: &Deadline) -> Result<Option<f64>, TimedOut> {
        let mut failures = 0;
        while self.verified.is_empty() && !self.untried.is_empty() && !self.gave_up {
            let batch = self.validate_batch(wanted.max(LEAST_BATCH), deadline);
            failures += batch.inspect_err(|_| self.gave_up = true)?;
            self.gave_up = self.verified.is_empty() && failures >= MOST_FAILURES;
        }
        Ok(self.least_cost())
    }

    pub fn take(&mut self) -> Option<Verified> {
        self.verified.pop_front().map(|solution| solution.solid)
    }

    /// Adds a `penalty` to the cost of the first few solutions, until one has none, and orders
    /// them again.
    pub fn reconsider(&mut self, penalty: impl Fn(&Verified) -> f64, deadline: &Deadline) {
        let mut judged = Vec::new();
        let mut least_penalty = f64::INFINITY;
        while judged.len() < MOST_RECONSIDERED
            && least_penalty > 0.0
            && self.peek(1, deadline).is_ok()
            && let Some(mut solution) = self.verified.pop_front()
        {
            let own_penalty = penalty(&solution.solid);
            least_penalty = least_penalty.min(own_penalty);
            solution.cost += own_penalty;
            judged.push(solution);
        }
        if judged.is_empty() {
            return;
        }

        // The rest are taken to do as well as the best of these.
        self.untried.add_to_costs(least_penalty);
        for mut solution in self.verified.drain(..) {
            solution.cost += least_penalty;
            judged.push(solution);
        }
        judged.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        self.verified = judged.into();
    }

    /// Hands out nothing that costs more than `ceiling`.
    pub fn keep_below(&mut self, ceiling: f64) {
        self.untried.set_ceiling(ceiling);
        self.verified.retain(|solution| solution.cost <= ceiling);
    }

    /// Why it has no solution, and whether that is for want of trying.
    pub fn refusal(&self) -> Option<Rejection> {
        let why = self.rejection.clone();
        if self.is_exhausted() {
            return why;
        }
        // The search may have given up before it had any combination to reject.
        let why = why.unwrap_or(Rejection::Redrawn(Vec::new()));
        Some(Rejection::GaveUp(Box::new(why)))
    }

    /// Whether every combination has been handed out or rejected.
    pub fn is_exhausted(&self) -> bool {
        let has_more = !self.untried.is_empty() || !self.verified.is_empty();
        let stopped_short = self.gave_up || self.has_unsearched_rival;
        !has_more && !stopped_short && (self.untried.has_ceiling() || self.choices.is_complete())
    }

    /// Counts without listing, if the groups are independent. Each alternative is verified once,
    /// up to `most` in all, and the counts of the groups are multiplied.
    pub fn product(&self, most: usize, deadline: &Deadline) -> Option<Count> {
        if self.untried.has_ceiling() || !self.has_independent_groups() {
            return None;
        }
        let best = self
            .validate(&self.choices.best_picks(), deadline)
            .ok()?
            .ok()?;

        let mut trials = self.trials();
        let mut is_complete =
            !self.has_unsearched_rival && trials.len() <= most && self.choices.is_complete();
        trials.truncate(most);
        let verdicts: Vec<_> = trials
            .par_iter()
            .map(|trial| {
                let mut picks = self.choices.best_picks();
                picks[trial.group] = trial.pick;
                self.validate(&picks, deadline)
            })
            .collect();

        let mut distinct = vec![vec![best]; self.choices.groups.len()];
        for (trial, verdict) in trials.iter().zip(verdicts) {
            is_complete &= verdict.is_ok();
            let known = &mut distinct[trial.group];
            if let Ok(Ok(new)) = verdict
                && !known
                    .iter()
                    .any(|old| old.solid.is_alike(&new.solid, false))
            {
                known.push(new);
            }
        }

        let counts = distinct.iter().map(|solids| solids.len() as u128);
        Some(Count {
            solutions: counts.fold(1, u128::saturating_mul),
            is_complete,
        })
    }

    /// For each group that has a choice, the box around the faces in which its alternatives differ.
    pub fn regions(&self) -> Vec<Box3> {
        let mut regions = Vec::new();
        for group in &self.choices.groups {
            let corners = group
                .varying_faces()
                .into_iter()
                .flat_map(|face| &self.complex.faces[face].region.rings[0].corners);
            let region = Box3::of(corners.map(|corner| self.reading.motion.point(corner.point)));
            if !region.is_empty() {
                regions.push(region);
            }
        }
        regions
    }

    fn has_independent_groups(&self) -> bool {
        let mut faces: Vec<Vec<&[FaceId]>> = Vec::new();
        for group in &self.choices.groups {
            faces.push(
                group
                    .alternatives
                    .iter()
                    .map(|one| &one.faces[..])
                    .collect(),
            );
        }
        faces.len() == 1 || are_independent(&self.complex, &self.choices.shared, &faces)
    }

    /// Every group's second best comes before any group's third.
    fn trials(&self) -> Vec<Trial> {
        let mut trials = Vec::new();
        for (group, listed) in self.choices.groups.iter().enumerate() {
            trials.extend((1..listed.alternatives.len()).map(|pick| Trial { pick, group }));
        }
        trials.sort_unstable();
        trials
    }

    /// Validates the next `size` combinations in parallel, and says how many failed.
    fn validate_batch(&mut self, size: usize, deadline: &Deadline) -> Result<usize, TimedOut> {
        let batch: Vec<Combination> = (0..size).filter_map(|_| self.next_untried()).collect();
        let verdicts: Vec<_> = batch
            .par_iter()
            .map(|combination| self.validate(&combination.picks, deadline))
            .collect();

        let mut failures = 0;
        for (combination, verdict) in batch.into_iter().zip(verdicts) {
            match verdict? {
                Ok(solid) => {
                    let cost = combination.cost;
                    self.verified.push_back(Solution { cost, solid });
                    if self.best.is_none() && self.starts_again_without_twins(combination) {
                        break;
                    }
                }
                Err(rejection) => {
                    self.rejection.get_or_insert(rejection);
                    failures += 1;
                }
            }
        }
        Ok(failures)
    }

    /// Twins stand in for each other until one is verified. From then on they could only repeat it.
    fn starts_again_without_twins(&mut self, first: Combination) -> bool {
        let Some(picks) = drop_twins(&mut self.choices, &first.picks, &self.complex) else {
            self.best = Some(first.picks);
            return false;
        };

        let mut above_cheapest = 0.0;
        for (group, &pick) in self.choices.groups.iter().zip(&picks) {
            above_cheapest += group.alternatives[pick].cost - group.alternatives[0].cost;
        }
        self.untried
            .restart(&self.choices, first.cost - above_cheapest);
        self.best = Some(picks);
        true
    }

    /// After a new start, the walk comes to the best combination a second time.
    fn next_untried(&mut self) -> Option<Combination> {
        let next = self.untried.next(&self.choices)?;
        if self.best.as_ref() == Some(&next.picks) {
            return self.untried.next(&self.choices);
        }
        Some(next)
    }

    fn validate(&self, picks: &[usize], deadline: &Deadline) -> Result<Verdict, TimedOut> {
        deadline.check()?;
        self.recorder.with(|log| log.counters.validations += 1);
        self.recorder
            .time(Step::Validation, || self.sew_and_redraw(picks, deadline))
    }

    fn sew_and_redraw(&self, picks: &[usize], deadline: &Deadline) -> Result<Verdict, TimedOut> {
        let Reading { motion, views, .. } = &self.reading;
        let chosen = self.choices.faces(picks);
        if let Some(flaw) = Boundary::new(&self.complex, &chosen).too_thin().first() {
            let place = self.complex.faces[flaw[0].face].region.inner_point();
            return Ok(Err(Rejection::Defect(Defect::Sliver(motion.point(place)))));
        }

        let sewn = match self.complex.sew(&chosen, motion) {
            Ok(body) => drilled(body, &self.openings, views, deadline)?,
            defect => defect,
        };
        verify(sewn, views, self.leniency, deadline)
    }
}
