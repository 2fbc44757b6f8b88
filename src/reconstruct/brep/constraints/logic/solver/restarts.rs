//! When a search starts afresh, keeping only what it has learnt.
//!
//! The intervals grow without bound, so restarts never keep a search from ending.

/// The first restart comes after this many conflicts. Each restart gives up soft constraints, so
/// lowered, the best solution is missed more often; raised, a bad order of decisions lasts longer.
const FIRST_INTERVAL: u64 = 100;

/// Each interval is longer than the last by one part in this many.
const GROWTH_DIVISOR: u64 = 10;

pub struct Restarts {
    interval: u64,
    conflicts: u64,
}

impl Restarts {
    pub fn new() -> Self {
        Self {
            interval: FIRST_INTERVAL,
            conflicts: 0,
        }
    }

    /// Counts one conflict, and says whether to restart now.
    pub fn is_due_after_conflict(&mut self) -> bool {
        self.conflicts += 1;
        if self.conflicts <= self.interval {
            return false;
        }

        self.conflicts = 0;
        self.interval += self.interval / GROWTH_DIVISOR;
        true
    }
}
