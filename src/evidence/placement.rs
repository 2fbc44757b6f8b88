//! Maps between sheet coordinates and those of one view. It shifts and scales, and never turns.

use super::sheet_point::SheetPoint;
use crate::geometry::{Shape, V2};
use nalgebra::Matrix2;

/// Where a view stands on the sheet, after any shortened views have been stretched.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    /// The view's origin, in sheet coordinates.
    pub middle: V2,
    /// Millimetres of the part to a drawing unit.
    pub scale: f64,
}

impl Placement {
    /// A point of the sheet, in view coordinates.
    pub fn point(&self, on_sheet: SheetPoint) -> V2 {
        (on_sheet.0 - self.middle) * self.scale
    }

    /// A shape of the sheet, in view coordinates.
    pub fn shape(&self, on_sheet: &Shape) -> Shape {
        let scaling = Matrix2::identity() * self.scale;
        on_sheet.mapped(&scaling, -self.middle * self.scale)
    }

    /// A point of the view, in sheet coordinates.
    pub fn on_sheet(&self, in_view: V2) -> SheetPoint {
        SheetPoint(in_view / self.scale + self.middle)
    }
}
