//! Literals, packed so that one can index a table or a bit vector.

use smallvec::SmallVec;

/// A clause or the inputs of a gate. Most are short.
pub type Lits = SmallVec<[Lit; 6]>;

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    /// Every solver's first variable is true.
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn new(variable: usize, value: bool) -> Self {
        Self(2 * variable as u32 + u32::from(!value))
    }

    pub fn variable(self) -> usize {
        self.index() / 2
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// Itself if `value`, else its negation.
    pub fn being(self, value: bool) -> Self {
        if value { self } else { !self }
    }

    /// A variable and its negation have neighbouring indices.
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl std::ops::Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}
