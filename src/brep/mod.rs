//! The bottom-up engine.
//!
//! ```text
//! surfaces -> carriers -> wireframe -> faces -> fans -> complex -> rules -> search -> ranked
//! ```
//!
//! The candidates are widened in rounds, and the first round that gives a verified solid is the last.

mod blocks;
mod carriers;
mod complex;
mod crossings;
mod cut;
mod diagnose;
mod evidence;
mod fans;
mod flaws;
mod ids;
mod logic;
mod probes;
mod prune;
mod rank;
mod ranked;
mod rules;
mod search;
mod surfaces;

pub use complex::Complex;
pub use ranked::Ranked;
pub use surfaces::{Pool, Round};

use crate::Options;
use crate::limits::{Deadline, TimedOut};
use crate::reproject::Rejection;
use crate::views::{Leniency, Reading, Style, Views};
use flaws::Boundary;
use probes::Probes;
use rank::Ranking;
use rayon::prelude::*;
use rules::Rules;
use std::sync::Arc;

pub enum Outcome {
    /// The readings that have at least one verified solid.
    Solved(Vec<Ranked>),
    /// Why the nearest attempt failed, with the reading that it was made in.
    Stuck(Rejection, Reading),
}

/// The ways of looking at a drawing, from the most literal to the most forgiving.
fn plan(views: &Views, strict: bool) -> Vec<(Round, Leniency)> {
    let literal = views.leniency;
    let tangent = Leniency { tangent_edges: true, ..literal };
    let without_hidden = views.mask(|view| view.picture.ink.marks.iter().all(|mark| mark.style == Style::Visible));
    let mut plan = vec![(Round::Drawn, literal), (Round::Inferred, literal), (Round::Inferred, tangent)];
    let without_hidden = without_hidden | literal.without_hidden;
    if !strict && without_hidden != literal.without_hidden {
        plan.extend([literal, tangent].map(|leniency| (Round::Drawn, Leniency { without_hidden, ..leniency })));
    }
    plan.push((Round::Wedges, literal));
    if !strict {
        plan.push((Round::Inferred, Leniency { slips: true, ..literal }));
    }
    // Beside a section, which already leaves much unsaid, an added edge can buy a whole wrong feature.
    if !strict && literal.without_hidden == 0 {
        plan.push((Round::Drawn, Leniency { slips: true, missing_edges: true, ..literal }));
    }
    plan
}

pub fn solve(views: &Views, readings: &[Reading], options: &Options, deadline: Deadline) -> Result<Outcome, TimedOut> {
    match first_fit(views, readings, options.strict, deadline)? {
        Outcome::Solved(plain) if options.widest => Ok(Outcome::Solved(widened(plain, views, readings, deadline))),
        outcome => Ok(outcome),
    }
}

/// The solutions among the widest candidates. Half the time is kept for handing out the plain ones instead.
fn widened(mut plain: Vec<Ranked>, views: &Views, readings: &[Reading], deadline: Deadline) -> Vec<Ranked> {
    let (seen, deadline) = (Views { leniency: plain[0].leniency, ..views.clone() }, deadline.halved());
    match search_afresh(&seen, Round::Wedges, readings, deadline) {
        Ok(Some(Outcome::Solved(wide))) => wide,
        _ => {
            plain[0].has_unsearched_rival = true;
            plain
        }
    }
}

/// Searches a new pool of candidates, widened to `round`.
fn search_afresh(
    views: &Views,
    round: Round,
    readings: &[Reading],
    deadline: Deadline,
) -> Result<Option<Outcome>, TimedOut> {
    let mut pool = Pool::new(views, deadline);
    pool.widen_to(round)?;
    Attempt::new(&pool, deadline)?.search(views, readings, deadline)
}

fn first_fit(views: &Views, readings: &[Reading], strict: bool, deadline: Deadline) -> Result<Outcome, TimedOut> {
    let (mut pool, mut literal) = (Pool::new(views, deadline), None::<Attempt>);
    let mut stuck: Option<(Rejection, Reading)> = None;
    for (round, leniency) in plan(views, strict) {
        let seen = Views { leniency, ..views.clone() };
        let searched = if (Leniency { tangent_edges: false, ..leniency }) == views.leniency {
            let widened = pool.widen_to(round)?;
            match literal.take().filter(|_| !widened) {
                Some(same) if !leniency.tangent_edges => literal.insert(same).search(&seen, &[], deadline),
                Some(same) => literal.insert(same).search(&seen, readings, deadline),
                None => literal.insert(Attempt::new(&pool, deadline)?).search(&seen, readings, deadline),
            }
        } else {
            // Retyping lines must not make the mirror image fit, when the other angle fits as drawn.
            if let ([given], Some(attempt), true) = (readings, &literal, leniency.slips) {
                let others: Vec<Reading> = views
                    .projections()
                    .into_iter()
                    .filter(|&other| other != given.projection)
                    .map(|other| views.reading(other))
                    .collect();
                if attempt.search(views, &others, deadline)?.is_some() {
                    break;
                }
            }
            // If the time runs out over repairs, it is still known where the drawing as it is fails.
            if let (None, Some(attempt)) = (&stuck, &literal) {
                stuck = Some(attempt.diagnose(views, readings, deadline)?);
            }
            search_afresh(&seen, round, readings, deadline)
        };
        match searched {
            Ok(Some(solved @ Outcome::Solved(_))) => return Ok(solved),
            Ok(Some(Outcome::Stuck(rejection, reading))) => _ = stuck.get_or_insert((rejection, reading)),
            Ok(None) => {}
            Err(_) if leniency.slips => break,
            Err(late) => return Err(late),
        }
    }
    let (rejection, reading) = match (stuck, literal) {
        (None, Some(attempt)) => attempt.diagnose(views, readings, deadline)?,
        (stuck, _) => stuck.unwrap_or((Rejection::Redrawn(Vec::new()), readings[0].clone())),
    };
    Ok(Outcome::Stuck(rejection, reading))
}

