//! A place where a solid and its drawing differ, with what is needed to point it out.

use crate::evidence::{LineKey, Mark};
use crate::geometry::{Tolerance, V2};
use crate::sheet::Source;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The drawing has a line that the solid does not give.
    Unexplained,
    /// The same, for a straight line that ends in mid-air.
    Stray,
    /// The same, for the picture of a helix.
    Helix,
    /// The solid has a sharp edge that the drawing does not.
    Undrawn,
    /// The same, for a silhouette.
    UndrawnSilhouette,
    /// Either of those, hidden, in a view that may leave hidden lines out.
    HiddenLeftOut,
    /// The solid hides a line that is drawn visible, or shows one that is drawn hidden.
    Visibility,
    /// The solid has material where a section is not hatched, or none where it is.
    Hatching,
}

#[derive(Clone, Debug)]
pub struct Mismatch {
    pub fault: Fault,
    /// The index of the view.
    pub view: usize,
    /// In that view's coordinates.
    pub at: V2,
    /// The line that it is on. Faults that are not counted line by line have the default.
    pub line: LineKey,
    /// The entity of the drawing that it is on, if it is on one.
    pub source: Option<Arc<Source>>,
    /// How much line is wrong, in millimetres of the part.
    pub length: f64,
    /// The stretch of the drawing that is unexplained.
    pub uninked: Option<Mark>,
}

impl Mismatch {
    /// A fault of the whole of `mark`, which shows at `at`.
    pub fn on_mark(fault: Fault, view: usize, mark: &Mark, at: V2, tolerance: Tolerance) -> Self {
        Self {
            fault,
            view,
            at,
            line: mark.line_key(tolerance),
            source: Some(mark.source.clone()),
            length: mark.shape.length(),
            uninked: None,
        }
    }
}
