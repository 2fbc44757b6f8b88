//! What an intersection gives.

use crate::geometry::Curve;

/// A curve that two surfaces share.
#[derive(Clone, Debug)]
pub struct Contact {
    pub curve: Curve,
    /// The surfaces touch along it, and do not cross.
    pub tangent: bool,
}

impl Contact {
    pub(super) fn crossing(curve: Curve) -> Self {
        Self {
            curve,
            tangent: false,
        }
    }
}