/// One round's candidates, ready to be searched.
struct Attempt {
    complex: Arc<Complex>,
    probes: Probes,
    ranking: Ranking,
}

impl Attempt {
    fn new(pool: &Pool, deadline: Deadline) -> Result<Self, TimedOut> {
        let complex = Complex::of(pool, deadline)?;
        Ok(Self {
            probes: probes::all(&complex, pool.views, deadline)?,
            ranking: Ranking::new(&complex, pool.views),
            complex: Arc::new(complex),
        })
    }

    /// `None` if no set of blocks meets the rules.
    fn search(&self, views: &Views, readings: &[Reading], deadline: Deadline) -> Result<Option<Outcome>, TimedOut> {
        let searched: Vec<_> =
            readings.par_iter().map(|reading| self.search_reading(views, reading, deadline)).collect();
        let (mut solved, mut otherwise, mut lightest_unbuilt) = (Vec::new(), Ok(None), usize::MAX);
        for outcome in searched {
            match outcome {
                Ok(Some((weight, ranked))) if ranked.has_solution() => solved.push((weight, ranked)),
                Ok(Some((weight, ranked))) => {
                    lightest_unbuilt = lightest_unbuilt.min(weight);
                    otherwise = otherwise.map(|old: Option<Outcome>| {
                        old.or(ranked.rejection.map(|why| Outcome::Stuck(why, ranked.reading)))
                    });
                }
                Ok(None) => {}
                Err(late) => otherwise = Err(late),
            }
        }
        // The angle that needs fewer repairs is the right one even if its solid cannot be built: the other is its mirror image.
        let Some(fewest) = solved.iter().map(|(weight, _)| *weight).min().filter(|&fewest| fewest <= lightest_unbuilt)
        else {
            return otherwise;
        };
        let mut best: Vec<Ranked> =
            solved.into_iter().filter(|(weight, _)| *weight == fewest).map(|(_, ranked)| ranked).collect();
        best[0].has_unsearched_rival = otherwise.is_err();
        Ok(Some(Outcome::Solved(best)))
    }

    /// The weight of the repairs needed, and the solutions with the best of them verified.
    fn search_reading(
        &self,
        views: &Views,
        reading: &Reading,
        deadline: Deadline,
    ) -> Result<Option<(usize, Ranked)>, TimedOut> {
        let mut rules = Rules::of_solids(&self.complex, views.leniency.tangent_edges, deadline)?;
        let Some(weight) = evidence::hold_to(&mut rules, &self.probes, views, reading.side, deadline)? else {
            return Ok(None);
        };
        let Some(choices) = search::search(rules, &self.complex, &self.ranking, deadline)? else { return Ok(None) };
        let cost = self.ranking.cost(
            &Boundary::new(&self.complex, &choices.faces(&vec![0; choices.groups.len()])),
            &Default::default(),
            &self.complex,
        );
        let mut ranked = Ranked::new(self.complex.clone(), choices, cost, reading.clone(), views.leniency);
        match ranked.peek(deadline) {
            Err(late) if !ranked.has_solution() => Err(late),
            _ => Ok(Some((weight, ranked))),
        }
    }

    fn diagnose(
        &self,
        views: &Views,
        readings: &[Reading],
        deadline: Deadline,
    ) -> Result<(Rejection, Reading), TimedOut> {
        let mut best = (diagnose::without_edges(&self.complex, views), &readings[0]);
        if best.0.is_empty() {
            let conflicts = readings.iter().map(|reading| {
                Ok((diagnose::in_conflict(&self.complex, &self.probes.strokes, views, reading, deadline)?, reading))
            });
            best = conflicts
                .collect::<Result<Vec<_>, _>>()?
                .into_iter()
                .min_by_key(|(found, _)| found.len())
                .unwrap_or(best);
        }
        Ok((Rejection::Redrawn(best.0), best.1.clone()))
    }
}
