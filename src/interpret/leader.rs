//! Leaders, whether the file declares them or they were put together from an arrow and its lines.

use crate::geometry::{Shape, V2};

/// A line from a note to what it is about.
#[derive(Clone, Debug)]
pub struct Leader {
    pub tip: V2,
    pub lines: Vec<Shape>,
    /// It ends on an extension line, so it is half of a linear dimension.
    pub is_linear: bool,
}

impl Leader {
    /// `points` start at the tip.
    pub fn along(points: &[V2]) -> Self {
        Self {
            tip: points[0],
            lines: points
                .windows(2)
                .map(|side| Shape::Line(side[0], side[1]))
                .collect(),
            is_linear: false,
        }
    }
}
