//! Redraws a finished solid, and compares it with the drawing both ways.
//!
//! This is the last word on every solid. It reads the solid and the views, and nothing of the
//! search. A solid passes if each of its lines is drawn, each drawn line is one of its own and of
//! the right type, and it has material exactly where the sections are hatched, but for the few
//! repairs that the leniency allows. Dimensions and pictorial views are measured apart from that,
//! and reject nothing.

mod compare;
mod cut;
mod dimensions;
mod hatching;
mod mismatch;
mod outline;
mod pictorial;
mod pictorial_frames;
mod projected;
mod redraw;
mod repairs;
mod sight;
mod verdict;
mod visibility;

pub use compare::mismatches;
pub use dimensions::{Unmet, unmet_dimensions};
pub use mismatch::{Fault, Mismatch};
pub use pictorial::pictorial_miss;
pub use redraw::{drawn_in, drawn_marks};
pub use verdict::{Rejection, Verified, verify};

#[cfg(test)]
mod tests;
