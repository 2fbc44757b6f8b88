//! The handle through which any thread writes to the log.

use super::log::{Candidates, Interval, Log};
use super::step::Step;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Its clones share one log. The default is off, and has none.
#[derive(Clone, Default)]
pub struct Recorder {
    recording: Option<Arc<Recording>>,
}

struct Recording {
    started: Instant,
    log: Mutex<Log>,
}

impl Recorder {
    pub fn on() -> Self {
        let recording = Recording {
            started: Instant::now(),
            log: Mutex::default(),
        };
        Self {
            recording: Some(Arc::new(recording)),
        }
    }

    pub fn is_on(&self) -> bool {
        self.recording.is_some()
    }

    /// The time since it was turned on. One that is off does not read the clock.
    pub fn elapsed(&self) -> Duration {
        match &self.recording {
            Some(recording) => recording.started.elapsed(),
            None => Duration::ZERO,
        }
    }

    /// Reads or changes the log, if there is one.
    pub fn with<T>(&self, change: impl FnOnce(&mut Log) -> T) -> Option<T> {
        let recording = self.recording.as_ref()?;

        // Tallies write here while a panic unwinds, and a second panic would abort the process.
        let mut log = recording.log.lock().unwrap_or_else(PoisonError::into_inner);
        Some(change(&mut log))
    }

    /// Does some work, and notes how long it took on this thread.
    pub fn time<T>(&self, step: Step, work: impl FnOnce() -> T) -> T {
        let start = self.elapsed();
        let result = work();

        self.with(|log| {
            log.intervals.push(Interval {
                step,
                worker: rayon::current_thread_index(),
                start,
                end: self.elapsed(),
            });
        });
        result
    }

    /// Notes how many candidates of a kind there were before and after pruning.
    pub fn count(&self, step: Step, kind: &'static str, before: usize, after: usize) {
        let candidates = Candidates {
            kind,
            before,
            after,
        };
        self.with(|log| log.set_candidates(step, candidates));
    }
}
