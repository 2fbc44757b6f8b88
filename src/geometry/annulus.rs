//! The band between two circles that holds the whole of a flat polygon.
//!
//! A line of sight along a shaft passes inside every wider shoulder's rings. Their boxes cannot
//! tell that, and their many sides are slow to.

use super::{V2, segment_fraction};

#[derive(Clone, Copy, Debug)]
pub(super) struct Annulus {
    centre: V2,
    /// It is negative if a side comes within the margin of the centre.
    inner: f64,
    outer: f64,
}

impl Annulus {
    /// The narrowest about `centre` that holds all within `margin` of the `sides`.
    pub fn around(sides: impl Iterator<Item = [V2; 2]>, centre: V2, margin: f64) -> Self {
        let mut inner = f64::INFINITY;
        let mut outer = 0.0_f64;
        for [from, to] in sides {
            let nearest = from.lerp(&to, segment_fraction(from, to, centre));
            inner = inner.min((nearest - centre).norm());
            outer = outer.max((from - centre).norm());
        }
        Self {
            centre,
            inner: inner - margin,
            outer: outer + margin,
        }
    }

    /// Whether no side parts `point` from the centre.
    pub fn has_in_its_hole(&self, point: V2) -> bool {
        (point - self.centre).norm() < self.inner
    }

    pub fn is_clear_of(&self, point: V2) -> bool {
        (point - self.centre).norm() > self.outer
    }
}
