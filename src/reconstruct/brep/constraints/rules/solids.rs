//! The rules that make the chosen faces a closed surface that does not cross itself.
//!
//! Choosing no face meets them all. They say nothing of vertices or of hanging together: such flaws
//! are ruled out as the search finds them.

use super::encoding::Rules;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::fans::Fan;
use crate::reconstruct::brep::complex::ids::SurfaceId;
use crate::reconstruct::brep::constraints::logic::{Lit, Lits};
use crate::record::{Rule, Tally};
use std::collections::HashMap;

impl<'a> Rules<'a> {
    /// The rules that make the boundary a manifold whose every edge is under ink.
    pub fn of_solids(
        complex: &'a Complex,
        tangent_edges: bool,
        tally: Tally,
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        let mut rules = Self::of_blocks(complex, tangent_edges, tally);

        rules.circuit.solver.rule = Rule::Manifold;
        for fan in &complex.fans {
            deadline.check()?;
            rules.require_no_face_or_two(fan);
        }

        rules.require_whole_polygons();
        rules.forbid_crossings();
        Ok(rules)
    }

    fn require_no_face_or_two(&mut self, fan: &Fan) {
        let solver = &mut self.circuit.solver;
        let wing = |i: usize| self.faces[fan.wings[i].face];
        let count = fan.wings.len();

        // Two wings that can meet exclude any third, and two that cannot exclude each other.
        for (a, b) in fan.pairs() {
            if fan.junction(a, b).possible {
                for third in b + 1..count {
                    solver.require(&[!wing(a), !wing(b), !wing(third)]);
                }
            } else {
                solver.require(&[!wing(a), !wing(b)]);
            }
        }

        // A wing that is chosen needs a partner.
        for own in 0..count {
            let mut clause: Lits = fan.partners(own).map(wing).collect();
            clause.push(!wing(own));
            solver.require(&clause);
        }
    }

    /// A surface that only regular profiles proposed is used only where one of them is whole.
    fn require_whole_polygons(&mut self) {
        self.circuit.solver.rule = Rule::RegularProfile;
        let profiles = &self.complex.regular_profiles;

        let mut is_used = HashMap::new();
        for &side in profiles.sides.iter().flatten() {
            is_used.insert(side, self.uses_surface(side));
        }

        for sides in &profiles.sides {
            let lacks_a_side = self.circuit.any(sides.iter().map(|side| !is_used[side]));
            self.regular_profiles.push(!lacks_a_side);
        }

        for side in &profiles.own {
            let mut clause = vec![!is_used[side]];
            for (sides, &is_whole) in profiles.sides.iter().zip(&self.regular_profiles) {
                if sides.contains(side) {
                    clause.push(is_whole);
                }
            }
            self.circuit.solver.require(&clause);
        }
    }

    /// True where the boundary has a face on `surface`.
    fn uses_surface(&mut self, surface: SurfaceId) -> Lit {
        let living = self.complex.living();
        let on_surface = living.filter(|(_, face)| face.surface == surface);
        self.circuit.any(on_surface.map(|(id, _)| self.faces[id]))
    }

    fn forbid_crossings(&mut self) {
        let solver = &mut self.circuit.solver;
        solver.rule = Rule::Crossing;
        for crossing in &self.complex.crossings {
            if crossing.certain {
                solver.require(&crossing.faces.map(|face| !self.faces[face]));
            }
        }
    }
}
