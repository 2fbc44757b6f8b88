//! That a part is bent from sheet, and so is equally thick all over.

use super::assumption::Assumption;
use crate::geometry::Shape;

#[derive(Clone, Debug)]
pub struct BentSheet {
    /// In millimetres. It has none, and no bends, if the caller says that it is solid after all.
    pub thickness: Option<f64>,
    pub bends: Vec<Bend>,
    pub assumption: Assumption,
}

/// A bend that a view shows end-on, as two concentric arcs.
#[derive(Clone, Debug)]
pub struct Bend {
    pub view: usize,
    /// The inner arc, in that view's coordinates.
    pub inside: Shape,
}
