//! A dimension, as a claim about the part.

use crate::geometry::V2;

/// Its lengths are in millimetres of the part, and its points in the coordinates of its view.
#[derive(Clone, Copy, Debug)]
pub struct Measure {
    pub view: usize,
    pub extent: Extent,
    /// The length that the dimension gives.
    pub stated: f64,
    /// By how much the part may differ, for the rounding of the number.
    pub allowance: f64,
}

/// What a dimension measures.
#[derive(Clone, Copy, Debug)]
pub enum Extent {
    /// From the level of one point to that of another, along a unit vector.
    Between { ends: [V2; 2], along: V2 },
    /// The radius of the arc that is drawn so.
    Radius { centre: V2, drawn: f64 },
}
