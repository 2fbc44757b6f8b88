//! The textbook search, as a baseline: every set of blocks is projected as it stands apart, and again once united.
//!
//! It uses neither the rules nor the solver, so that its agreeing with the backtracking search means something.

mod projection;
mod union;

use crate::evidence::{Reading, Views};
use crate::limits::TimedOut;
use crate::reconstruct::brep::Complex;
use crate::reconstruct::brep::Job;
use crate::reconstruct::brep::complex::flaws::Boundary;
use crate::reconstruct::brep::complex::ids::{BlockId, FaceId, SurfaceId};
use crate::reconstruct::brep::constraints::probes::Probes;
use crate::reconstruct::brep::search::groups::{Alternative, Choices, Group, MOST_ALTERNATIVES};
use crate::reconstruct::brep::search::rank::Ranking;
use crate::verify::verify;
use bitvec::prelude::*;
use projection::Projection;
use std::collections::HashSet;
use union::Union;

/// A bit for each block.
type Set = u128;

/// Sets tried between looks at the clock.
const STRIDE: Set = 1 << 8;

/// The outside has no bit. Nor has a block past the 128th, whose turn would never come.
fn bit(block: BlockId) -> Set {
    block
        .index()
        .checked_sub(1)
        .and_then(|place| Set::checked_shl(1, u32::try_from(place).ok()?))
        .unwrap_or(0)
}

pub struct Exhaustive<'a> {
    job: &'a Job<'a>,
    complex: &'a Complex,
    views: &'a Views,
    reading: &'a Reading,
    /// The boundaries that need the least weight of repairs so far, and that weight.
    found: Vec<BitVec>,
    lightest: usize,
    /// Those redrawn with success, without their slivers: a difference in these is within the tolerance.
    told: HashSet<Vec<usize>>,
    tried: u64,
}

impl<'a> Exhaustive<'a> {
    pub fn new(job: &'a Job, complex: &'a Complex, views: &'a Views, reading: &'a Reading) -> Self {
        Self {
            job,
            complex,
            views,
            reading,
            found: Vec::new(),
            lightest: usize::MAX,
            told: HashSet::new(),
            tried: 0,
        }
    }

    /// The solutions that need the least weight of repairs, and that weight. `None` if no set gives the drawing.
    pub fn search(
        mut self,
        probes: &Probes,
        ranking: &Ranking,
    ) -> Result<Option<(Choices, usize)>, TimedOut> {
        let complete = self.try_every_set(probes).is_ok();
        self.job
            .recorder
            .with(|log| log.counters.block_sets += self.tried);
        // A set that was not tried might need fewer repairs.
        if !complete && self.lightest > 0 {
            return Err(TimedOut);
        }
        Ok(ranked(&self.found, complete, self.complex, ranking)
            .map(|choices| (choices, self.lightest)))
    }

    /// Gives up when the time or the room for solutions runs out.
    fn try_every_set(&mut self, probes: &Probes) -> Result<(), TimedOut> {
        let (mut union, deadline) = (Union::new(self.complex), self.job.deadline);
        let mut projection =
            Projection::new(self.complex, &union, probes, self.views, self.reading.side);
        for set in 0..=bit(BlockId::new(self.complex.block_count)).wrapping_sub(1) {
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
        let (
            complex,
            reading,
            Job {
                recorder, deadline, ..
            },
        ) = (self.complex, self.reading, *self.job);
        let telling: Vec<usize> = chosen
            .iter_ones()
            .filter(|&face| !complex.faces[face].region.is_sliver())
            .collect();
        if self.told.contains(&telling) || !is_sound(&chosen, complex) {
            return Ok(());
        }
        if self.found.len() >= MOST_ALTERNATIVES {
            return Err(TimedOut);
        }
        recorder.with(|log| log.counters.validations += 1);
        let verdict = verify(
            complex.sew(&chosen, &reading.motion),
            &reading.views,
            self.views.leniency,
            deadline,
        )?;
        let Some(weight) = verdict
            .ok()
            .map(|solid| solid.weight())
            .filter(|&weight| weight <= self.lightest)
        else {
            return Ok(());
        };
        if weight < self.lightest {
            (self.found, self.lightest) = (Vec::new(), weight);
        }
        self.found.push(chosen);
        self.told.insert(telling);
        Ok(())
    }
}

/// No two faces cross, each regular figure is whole, and there is no flaw.
fn is_sound(chosen: &BitSlice, complex: &Complex) -> bool {
    let mut certain = complex.crossings.iter().filter(|crossing| crossing.certain);
    let used: HashSet<SurfaceId> = chosen
        .iter_ones()
        .map(|face| complex.faces[face].surface)
        .collect();
    let whole = || {
        complex
            .figures
            .sides
            .iter()
            .filter(|sides| sides.iter().all(|side| used.contains(side)))
    };
    let mut own_sides = complex
        .figures
        .own
        .iter()
        .filter(|side| used.contains(side));
    chosen.any()
        && !certain.any(|crossing| crossing.faces.iter().all(|face| chosen[face.index()]))
        && own_sides.all(|side| whole().any(|sides| sides.contains(side)))
        && Boundary::new(complex, chosen).flaws().is_empty()
}

fn ranked(
    found: &[BitVec],
    complete: bool,
    complex: &Complex,
    ranking: &Ranking,
) -> Option<Choices> {
    let shared = found.iter().cloned().reduce(|all, one| all & one)?;
    let known = ranking.likenesses(&Boundary::new(complex, &shared), complex);
    let alternative = |chosen: &BitVec| Alternative {
        faces: chosen
            .iter_ones()
            .filter(|&face| !shared[face])
            .map(FaceId::new)
            .collect(),
        cost: ranking.cost(&Boundary::new(complex, chosen), &known, complex),
    };
    let mut alternatives: Vec<Alternative> = found.iter().map(alternative).collect();
    alternatives.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    Some(Choices {
        shared,
        groups: vec![Group {
            alternatives,
            complete,
        }],
    })
}
