//! The greedy loop: adds cuts to a tree for as long as one brings it nearer to the drawing.
//!
//! A cut that is kept is never taken back. The batches have a fixed size, so the result does not
//! depend on the threads.

use super::attempt::Attempt;
use super::cuts::Draft;
use super::naming;
use crate::evidence::Views;
use crate::kernel::features::{Body, Feature};
use crate::limits::{Deadline, TimedOut};
use rayon::prelude::*;

/// A step tries no more cuts than this. Lowered, a true cut that was ranked low is missed; raised,
/// refusals take longer.
const MOST_TRIED: usize = 24;

/// The best of this many cuts is taken. Lowered, a cut that merely helps wins over the true one.
const BATCH: usize = 4;

/// A line that a cut leaves unexplained, and that was explained before, counts this many more
/// times, as later cuts seldom bring it back. Lowered, a boss is cut away with its false corners.
const LOSS_WEIGHT: f64 = 2.0;

/// A tree stops growing here, since each further feature makes every later one slower to try.
const MOST_FEATURES: usize = 200;

/// How hard a step looks for a cut before the tree is given up.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// One batch, and only while the shape is wrong. Building a solid is slow, so the likeliest cut
    /// is built alone, and kept at once if it adds no fault. This is enough for most parts.
    Quick,
    /// The best of a whole batch, and further batches until one helps.
    Thorough,
}

pub fn improved(
    mut attempt: Attempt,
    effort: Effort,
    views: &Views,
    deadline: &Deadline,
) -> Result<Attempt, TimedOut> {
    while attempt.features.len() < MOST_FEATURES {
        let Some(mismatches) = attempt.mismatches() else {
            break;
        };
        if effort == Effort::Quick && attempt.has_only_wrong_types() {
            break;
        }

        let draft = Draft {
            features: &attempt.features,
            mismatches,
            views,
        };
        let most = match effort {
            Effort::Quick => BATCH,
            Effort::Thorough => MOST_TRIED,
        };
        let cuts = draft.cuts(most, deadline)?;
        let step = Step {
            present: &attempt,
            effort,
            views,
            deadline,
        };
        let Some(mut better) = step.best_of(&cuts)? else {
            break;
        };

        // Naming a cut takes long, so only the one that is kept gets a name.
        let cut = better.features.pop().expect("it has one more feature");
        let named = naming::cut(cut.bodies, &better.features, views);
        better.features.push(named);
        attempt = better;
    }
    Ok(attempt)
}

/// The search for one more cut.
struct Step<'a> {
    present: &'a Attempt,
    effort: Effort,
    views: &'a Views,
    deadline: &'a Deadline,
}

impl Step<'_> {
    /// The tree with the best cut of the first batch in which one helps.
    fn best_of(&self, cuts: &[Vec<Body>]) -> Result<Option<Attempt>, TimedOut> {
        for batch in cuts.chunks(BATCH) {
            let mut tried = Vec::new();
            if self.effort == Effort::Quick {
                let likeliest = self.with_cut(&batch[0])?;
                if self.helps(&likeliest) && likeliest.adds_no_fault_to(self.present) {
                    return Ok(Some(likeliest));
                }
                tried.push(likeliest);
            }

            let others = batch[tried.len()..]
                .par_iter()
                .map(|cut| self.with_cut(cut));
            tried.extend(others.collect::<Result<Vec<_>, _>>()?);
            let best = tried.into_iter().min_by_key(|attempt| self.specks(attempt));
            if let Some(best) = best.filter(|best| self.helps(best)) {
                return Ok(Some(best));
            }
        }
        Ok(None)
    }

    fn with_cut(&self, bodies: &[Body]) -> Result<Attempt, TimedOut> {
        let mut features: Vec<Feature> = self.present.features.clone();
        features.push(naming::unnamed_cut(bodies.to_vec()));
        Attempt::new(features, self.views, self.deadline)
    }

    fn helps(&self, attempt: &Attempt) -> bool {
        let present = self.specks(self.present);
        attempt.outcome.is_ok() || self.specks(attempt) < present.saturating_sub(1)
    }

    /// What is wrong with a tree, counted in specks so that rounding decides nothing.
    fn specks(&self, attempt: &Attempt) -> u64 {
        let length = attempt.shortfall + attempt.lost_since(self.present) * LOSS_WEIGHT;
        (length / self.views.tolerance.speck()).ceil() as u64
    }
}
