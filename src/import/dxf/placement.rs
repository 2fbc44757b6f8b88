//! Where a block or a viewport puts things on the sheet.

use crate::geometry::V2;
use nalgebra::Affine2;

/// The factor by which it scales lengths along the first axis.
pub fn stretch(placement: &Affine2<f64>) -> f64 {
    placement.matrix().column(0).norm()
}

pub fn point_on(placement: &Affine2<f64>, point: V2) -> V2 {
    (placement * nalgebra::Point2::from(point)).coords
}
