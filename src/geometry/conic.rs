//! Arcs and ellipses on paper in one form, for code that treats them alike.

use super::V2;
use std::f64::consts::{PI, TAU};

/// An arc or an ellipse: `centre + major cos t + minor sin t`, for `t` from `start`.
#[derive(Clone, Copy, Debug)]
pub struct Conic {
    pub centre: V2,
    pub major: V2,
    pub minor: V2,
    pub start: f64,
    pub sweep: f64,
}

impl Conic {
    /// The shares of the sweep at which it turns back along either axis.
    pub(super) fn extremes(&self) -> Vec<f64> {
        let mut shares = Vec::new();
        for axis in 0..2 {
            let farthest = self.minor[axis].atan2(self.major[axis]);
            for half_turn in [0.0, PI] {
                let share = (farthest + half_turn - self.start).rem_euclid(TAU) / self.sweep;
                if share < 1.0 {
                    shares.push(share);
                }
            }
        }
        shares
    }
}
