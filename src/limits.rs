//! The time limit and the caller's wish to stop, which every stage honours.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The time limit has run out, or the caller has cancelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimedOut;

/// Stops a conversion from another thread. Its clones are one switch.
///
/// ```
/// use orthosolid::{Error, Options, convert_file};
///
/// let options = Options::default();
/// let switch = options.cancel.clone();
/// switch.cancel();
/// assert!(matches!(convert_file("fixtures/bracket.dxf", &options), Err(Error::Cancelled)));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Makes all work that was given this switch stop soon. It cannot be undone.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] has been called on it or on a clone.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Debug)]
pub struct Deadline {
    /// `None` if the limit is too far off for the clock to hold.
    end: Option<Instant>,
    cancel: Cancel,
}

impl Deadline {
    pub fn new(limit: Duration, cancel: &Cancel) -> Self {
        Self {
            end: Instant::now().checked_add(limit),
            cancel: cancel.clone(),
        }
    }

    #[cfg(test)]
    pub fn never() -> Self {
        Self::new(Duration::MAX, &Cancel::default())
    }

    pub fn time_left(&self) -> Duration {
        match self.end {
            Some(end) => end.saturating_duration_since(Instant::now()),
            None => Duration::MAX,
        }
    }

    /// Halfway from now to this one.
    pub fn halved(&self) -> Self {
        Self::new(self.time_left() / 2, &self.cancel)
    }

    pub fn check(&self) -> Result<(), TimedOut> {
        if self.cancel.is_cancelled() || self.end.is_some_and(|end| Instant::now() >= end) {
            return Err(TimedOut);
        }
        Ok(())
    }
}
