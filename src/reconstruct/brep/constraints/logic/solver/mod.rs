//! A satisfiability solver: backtracking with unit propagation and clause learning.
//!
//! Clauses may be added between searches, and what one search learns serves the next. The same
//! calls always give the same solutions in the same order. `search` has the loop; the other files
//! each hold one of the things that it works on.

mod agenda;
mod clauses;
mod learning;
mod order;
mod restarts;
mod search;
#[cfg(test)]
mod tests;
mod trail;

pub use search::{Answer, Solver};
