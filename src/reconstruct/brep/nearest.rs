//! Solids that account for as many strokes as they can, when none accounts for all.

use crate::evidence::{Leniency, Reading, Views};
use crate::kernel::solid::Solid;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::Complex;
use crate::reconstruct::brep::Job;
use crate::reconstruct::brep::Round;
use crate::reconstruct::brep::complex::flaws::Boundary;
use crate::reconstruct::brep::constraints::diagnose;
use crate::reconstruct::brep::constraints::logic::Lit;
use crate::reconstruct::brep::constraints::probes;
use crate::reconstruct::brep::constraints::probes::Probes;
use crate::reconstruct::brep::constraints::rules::Rules;
use bitvec::vec::BitVec;

/// Sets of faces that are tried for one that is a solid.
const MOST_TRIED: usize = 40;

impl<'a> Job<'a> {
    /// For each reading, one from the lines as drawn, and one that may have edges which are not.
    pub fn nearest(&self) -> Vec<(Solid, &'a Reading)> {
        let literal = Leniency {
            tangent_edges: true,
            ..self.views.leniency
        };
        let rounds = [
            (Round::Inferred, literal),
            (
                Round::Drawn,
                Leniency {
                    slips: true,
                    missing_edges: true,
                    ..literal
                },
            ),
        ];
        rounds
            .into_iter()
            .filter_map(|(round, leniency)| self.nearest_in(round, leniency).ok())
            .flatten()
            .collect()
    }

    fn nearest_in(
        &self,
        round: Round,
        leniency: Leniency,
    ) -> Result<Vec<(Solid, &'a Reading)>, TimedOut> {
        let views = Views {
            leniency,
            ..self.views.clone()
        };
        let mut pool = self.pool(&views);
        pool.widen_to(round)?;
        let complex = Complex::of(&pool, self.deadline)?;
        let probes = probes::all(&complex, &views, self.deadline)?;
        let solid = |reading| Some((solid(&complex, &probes, reading, self.deadline)?, reading));
        Ok(self.readings.iter().filter_map(solid).collect())
    }
}

fn solid(
    complex: &Complex,
    probes: &Probes,
    reading: &Reading,
    deadline: &Deadline,
) -> Option<Solid> {
    let mut rules = Rules::of_solids(complex, true, Default::default(), deadline).ok()?;
    let strokes = diagnose::demands(&mut rules, &probes.strokes, reading.side)
        .into_iter()
        .map(|demand| demand.0);
    let wishes: Vec<Lit> = strokes
        .chain(diagnose::of_the_paper(&mut rules, probes, reading.side))
        .collect();
    let (mut solver, faces) = (rules.circuit.solver, rules.faces);
    solver.require(&faces.raw);
    for _ in 0..MOST_TRIED {
        solver
            .solve(&[], &wishes, deadline)
            .ok()
            .filter(|&solved| solved)?;
        let chosen: BitVec = faces.iter().map(|&face| solver.found(face)).collect();
        if let Ok(solid) = complex.sew(&chosen, &reading.motion) {
            return Some(solid);
        }
        solver.exclude_found(&faces.raw);
        for flaw in Boundary::new(complex, &chosen).flaws() {
            solver.require(
                &flaw
                    .iter()
                    .map(|&(face, chosen)| faces[face].being(!chosen))
                    .collect::<Vec<_>>(),
            );
        }
    }
    None
}
