//! Which variable to decide next: the one most involved in recent conflicts.
//!
//! Among equals the oldest variable comes first, so the order is the same on every run.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem::replace;

/// Each conflict counts this much more than the one before. Raised, the search forgets sooner where
/// the difficulty lies; lowered, it keeps returning to what it has already settled.
const GROWTH: f64 = 1.05;

/// Activities are scaled down once a conflict counts this much, long before they would overflow.
const RESCALE_AT: f64 = 1e100;

/// The heap is rebuilt when it has this many entries for each variable. Raised, stale entries take
/// more memory; lowered, rebuilding takes more time.
const MOST_ENTRIES_PER_VARIABLE: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    /// The bits of positive floats sort as the floats do.
    activity_bits: u64,
    variable: Reverse<usize>,
}

pub struct Order {
    activity: Vec<f64>,
    /// An entry stays when its variable's activity changes, and is skipped when its turn comes.
    heap: BinaryHeap<Entry>,
    /// The variables that have an up-to-date entry in the heap.
    queued: Vec<bool>,
    /// What the present conflict adds to the activity of each variable in it.
    increment: f64,
}

impl Order {
    pub fn new() -> Self {
        Self {
            activity: Vec::new(),
            heap: BinaryHeap::new(),
            queued: Vec::new(),
            increment: 1.0,
        }
    }

    pub fn add_variable(&mut self) {
        let variable = self.activity.len();
        self.activity.push(0.0);
        self.queued.push(false);
        self.offer(variable);
    }

    /// Makes `variable` available to be decided.
    pub fn offer(&mut self, variable: usize) {
        let was_queued = replace(&mut self.queued[variable], true);
        if !was_queued {
            self.heap.push(self.entry(variable));
        }
    }

    /// Notes that `variable` took part in a conflict. It is assigned, and will be offered again
    /// with its new activity when it is undone.
    pub fn blame(&mut self, variable: usize) {
        self.activity[variable] += self.increment;
        self.queued[variable] = false;
    }

    /// Makes the conflicts so far count for less than the next one.
    pub fn age(&mut self) {
        self.increment *= GROWTH;

        let is_bloated = self.heap.len() > MOST_ENTRIES_PER_VARIABLE * self.activity.len();
        if self.increment > RESCALE_AT || is_bloated {
            self.rescale();
        }
    }

    /// Takes out the most active variable on offer. It may have been assigned since it was offered.
    pub fn take(&mut self) -> Option<usize> {
        while let Some(entry) = self.heap.pop() {
            let Reverse(variable) = entry.variable;
            let is_current = entry == self.entry(variable);
            if is_current && replace(&mut self.queued[variable], false) {
                return Some(variable);
            }
        }
        None
    }

    fn entry(&self, variable: usize) -> Entry {
        Entry {
            activity_bits: self.activity[variable].to_bits(),
            variable: Reverse(variable),
        }
    }

    fn rescale(&mut self) {
        for activity in &mut self.activity {
            *activity /= self.increment;
        }
        self.increment = 1.0;

        let queued = (0..self.queued.len()).filter(|&variable| self.queued[variable]);
        self.heap = queued.map(|variable| self.entry(variable)).collect();
    }
}
