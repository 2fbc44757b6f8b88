//! The present partial assignment, in the order in which it was made.
//!
//! Each decision opens a level, which holds the decision and all that it forces. Level 0 holds what
//! follows from the clauses alone, and is never undone.

use crate::reconstruct::brep::constraints::logic::literal::Lit;

index_vec::define_index_type! {
    pub struct ClauseId = u32;
}

/// A set of literals. It has a byte for each, because it is read and written far more than copied.
#[derive(Default)]
pub struct LitSet(Vec<bool>);

impl LitSet {
    #[inline]
    pub fn contains(&self, lit: Lit) -> bool {
        self.0[lit.index()]
    }
}

#[derive(Default)]
pub struct Trail {
    truth: LitSet,
    /// The true literals, the oldest first.
    lits: Vec<Lit>,
    /// Where in `lits` each decision is.
    decisions: Vec<usize>,
    /// How many of `lits` have had their consequences followed.
    propagated: usize,
    /// For each variable, the level at which it was last assigned.
    levels: Vec<u32>,
    /// For each variable, the clause that last forced it.
    reasons: Vec<Option<ClauseId>>,
}

impl Trail {
    /// Returns the new variable's positive literal.
    pub fn add_variable(&mut self) -> Lit {
        let variable = self.variable_count();
        self.truth.0.extend([false, false]);
        self.levels.push(0);
        self.reasons.push(None);
        Lit::new(variable, true)
    }

    pub fn variable_count(&self) -> usize {
        self.levels.len()
    }

    /// Whether every variable has a value.
    pub fn is_complete(&self) -> bool {
        self.lits.len() == self.variable_count()
    }

    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        self.truth.contains(lit)
    }

    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        !self.holds(lit) && !self.holds(!lit)
    }

    /// The number of decisions in force.
    pub fn level(&self) -> usize {
        self.decisions.len()
    }

    /// The level at which the variable of `lit` was assigned.
    pub fn level_of(&self, lit: Lit) -> usize {
        self.levels[lit.variable()] as usize
    }

    /// The clause that forced the variable of `lit`. A decision has none, nor has a unit clause.
    pub fn reason_for(&self, lit: Lit) -> Option<ClauseId> {
        self.reasons[lit.variable()]
    }

    /// The true literals above level 0, the newest first.
    pub fn newest_first(&self) -> impl Iterator<Item = Lit> {
        let above_ground = match self.decisions.first() {
            Some(&first) => &self.lits[first..],
            None => &[],
        };
        above_ground.iter().rev().copied()
    }

    pub fn copy_into(&self, model: &mut LitSet) {
        model.0.clone_from(&self.truth.0);
    }

    /// Opens a level in which `lit` is true.
    pub fn decide(&mut self, lit: Lit) {
        self.decisions.push(self.lits.len());
        self.assign(lit, None);
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit, reason: Option<ClauseId>) {
        debug_assert!(self.is_open(lit), "a variable is assigned only once");
        self.truth.0[lit.index()] = true;
        self.levels[lit.variable()] = self.decisions.len() as u32;
        self.reasons[lit.variable()] = reason;
        self.lits.push(lit);
    }

    /// Hands out each true literal once, for its consequences to be followed.
    #[inline]
    pub fn next_to_propagate(&mut self) -> Option<Lit> {
        let lit = *self.lits.get(self.propagated)?;
        self.propagated += 1;
        Some(lit)
    }

    /// Takes back every level above `level`, and shows `released` each literal, the oldest first.
    pub fn truncate(&mut self, level: usize, mut released: impl FnMut(Lit)) {
        let Some(&start) = self.decisions.get(level) else {
            return;
        };

        for lit in self.lits.drain(start..) {
            self.truth.0[lit.index()] = false;
            released(lit);
        }
        self.decisions.truncate(level);
        self.propagated = start;
    }
}
