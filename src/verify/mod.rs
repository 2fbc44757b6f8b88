//! Redraws a finished solid, and compares it with the drawing both ways.
//!
//! This is the last word on every solid. It reads the solid and the views, and nothing of the search.

mod compare;
mod cut;
mod dimensions;
mod outline;
mod pictorial;
mod redraw;
mod repairs;
mod sight;
#[cfg(test)]
mod tests;

pub use dimensions::{Unmet, unmet_dimensions};
pub use outline::{ViewCurve, view_curves};
pub use pictorial::pictorial_miss;
pub use redraw::{drawn_in, drawn_marks};
pub use sight::{BRUSHING, Sight, Viewpoint};

use crate::evidence::{Leniency, LineKey, Mark, Repair, View};
use crate::geometry::{Tolerance, V2};
use crate::kernel::solid::{Defect, Solid};
use crate::limits::{Deadline, TimedOut};
use crate::sheet::Source;
use compare::Redrawn;
use rayon::prelude::*;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The drawing has a line that the solid does not give.
    Unexplained,
    /// The same, for a straight line that ends in mid-air.
    Stray,
    /// The solid has a sharp edge that the drawing does not.
    Undrawn,
    UndrawnSilhouette,
    /// Either of those, hidden, in a view that may leave hidden lines out.
    HiddenLeftOut,
    /// The solid hides a line that is drawn visible, or shows one that is drawn hidden.
    Visibility,
    /// The solid has material where a section is not hatched, or none where it is.
    Hatching,
}

#[derive(Clone, Debug)]
pub struct Mismatch {
    pub fault: Fault,
    pub view: usize,
    pub at: V2,
    pub line: LineKey,
    pub source: Option<Arc<Source>>,
    pub length: f64,
    /// The stretch of the drawing that is unexplained.
    pub bare: Option<Mark>,
}

impl Mismatch {
    pub fn on_mark(fault: Fault, view: usize, mark: &Mark, at: V2, tolerance: Tolerance) -> Self {
        Self {
            fault,
            view,
            at,
            line: mark.line_key(tolerance),
            source: Some(mark.source.clone()),
            length: mark.shape.length(),
            bare: None,
        }
    }
}

/// A solid that gives the drawing, once these lines of the drawing are repaired.
#[derive(Clone, Debug)]
pub struct Verified {
    pub solid: Solid,
    pub repairs: Vec<Mismatch>,
}

impl Verified {
    /// What its repairs count for in all.
    pub fn weight(&self) -> usize {
        self.repairs
            .iter()
            .filter_map(|repair| repairs::kind(repair.fault))
            .map(Repair::weight)
            .sum()
    }
}

/// Why some faces are not the part.
#[derive(Clone, Debug)]
pub enum Rejection {
    Defect(Defect),
    Redrawn(Vec<Mismatch>),
    /// The best that were tried failed for this reason, and the rest were not tried.
    GaveUp(Box<Self>),
}

/// The one way to a [`Verified`] solid.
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
    Ok(repairs::as_repairs(&found, leniency)
        .map(|repairs| Verified { solid, repairs })
        .ok_or(Rejection::Redrawn(found)))
}

/// Everywhere that the solid's views differ from the drawing's.
pub fn mismatches(
    solid: &Solid,
    views: &[View],
    leniency: Leniency,
    deadline: &Deadline,
) -> Result<Vec<Mismatch>, TimedOut> {
    let of_one = |(index, view)| Redrawn::new(solid, view, index, leniency).mismatches(deadline);
    Ok(views
        .par_iter()
        .enumerate()
        .map(of_one)
        .collect::<Result<Vec<_>, _>>()?
        .concat())
}
