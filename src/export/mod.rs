//! Solids and stages as the text of other formats.

pub mod dxf;
pub mod step;
pub mod svg;
