//! Holds the material of a solid against the hatching of a section.

use crate::evidence::{Rib, View};
use crate::geometry::V2;
use crate::kernel::solid::Solid;
use crate::limits::{Deadline, TimedOut};

/// The points, in view coordinates, where the solid disagrees with the hatching or is too thick
/// for a rib. A view that is no section has none.
pub fn wrongly_hatched(
    solid: &Solid,
    view: &View,
    deadline: &Deadline,
) -> Result<Vec<V2>, TimedOut> {
    let Some(section) = &view.section else {
        return Ok(Vec::new());
    };

    let mut wrong = Vec::new();
    for &(at, is_hatched) in &section.samples {
        if disagrees(solid, view, at, is_hatched) {
            wrong.push(at);
        }
        deadline.check()?;
    }

    for rib in &section.ribs {
        if is_too_thick(solid, view, rib) {
            wrong.push(rib.inner);
        }
        deadline.check()?;
    }
    Ok(wrong)
}

/// A face that lies in the cutting plane may be hatched or not, so it disagrees with neither.
fn disagrees(solid: &Solid, view: &View, at: V2, is_hatched: bool) -> bool {
    view.cut_at(at)
        .is_some_and(|point| solid.contains(point) != is_hatched && !solid.has_on_boundary(point))
}

/// Whether an unhatched area has material that goes on beyond where a rib's flanks would be.
fn is_too_thick(solid: &Solid, view: &View, rib: &Rib) -> bool {
    let Some(point) = view.cut_at(rib.inner) else {
        return false;
    };

    let past_flank = view.frame.eye() * rib.clear;
    solid.contains(point)
        && (solid.contains(point + past_flank) || solid.contains(point - past_flank))
}
