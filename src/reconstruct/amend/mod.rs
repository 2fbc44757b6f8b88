//! Makes in a verified solid what a note, a detail or a flat pattern gives, and no view does.
//!
//! A change counts only if the solid stays sound, and its volume changes by just that of the
//! feature. So it touches nothing else that the views show.

mod chamfer;
mod outline;
mod pattern;
mod sweep;
mod unfold;

use crate::evidence::{Amendment, Change, View};
use crate::kernel::carve::{subtract, unite};
use crate::kernel::features::{Feature, Operation};
use crate::kernel::solid::Solid;
use crate::limits::Deadline;
use sweep::Planned;

/// The change in volume may differ by this share from that of the feature. Raised, a tool that also
/// nicks a neighbouring face passes.
const VOLUME_ERROR: f64 = 5e-3;

pub enum Amended {
    /// The changed solid, and the feature that changes it.
    Made(Box<Solid>, Feature),
    /// The solid has it already.
    Needless,
    Impossible,
}

/// `views` are in the solid's space.
pub fn amended(
    solid: &Solid,
    amendment: &Amendment,
    views: &[View],
    deadline: &Deadline,
) -> Amended {
    let at = amendment.at;
    let frame = &views[amendment.view].frame;
    let planned = match &amendment.change {
        &Change::Chamfer { leg, count } => chamfer::planned(solid, frame, at, leg, count),
        Change::Outline(area) => outline::planned(solid, frame, at, area),
        Change::Holes(flat) => pattern::planned(solid, flat, views, deadline),
    };
    let Some(Planned { feature, volume }) = planned else {
        return Amended::Impossible;
    };

    let changed = match feature.operation {
        _ if feature.bodies.is_empty() => return Amended::Needless,
        Operation::Add => unite(solid, &feature.bodies, deadline),
        _ => subtract(solid, &feature.bodies, deadline),
    };
    let error = |changed: &Solid| ((changed.volume - solid.volume).abs() - volume).abs();
    match changed {
        Ok(Ok(changed)) if error(&changed) < VOLUME_ERROR * volume => {
            Amended::Made(Box::new(changed), feature)
        }
        _ => Amended::Impossible,
    }
}
