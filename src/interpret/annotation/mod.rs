//! Finds what is drawn around the views and over them, by what it is: dimensions, leaders, centre
//! marks, frames, tables and symbols.

mod arrows;
pub mod centre_marks;
pub mod dimensions;
pub mod dots;
pub mod furniture;
pub mod projection;
mod strokes;

pub use strokes::StrokeIndex;
