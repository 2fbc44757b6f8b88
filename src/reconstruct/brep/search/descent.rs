//! Steers a group that is too large to finish towards its cheapest alternatives.
//!
//! A step takes the cheapest alternative so far, insists on one soft constraint that it breaks,
//! and keeps as much else of it as can be kept.

use crate::reconstruct::brep::constraints::logic::{Lit, Solver};
use bitvec::prelude::*;

/// Groups with fewer alternatives than this are simply finished.
const PLAIN_AT_FIRST: usize = 24;

/// With half as many, some drawings with a dozen features do not reach their best solution.
const MOST_STEPS: usize = 300;

#[derive(Default)]
pub struct Descent {
    starts: Vec<Start>,
    steps: usize,
}

/// An alternative from which steps may be taken.
struct Start {
    cost: f64,
    /// For each soft constraint, whether the alternative meets it.
    met: BitVec,
    /// The broken ones that have not been insisted on. The next is the last.
    untried: Vec<usize>,
}

pub struct Step {
    pub assumed: Lit,
    pub soft: Vec<Lit>,
}

impl Descent {
    /// Notes the solution that `solver` has just found.
    pub fn note(&mut self, cost: f64, soft: &[Lit], solver: &Solver) {
        let met: BitVec = soft.iter().map(|&lit| solver.found(lit)).collect();
        self.starts.push(Start {
            cost,
            untried: met.iter_zeros().rev().collect(),
            met,
        });
    }

    /// `None` when any further alternative is as welcome as another.
    pub fn next(&mut self, soft: &[Lit]) -> Option<Step> {
        if self.starts.len() < PLAIN_AT_FIRST || self.steps >= MOST_STEPS {
            return None;
        }
        self.steps += 1;

        let start = self
            .starts
            .iter_mut()
            .filter(|start| !start.untried.is_empty())
            .min_by(|a, b| a.cost.total_cmp(&b.cost))?;
        let met_first = start.met.iter_ones().chain(start.met.iter_zeros());
        Some(Step {
            soft: met_first.map(|index| soft[index]).collect(),
            assumed: soft[start.untried.pop()?],
        })
    }
}
