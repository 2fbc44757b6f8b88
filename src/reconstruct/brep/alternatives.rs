//! Searches a solved drawing once more, among candidates that it did not need.
//!
//! The wider pool holds every solid of the narrower one. If its search runs out of time or misses
//! the best of those, the solutions that we already have are kept.

use crate::evidence::Views;
use crate::limits::TimedOut;
use crate::reconstruct::Search;
use crate::reconstruct::brep::attempt::{Attempt, Outcome};
use crate::reconstruct::brep::candidates::{Pool, Round};
use crate::reconstruct::brep::job::Job;
use crate::reconstruct::brep::search::ranked::Ranked;
use crate::reconstruct::brep::strategy::{Licence, Row};

/// The same solid costs up to this much more in another pool, because its faces are cut up
/// differently and their areas are rough. At one, a solid with a further face would pass for it.
const SAME_COST: f64 = 0.5;

/// Slopes are not added to more blocks than this. The search has then seen only a few of its
/// solids already, and would take seconds to see as few again.
const MOST_BLOCKS: usize = 1000;

/// `found` are the solutions that `row` gave, among the candidates of `pool`.
pub fn widened(job: Job, row: Row, pool: &Pool, mut found: Vec<Ranked>) -> Vec<Ranked> {
    if row.licence == Licence::Body || row.round >= Round::Wedges {
        return found;
    }

    // Half the time is kept for handing out the solutions that we already have.
    let job = Job {
        deadline: &job.deadline.halved(),
        ..job
    };
    let leniency = found[0].leniency;
    let views = || Views {
        leniency,
        ..job.views.clone()
    };

    // Each further block doubles the time of the exhaustive search.
    let wants_slopes = job.settings.slopes && job.settings.search != Search::Exhaustive;
    let may_have_slopes = wants_slopes
        && row.licence.is_as_drawn()
        && job.views.unseen_axis().is_some()
        && found[0].block_count() <= MOST_BLOCKS;
    if job.settings.widest {
        if let Ok(Some(Outcome::Solved(widest))) = search_widest(job, &views()) {
            return widest;
        }
        found[0].has_unsearched_rival = true;
    } else if may_have_slopes {
        match search_with_slopes(job, pool, views) {
            Ok(Some(Outcome::Solved(wider)))
                if least_cost(&wider) < least_cost(&found) + SAME_COST =>
            {
                return wider;
            }
            Ok(_) => {}
            Err(TimedOut) => found[0].has_unsearched_rival = true,
        }
    }
    found
}

fn search_widest(job: Job, views: &Views) -> Result<Option<Outcome>, TimedOut> {
    let mut pool = job.pool(views);
    pool.widen_to(Round::Wedges)?;
    Attempt::new(&pool, job)?.search(views, job.readings)
}

fn search_with_slopes(
    job: Job,
    pool: &Pool,
    views: impl FnOnce() -> Views,
) -> Result<Option<Outcome>, TimedOut> {
    let Some(pool) = pool.with_slopes(job.deadline)? else {
        return Ok(None);
    };
    Attempt::new(&pool, job)?.search(&views(), job.readings)
}

fn least_cost(sources: &[Ranked]) -> f64 {
    let costs = sources.iter().filter_map(Ranked::least_cost);
    costs.fold(f64::INFINITY, f64::min)
}
