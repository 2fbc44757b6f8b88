//! What a rule may read of the pool. Rules propose; only the pool changes itself.

use crate::evidence::Views;
use crate::kernel::arrangement::{Candidate, Carrier, SurfaceId};
use crate::limits::Deadline;
use index_vec::IndexVec;

/// The views, and what has been found in them so far.
pub struct Known<'a> {
    pub views: &'a Views,
    pub candidates: &'a IndexVec<SurfaceId, Candidate>,
    /// These lag behind: a candidate has none until the pool next looks for them.
    pub carriers: &'a [Carrier],
    pub deadline: &'a Deadline,
}
