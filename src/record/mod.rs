//! Notes what the stages do, for profiling.
//!
//! Recording never changes a result, and a recorder that is off costs nothing but the asking.

mod counters;
mod log;
mod recorder;
mod rule;
mod step;
mod tally;
mod tree;

pub use counters::SearchCounters;
pub use log::{Candidates, Interval, Log};
pub use recorder::Recorder;
pub use rule::Rule;
pub use step::Step;
pub use tally::Tally;
pub use tree::{Node, Outcome, Tree};
