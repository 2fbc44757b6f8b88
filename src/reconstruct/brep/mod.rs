//! The bottom-up engine, in four stages. Each may use only those before it.
//!
//! | stage | makes |
//! |---|---|
//! | `candidates` | surfaces that may bound the part, and the curves along which they may meet |
//! | `complex` | the faces that survive pruning, and the virtual blocks between them |
//! | `constraints` | clauses that say which sets of blocks give the drawing |
//! | `search` | those sets in rank order, each sewn and verified |
//!
//! An `attempt` runs the last three on one pool of candidates. `strategy` is the table of attempts,
//! and `course` follows it until one gives a verified solid. `stocks` keeps the pools meanwhile.
//! `alternatives` then looks for the other solids that two views allow.

mod alternatives;
mod angles;
mod attempt;
mod candidates;
#[cfg(feature = "census")]
pub mod census;
mod complex;
mod constraints;
mod course;
mod helix;
mod job;
mod nearest;
mod preference;
mod prospect;
mod search;
mod stocks;
mod strategy;
mod tangent_lines;

pub use attempt::Outcome;
pub use candidates::{Pool, Round};
pub use complex::Complex;
pub use job::Job;
pub use nearest::{Near, nearest};
pub use preference::{heed_pictorials, keep_the_plainest};
pub use search::ranked::Ranked;

use crate::limits::TimedOut;

/// Finds the solids that give the views, or says where none does.
pub fn solve(job: Job) -> Result<Outcome, TimedOut> {
    if let Some(refusal) = helix::refusal(job) {
        return Ok(Outcome::Stuck(refusal));
    }
    if job.views.fold_alike() {
        course::follow(job)
    } else {
        angles::solve_apart(job)
    }
}
