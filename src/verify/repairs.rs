//! Whether the places where a solid and its drawing differ are few and slight enough to be slips of the drawing.

use super::{Fault, Mismatch};
use crate::evidence::{Leniency, Repair};

/// The repair that mends `fault`, if it is a slip of the drawing.
pub fn kind(fault: Fault) -> Option<Repair> {
    match fault {
        Fault::Visibility => Some(Repair::Retyped),
        Fault::Stray => Some(Repair::Dropped),
        Fault::UndrawnSilhouette => Some(Repair::AddedSilhouette),
        Fault::Undrawn => Some(Repair::AddedEdge),
        Fault::Unexplained | Fault::HiddenLeftOut | Fault::Hatching => None,
    }
}

/// One mismatch for each line to be repaired, or `None` if they are more than `leniency` allows.
pub fn as_repairs(mismatches: &[Mismatch], leniency: Leniency) -> Option<Vec<Mismatch>> {
    let (mut kept, mut spent) = (Vec::<Mismatch>::new(), 0);
    for mismatch in mismatches {
        let weight = match mismatch.fault {
            Fault::HiddenLeftOut => 0,
            Fault::Visibility if leniency.one_pen => 0,
            fault => kind(fault)
                .filter(|&repair| leniency.may_make(repair))?
                .weight(),
        };
        if !kept.iter().any(|old| {
            (old.fault, old.view, old.line) == (mismatch.fault, mismatch.view, mismatch.line)
        }) {
            spent += weight;
            kept.push(mismatch.clone());
        }
    }
    (spent <= Repair::BUDGET).then_some(kept)
}
