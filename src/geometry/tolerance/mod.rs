//! Every distance and angle below which two things count as the same.
//!
//! `angles` holds those that are the same in every drawing. `distances` derives the main distances
//! from a drawing's size and noise, and `margins` names each multiple of them that some step needs.
//! Code elsewhere uses these as they are, and never scales them.

mod angles;
mod distances;
mod margins;

pub use angles::*;
pub use distances::{FINEST, Tolerance};
