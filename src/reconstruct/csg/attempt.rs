//! A tree that has been evaluated and compared with the drawing.

use crate::evidence::{Leniency, LineKey, Views};
use crate::kernel::carve::carve;
use crate::kernel::features::Feature;
use crate::limits::{Deadline, TimedOut};
use crate::verify::{Fault, Mismatch, Rejection, Verified, verify};
use std::collections::{BTreeMap, HashSet};

/// A line of the wrong type counts for this share of its length, since a later feature often puts
/// it right. Raised, a true cut is turned down for what it lays bare.
const WRONG_TYPE_WEIGHT: f64 = 0.1;

/// Some features, and the verified solid that they make.
pub type Tree = (Vec<Feature>, Verified);

pub struct Attempt {
    pub features: Vec<Feature>,
    pub outcome: Result<Verified, Rejection>,
    /// The length of all lines that differ. It is infinite if the features make no solid.
    pub shortfall: f64,
}

impl Attempt {
    pub fn new(
        features: Vec<Feature>,
        views: &Views,
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        let solid = carve(&features, views.tolerance, deadline)?;
        let outcome = verify(solid, &views.views, views.leniency, deadline)?;
        let shortfall = match &outcome {
            Ok(_) => 0.0,
            Err(Rejection::Redrawn(mismatches)) => mismatches.iter().map(weighed_length).sum(),
            Err(_) => f64::INFINITY,
        };
        Ok(Self {
            features,
            outcome,
            shortfall,
        })
    }

    /// The first of those that fall least short.
    pub fn nearest(attempts: impl IntoIterator<Item = Self>) -> Option<Self> {
        attempts
            .into_iter()
            .min_by(|a, b| a.shortfall.total_cmp(&b.shortfall))
    }

    /// Where its solid differs from the drawing, if it has one that does.
    pub fn mismatches(&self) -> Option<&[Mismatch]> {
        match &self.outcome {
            Err(Rejection::Redrawn(mismatches)) => Some(mismatches),
            _ => None,
        }
    }

    /// Whether its solid gives all the lines and no others, but hides or shows the wrong ones.
    pub fn has_only_wrong_types(&self) -> bool {
        self.has_only(Fault::Visibility)
    }

    fn has_only(&self, fault: Fault) -> bool {
        let mismatches = self.mismatches();
        mismatches.is_some_and(|all| all.iter().all(|one| one.fault == fault))
    }

    /// Whether it has a solid whose shape is wrong only on lines where that of `before` is too.
    pub fn adds_no_fault_to(&self, before: &Self) -> bool {
        let Some(mismatches) = self.mismatches() else {
            return self.outcome.is_ok();
        };
        // A line may be too short in one solid and too long in the other.
        let key = |mismatch: &Mismatch| (mismatch.view, mismatch.line, mismatch.uninked.is_some());
        let known: HashSet<_> = before.mismatches().into_iter().flatten().map(key).collect();
        let is_known = |mismatch: &Mismatch| known.contains(&key(mismatch));
        (mismatches.iter()).all(|one| one.fault == Fault::Visibility || is_known(one))
    }

    /// The length of the drawing's lines that `before` explains and it does not.
    pub fn lost_since(&self, before: &Self) -> f64 {
        let mut growth: BTreeMap<(usize, LineKey), f64> = BTreeMap::new();
        for (attempt, sign) in [(self, 1.0), (before, -1.0)] {
            let mismatches = attempt.mismatches().into_iter().flatten();
            for mismatch in mismatches.filter(|mismatch| mismatch.uninked.is_some()) {
                *growth.entry((mismatch.view, mismatch.line)).or_default() +=
                    mismatch.length * sign;
            }
        }
        growth.values().map(|length| length.max(0.0)).sum()
    }

    /// The same tree, verified with repairs if all that it lacks are lines that end in mid-air.
    pub fn without_stray_lines(self, views: &Views, deadline: &Deadline) -> Result<Self, TimedOut> {
        if !self.has_only(Fault::Stray) {
            return Ok(self);
        }

        let lenient = Views {
            leniency: Leniency {
                slips: true,
                ..views.leniency
            },
            ..views.clone()
        };
        Self::new(self.features, &lenient, deadline)
    }
}

fn weighed_length(mismatch: &Mismatch) -> f64 {
    if mismatch.fault == Fault::Visibility {
        mismatch.length * WRONG_TYPE_WEIGHT
    } else {
        mismatch.length
    }
}
