//! What the drawing demands of a set of blocks, as clauses.

pub mod cut;
pub mod diagnose;
pub mod equal_holes;
pub mod logic;
pub mod probes;
pub mod rules;
pub mod strokes;
