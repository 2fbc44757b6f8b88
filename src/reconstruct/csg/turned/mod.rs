//! What is turned of a turned part: its axis, outline, bores and grooves, and a lone view's holes.
//!
//! Profiles here have the height along the axis as `x`, and the distance from it as `y`.

mod axes;
mod bases;
mod half;
mod lathe;
mod outline;
mod pitch_circle;

pub use axes::{axes, looks_turned};
pub use bases::bases;
