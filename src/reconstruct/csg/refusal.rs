//! The ways in which the engine can end without a solid.

use crate::evidence::Reading;
use crate::limits::TimedOut;
use crate::verify::Rejection;

/// Why no tree gives the drawing.
pub enum Refusal {
    /// Where the nearest tree fails, and the reading that it was tried in.
    Stuck(Rejection, Box<Reading>),
    /// The only view is neither of a turned part nor of a plate whose thickness is known.
    OneView,
    /// A view has no closed outline of lines and arcs.
    NoOutline,
    /// The drawing leaves out what this says.
    Unsettled(String),
    TimedOut,
}

impl From<TimedOut> for Refusal {
    fn from(_: TimedOut) -> Self {
        Self::TimedOut
    }
}
