//! What the drawing demands of a set of blocks, as clauses.
//!
//! `probes` and `cut` do all the geometry, once for each complex. `rules`, `strokes` and
//! `equal_holes` turn what they find into clauses for the solver in `logic`. `diagnose` states the
//! same rules as soft constraints, for drawings that no solid fits. `shortfall` and `obstacle`
//! tell that none can, before there is a complex.

pub mod cut;
pub mod diagnose;
pub mod equal_holes;
pub mod logic;
pub mod obstacle;
pub mod probes;
pub mod rules;
pub mod shortfall;
pub mod strokes;
