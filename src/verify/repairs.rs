//! Judges whether the mismatches of a solid are few and slight enough to be slips of the drawing.
//!
//! A line that the solid does not give is never excused unless it ends in mid-air, and wrong
//! hatching never is.

use super::mismatch::{Fault, Mismatch};
use crate::evidence::{Leniency, Repair};

/// The repair that mends `fault`, if it is a slip of the drawing.
pub fn repair_for(fault: Fault) -> Option<Repair> {
    match fault {
        Fault::Visibility => Some(Repair::Retyped),
        Fault::Stray => Some(Repair::Dropped),
        Fault::UndrawnSilhouette => Some(Repair::AddedSilhouette),
        Fault::Undrawn => Some(Repair::AddedEdge),
        Fault::Unexplained | Fault::Helix | Fault::HiddenLeftOut | Fault::Hatching => None,
    }
}

/// One mismatch for each line to be repaired, or `None` if they are more than `leniency` allows.
pub fn as_repairs(mismatches: &[Mismatch], leniency: Leniency) -> Option<Vec<Mismatch>> {
    let mut repairs: Vec<Mismatch> = Vec::new();
    let mut spent = 0;
    for mismatch in mismatches {
        let cost = cost_of(mismatch.fault, leniency)?;
        if !repairs.iter().any(|known| is_same_repair(known, mismatch)) {
            spent += cost;
            repairs.push(mismatch.clone());
        }
    }
    (spent <= Repair::BUDGET).then_some(repairs)
}

/// What a fault takes from the budget, or `None` if it may not be repaired.
fn cost_of(fault: Fault, leniency: Leniency) -> Option<usize> {
    match fault {
        // These are ways of drawing, and no slips.
        Fault::HiddenLeftOut => Some(0),
        Fault::Visibility if leniency.one_pen => Some(0),
        _ => {
            let repair = repair_for(fault)?;
            leniency.may_make(repair).then_some(repair.weight(leniency))
        }
    }
}

fn is_same_repair(a: &Mismatch, b: &Mismatch) -> bool {
    a.fault == b.fault && a.view == b.view && a.line == b.line
}
