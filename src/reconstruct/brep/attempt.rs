//! One pool of candidates, made into blocks and searched in each reading.

use crate::evidence::{Reading, ViewSet, Views};
use crate::limits::TimedOut;
use crate::reconstruct::Search;
use crate::reconstruct::brep::candidates::Pool;
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::Boundary;
use crate::reconstruct::brep::complex::thinning::{self, Thinned};
use crate::reconstruct::brep::constraints::probes::{self, Probes};
use crate::reconstruct::brep::constraints::rules::Rules;
use crate::reconstruct::brep::constraints::{diagnose, equal_holes, strokes};
use crate::reconstruct::brep::job::Job;
use crate::reconstruct::brep::search::choices::{Choices, Fitting};
use crate::reconstruct::brep::search::exhaustive::Exhaustive;
use crate::reconstruct::brep::search::groups;
use crate::reconstruct::brep::search::rank::Ranking;
use crate::reconstruct::brep::search::ranked::Ranked;
use crate::record::{Step, Tally};
use crate::verify::Rejection;
use rayon::prelude::*;
use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

/// Two views are repaired only if no more sets of faces than this then fit them. They leave so
/// much open that a few changed lines can buy a whole other part.
const MOST_REPAIRED: u128 = 4;

/// The angle that the sheet states is worth this many faces.
const STATED_ANGLE: f64 = 8.0;

pub enum Outcome {
    /// The readings that have at least one verified solid.
    Solved(Vec<Ranked>),
    Stuck(Refusal),
}

/// Why the nearest attempt failed, with the reading that it was made in.
#[derive(Clone)]
pub struct Refusal {
    pub why: Rejection,
    pub reading: Reading,
}

pub struct Attempt<'a> {
    job: Job<'a>,
    complex: Arc<Complex>,
    probes: Probes,
    ranking: Ranking,
    /// The candidates, if they crowd so that they may give a solid only once they are thinned out.
    crowded: Option<Pool<'a>>,
    /// The attempt at the thinned candidates, which is made when it is first needed.
    thinned: OnceLock<Option<Box<Attempt<'a>>>>,
    /// Candidates that might bound other solids have been left out.
    is_partial: bool,
}

/// The sets of blocks that meet the rules in one reading. The best of them may have failed to
/// verify.
struct Searched {
    ranked: Ranked,
    repair_weight: usize,
}

impl<'a> Attempt<'a> {
    pub fn new(pool: &Pool<'a>, job: Job<'a>) -> Result<Self, TimedOut> {
        Self::of_complex(Complex::of(pool, job.deadline)?, pool, job)
    }

