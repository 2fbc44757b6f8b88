//! Orders solutions as a machinist reads a drawing.
//!
//! `cost` judges a finished boundary. `soft` tells the solver what to try first, so that the cheap
//! ones are found early. Both rest on the `traits` of each face.

mod centre_lines;
mod cost;
mod grids;
mod patterns;
mod regular;
mod shafts;
mod soft;
mod traits;

pub use cost::{Likeness, Ranking};
pub use soft::soft_constraints;
