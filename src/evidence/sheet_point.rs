//! A place on the sheet.

use crate::geometry::V2;

/// A point in the drawing's own coordinates, where a plain [`V2`] is one of a view.
///
/// Messages point at the sheet and the engines work in views, so the two must not be mixed up.
/// Only a [`Placement`](super::Placement) leads from one to the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SheetPoint(pub V2);

impl From<SheetPoint> for [f64; 2] {
    fn from(point: SheetPoint) -> Self {
        point.0.into()
    }
}

impl From<[f64; 2]> for SheetPoint {
    fn from(coordinates: [f64; 2]) -> Self {
        Self(coordinates.into())
    }
}
