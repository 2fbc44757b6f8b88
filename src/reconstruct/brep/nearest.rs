//! Solids that account for as many strokes as they can, when none accounts for all.

use crate::evidence::{Reading, Views};
use crate::kernel::solid::Solid;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::Round;
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::Boundary;
use crate::reconstruct::brep::constraints::diagnose;
use crate::reconstruct::brep::constraints::logic::Lit;
use crate::reconstruct::brep::constraints::probes::{self, Probes};
use crate::reconstruct::brep::constraints::rules::Rules;
use crate::reconstruct::brep::job::Job;
use crate::reconstruct::brep::strategy::Licence;
use crate::record::Tally;
use bitvec::vec::BitVec;

/// So many sets of faces are tried for one that sews into a solid.
const MOST_TRIED: usize = 40;

/// A solid that is not verified, and the reading in which it was found.
pub struct Near<'a> {
    pub solid: Solid,
    pub reading: &'a Reading,
}

/// For each reading, one solid from the lines as drawn, and one that may have edges which are not.
pub fn nearest(job: Job<'_>) -> Vec<Near<'_>> {
    let as_drawn = nearest_in(job, Licence::Literal, Round::Inferred);
    let with_added_edges = nearest_in(job, Licence::MissingEdges, Round::Drawn);

    // One of the two may run out of time. The other is still of use.
    let mut found = as_drawn.unwrap_or_default();
    found.extend(with_added_edges.unwrap_or_default());
    found
}

fn nearest_in(job: Job<'_>, licence: Licence, round: Round) -> Result<Vec<Near<'_>>, TimedOut> {
    let mut views = Views {
        leniency: licence.leniency(job.views),
        ..job.views.clone()
    };
    views.leniency.tangent_edges = true;

    let mut pool = job.pool(&views);
    pool.widen_to(round)?;
    let complex = Complex::of(&pool, job.deadline)?;
    let probes = probes::all(&complex, &views, job.deadline)?;

    let mut found = Vec::new();
    for reading in job.readings {
        if let Ok(Some(solid)) = best_effort(&complex, &probes, reading, job.deadline) {
            found.push(Near { solid, reading });
        }
    }
    Ok(found)
}

/// Takes the drawing as soft constraints: first its strokes, and then the paper between them.
fn best_effort(
    complex: &Complex,
    probes: &Probes,
    reading: &Reading,
    deadline: &Deadline,
) -> Result<Option<Solid>, TimedOut> {
    let mut rules = Rules::of_solids(complex, true, Tally::default(), deadline)?;
    let demands = diagnose::demands(&mut rules, &probes.strokes, reading.side);
    let mut soft: Vec<Lit> = demands.iter().map(|demand| demand.switch).collect();
    soft.extend(diagnose::of_the_paper(
        &mut rules,
        probes,
        reading.side,
        deadline,
    )?);

    let faces = rules.faces;
    let mut solver = rules.circuit.solver;
    solver.require(&faces.raw);

    for _ in 0..MOST_TRIED {
        if !solver.solve(&[], &soft, deadline)? {
            break;
        }
        let chosen: BitVec = faces.iter().map(|&face| solver.found(face)).collect();
        if let Ok(solid) = complex.sew(&chosen, &reading.motion) {
            return Ok(Some(solid));
        }

        solver.exclude_found(&faces.raw);
        for flaw in Boundary::new(complex, &chosen).flaws() {
            let against: Vec<Lit> = flaw
                .iter()
                .map(|choice| faces[choice.face].being(!choice.is_chosen))
                .collect();
            solver.require(&against);
        }
    }
    Ok(None)
}
