//! The solid that explains most of a drawing, whether or not it explains all. It is not verified.

use super::attempt::Attempt;
use super::improve::{Effort, improved};
use super::starts::approaches;
use crate::evidence::Views;
use crate::kernel::carve::carve;
use crate::kernel::solid::Solid;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::Settings;

pub fn nearest(views: &Views, settings: &Settings, deadline: &Deadline) -> Option<Solid> {
    let approaches = approaches(views, settings, deadline).ok()?;
    let trees = approaches.into_iter().flatten();
    let attempts = trees.filter_map(|features| Attempt::new(features, views, deadline).ok());
    let start = Attempt::nearest(attempts)?;

    // Half of the time is kept back, to build the uncut body if the cuts take too long.
    let uncut = start.features.clone();
    let features = match improved(start, Effort::Thorough, views, &deadline.halved()) {
        Ok(attempt) => attempt.features,
        Err(TimedOut) => uncut,
    };
    carve(&features, views.tolerance, deadline).ok()?.ok()
}
