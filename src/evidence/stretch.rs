//! The length that a shortened view leaves out. All points are in sheet coordinates.

use crate::geometry::{Shape, V2};
use nalgebra::Matrix2;

/// Everything beyond a level of the sheet is moved on, so that the views are as long as the part.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    /// The sheet axis along which the views are shortened.
    pub axis: usize,
    /// Where along that axis the break is.
    pub level: f64,
    /// In drawing units.
    pub added: f64,
}

impl Stretch {
    /// Where a point of the sheet as it was drawn is moved to.
    pub fn apply(&self, mut point: V2) -> V2 {
        if point[self.axis] > self.level {
            point[self.axis] += self.added;
        }
        point
    }

    /// Where a point is on the sheet as it was drawn. What was left out is at the break.
    pub fn undo(&self, mut point: V2) -> V2 {
        point[self.axis] -= (point[self.axis] - self.level).clamp(0.0, self.added);
        point
    }

    /// Lines follow their ends. A curve keeps its shape, and follows its middle.
    pub fn moved(shape: &Shape, map: impl Fn(V2) -> V2) -> Shape {
        match *shape {
            Shape::Line(from, to) => Shape::Line(map(from), map(to)),
            _ => {
                let middle = shape.at(0.5);
                shape.mapped(&Matrix2::identity(), map(middle) - middle)
            }
        }
    }
}
