//! Logic gates, as clauses in a solver.
//!
//! A gate is a literal that equals a function of its inputs in every solution. The same inputs give
//! the same gate, and inputs whose values are already known cost no variable and no clause.

use super::literal::{Lit, Lits};
use super::solver::Solver;
use crate::geometry::QuickMap;

pub struct Circuit {
    pub solver: Solver,
    /// The gates made so far, by their sorted inputs.
    or_gates: QuickMap<Lits, Lit>,
    xor_gates: QuickMap<[Lit; 2], Lit>,
}

impl Circuit {
    pub fn new(solver: Solver) -> Self {
        Self {
            solver,
            or_gates: QuickMap::default(),
            xor_gates: QuickMap::default(),
        }
    }

    /// True where at least one of `lits` is.
    pub fn any(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let solver = &mut self.solver;
        let mut inputs: Lits = lits
            .into_iter()
            .filter(|&lit| !solver.holds(!lit))
            .collect();
        if inputs.iter().any(|&lit| solver.holds(lit)) {
            return Lit::TRUE;
        }

        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => Lit::FALSE,
            [only] => only,
            _ => *self
                .or_gates
                .entry(inputs)
                .or_insert_with_key(|inputs| or_gate(solver, inputs)),
        }
    }

    /// True where `a` and `b` both are.
    pub fn both(&mut self, a: Lit, b: Lit) -> Lit {
        !self.any([!a, !b])
    }

    /// True where exactly one of `a` and `b` is.
    pub fn differ(&mut self, a: Lit, b: Lit) -> Lit {
        let solver = &mut self.solver;
        if !solver.is_open(a) {
            return b.being(!solver.holds(a));
        }
        if !solver.is_open(b) {
            return a.being(!solver.holds(b));
        }

        *self
            .xor_gates
            .entry([a.min(b), a.max(b)])
            .or_insert_with(|| xor_gate(solver, a, b))
    }

    /// For each total up to `most`, a literal that is true whenever the true inputs weigh more.
    ///
    /// This is a sequential counter. Its outputs may also be true needlessly, so they are only of
    /// use for limiting the weight.
    pub fn exceeds(&mut self, inputs: &[Weighted], most: usize) -> Vec<Lit> {
        let solver = &mut self.solver;
        let mut above = vec![Lit::FALSE; most + 1];
        for &Weighted { lit, weight } in inputs {
            if solver.holds(!lit) {
                continue;
            }

            let next: Vec<Lit> = above.iter().map(|_| solver.variable()).collect();
            for total in 0..=most {
                let exceeds_with_input = match total.checked_sub(weight) {
                    Some(rest) => above[rest],
                    None => Lit::TRUE,
                };
                solver.require(&[!above[total], next[total]]);
                solver.require(&[!lit, !exceeds_with_input, next[total]]);
            }
            above = next;
        }
        above
    }

    /// Whenever `condition` holds, `a` and `b` are equal.
    pub fn tie(&mut self, condition: Lit, a: Lit, b: Lit) {
        self.solver.require(&[!condition, !a, b]);
        self.solver.require(&[!condition, a, !b]);
    }
}

/// An input of a counter, and what it adds when it is true.
#[derive(Clone, Copy)]
pub struct Weighted {
    pub lit: Lit,
    pub weight: usize,
}

fn or_gate(solver: &mut Solver, inputs: &[Lit]) -> Lit {
    let gate = solver.variable();
    for &input in inputs {
        solver.require(&[!input, gate]);
    }
    let one_input: Lits = inputs.iter().copied().chain([!gate]).collect();
    solver.require(&one_input);
    gate
}

fn xor_gate(solver: &mut Solver, a: Lit, b: Lit) -> Lit {
    let gate = solver.variable();
    solver.require(&[!gate, a, b]);
    solver.require(&[!gate, !a, !b]);
    solver.require(&[gate, !a, b]);
    solver.require(&[gate, a, !b]);
    gate
}
