//! Finds the sets of blocks that meet the constraints, and hands them out in rank order.

pub mod descent;
pub mod exhaustive;
pub mod groups;
pub mod rank;
pub mod ranked;
pub mod twins;
