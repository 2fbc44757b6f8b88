//! Steers a group that is too large to finish towards its cheapest alternatives.
//!
//! A step takes the cheapest alternative so far, insists on one change, and keeps as much else of
//! it as can be kept. The change takes a whole face away, or meets a broken soft constraint.

use crate::reconstruct::brep::constraints::logic::{Lit, Solver};
use bitvec::prelude::*;
use std::collections::HashMap;

/// With half as many, some drawings with a dozen features do not reach their best solution.
const MOST_STEPS: usize = 300;

/// The literals that a step insists on. There is at least one.
type Change = Vec<Lit>;

#[derive(Default)]
pub struct Descent {
    /// No step is taken until so many alternatives have been noted.
    fewest_starts: usize,
    starts: Vec<Start>,
    steps: usize,
    /// The start of the step in hand.
    current: Option<usize>,
    /// How often each change, known by its first literal, has been made from any start.
    made: HashMap<Lit, usize>,
}

/// An alternative from which steps may be taken.
struct Start {
    cost: f64,
    /// For each soft constraint, whether the alternative meets it.
    met: BitVec,
    /// The changes that no step from it has made.
    untried: Vec<Change>,
}

pub struct Step {
    pub assumed: Change,
    pub soft: Vec<Lit>,
}

impl Descent {
    pub fn after(fewest_starts: usize) -> Self {
        Self {
            fewest_starts,
            ..Self::default()
        }
    }

    /// Notes the solution that `solver` has just found. Its `faces` are lists of patches.
    pub fn note(&mut self, cost: f64, faces: Vec<Vec<Lit>>, soft: &[Lit], solver: &Solver) {
        // One step makes many changes, such as all the pieces of one edge. To insist on each of the
        // others would only give the same solid again, with a blemish.
        if let Some(current) = self.current.take() {
            self.starts[current].untried.retain(|change| {
                let is_made = change.iter().all(|&lit| solver.found(lit));
                if is_made {
                    *self.made.entry(change[0]).or_default() += 1;
                }
                !is_made
            });
        }

        let met: BitVec = soft.iter().map(|&lit| solver.found(lit)).collect();
        let without = |patches: Vec<Lit>| patches.into_iter().map(|patch| !patch).collect();
        let mut untried: Vec<Change> = faces.into_iter().map(without).collect();
        untried.extend(met.iter_zeros().map(|index| vec![soft[index]]));
        self.starts.push(Start { cost, met, untried });
    }

    /// `None` when any further alternative is as welcome as another.
    pub fn next(&mut self, soft: &[Lit]) -> Option<Step> {
        self.current = None;
        if self.starts.len() < self.fewest_starts || self.steps >= MOST_STEPS {
            return None;
        }
        self.steps += 1;

        let (index, start) = self
            .starts
            .iter_mut()
            .enumerate()
            .filter(|(_, start)| !start.untried.is_empty())
            .min_by(|(_, a), (_, b)| a.cost.total_cmp(&b.cost))?;
        self.current = Some(index);

        // A change that did not help an earlier start seldom helps this one.
        let times_made = |&place: &usize| self.made.get(&start.untried[place][0]);
        let freshest = (0..start.untried.len()).min_by_key(times_made)?;
        let assumed = start.untried.remove(freshest);
        *self.made.entry(assumed[0]).or_default() += 1;

        let met_first = start.met.iter_ones().chain(start.met.iter_zeros());
        Some(Step {
            soft: met_first.map(|index| soft[index]).collect(),
            assumed,
        })
    }
}
