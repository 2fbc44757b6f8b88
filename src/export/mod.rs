//! Solids and stages as the text of other formats.

mod ball;
pub mod dxf;
pub mod script;
pub mod step;
pub mod svg;
