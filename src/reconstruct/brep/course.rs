//! Follows the strategy, row by row, until one gives a verified solid.

use crate::evidence::{Reading, Views};
use crate::limits::TimedOut;
use crate::reconstruct::brep::alternatives;
use crate::reconstruct::brep::attempt::{Outcome, Refusal};
use crate::reconstruct::brep::candidates::Round;
use crate::reconstruct::brep::job::Job;
use crate::reconstruct::brep::prospect::Prospect;
use crate::reconstruct::brep::search::ranked::Ranked;
use crate::reconstruct::brep::stocks::Stocks;
use crate::reconstruct::brep::strategy::{Licence, Row, STRATEGY};
use crate::verify::Rejection;
use std::cell::OnceCell;
use std::rc::Rc;

pub fn follow(job: Job) -> Result<Outcome, TimedOut> {
    // If the last resorts run out of time, the rest of it is kept for saying where we are stuck.
    let last_resorts = Job {
        deadline: &job.deadline.halved(),
        ..job
    };
    let variants = Variants::default();
    let mut course = Course::new(job, &variants);

    for &row in STRATEGY {
        if !row.applies(job.views, job.settings) {
            continue;
        }
        if row.licence.repairs() && !course.may_repair()? {
            continue;
        }

        let own_job = if row.is_last_resort() {
            last_resorts
        } else {
            job
        };
        match course.try_row(row, own_job) {
            Ok(Some(found)) => {
                let pool = course.stocks.pool_of(row);
                return Ok(Outcome::Solved(alternatives::widened(
                    job, row, pool, found,
                )));
            }
            Ok(None) => {}
            Err(TimedOut) if row.is_last_resort() => break,
            Err(TimedOut) => return Err(TimedOut),
        }
    }
    Ok(Outcome::Stuck(course.refusal()?))
}

/// The views under each licence, each made when it is first needed.
type Variants = [OnceCell<Views>; Licence::COUNT];

struct Course<'a> {
    job: Job<'a>,
    variants: &'a Variants,
    stocks: Stocks<'a>,
    /// The attempt that is diagnosed, unless a solid was built and rejected.
    witness: Option<Witness<'a>>,
    refusal: Option<Refusal>,
    /// The widest attempt at the whole views as they are drawn, short of the last resorts.
    as_drawn: Option<Rc<Prospect<'a>>>,
    /// A search of the whole views stopped short, so a solid may fit them after all.
    gave_up: bool,
    /// The rounds that have grown too large without hidden lines.
    overgrown: Vec<Round>,
    /// Whether the angle that was ruled out fits as drawn, once that is known.
    fits_otherwise: Option<bool>,
}

struct Witness<'a> {
    licence: Licence,
    attempt: Rc<Prospect<'a>>,
}

impl<'a> Course<'a> {
    fn new(job: Job<'a>, variants: &'a Variants) -> Self {
        Self {
            job,
            variants,
            stocks: Stocks::default(),
            witness: None,
            refusal: None,
            as_drawn: None,
            gave_up: false,
            overgrown: Vec::new(),
            fits_otherwise: None,
        }
    }

    fn try_row(&mut self, row: Row, job: Job<'a>) -> Result<Option<Vec<Ranked>>, TimedOut> {
        if self.is_bound_to_overgrow(row) {
            return Ok(None);
        }
        let views = self.views(row.licence.candidates_from())?;
        let Some(attempt) = self.stocks.attempt_for(row, views, job)? else {
            return Ok(None);
        };

        let refusal = match attempt.search(self.views(row.licence)?, self.job.readings)? {
            Some(Outcome::Solved(found)) => return Ok(Some(found)),
            Some(Outcome::Stuck(refusal)) => Some(refusal),
            None => None,
        };
        self.note_failure(row, attempt, refusal);
        Ok(None)
    }

    /// The plain round is the smallest, and the whole views have all that the body has.
    fn is_bound_to_overgrow(&self, row: Row) -> bool {
        let is_within = |&round: &Round| round == Round::Plain || row.round.includes(round);
        matches!(row.licence, Licence::Body | Licence::NoHiddenLines)
            && self.overgrown.iter().any(is_within)
    }

    fn note_failure(&mut self, row: Row, attempt: Rc<Prospect<'a>>, refusal: Option<Refusal>) {
        if matches!(*attempt, Prospect::Overgrown(_)) {
            self.overgrown.push(row.round);
        }

        let licence = row.licence.candidates_from();
        if let Some(refusal) = &refusal
            && licence != Licence::Body
        {
            self.gave_up |= matches!(refusal.why, Rejection::GaveUp(_));
        }

        if row.explains_refusal() && licence == Licence::Literal {
            self.as_drawn = Some(Rc::clone(&attempt));
        }

        // Where the body was tried, its failure is the one to report: the holes are understood.
        let is_outranked = self
            .witness
            .as_ref()
            .is_some_and(|first| first.licence != licence);

        // Wedges that leave the same place unexplained have nothing to add to the diagnosis.
        let adds_nothing = row.round == Round::Wedges && attempt.fails_as_before();
        if row.explains_refusal() && !is_outranked && !adds_nothing {
            self.witness = Some(Witness { licence, attempt });
            self.refusal = self.refusal.take().or(refusal);
        }
    }

    fn views(&self, licence: Licence) -> Result<&'a Views, TimedOut> {
        let variant = &self.variants[licence as usize];
        if let Some(views) = variant.get() {
            return Ok(views);
        }

        let mut views = match licence {
            Licence::Literal => return Ok(self.job.views),
            Licence::Body => self.job.views.of_body(self.job.deadline)?,
            _ => self.job.views.clone(),
        };
        views.leniency = licence.leniency(&views);
        Ok(variant.get_or_init(|| views))
    }

    /// Only a drawing that no solid can fit is repaired.
    fn may_repair(&mut self) -> Result<bool, TimedOut> {
        if self.gave_up || !self.overgrown.is_empty() || self.stocks.have_dropped_inferred() {
            return Ok(false);
        }
        if self.fits_otherwise.is_none() {
            self.fits_otherwise = Some(self.fits_in_the_other_angle()?);
        }
        Ok(self.fits_otherwise == Some(false))
    }

    /// If the angle that was ruled out fits as drawn, retyping lines would give the mirror image.
    fn fits_in_the_other_angle(&self) -> Result<bool, TimedOut> {
        let Job {
            views, readings, ..
        } = self.job;
        let others: Vec<Reading> = views
            .projections()
            .into_iter()
            .filter(|&angle| readings.iter().all(|reading| reading.projection != angle))
            .map(|angle| views.reading(angle))
            .collect();

        let as_drawn = self
            .as_drawn
            .as_ref()
            .expect("the literal rows always apply, and come before the repairs");
        Ok(as_drawn.search(views, &others)?.is_some())
    }

    /// Why the rows have failed. A diagnosis is costly, so it is made only if it will be shown.
    fn refusal(&self) -> Result<Refusal, TimedOut> {
        if let Some(known) = &self.refusal {
            return Ok(known.clone());
        }
        if self.job.settings.is_second_reading {
            return Ok(Refusal {
                why: Rejection::Redrawn(Vec::new()),
                reading: self.job.readings[0].clone(),
            });
        }

        let witness = self
            .witness
            .as_ref()
            .expect("the literal rows always apply");
        witness.attempt.diagnose(self.views(witness.licence)?)
    }
}
