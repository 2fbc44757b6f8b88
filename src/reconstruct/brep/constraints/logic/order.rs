//! Which variable to decide next: the one most involved in recent conflicts.

use bitvec::vec::BitVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Each conflict counts this much more than the one before.
const GROWTH: f64 = 1.05;
const RESCALE_AT: f64 = 1e100;

#[derive(Clone, Default)]
pub struct Order {
    activity: Vec<f64>,
    /// Entries whose activity is out of date are skipped. The bits of positive floats sort as they do.
    heap: BinaryHeap<(u64, Reverse<usize>)>,
    queued: BitVec,
    bump: f64,
}

impl Order {
    pub fn add_variable(&mut self) {
        self.activity.push(0.0);
        self.queued.push(false);
        self.offer(self.activity.len() - 1);
    }

    pub fn offer(&mut self, variable: usize) {
        if !self.queued.replace(variable, true) {
            self.heap
                .push((self.activity[variable].to_bits(), Reverse(variable)));
        }
    }

    /// `variable` is assigned, and will be offered again when it is undone.
    pub fn blame(&mut self, variable: usize) {
        self.activity[variable] += self.bump.max(1.0);
        self.queued.set(variable, false);
    }

    pub fn age(&mut self) {
        self.bump = self.bump.max(1.0) * GROWTH;
        if self.bump > RESCALE_AT || self.heap.len() > 8 * self.activity.len() {
            self.activity
                .iter_mut()
                .for_each(|activity| *activity /= self.bump);
            self.bump = 1.0;
            self.heap = self
                .queued
                .iter_ones()
                .map(|variable| (self.activity[variable].to_bits(), Reverse(variable)))
                .collect();
        }
    }

    pub fn take(&mut self) -> Option<usize> {
        while let Some((activity, Reverse(variable))) = self.heap.pop() {
            if activity == self.activity[variable].to_bits() && self.queued.replace(variable, false)
            {
                return Some(variable);
            }
        }
        None
    }
}
