//! The textbook search, as a baseline.
//!
//! Every set of blocks is projected as it stands apart, and again once united. It uses neither the
//! rules nor the solver, so that its agreeing with the backtracking search means something.

mod block_set;
mod projection;
mod union;

use crate::evidence::{Reading, Views};
use crate::limits::TimedOut;
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::Boundary;
use crate::reconstruct::brep::complex::ids::{FaceId, SurfaceId};
use crate::reconstruct::brep::constraints::probes::Probes;
use crate::reconstruct::brep::job::Job;
use crate::reconstruct::brep::search::choices::{
    Alternative, Choices, Fitting, Group, MOST_ALTERNATIVES,
};
use crate::reconstruct::brep::search::rank::Ranking;
use crate::verify::verify;
use bitvec::prelude::*;
use block_set::BlockSet;
use projection::Projection;
use std::collections::HashSet;
use union::Union;

/// So many sets are tried between looks at the clock.
const STRIDE: BlockSet = 256;

pub struct Exhaustive<'a> {
    job: Job<'a>,
    complex: &'a Complex,
    views: &'a Views,
    reading: &'a Reading,
    /// The boundaries that need the least weight of repairs so far.
    found: Vec<BitVec>,
    lightest: usize,
    /// Those that were verified, without their slivers. A sliver makes no other solution.
    verified: HashSet<Vec<usize>>,
    tried: u64,
}

impl<'a> Exhaustive<'a> {
    pub fn new(job: Job<'a>, complex: &'a Complex, views: &'a Views, reading: &'a Reading) -> Self {
        Self {
            job,
            complex,
            views,
            reading,
            found: Vec::new(),
            lightest: usize::MAX,
            verified: HashSet::new(),
            tried: 0,
        }
    }

    /// `None` if no set gives the drawing.
    pub fn search(
        mut self,
        probes: &Probes,
        ranking: &Ranking,
    ) -> Result<Option<Fitting>, TimedOut> {
        let complete = self.try_every_set(probes).is_ok();
        self.job
            .recorder
            .with(|log| log.counters.block_sets += self.tried);

        // A set that was not tried might need fewer repairs.
        if !complete && self.lightest > 0 {
            return Err(TimedOut);
        }
        let choices = as_one_group(&self.found, complete, self.complex, ranking);
        Ok(choices.map(|choices| Fitting {
            choices,
            repair_weight: self.lightest,
        }))
    }

    /// Gives up when the time or the room for solutions runs out.
    fn try_every_set(&mut self, probes: &Probes) -> Result<(), TimedOut> {
        let deadline = self.job.deadline;
        let mut union = Union::new(self.complex);
        let mut projection =
            Projection::new(self.complex, &union, probes, self.views, self.reading.side);

        for set in 0..=block_set::all_of(self.complex.block_count) {
            if set % STRIDE == 0 {
                deadline.check()?;
            }
            self.tried += 1;
            if projection.fits_apart(set) && union.unite(set) && projection.fits_united(&union) {
                union.closings(deadline, |chosen| self.judge(chosen))?;
            }
        }
        Ok(())
    }

    /// The two validations know nothing of hidden lines, so what passes them is redrawn.
    fn judge(&mut self, chosen: BitVec) -> Result<(), TimedOut> {
        let telling: Vec<usize> = chosen
            .iter_ones()
            .filter(|&face| !self.complex.faces[face].region.is_sliver())
            .collect();
        if self.verified.contains(&telling) || !is_sound(&chosen, self.complex) {
            return Ok(());
        }
        if self.found.len() >= MOST_ALTERNATIVES {
            return Err(TimedOut);
        }

        self.job.recorder.with(|log| log.counters.validations += 1);
        let sewn = self.complex.sew(&chosen, &self.reading.motion);
        let verdict = verify(
            sewn,
            &self.reading.views,
            self.views.leniency,
            self.job.deadline,
        )?;
        let Ok(solid) = verdict else {
            return Ok(());
        };

        if solid.weight(self.views.leniency) < self.lightest {
            self.found.clear();
            self.lightest = solid.weight(self.views.leniency);
        }
        if solid.weight(self.views.leniency) == self.lightest {
            self.found.push(chosen);
            self.verified.insert(telling);
        }
        Ok(())
    }
}

fn is_sound(chosen: &BitSlice, complex: &Complex) -> bool {
    chosen.any()
        && !has_crossing_faces(chosen, complex)
        && has_only_whole_profiles(chosen, complex)
        && Boundary::new(complex, chosen).flaws().is_empty()
}

fn has_crossing_faces(chosen: &BitSlice, complex: &Complex) -> bool {
    complex
        .crossings
        .iter()
        .filter(|crossing| crossing.certain)
        .any(|crossing| crossing.faces.iter().all(|face| chosen[face.index()]))
}

/// A surface that only a regular profile proposed may be used only with all that profile's sides.
fn has_only_whole_profiles(chosen: &BitSlice, complex: &Complex) -> bool {
    let profiles = &complex.regular_profiles;
    let used: HashSet<SurfaceId> = chosen
        .iter_ones()
        .map(|face| complex.faces[face].surface)
        .collect();
    let is_whole = |sides: &[SurfaceId]| sides.iter().all(|side| used.contains(side));

    let mut used_sides = profiles.own.iter().filter(|side| used.contains(side));
    used_sides.all(|side| {
        profiles
            .sides
            .iter()
            .any(|sides| sides.contains(side) && is_whole(sides))
    })
}

/// `None` if nothing was found.
fn as_one_group(
    found: &[BitVec],
    complete: bool,
    complex: &Complex,
    ranking: &Ranking,
) -> Option<Choices> {
    let shared = found.iter().cloned().reduce(|all, one| all & one)?;
    let settled = ranking.likenesses(&Boundary::new(complex, &shared), complex);

    let mut alternatives = Vec::new();
    for chosen in found {
        let own_faces = chosen.iter_ones().filter(|&face| !shared[face]);
        let boundary = Boundary::new(complex, chosen);
        alternatives.push(Alternative {
            faces: own_faces.map(FaceId::new).collect(),
            cost: ranking.cost(&boundary, &settled, complex)
                + ranking.cost_of_unpaired_faces(&boundary, |_| false)
                - ranking.saving_by_grids(&boundary, |_| false, complex),
        });
    }
    Some(Choices {
        shared,
        groups: vec![Group::new(alternatives, complete)],
    })
}
