//! Whether the places where a solid and its drawing differ are few and slight enough to be slips of the drawing.

use super::{Fault, Mismatch};
use crate::views::{Leniency, Repair};

/// One mismatch for each line to be repaired, or `None` if they are more than `leniency` allows.
pub fn as_repairs(mismatches: &[Mismatch], leniency: Leniency) -> Option<Vec<Mismatch>> {
    let (mut kept, mut spent) = (Vec::<Mismatch>::new(), 0);
    for mismatch in mismatches {
        let weight = match mismatch.fault {
            Fault::HiddenLeftOut => 0,
            Fault::Visibility if leniency.slips => Repair::Retyped.weight(),
            Fault::Stray if leniency.slips => Repair::Dropped.weight(),
            Fault::UndrawnSilhouette if leniency.slips => Repair::AddedSilhouette.weight(),
            Fault::Undrawn if leniency.missing_edges => Repair::AddedEdge.weight(),
            _ => return None,
        };
        if !kept.iter().any(|old| (old.fault, old.view, old.line) == (mismatch.fault, mismatch.view, mismatch.line)) {
            spent += weight;
            kept.push(mismatch.clone());
        }
    }
    (spent <= Repair::BUDGET).then_some(kept)
}
