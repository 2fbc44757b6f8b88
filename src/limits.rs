//! The time limit, which every stage honours.

use std::time::{Duration, Instant};

/// The time limit has run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimedOut;

#[derive(Clone, Copy, Debug)]
pub struct Deadline(Option<Instant>);

impl Deadline {
    pub fn after(limit: Duration) -> Self {
        Self(Instant::now().checked_add(limit))
    }

    /// Halfway from now to this one.
    pub fn halved(self) -> Self {
        Self(
            self.0
                .map(|end| end - end.saturating_duration_since(Instant::now()) / 2),
        )
    }

    pub fn check(self) -> Result<(), TimedOut> {
        if self.0.is_some_and(|end| Instant::now() >= end) {
            Err(TimedOut)
        } else {
            Ok(())
        }
    }
}
