//! What each line is for.

pub mod dashes;
pub mod loose_pens;
pub mod second_pen;
