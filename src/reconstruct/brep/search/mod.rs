//! Finds the sets of blocks that meet the constraints, and hands them out in rank order.
//!
//! `groups` splits the problem and `enumeration` solves each piece, which gives `choices`. `rank`
//! says what each costs. `ranked` combines them, cheapest first, and verifies each combination.

pub mod choices;
mod descent;
mod enumeration;
pub mod exhaustive;
mod frontier;
pub mod groups;
pub mod rank;
pub mod ranked;
mod twins;
