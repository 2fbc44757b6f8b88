//! Sectional views: their hatching, the marks of their planes, and what each kind cuts away.

mod aligned;
pub mod apart;
pub mod breaks;
pub mod cutting;
pub mod hatching;
pub mod revolved;
mod ribs;

pub mod trace;
mod trace_marks;
