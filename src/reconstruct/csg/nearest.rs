//! The tree that explains most of a drawing, whether or not it explains all.

use super::{Attempt, starts};
use crate::evidence::Views;
use crate::kernel::carve;
use crate::kernel::solid::Solid;
use crate::limits::Deadline;
use crate::reconstruct::Settings;

pub fn nearest(views: &Views, settings: &Settings, deadline: &Deadline) -> Option<Solid> {
    let trees = starts(views, settings, deadline)
        .ok()?
        .into_iter()
        .flatten();
    let attempts = trees.filter_map(|features| Attempt::new(features, views, deadline).ok());
    let start = attempts.min_by(|a, b| a.shortfall.total_cmp(&b.shortfall))?;
    let uncut = start.features.clone();
    let features = start
        .improved(views, &deadline.halved())
        .map_or(uncut, |improved| improved.features);
    carve::carve(&features, views.tolerance, deadline)
        .ok()?
        .ok()
}
