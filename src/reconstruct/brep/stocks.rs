//! The pools of candidates that the rows of the strategy have built, kept for the rows that follow.
//!
//! No round is proposed twice, and the same candidates are never searched twice under one licence.

use crate::evidence::Views;
use crate::limits::TimedOut;
use crate::reconstruct::brep::candidates::{Pool, Round};
use crate::reconstruct::brep::constraints::obstacle::Obstacles;
use crate::reconstruct::brep::constraints::shortfall::Demands;
use crate::reconstruct::brep::job::Job;
use crate::reconstruct::brep::prospect::Prospect;
use crate::reconstruct::brep::strategy::{Licence, Row};
use std::rc::Rc;

#[derive(Default)]
pub struct Stocks<'a> {
    all: Vec<Stock<'a>>,
    /// The licences under which each edition has been searched.
    searched: Vec<(Edition, Licence)>,
    /// An attempt is large, and only the next row may search it again.
    latest: Option<(Edition, Rc<Prospect<'a>>)>,
    obstacles: Obstacles,
}

/// Pools that have the same candidates and carriers are of one edition.
type Edition = usize;

struct Stock<'a> {
    licence: Licence,
    pool: Pool<'a>,
    edition: Edition,
}

impl<'a> Stocks<'a> {
    /// The attempt that `row` is to search, unless it could find nothing new. `views` are those of
    /// the licence that its candidates come from.
    pub fn attempt_for(
        &mut self,
        row: Row,
        views: &'a Views,
        job: Job<'a>,
    ) -> Result<Option<Rc<Prospect<'a>>>, TimedOut> {
        let Some(place) = self.stock_for(row, views, job)? else {
            return Ok(None);
        };
        let Stock { pool, edition, .. } = &self.all[place];
        let is_barren = row.round.sweeps() && !pool.has_sweeps;
        if is_barren || self.searched.contains(&(*edition, row.licence)) {
            return Ok(None);
        }
        self.searched.push((*edition, row.licence));

        let attempt = match self.latest.take().filter(|(built, _)| built == edition) {
            Some((_, attempt)) => attempt,
            None => Rc::new(Prospect::new(pool, &mut self.obstacles, job)?),
        };
        self.latest = Some((*edition, Rc::clone(&attempt)));
        Ok(Some(attempt))
    }

    /// The candidates of a row that has been searched.
    pub fn pool_of(&self, row: Row) -> &Pool<'a> {
        let place = self.exactly(row.licence.candidates_from(), row.round);
        &self.all[place.expect("a row that was searched has a stock")].pool
    }

    /// Whether the surfaces that the drawing as it is suggests were too many to be tried.
    pub fn have_dropped_inferred(&self) -> bool {
        let inferred = self.exactly(Licence::Literal, Round::Inferred);
        inferred.is_some_and(|place| self.all[place].pool.has_dropped_guesses)
    }

    fn exactly(&self, licence: Licence, round: Round) -> Option<usize> {
        let mut stocks = self.all.iter();
        stocks.position(|stock| stock.licence == licence && stock.pool.round == Some(round))
    }

    /// The place of the row's stock. There is none if it is known to lack an edge that is needed.
    fn stock_for(
        &mut self,
        row: Row,
        views: &'a Views,
        job: Job<'a>,
    ) -> Result<Option<usize>, TimedOut> {
        let licence = row.licence.candidates_from();
        if let Some(place) = self.exactly(licence, row.round) {
            return Ok(Some(place));
        }

        let literal = self.exactly(Licence::Literal, row.round);
        let stock = match literal.filter(|_| licence.shares_literal_surfaces()) {
            Some(place) => {
                // Such a licence adds only smooth edges that lack ink, and they explain no stroke.
                let literal = &self.all[place].pool;
                let demands = Demands::of(views);
                if !demands.may_be_met_by_carriers(literal)
                    || self
                        .obstacles
                        .block_in(views, &demands, literal, job.deadline)?
                {
                    return Ok(None);
                }
                self.new_edition(licence, literal.seen_in(views, job.deadline)?)
            }
            None => self.widened(licence, row.round, views, job)?,
        };
        self.all.push(stock);
        Ok(Some(self.all.len() - 1))
    }

    /// Goes on from the widest pool that lies on the way to `round`.
    fn widened(
        &self,
        licence: Licence,
        round: Round,
        views: &'a Views,
        job: Job<'a>,
    ) -> Result<Stock<'a>, TimedOut> {
        let is_on_the_way = |stock: &&Stock| {
            stock.licence == licence && stock.pool.round.is_some_and(|own| round.includes(own))
        };
        let Some(base) = self.all.iter().rfind(is_on_the_way) else {
            let mut pool = job.pool(views);
            pool.widen_to(round)?;
            return Ok(self.new_edition(licence, pool));
        };

        let mut pool = base.pool.until(job.deadline);
        if pool.widen_to(round)? {
            return Ok(self.new_edition(licence, pool));
        }
        Ok(Stock { pool, ..*base })
    }

    fn new_edition(&self, licence: Licence, pool: Pool<'a>) -> Stock<'a> {
        Stock {
            licence,
            pool,
            edition: self.all.len(),
        }
    }
}
