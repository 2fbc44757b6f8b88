//! Accepts a solid with its repairs, or rejects it with the reason.

use super::compare::mismatches;
use super::mismatch::Mismatch;
use super::repairs::{as_repairs, repair_for};
use crate::evidence::{Leniency, View};
use crate::kernel::solid::{Defect, Solid};
use crate::limits::{Deadline, TimedOut};

/// A solid that gives the drawing, once these lines of the drawing are repaired.
#[derive(Clone, Debug)]
pub struct Verified {
    pub solid: Solid,
    pub repairs: Vec<Mismatch>,
}

impl Verified {
    /// What its repairs count for in all.
    pub fn weight(&self, leniency: Leniency) -> usize {
        self.repairs
            .iter()
            .filter_map(|mismatch| repair_for(mismatch.fault))
            .map(|repair| repair.weight(leniency))
            .sum()
    }
}

/// Why some faces are not the part.
#[derive(Clone, Debug)]
pub enum Rejection {
    /// They do not make a sound solid.
    Defect(Defect),
    /// Their solid differs from the drawing in these places.
    Redrawn(Vec<Mismatch>),
    /// The best that were tried failed for this reason, and the rest were not tried.
    GaveUp(Box<Self>),
}

/// The one way to a [`Verified`] solid. The solid and the views are in the same model coordinates.
pub fn verify(
    sewn: Result<Solid, Defect>,
    views: &[View],
    leniency: Leniency,
    deadline: &Deadline,
) -> Result<Result<Verified, Rejection>, TimedOut> {
    let solid = match sewn {
        Ok(solid) => solid,
        Err(defect) => return Ok(Err(Rejection::Defect(defect))),
    };

    let found = mismatches(&solid, views, leniency, deadline)?;
    let verdict = match as_repairs(&found, leniency) {
        Some(repairs) => Ok(Verified { solid, repairs }),
        None => Err(Rejection::Redrawn(found)),
    };
    Ok(verdict)
}
