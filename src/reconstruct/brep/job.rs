//! What the engine is asked to solve.

use crate::evidence::{Reading, Views};
use crate::limits::Deadline;
use crate::reconstruct::Settings;
use crate::reconstruct::brep::candidates::Pool;
use crate::record::Recorder;

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub views: &'a Views,
    /// One for each projection angle that is not ruled out.
    pub readings: &'a [Reading],
    pub settings: &'a Settings,
    pub recorder: &'a Recorder,
    pub deadline: &'a Deadline,
}

impl Job<'_> {
    /// An empty pool of candidates for `views`, which are the job's own or a variant of them.
    pub(super) fn pool<'v>(&self, views: &'v Views) -> Pool<'v> {
        let mut pool = Pool::new(views, self.deadline);
        pool.recorder = self.recorder.clone();
        pool.is_unbounded = self.settings.widest;
        pool
    }
}
