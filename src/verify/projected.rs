//! The curves of a solid, each with its picture in one view. Nothing is hidden yet.

use super::outline::ViewCurve;
use crate::evidence::{Ink, Mark};
use crate::geometry::{Tolerance, ViewFrame};

pub struct Projected {
    /// In model coordinates. Those that are seen end-on, as a point, are left out.
    pub curves: Vec<ViewCurve>,
    /// One mark for each curve, at the same index.
    pub ink: Ink,
}

impl Projected {
    pub fn new(all: Vec<ViewCurve>, frame: &ViewFrame, tolerance: Tolerance) -> Self {
        let mut curves = Vec::with_capacity(all.len());
        let mut marks = Vec::with_capacity(all.len());
        for curve in all {
            if let Some(mark) = Mark::of_curve(&curve.trimmed, frame, tolerance) {
                curves.push(curve);
                marks.push(mark);
            }
        }

        Self {
            curves,
            ink: Ink::new(marks, tolerance),
        }
    }
}
