//! A set of a drawing's views.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

/// Views, known by their places in [`Views::views`](super::Views::views).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ViewSet(u8);

impl ViewSet {
    /// Holds every view that a drawing can have.
    #[cfg(test)]
    pub const EVERY: Self = Self(u8::MAX);

    pub fn contains(self, view: usize) -> bool {
        self.0 >> view & 1 == 1
    }

    pub fn without(self, view: usize) -> Self {
        Self(self.0 & !(1 << view))
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }
}

impl FromIterator<usize> for ViewSet {
    fn from_iter<I: IntoIterator<Item = usize>>(views: I) -> Self {
        let mut bits = 0;
        for view in views {
            debug_assert!(view < u8::BITS as usize, "more views than a set can hold");
            bits |= 1 << view;
        }
        Self(bits)
    }
}

impl BitAnd for ViewSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for ViewSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for ViewSet {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl Not for ViewSet {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}
