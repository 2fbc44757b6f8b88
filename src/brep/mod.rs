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
mod diagnose;
mod faces;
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
mod spokes;
mod surfaces;
mod wireframe;

pub use complex::Complex;
pub use ranked::{Ranked, Rejection};
pub use surfaces::{Pool, Round};
pub use wireframe::Wireframe;

use crate::limits::{Deadline, TimedOut};
use crate::reproject::TangentEdges;
use crate::views::{Reading, Views};
use flaws::Boundary;
use logic::Lit;
use probes::Probe;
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

/// With `widest`, all rounds' candidates are used from the start.
pub fn solve(views: &Views, readings: &[Reading], widest: bool, deadline: Deadline) -> Result<Outcome, TimedOut> {
    let mut pool = Pool::new(views, deadline);
    let mut attempt: Option<Attempt> = None;
    let mut nearest = None;
    let plan = [
        (Round::Drawn, TangentEdges::Omitted),
        (Round::Inferred, TangentEdges::Omitted),
        (Round::Inferred, TangentEdges::Shown),
        (Round::Wedges, TangentEdges::Omitted),
    ];
    for (round, tangent_edges) in plan {
        let widened = pool.widen_to(if widest { Round::Wedges } else { round })?;
        let current = match attempt.take() {
            Some(same) if !widened => same,
            _ => Attempt::new(&pool, deadline)?,
        };
        if widened || tangent_edges == TangentEdges::Shown {
            let searched = readings
                .par_iter()
                .map(|reading| current.search(reading, tangent_edges, deadline))
                .collect::<Result<Vec<_>, _>>()?;
            let mut solved = Vec::new();
            for mut ranked in searched.into_iter().flatten() {
                match ranked.peek(deadline) {
                    Ok(Some(_)) => solved.push(ranked),
                    Ok(None) => nearest = nearest.or(ranked.rejection.map(|rejection| (rejection, ranked.reading))),
                    Err(late) if solved.is_empty() => return Err(late),
                    Err(_) => solved.push(ranked),
                }
            }
            if !solved.is_empty() {
                return Ok(Outcome::Solved(solved));
            }
        }
        attempt = Some(current);
    }
    let (rejection, reading) = match (nearest, attempt) {
        (None, Some(attempt)) => attempt.diagnose(views, readings, deadline)?,
        (nearest, _) => nearest.unwrap_or((Rejection::Redrawn(Vec::new()), readings[0].clone())),
    };
    Ok(Outcome::Stuck(rejection, reading))
}

/// One round's candidates, ready to be searched.
struct Attempt {
    complex: Arc<Complex>,
    probes: Vec<Probe>,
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

    fn search(
        &self,
        reading: &Reading,
        tangent_edges: TangentEdges,
        deadline: Deadline,
    ) -> Result<Option<Ranked>, TimedOut> {
        let mut rules = Rules::of_solids(&self.complex, tangent_edges, deadline)?;
        self.probes.iter().for_each(|probe| rules.explain(probe, Lit::FALSE));
        for probe in &self.probes {
            deadline.check()?;
            rules.match_style(probe, reading.side, Lit::FALSE);
        }
        Ok(search::search(rules, &self.complex, &self.ranking, deadline)?.map(|choices| {
            let cost = self
                .ranking
                .cost(&Boundary::new(&self.complex, &choices.faces(&vec![0; choices.groups.len()])), &self.complex);
            Ranked::new(self.complex.clone(), choices, cost, reading.clone(), tangent_edges)
        }))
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
                Ok((diagnose::in_conflict(&self.complex, &self.probes, views, reading, deadline)?, reading))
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
