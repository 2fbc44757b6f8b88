//! The bottom-up engine.
//!
//! ```text
//! surfaces -> carriers -> wireframe -> faces -> fans -> complex -> rules -> search -> ranked
//! ```
//!
//! The candidates are widened in rounds, and the first round that gives a verified solid is the last.

mod angles;
mod attempt;
mod candidates;
mod complex;
mod constraints;
mod nearest;
mod search;

pub use candidates::{Pool, Round};
pub use complex::Complex;
pub use search::ranked::Ranked;

use crate::evidence::{Leniency, Reading, Views};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::{Search, Settings};
use crate::record::Recorder;
use crate::verify::{Rejection, Verified, pictorial_miss};
use attempt::Attempt;

/// What is to be solved, and how.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub views: &'a Views,
    pub readings: &'a [Reading],
    pub settings: &'a Settings,
    pub recorder: &'a Recorder,
    pub deadline: &'a Deadline,
}

pub enum Outcome {
    /// The readings that have at least one verified solid.
    Solved(Vec<Ranked>),
    /// Why the nearest attempt failed, with the reading that it was made in.
    Stuck(Rejection, Reading),
}

/// Puts first the solutions that redraw the sheet's pictorial views, which often show the unseen side.
pub fn heed_pictorials(sources: &mut [Ranked], views: &Views, deadline: &Deadline) {
    /// What it costs, in faces, to redraw none of them.
    const UNLIKE_THE_PICTURE: f64 = 400.0;
    let has_choice = sources.len() > 1 || sources[0].choices.combinations() > 1;
    if views.pictorials.is_empty() || !has_choice {
        return;
    }
    let penalty = |verified: &Verified| {
        let misses = views
            .pictorials
            .iter()
            .map(|picture| pictorial_miss(&verified.solid, picture, deadline));
        UNLIKE_THE_PICTURE * misses.sum::<f64>()
    };
    sources
        .iter_mut()
        .for_each(|source| source.reconsider(penalty, deadline));
}

/// Without hidden lines any number of solids fit. Only those as plain as the best are rivals to it.
pub fn keep_the_plainest(sources: &mut [Ranked], views: &Views, deadline: &Deadline) {
    /// Less than a face.
    const AS_PLAIN: f64 = 0.75;
    if sources[0].leniency.without_hidden == views.leniency.without_hidden {
        return;
    }
    let costs = sources
        .iter_mut()
        .filter_map(|source| source.peek(1, deadline).ok()?);
    let best = costs.fold(f64::INFINITY, f64::min);
    sources
        .iter_mut()
        .for_each(|source| source.keep_below(best + AS_PLAIN));
}

/// A depth is assumed only if no solid fits without.
fn rounds_without_hidden(views: &Views) -> impl Iterator<Item = Round> + use<> {
    let floored = (!views.floors.is_empty()).then_some(Round::Floored);
    [Round::Plain, Round::Blended, Round::Drawn]
        .into_iter()
        .chain(floored)
}

/// The ways of looking at a drawing, from the most literal to the most forgiving.
fn plan(views: &Views, strict: bool) -> Vec<(Round, Leniency)> {
    let literal = views.leniency;
    let tangent = Leniency {
        tangent_edges: true,
        ..literal
    };
    let mut plan = vec![
        (Round::Drawn, literal),
        (Round::Inferred, literal),
        (Round::Inferred, tangent),
    ];
    let without_hidden = views.bare() | literal.without_hidden;
    if !strict && without_hidden != literal.without_hidden {
        plan.extend(rounds_without_hidden(views).map(|round| {
            (
                round,
                Leniency {
                    without_hidden,
                    ..tangent
                },
            )
        }));
    }
    plan.push((Round::Wedges, literal));
    if !strict && views.are_all_bare() && literal.without_hidden.is_empty() {
        plan.push((
            Round::Inferred,
            Leniency {
                one_pen: true,
                ..literal
            },
        ));
    }
    if !strict {
        plan.push((
            Round::Inferred,
            Leniency {
                slips: true,
                ..literal
            },
        ));
    }
    // Beside a section, which already leaves much unsaid, an added edge can buy a whole wrong feature.
    if !strict && literal.without_hidden.is_empty() {
        plan.push((
            Round::Drawn,
            Leniency {
                slips: true,
                missing_edges: true,
                ..literal
            },
        ));
    }
    plan
}

