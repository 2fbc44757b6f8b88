//! The greedy loop: adds cuts to a tree for as long as one brings it nearer to the drawing.
//!
//! A cut that is kept is never taken back. The batches have a fixed size, so the result does not
//! depend on the threads.

use super::attempt::Attempt;
use super::cuts::Draft;
use crate::evidence::Views;
use crate::kernel::features::Feature;
use crate::limits::{Deadline, TimedOut};
use rayon::prelude::*;

/// A step tries no more cuts than this. Lowered, a true cut that was ranked low is missed; raised,
/// refusals take longer.
const MOST_TRIED: usize = 24;

/// The best of this many cuts is taken. Lowered, a cut that merely helps wins over the true one.
const BATCH: usize = 4;

/// A tree stops growing here, since each further feature makes every later one slower to try.
const MOST_FEATURES: usize = 200;

pub fn improved(
    mut attempt: Attempt,
    views: &Views,
    deadline: &Deadline,
) -> Result<Attempt, TimedOut> {
    while attempt.features.len() < MOST_FEATURES {
        let Some(mismatches) = attempt.mismatches() else {
            break;
        };
        let draft = Draft {
            features: &attempt.features,
            mismatches,
            views,
        };
        match with_best_cut(&attempt, &draft.cuts(deadline)?, views, deadline)? {
            Some(better) => attempt = better,
            None => break,
        }
    }
    Ok(attempt)
}

/// The tree with the best cut of the first batch in which one helps.
fn with_best_cut(
    present: &Attempt,
    cuts: &[Feature],
    views: &Views,
    deadline: &Deadline,
) -> Result<Option<Attempt>, TimedOut> {
    // Shortfalls are counted in specks, so that rounding decides nothing.
    let specks = |attempt: &Attempt| (attempt.shortfall / views.tolerance.speck()).ceil() as u64;
    let helps = |attempt: &Attempt| {
        attempt.outcome.is_ok() || specks(attempt) < specks(present).saturating_sub(1)
    };
    let with_cut = |cut: &Feature| {
        let features = [&present.features[..], std::slice::from_ref(cut)].concat();
        Attempt::new(features, views, deadline)
    };

    for batch in cuts.chunks(BATCH).take(MOST_TRIED / BATCH) {
        let tried: Vec<Attempt> = batch.par_iter().map(with_cut).collect::<Result<_, _>>()?;
        if let Some(best) = tried.into_iter().min_by_key(specks).filter(helps) {
            return Ok(Some(best));
        }
    }
    Ok(None)
}
