//! An axonometric or auxiliary view, at a scale and in a direction that are not yet known.

use crate::geometry::Shape;

#[derive(Clone, Debug)]
pub struct Pictorial {
    /// Its visible lines, in sheet coordinates.
    pub lines: Vec<Shape>,
}