impl Job<'_> {
    pub fn solve(&self) -> Result<Outcome, TimedOut> {
        if !self.views.fold_alike() {
            return angles::solve_apart(self);
        }
        // The exhaustive search is the textbook's, which takes the views whole.
        if self.views.openings.is_empty()
            || self.settings.strict
            || self.settings.search == Search::Exhaustive
        {
            return self.first_fit();
        }
        match self.body_first()? {
            Outcome::Solved(found) => Ok(Outcome::Solved(found)),
            stuck => match self.first_fit()? {
                Outcome::Solved(found) => Ok(Outcome::Solved(found)),
                Outcome::Stuck(..) => Ok(stuck),
            },
        }
    }

    /// Solves the views without their openings, which are then cut into the body.
    fn body_first(&self) -> Result<Outcome, TimedOut> {
        let mut body = self.views.of_body(self.deadline)?;
        body.leniency.without_hidden |= body.bare();
        body.leniency.tangent_edges = true;

        let mut stuck = None;
        let mut pool = self.pool(&body);
        for round in rounds_without_hidden(&body) {
            if round == Round::Drawn {
                pool = self.pool(&body);
            }
            if !pool.widen_to(round)? && stuck.is_some() {
                continue;
            }
            let attempt = Attempt::new(&pool, self)?;
            match attempt.search(&body, self.readings)? {
                Some(Outcome::Solved(found)) => return Ok(Outcome::Solved(found)),
                None if stuck.is_none() => stuck = Some(attempt.diagnose(&body)?),
                outcome => stuck = stuck.or(outcome),
            }
        }
        Ok(stuck.expect("a round was tried"))
    }

    fn first_fit(&self) -> Result<Outcome, TimedOut> {
        let mut pool = self.pool(self.views);
        pool.widen_to(Round::Drawn)?;
        let (mut literal, mut stuck) = (Attempt::new(&pool, self)?, None);
        // Only a drawing that no solid can fit is repaired.
        let mut gave_up = false;
        for (round, leniency) in plan(self.views, self.settings.strict) {
            // Drawn tangent edges change the rules, but not the candidates.
            let searched = if (Leniency {
                tangent_edges: false,
                ..leniency
            }) == self.views.leniency
            {
                if pool.widen_to(round)? {
                    literal = Attempt::new(&pool, self)?;
                } else if round != Round::Drawn && !leniency.tangent_edges {
                    continue;
                }
                literal.search(
                    &Views {
                        leniency,
                        ..self.views.clone()
                    },
                    self.readings,
                )
            } else if leniency.slips && (gave_up || self.fits_in_the_other_angle(&literal)?) {
                break;
            } else {
                // If the time runs out over repairs, it is still known where the drawing as it is fails.
                stuck = Some(stuck.map_or_else(|| literal.diagnose(self.views), Ok)?);
                self.search_afresh(round, leniency)
            };
            match searched {
                Ok(Some(Outcome::Solved(plain)))
                    if self.settings.widest && round < Round::Wedges =>
                {
                    return Ok(Outcome::Solved(self.widened(plain)));
                }
                Ok(Some(solved @ Outcome::Solved(_))) => return Ok(solved),
                Ok(outcome) => {
                    gave_up |= matches!(outcome, Some(Outcome::Stuck(Rejection::GaveUp(_), _)));
                    stuck = stuck.or(outcome);
                }
                Err(_) if leniency.slips => break,
                Err(late) => return Err(late),
            }
        }
        stuck.map_or_else(|| literal.diagnose(self.views), Ok)
    }

    /// The solutions among the widest candidates. Half the time is kept for handing out the plain ones instead.
    fn widened(&self, mut plain: Vec<Ranked>) -> Vec<Ranked> {
        match (Job {
            deadline: &self.deadline.halved(),
            ..*self
        })
        .search_afresh(Round::Wedges, plain[0].leniency)
        {
            Ok(Some(Outcome::Solved(wide))) => wide,
            _ => {
                plain[0].has_unsearched_rival = true;
                plain
            }
        }
    }

    fn pool<'v>(&self, views: &'v Views) -> Pool<'v> {
        let mut pool = Pool::new(views, self.deadline);
        pool.recorder = self.recorder.clone();
        pool
    }

    /// Searches a new pool of candidates, widened to `round`.
    fn search_afresh(&self, round: Round, leniency: Leniency) -> Result<Option<Outcome>, TimedOut> {
        let seen = Views {
            leniency,
            ..self.views.clone()
        };
        let mut pool = self.pool(&seen);
        pool.widen_to(round)?;
        Attempt::new(&pool, self)?.search(&seen, self.readings)
    }

    /// Retyping lines must not make the mirror image fit, when the angle that was ruled out fits as drawn.
    fn fits_in_the_other_angle(&self, literal: &Attempt) -> Result<bool, TimedOut> {
        let is_ruled_out = |angle: &_| {
            self.readings
                .iter()
                .all(|reading| reading.projection != *angle)
        };
        let others = self
            .views
            .projections()
            .into_iter()
            .filter(is_ruled_out)
            .map(|angle| self.views.reading(angle));
        Ok(literal
            .search(self.views, &others.collect::<Vec<_>>())?
            .is_some())
    }
}
