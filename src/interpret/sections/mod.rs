//! Sectional views: their hatching, the marks of their planes, and what each kind cuts away.

mod aligned;
pub mod apart;
pub mod breaks;
pub mod cutting;
mod hatch_lines;
pub mod hatching;
mod plan;
pub mod revolved;
mod ribs;
pub mod trace;
mod trace_arrows;
mod trace_marks;
mod trace_route;
pub mod trace_search;
