//! Steers the enumeration of a group that is too large to finish, towards its cheapest alternatives.
//!
//! A step takes the cheapest alternative so far, insists on one wish that it denies, and keeps as
//! much else of it as can be kept.

use crate::reconstruct::brep::constraints::logic::{Lit, Solver};
use bitvec::prelude::*;

/// Groups with fewer alternatives than this are simply finished.
const PLAIN_AT_FIRST: usize = 24;
/// With half as many, some drawings with a dozen features do not reach their best reading.
const MOST_STEPS: usize = 300;

#[derive(Default)]
pub struct Descent {
    starts: Vec<Start>,
    steps: usize,
}

struct Start {
    cost: f64,
    granted: BitVec,
    /// Denied wishes that have not been insisted on, the last first.
    untried: Vec<usize>,
}

pub struct Step {
    pub assumed: Lit,
    pub wished: Vec<Lit>,
}

impl Descent {
    /// Notes the solution that `solver` has just found.
    pub fn note(&mut self, cost: f64, wishes: &[Lit], solver: &Solver) {
        let granted: BitVec = wishes.iter().map(|&wish| solver.found(wish)).collect();
        self.starts.push(Start {
            cost,
            untried: granted.iter_zeros().rev().collect(),
            granted,
        });
    }

    /// `None` when any further alternative is as welcome as another.
    pub fn next(&mut self, wishes: &[Lit]) -> Option<Step> {
        if self.starts.len() < PLAIN_AT_FIRST || self.steps >= MOST_STEPS {
            return None;
        }
        self.steps += 1;
        let open = self
            .starts
            .iter_mut()
            .filter(|start| !start.untried.is_empty());
        let start = open.min_by(|a, b| a.cost.total_cmp(&b.cost))?;
        let wished = start
            .granted
            .iter_ones()
            .chain(start.granted.iter_zeros())
            .map(|wish| wishes[wish])
            .collect();
        Some(Step {
            assumed: wishes[start.untried.pop()?],
            wished,
        })
    }
}