    pub fn of_complex(complex: Complex, pool: &Pool<'a>, job: Job<'a>) -> Result<Self, TimedOut> {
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
            crowded: thinning::may_help(&complex.wireframe, complex.unpruned.as_ref(), pool)
                .then(|| pool.clone()),
            thinned: OnceLock::new(),
            is_partial: false,
            complex: Arc::new(complex),
        })
    }

    pub fn of_thinned(thinned: &Thinned<'a>, job: Job<'a>) -> Result<Self, TimedOut> {
        let mut attempt = Self::new(&thinned.pool, job)?;
        attempt.is_partial = thinned.lacks_more_than_ghosts;
        if !thinned.may_be_repeated {
            attempt.crowded = None;
        }
        Ok(attempt)
    }

    /// `None` if no set of blocks meets the rules.
    pub fn search(&self, views: &Views, readings: &[Reading]) -> Result<Option<Outcome>, TimedOut> {
        let outcome = self.search_as_cut(views, readings)?;
        if !matches!(outcome, Some(Outcome::Solved(_)))
            && let Some(thinned) = self.thinned()?
            && let solved @ Some(Outcome::Solved(_)) = thinned.search(views, readings)?
        {
            return Ok(solved);
        }
        Ok(outcome)
    }

    fn thinned(&self) -> Result<Option<&Self>, TimedOut> {
        let Some(crowded) = &self.crowded else {
            return Ok(None);
        };
        if let Some(known) = self.thinned.get() {
            return Ok(known.as_deref());
        }

        let Complex {
            wireframe,
            unpruned,
            fans,
            ..
        } = &*self.complex;
        let inked: Vec<ViewSet> = fans.iter().map(|fan| fan.inked).collect();
        let deadline = self.job.deadline;

        let mut attempt = None;
        if let Some(thinned) =
            thinning::thinned(wireframe, unpruned.as_ref(), &inked, crowded, deadline)?
        {
            let mut next = Self::of_thinned(&thinned, self.job)?;
            next.is_partial |= self.is_partial;
            attempt = Some(Box::new(next));
        }
        Ok(self.thinned.get_or_init(|| attempt).as_deref())
    }

    fn search_as_cut(
        &self,
        views: &Views,
        readings: &[Reading],
    ) -> Result<Option<Outcome>, TimedOut> {
        let results: Vec<_> = readings
            .par_iter()
            .map(|reading| self.search_reading(views, reading))
            .collect();
        let is_late = results.iter().any(Result::is_err);
        let searched: Vec<Searched> = results.into_iter().flatten().flatten().collect();

        // The angle that needs fewer repairs is the right one even if its solid cannot be built.
        // The other would give its mirror image.
        let lightest = searched.iter().map(|one| one.repair_weight).min();
        let mut solved = Vec::new();
        let mut refusal = None;
        for one in searched {
            if !one.ranked.has_solution() {
                refusal = refusal.or_else(|| refusal_of(&one.ranked));
            } else if Some(one.repair_weight) == lightest {
                solved.push(one.ranked);
            }
        }

        if let Some(first) = solved.first_mut() {
            first.has_unsearched_rival = is_late || self.is_partial;
            return Ok(Some(Outcome::Solved(solved)));
        }
        if is_late {
            return Err(TimedOut);
        }
        Ok(refusal.map(Outcome::Stuck))
    }

    fn search_reading(
        &self,
        views: &Views,
        reading: &Reading,
    ) -> Result<Option<Searched>, TimedOut> {
        let Some(Fitting {
            choices,
            repair_weight,
        }) = self.fitting_sets(views, reading)?
        else {
            return Ok(None);
        };

        // With no combination the search gave up, which the caller has to hear.
        let mut cost = 0.0;
        if choices.combinations() > 0 {
            let is_settled = choices.combinations() <= MOST_REPAIRED && choices.is_complete();
            if repair_weight > 0 && views.unseen_axis().is_some() && !is_settled {
                return Ok(None);
            }
            cost = self.cost_of_best(&choices, views, reading);
        }

        let mut ranked = Ranked::new(
            Arc::clone(&self.complex),
            choices,
            cost,
            reading.clone(),
            views,
            self.job.recorder,
        );
        if ranked.peek(1, self.job.deadline).is_err() && !ranked.has_solution() {
            return Err(TimedOut);
        }
        Ok(Some(Searched {
            ranked,
            repair_weight,
        }))
    }

    fn cost_of_best(&self, choices: &Choices, views: &Views, reading: &Reading) -> f64 {
        let best = choices.faces(&choices.best_picks());
        let boundary = Boundary::new(&self.complex, &best);
        let cost = self.ranking.cost(&boundary, &HashSet::new(), &self.complex);

        // With no hidden lines both angles often fit, and then the sheet's word counts.
        let is_stated = views.stated_angle == Some(reading.projection);
        if is_stated && views.leniency.without_hidden == views.all() {
            cost - STATED_ANGLE
        } else {
            cost
        }
    }

    fn fitting_sets(&self, views: &Views, reading: &Reading) -> Result<Option<Fitting>, TimedOut> {
        let Job {
            recorder, deadline, ..
        } = self.job;
        if self.job.settings.search == Search::Exhaustive {
            let search = Exhaustive::new(self.job, &self.complex, views, reading);
            return recorder.time(Step::Search, || search.search(&self.probes, &self.ranking));
        }

        let Some((rules, repair_weight)) =
            recorder.time(Step::Rules, || self.rules(views, reading))?
        else {
            return Ok(None);
        };
        let choices = recorder.time(Step::Search, || {
            groups::search(rules, &self.complex, &self.ranking, recorder, deadline)
        })?;
        Ok(choices.map(|choices| Fitting {
            choices,
            repair_weight,
        }))
    }

    /// All the rules, and the least weight of repairs with which they can be met, if there is one.
    fn rules(
        &self,
        views: &Views,
        reading: &Reading,
    ) -> Result<Option<(Rules<'_>, usize)>, TimedOut> {
        let deadline = self.job.deadline;
        let blocks = self.complex.block_count - 1;
        let title = || format!("{:?} angle, blocks: {blocks}", reading.projection).to_lowercase();
        let tally = Tally::new(self.job.recorder, title);

        let tangent_edges = views.leniency.tangent_edges;
        let mut rules = Rules::of_solids(&self.complex, tangent_edges, tally, deadline)?;
        let Some(weight) =
            strokes::hold_to(&mut rules, &self.probes, views, reading.side, deadline)?
        else {
            return Ok(None);
        };
        if !views.is_body {
            equal_holes::require(&mut rules, &self.complex, views, deadline)?;
        }
        Ok(Some((rules, weight)))
    }

    /// Where the drawing, taken at its word, cannot be met.
    pub fn diagnose(&self, views: &Views) -> Result<Refusal, TimedOut> {
        self.job.recorder.time(Step::Diagnosis, || {
            let mut mismatches = diagnose::without_edges(&self.complex, views);
            let mut nearest_reading = &self.job.readings[0];

            // Every stroke has a candidate edge, so the strokes are at odds with each other.
            if mismatches.is_empty() {
                let in_conflict = |reading: &Reading| {
                    let deadline = self.job.deadline;
                    diagnose::in_conflict(&self.complex, &self.probes, views, reading, deadline)
                };
                let readings = self.job.readings.par_iter();
                let by_reading: Vec<_> = readings.map(in_conflict).collect::<Result<_, _>>()?;
                for (index, conflicts) in by_reading.into_iter().enumerate() {
                    if index == 0 || conflicts.len() < mismatches.len() {
                        mismatches = conflicts;
                        nearest_reading = &self.job.readings[index];
                    }
                }
            }

            Ok(Refusal {
                why: Rejection::Redrawn(mismatches),
                reading: nearest_reading.clone(),
            })
        })
    }
}

fn refusal_of(ranked: &Ranked) -> Option<Refusal> {
    Some(Refusal {
        why: ranked.refusal()?,
        reading: ranked.reading.clone(),
    })
}
