//! One round's candidates, and their search in each reading.

use crate::evidence::{Reading, Views};
use crate::limits::TimedOut;
use crate::reconstruct::Search;
use crate::reconstruct::brep::Complex;
use crate::reconstruct::brep::Job;
use crate::reconstruct::brep::Outcome;
use crate::reconstruct::brep::Pool;
use crate::reconstruct::brep::Ranked;
use crate::reconstruct::brep::complex::flaws::Boundary;
use crate::reconstruct::brep::constraints::diagnose;
use crate::reconstruct::brep::constraints::equal_holes;
use crate::reconstruct::brep::constraints::probes;
use crate::reconstruct::brep::constraints::probes::Probes;
use crate::reconstruct::brep::constraints::rules::Rules;
use crate::reconstruct::brep::constraints::strokes as evidence;
use crate::reconstruct::brep::search::exhaustive::Exhaustive;
use crate::reconstruct::brep::search::groups as search;
use crate::reconstruct::brep::search::groups::Choices;
use crate::reconstruct::brep::search::rank::Ranking;
use crate::record::{Step, Tally};
use crate::verify::Rejection;
use rayon::prelude::*;
use std::sync::Arc;

/// Two views are repaired only if no more sets of faces than this then fit them.
const MOST_REPAIRED: u128 = 4;

/// The angle that the sheet states is worth this many faces.
const STATED_ANGLE: f64 = 8.0;

pub struct Attempt<'a> {
    job: &'a Job<'a>,
    complex: Arc<Complex>,
    probes: Probes,
    ranking: Ranking,
}

impl<'a> Attempt<'a> {
    pub fn new(pool: &Pool, job: &'a Job) -> Result<Self, TimedOut> {
        let complex = Complex::of(pool, job.deadline)?;
        let (probes, ranking) = job.recorder.time(Step::Evidence, || {
            rayon::join(
                || probes::all(&complex, pool.views, job.deadline),
                || Ranking::new(&complex, pool),
            )
        });
        Ok(Self {
            job,
            probes: probes?,
            ranking,
            complex: Arc::new(complex),
        })
    }

    /// `None` if no set of blocks meets the rules.
    pub fn search(&self, views: &Views, readings: &[Reading]) -> Result<Option<Outcome>, TimedOut> {
        let searched: Vec<_> = readings
            .par_iter()
            .map(|reading| self.search_reading(views, reading))
            .collect();
        let (mut solved, mut otherwise, mut lightest_unbuilt) = (Vec::new(), Ok(None), usize::MAX);
        for outcome in searched {
            match outcome {
                Ok(Some((weight, ranked))) if ranked.has_solution() => {
                    solved.push((weight, ranked))
                }
                Ok(Some((weight, ranked))) => {
                    lightest_unbuilt = lightest_unbuilt.min(weight);
                    otherwise = otherwise.map(|old: Option<Outcome>| {
                        old.or(ranked
                            .refusal()
                            .map(|why| Outcome::Stuck(why, ranked.reading)))
                    });
                }
                Ok(None) => {}
                Err(late) => otherwise = Err(late),
            }
        }
        // The angle that needs fewer repairs is the right one even if its solid cannot be built: the other is its mirror image.
        let Some(fewest) = solved
            .iter()
            .map(|(weight, _)| *weight)
            .min()
            .filter(|&fewest| fewest <= lightest_unbuilt)
        else {
            return otherwise;
        };
        let mut best: Vec<Ranked> = solved
            .into_iter()
            .filter(|(weight, _)| *weight == fewest)
            .map(|(_, ranked)| ranked)
            .collect();
        best[0].has_unsearched_rival = otherwise.is_err();
        Ok(Some(Outcome::Solved(best)))
    }

