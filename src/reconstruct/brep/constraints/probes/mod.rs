//! What lies along the line of sight through each stretch of each stroke, and of each undrawn edge.
//!
//! This is worked out once for the candidates, so that judging a set of blocks is only logic. It
//! serves both projection angles, which look along the same lines from opposite sides: a `side` is
//! 1 from the eye of the view's frame, and -1 from behind it.

mod blank;
mod probe;
mod sighting;
mod survey;

pub use blank::Blank;
pub use probe::{Event, Probe};
pub use survey::{Lot, Probes, all};
