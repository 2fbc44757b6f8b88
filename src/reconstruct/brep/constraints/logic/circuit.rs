//! Gates over literals, each built once.

use super::{Lit, Solver};
use std::collections::HashMap;

pub struct Circuit {
    pub solver: Solver,
    ors: HashMap<Vec<Lit>, Lit>,
    differences: HashMap<[Lit; 2], Lit>,
}

impl Circuit {
    pub fn new(solver: Solver) -> Self {
        Self {
            solver,
            ors: HashMap::new(),
            differences: HashMap::new(),
        }
    }

    pub fn any(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let mut inputs: Vec<Lit> = lits
            .into_iter()
            .filter(|&lit| !self.solver.holds(!lit))
            .collect();
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            _ if inputs.iter().any(|&lit| self.solver.holds(lit)) => Lit::TRUE,
            [] => Lit::FALSE,
            [only] => only,
            _ => *self.ors.entry(inputs).or_insert_with_key(|inputs| {
                let gate = self.solver.variable();
                inputs
                    .iter()
                    .for_each(|&input| self.solver.require(&[!input, gate]));
                self.solver.require(&[&inputs[..], &[!gate]].concat());
                gate
            }),
        }
    }

    pub fn both(&mut self, a: Lit, b: Lit) -> Lit {
        !self.any([!a, !b])
    }

    pub fn differ(&mut self, a: Lit, b: Lit) -> Lit {
        if let Some((known, other)) = [(a, b), (b, a)]
            .into_iter()
            .find(|(known, _)| !self.solver.is_open(*known))
        {
            return other.being(!self.solver.holds(known));
        }
        *self
            .differences
            .entry([a.min(b), a.max(b)])
            .or_insert_with(|| {
                let gate = self.solver.variable();
                [[!gate, a, b], [!gate, !a, !b], [gate, !a, b], [gate, a, !b]]
                    .iter()
                    .for_each(|clause| self.solver.require(clause));
                gate
            })
    }

    /// For each total up to `most`, a literal that is true whenever the true inputs weigh more.
    pub fn exceeds(&mut self, weighted: &[(Lit, usize)], most: usize) -> Vec<Lit> {
        let mut above = vec![Lit::FALSE; most + 1];
        for &(input, weight) in weighted {
            if !self.solver.holds(!input) {
                let next: Vec<Lit> = above.iter().map(|_| self.solver.variable()).collect();
                for total in 0..=most {
                    self.solver.require(&[!above[total], next[total]]);
                    self.solver.require(&[
                        !input,
                        total
                            .checked_sub(weight)
                            .map_or(Lit::FALSE, |rest| !above[rest]),
                        next[total],
                    ]);
                }
                above = next;
            }
        }
        above
    }

    /// Whenever `condition` holds, `a` and `b` are equal.
    pub fn tie(&mut self, condition: Lit, a: Lit, b: Lit) {
        self.solver.require(&[!condition, !a, b]);
        self.solver.require(&[!condition, a, !b]);
    }
}