    /// The weight of the repairs needed, and the solutions with the best of them verified.
    fn search_reading(
        &self,
        views: &Views,
        reading: &Reading,
    ) -> Result<Option<(usize, Ranked)>, TimedOut> {
        let (
            Job {
                recorder, deadline, ..
            },
            complex,
        ) = (*self.job, &*self.complex);
        let Some((choices, weight)) = self.choices(views, reading)? else {
            return Ok(None);
        };
        if choices.combinations() == 0 {
            let ranked = Ranked::new(
                self.complex.clone(),
                choices,
                0.0,
                reading.clone(),
                views,
                recorder,
            );
            return Ok(Some((weight, ranked)));
        }
        // Two views leave so much open that a few changed lines can buy a whole other part.
        let is_settled = choices.combinations() <= MOST_REPAIRED
            && choices.groups.iter().all(|group| group.complete);
        if weight > 0 && views.unseen_axis().is_some() && !is_settled {
            return Ok(None);
        }
        let best = choices.faces(&vec![0; choices.groups.len()]);
        let cost = self
            .ranking
            .cost(&Boundary::new(complex, &best), &Default::default(), complex);
        // With no hidden lines both angles often fit, and then the sheet's word counts.
        let is_stated = views.stated_angle == Some(reading.projection)
            && views.leniency.without_hidden == views.all();
        let mut ranked = Ranked::new(
            self.complex.clone(),
            choices,
            if is_stated { cost - STATED_ANGLE } else { cost },
            reading.clone(),
            views,
            recorder,
        );
        match ranked.peek(1, deadline) {
            Err(late) if !ranked.has_solution() => Err(late),
            _ => Ok(Some((weight, ranked))),
        }
    }

    /// The sets of faces that fit with the least weight of repairs, and that weight.
    fn choices(
        &self,
        views: &Views,
        reading: &Reading,
    ) -> Result<Option<(Choices, usize)>, TimedOut> {
        let (
            Job {
                recorder,
                deadline,
                settings,
                ..
            },
            complex,
            ranking,
        ) = (*self.job, &*self.complex, &self.ranking);
        if settings.search == Search::Exhaustive {
            let search = Exhaustive::new(self.job, complex, views, reading);
            return recorder.time(Step::Search, || search.search(&self.probes, ranking));
        }
        let Some((rules, weight)) = recorder.time(Step::Rules, || self.rules(views, reading))?
        else {
            return Ok(None);
        };
        let choices = recorder.time(Step::Search, || {
            search::search(rules, complex, ranking, recorder, deadline)
        })?;
        Ok(choices.map(|choices| (choices, weight)))
    }

    /// All the rules, and the least weight of repairs with which they can be met, if there is one.
    fn rules(
        &self,
        views: &Views,
        reading: &Reading,
    ) -> Result<Option<(Rules<'_>, usize)>, TimedOut> {
        let title = || {
            format!(
                "{:?} angle, blocks: {}",
                reading.projection,
                self.complex.block_count - 1
            )
            .to_lowercase()
        };
        let (tally, deadline) = (Tally::new(self.job.recorder, title), self.job.deadline);
        let mut rules =
            Rules::of_solids(&self.complex, views.leniency.tangent_edges, tally, deadline)?;
        let weight = evidence::hold_to(&mut rules, &self.probes, views, reading.side, deadline)?;
        if weight.is_some() && !views.is_body {
            equal_holes::require(&mut rules, &self.complex, views, deadline)?;
        }
        Ok(weight.map(|weight| (rules, weight)))
    }

    /// Where the drawing, taken at its word, cannot be met.
    pub fn diagnose(&self, views: &Views) -> Result<Outcome, TimedOut> {
        let Job {
            readings,
            recorder,
            deadline,
            ..
        } = *self.job;
        recorder.time(Step::Diagnosis, || {
            let mut best = (diagnose::without_edges(&self.complex, views), &readings[0]);
            if best.0.is_empty() {
                let conflicts = readings.iter().map(|reading| {
                    Ok((
                        diagnose::in_conflict(
                            &self.complex,
                            &self.probes,
                            views,
                            reading,
                            deadline,
                        )?,
                        reading,
                    ))
                });
                let conflicts = conflicts.collect::<Result<Vec<_>, _>>()?;
                best = conflicts
                    .into_iter()
                    .min_by_key(|(found, _)| found.len())
                    .unwrap_or(best);
            }
            Ok(Outcome::Stuck(Rejection::Redrawn(best.0), best.1.clone()))
        })
    }
}
