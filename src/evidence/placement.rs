//! Between the sheet and a view's own paper.

use crate::geometry::{Shape, V2};
use nalgebra::Matrix2;

#[derive(Clone, Copy, Debug)]
pub struct Placement {
    /// Where the view's origin is on the sheet, in drawing units.
    pub middle: V2,
    /// Millimetres of the part to a drawing unit.
    pub scale: f64,
}

impl Placement {
    pub fn point(&self, on_sheet: V2) -> V2 {
        (on_sheet - self.middle) * self.scale
    }

    pub fn shape(&self, on_sheet: &Shape) -> Shape {
        on_sheet.mapped(
            &(Matrix2::identity() * self.scale),
            -self.middle * self.scale,
        )
    }

    pub fn on_sheet(&self, point: V2) -> V2 {
        point / self.scale + self.middle
    }
}
