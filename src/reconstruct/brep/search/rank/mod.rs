//! Orders solutions as a machinist reads a drawing.
//!
//! `cost` judges a finished boundary. `soft` and `large_groups` tell the solver what to try first,
//! so that the cheap ones are found early. All rest on the `traits` of each face.

mod centre_lines;
mod cost;
mod grids;
pub mod large_groups;
mod patterns;
mod regular;
mod shafts;
mod soft;
mod traits;

pub use cost::{Likeness, Ranking};
pub use soft::{Soft, soft_constraints};
