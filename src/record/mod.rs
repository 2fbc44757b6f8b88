//! Notes what the stages do, for profiling. A recorder that is off costs nothing but the asking.

mod counters;
mod tree;

pub use counters::{Rule, SearchCounters, Tally};
pub use tree::{Node, Outcome, Tree};

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The steps of a conversion, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    Reading,
    Views,
    Surfaces,
    Wireframe,
    Faces,
    Blocks,
    Evidence,
    Rules,
    Search,
    Features,
    Validation,
    Diagnosis,
}

impl Step {
    pub fn name(self) -> &'static str {
        match self {
            Self::Reading => "reading",
            Self::Views => "views",
            Self::Surfaces => "surfaces",
            Self::Wireframe => "wireframe",
            Self::Faces => "faces",
            Self::Blocks => "blocks",
            Self::Evidence => "evidence",
            Self::Rules => "rules",
            Self::Search => "search",
            Self::Features => "features",
            Self::Validation => "validation",
            Self::Diagnosis => "diagnosis",
        }
    }
}

/// How many things of one kind a stage proposed, and how many were left in the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Candidates {
    /// `strokes`, `surfaces`, `vertices`, `edges`, `faces` or `blocks`.
    pub kind: &'static str,
    /// Before pruning.
    pub before: usize,
    /// After it.
    pub after: usize,
}

/// One stretch of one thread's work.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub step: Step,
    /// The thread's place in the pool, if it is in one.
    pub worker: Option<usize>,
    pub start: Duration,
    pub end: Duration,
}

#[derive(Clone, Debug, Default)]
pub struct Log {
    pub intervals: Vec<Interval>,
    /// The latest count of each kind.
    pub candidates: Vec<(Step, Candidates)>,
    pub counters: SearchCounters,
    pub trees: Vec<Tree>,
}

#[derive(Clone, Default)]
pub struct Recorder(Option<Arc<(Instant, Mutex<Log>)>>);

impl Recorder {
    pub fn on() -> Self {
        Self(Some(Arc::new((Instant::now(), Mutex::default()))))
    }

    pub fn is_on(&self) -> bool {
        self.0.is_some()
    }

    /// Since it was turned on.
    pub fn elapsed(&self) -> Duration {
        self.0
            .as_ref()
            .map_or(Duration::ZERO, |shared| shared.0.elapsed())
    }

    /// Reads or changes the log, if there is one.
    pub fn with<T>(&self, change: impl FnOnce(&mut Log) -> T) -> Option<T> {
        self.0
            .as_ref()
            .map(|shared| change(&mut shared.1.lock().unwrap_or_else(PoisonError::into_inner)))
    }

    pub fn time<T>(&self, step: Step, work: impl FnOnce() -> T) -> T {
        let (start, result) = (self.elapsed(), work());
        self.with(|log| {
            log.intervals.push(Interval {
                step,
                worker: rayon::current_thread_index(),
                start,
                end: self.elapsed(),
            })
        });
        result
    }

    pub fn count(&self, step: Step, kind: &'static str, before: usize, after: usize) {
        self.with(|log| {
            log.candidates.retain(|(_, old)| old.kind != kind);
            log.candidates.push((
                step,
                Candidates {
                    kind,
                    before,
                    after,
                },
            ));
        });
    }
}
