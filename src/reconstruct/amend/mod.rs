//! Makes in a verified solid what a note or a detail gives, and the views leave out.
//!
//! A change counts only if the solid stays sound, and its volume changes by just that of the
//! feature. So it touches nothing else that the views show.

mod chamfer;
mod outline;
mod sweep;

use crate::evidence::{Amendment, Change};
use crate::geometry::ViewFrame;
use crate::kernel::carve::{subtract, unite};
use crate::kernel::features::{Feature, Operation};
use crate::kernel::solid::Solid;
use crate::limits::Deadline;

/// The change in volume may differ by this share from that of the feature. Raised, a tool that also
/// nicks a neighbouring face passes.
const VOLUME_ERROR: f64 = 5e-3;

/// The changed solid and the feature that changes it, if that can be made. `frame` is that of the
/// amendment's view, in the solid's space.
pub fn amended(
    solid: &Solid,
    amendment: &Amendment,
    frame: &ViewFrame,
    deadline: &Deadline,
) -> Option<(Solid, Feature)> {
    let at = amendment.at;
    let planned = match &amendment.change {
        &Change::Chamfer { leg, count } => chamfer::planned(solid, frame, at, leg, count)?,
        Change::Outline(area) => outline::planned(solid, frame, at, area)?,
    };

    let bodies = &planned.feature.bodies;
    let changed = match planned.feature.operation {
        Operation::Add => unite(solid, bodies, deadline),
        _ => subtract(solid, bodies, deadline),
    };
    let changed = changed.ok()?.ok()?;
    let error = (changed.volume - solid.volume).abs() - planned.volume;
    (error.abs() < VOLUME_ERROR * planned.volume).then_some((changed, planned.feature))
}
