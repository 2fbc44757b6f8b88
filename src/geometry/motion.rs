//! Rigid motions, with or without a mirroring.

use super::V3;
use nalgebra::Matrix3;

/// A turn about the origin, and then a shift.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    /// An orthogonal matrix.
    pub turn: Matrix3<f64>,
    pub shift: V3,
}

impl Motion {
    /// Where `point` goes.
    pub fn point(&self, point: V3) -> V3 {
        self.turn * point + self.shift
    }

    /// Whether it swaps left and right. The determinant is ±1, so rounding cannot change its sign.
    pub fn mirrors(&self) -> bool {
        self.turn.determinant() < 0.0
    }
}
