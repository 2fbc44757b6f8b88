//! Rigid motions, with or without a mirroring.

use super::V3;
use nalgebra::Matrix3;

#[derive(Clone, Copy, Debug)]
pub struct Motion {
    pub turn: Matrix3<f64>,
    pub shift: V3,
}

impl Motion {
    pub fn point(&self, point: V3) -> V3 {
        self.turn * point + self.shift
    }

    pub fn mirrors(&self) -> bool {
        self.turn.determinant() < 0.0
    }
}
