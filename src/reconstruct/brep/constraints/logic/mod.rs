//! Propositional logic for the block search. Nothing here knows about geometry.

mod circuit;
mod literal;
mod solver;

pub use circuit::{Circuit, Weighted};
pub use literal::{Lit, Lits};
pub use solver::{Answer, Solver};
