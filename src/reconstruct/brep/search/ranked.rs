//! Hands out one reading's solutions in rank order, each built and verified.

use crate::evidence::{Leniency, Opening, Reading, Views};
use crate::geometry::Box3;
use crate::kernel::solid::Defect;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::Round;
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::{Boundary, are_independent};
use crate::reconstruct::brep::complex::ids::FaceId;
use crate::reconstruct::brep::search::groups::{Alternative, Choices, Group};
use crate::reconstruct::brep::search::twins::drop_twins;
use crate::reconstruct::drill::drilled;
use crate::record::{Recorder, Step};
use crate::verify::{Rejection, Verified, verify};
use rayon::prelude::*;
use std::collections::VecDeque;
use std::sync::Arc;

/// After this many combinations in a row have failed, the rest are given up.
const MOST_FAILURES: usize = 48;
/// At least this many combinations are validated side by side. Fixed, so that the result does not depend on the threads.
const LEAST_BATCH: usize = 4;

/// So many solutions are held against a pictorial view.
const MOST_RECONSIDERED: usize = 8;

pub struct Ranked {
    pub reading: Reading,
    pub choices: Choices,
    pub leniency: Leniency,
    /// Those that were lifted out of the views, and are cut into each solution.
    pub openings: Arc<[Opening]>,
    /// Why the best combination that failed did.
    rejection: Option<Rejection>,
    /// The time ran out before the other projection angle, or the wider candidates, were searched.
    pub has_unsearched_rival: bool,
    complex: Arc<Complex>,
    /// Combinations not yet tried, the cheapest last.
    frontier: Vec<(f64, Vec<usize>)>,
    verified: VecDeque<(f64, Verified)>,
    /// The first combination that was verified.
    best: Option<Vec<usize>>,
    gave_up: bool,
    /// Combinations that cost more are not wanted.
    dearest: f64,
    recorder: Recorder,
}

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
        let mut frontier = Vec::new();
        if choices.combinations() > 0 {
            frontier.push((cost, vec![0; choices.groups.len()]));
        }
        Self {
            reading,
            choices,
            leniency: views.leniency,
            openings: if views.is_body {
                views.openings.clone()
            } else {
                Arc::default()
            },
            rejection: None,
            has_unsearched_rival: false,
            complex,
            frontier,
            verified: VecDeque::new(),
            best: None,
            gave_up: false,
            dearest: f64::INFINITY,
            recorder: recorder.clone(),
        }
    }

    pub fn has_solution(&self) -> bool {
        !self.verified.is_empty()
    }

    pub fn is_floored(&self) -> bool {
        self.complex.round == Some(Round::Floored)
    }

    /// Adds a `penalty` to the cost of the first few solutions, until one has none, and orders them again.
    pub fn reconsider(&mut self, penalty: impl Fn(&Verified) -> f64, deadline: &Deadline) {
        let mut judged: Vec<(f64, Verified)> = Vec::new();
        let mut least = f64::INFINITY;
        while judged.len() < MOST_RECONSIDERED
            && least > 0.0
            && let Ok(Some(cost)) = self.peek(1, deadline)
            && let Some(solid) = self.take()
        {
            let own = penalty(&solid);
            least = least.min(own);
            judged.push((cost + own, solid));
        }
        if judged.is_empty() {
            return;
        }
        // The rest are taken to do as well as the best of these.
        self.frontier
            .iter_mut()
            .for_each(|(cost, _)| *cost += least);
        judged.extend(
            self.verified
                .drain(..)
                .map(|(cost, solid)| (cost + least, solid)),
        );
        judged.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.verified = judged.into();
    }

    /// Hands out nothing that costs more than `dearest`.
    pub fn keep_below(&mut self, dearest: f64) {
        self.dearest = dearest;
        self.frontier.retain(|(cost, _)| *cost <= dearest);
        self.verified.retain(|(cost, _)| *cost <= dearest);
    }

    fn is_limited(&self) -> bool {
        self.dearest.is_finite()
    }

    /// Why it has no solution, and whether that is for want of trying.
    pub fn refusal(&self) -> Option<Rejection> {
        let why = self.rejection.clone();
        if self.is_exhausted() {
            return why;
        }
        Some(Rejection::GaveUp(Box::new(
            why.unwrap_or(Rejection::Redrawn(Vec::new())),
        )))
    }

    /// Whether every combination has been handed out or rejected.
    pub fn is_exhausted(&self) -> bool {
        self.frontier.is_empty()
            && self.verified.is_empty()
            && !self.gave_up
            && !self.has_unsearched_rival
            && (self.is_limited() || self.choices.groups.iter().all(|group| group.complete))
    }

    /// Counts without listing, if the groups are independent: each alternative is verified once, with
    /// the others at their best, up to `most` in all. Also says whether the count is complete.
    pub fn product(&self, most: usize, deadline: &Deadline) -> Option<(u128, bool)> {
        if self.is_limited() {
            return None;
        }
        let groups = &self.choices.groups;
        let faces: Vec<Vec<&[FaceId]>> = groups
            .iter()
            .map(|group| {
                group
                    .alternatives
                    .iter()
                    .map(|alternative| &alternative.faces[..])
                    .collect()
            })
            .collect();
        let mut trials: Vec<(usize, usize)> = groups
            .iter()
            .enumerate()
            .flat_map(|(i, group)| (1..group.alternatives.len()).map(move |pick| (pick, i)))
            .collect();
        let mut complete = !self.has_unsearched_rival
            && trials.len() <= most
            && groups.iter().all(|group| group.complete);
        trials.sort_unstable();
        trials.truncate(most);
        let solid = |pick: usize, group: usize| {
            self.validate(
                &(0..groups.len())
                    .map(|i| if i == group { pick } else { 0 })
                    .collect::<Vec<_>>(),
                deadline,
            )
        };
        let best = (groups.len() == 1
            || are_independent(&self.complex, &self.choices.shared, &faces))
        .then(|| solid(0, 0).ok()?.ok())??;
        let mut distinct = vec![vec![best]; groups.len()];
        for (&(_, group), outcome) in trials.iter().zip(
            trials
                .par_iter()
                .map(|&(pick, group)| solid(pick, group))
                .collect::<Vec<_>>(),
        ) {
            match outcome {
                Ok(Ok(solid))
                    if distinct[group]
                        .iter()
                        .all(|known| !known.solid.is_alike(&solid.solid, false)) =>
                {
                    distinct[group].push(solid)
                }
                Ok(_) => {}
                Err(TimedOut) => complete = false,
            }
        }
        Some((
            distinct.iter().fold(1, |product, solids| {
                product.saturating_mul(solids.len() as u128)
            }),
            complete,
        ))
    }

    /// For each group that has a choice, the box around the faces that its alternatives do not share.
    pub fn regions(&self) -> Vec<Box3> {
        let region = |group: &Group| {
            let (best, others) = group.alternatives.split_first()?;
            let only_in = |a: &'_ Alternative, b: &'_ Alternative| {
                a.faces
                    .iter()
                    .copied()
                    .filter(|face| b.faces.binary_search(face).is_err())
                    .collect::<Vec<_>>()
            };
            let varying = others
                .iter()
                .flat_map(|other| [only_in(best, other), only_in(other, best)].concat());
            let corners = varying
                .flat_map(|face| &self.complex.faces[face].region.rings[0].corners)
                .map(|corner| self.reading.motion.point(corner.point));
            Some(Box3::of(corners)).filter(|bounds| !bounds.is_empty())
        };
        self.choices.groups.iter().filter_map(region).collect()
    }

    /// The cost of the next solution, which [`Self::take`] then gives. `wanted` is how many will be asked for.
    pub fn peek(&mut self, wanted: usize, deadline: &Deadline) -> Result<Option<f64>, TimedOut> {
        let mut failures = 0;
        while self.verified.is_empty() && !self.frontier.is_empty() && !self.gave_up {
            let batch: Vec<_> = (0..wanted.max(LEAST_BATCH))
                .filter_map(|_| self.next_untried())
                .collect();
            let outcomes: Vec<_> = batch
                .par_iter()
                .map(|(_, picks)| self.validate(picks, deadline))
                .collect();
            for ((cost, picks), outcome) in batch.into_iter().zip(outcomes) {
                match outcome.inspect_err(|_| self.gave_up = true)? {
                    Ok(solid) => {
                        self.verified.push_back((cost, solid));
                        if self.best.is_none() && self.starts_again_without_twins(cost, picks) {
                            break;
                        }
                    }
                    Err(rejection) => {
                        self.rejection.get_or_insert(rejection);
                        failures += 1;
                    }
                }
            }
            self.gave_up = self.verified.is_empty() && failures >= MOST_FAILURES;
        }
        Ok(self.verified.front().map(|(cost, _)| *cost))
    }

    pub fn take(&mut self) -> Option<Verified> {
        self.verified.pop_front().map(|(_, solid)| solid)
    }

    /// Twins stand in for each other until one is verified. From then on they could only give it again.
    fn starts_again_without_twins(&mut self, cost: f64, picks: Vec<usize>) -> bool {
        let Some(picks) = drop_twins(&mut self.choices, self.best.insert(picks), &self.complex)
        else {
            return false;
        };
        let groups = self.choices.groups.iter().zip(&picks);
        let extra: f64 = groups
            .map(|(group, &pick)| group.alternatives[pick].cost - group.alternatives[0].cost)
            .sum();
        (self.frontier, self.best) = (vec![(cost - extra, vec![0; picks.len()])], Some(picks));
        true
    }

    fn next_untried(&mut self) -> Option<(f64, Vec<usize>)> {
        let next = self.next_combination()?;
        if self.best.as_ref() == Some(&next.1) {
            self.next_combination()
        } else {
            Some(next)
        }
    }

    /// Each combination follows from exactly one other: the one with its last non-zero pick one lower.
    fn next_combination(&mut self) -> Option<(f64, Vec<usize>)> {
        self.frontier.retain(|(cost, _)| *cost <= self.dearest);
        let (cost, picks) = self.frontier.pop()?;
        for (i, group) in self
            .choices
            .groups
            .iter()
            .enumerate()
            .skip(picks.iter().rposition(|&pick| pick > 0).unwrap_or(0))
        {
            if let Some(next) = group.alternatives.get(picks[i] + 1) {
                let (dearer, mut successor) = (
                    cost + next.cost - group.alternatives[picks[i]].cost,
                    picks.clone(),
                );
                successor[i] += 1;
                self.frontier.insert(
                    self.frontier.partition_point(|other| other.0 > dearer),
                    (dearer, successor),
                );
            }
        }
        Some((cost, picks))
    }

    fn validate(
        &self,
        picks: &[usize],
        deadline: &Deadline,
    ) -> Result<Result<Verified, Rejection>, TimedOut> {
        deadline.check()?;
        self.recorder.with(|log| log.counters.validations += 1);
        self.recorder
            .time(Step::Validation, || self.sew_and_redraw(picks, deadline))
    }

    fn sew_and_redraw(
        &self,
        picks: &[usize],
        deadline: &Deadline,
    ) -> Result<Result<Verified, Rejection>, TimedOut> {
        let chosen = self.choices.faces(picks);
        if let Some(flaw) = Boundary::new(&self.complex, &chosen).too_thin().first() {
            return Ok(Err(Rejection::Defect(Defect::Sliver(
                self.reading
                    .motion
                    .point(self.complex.faces[flaw[0].0].region.inner_point()),
            ))));
        }
        let sewn = match self.complex.sew(&chosen, &self.reading.motion) {
            Ok(body) => drilled(body, &self.openings, &self.reading.views, deadline)?,
            defect => defect,
        };
        verify(sewn, &self.reading.views, self.leniency, deadline)
    }
}
