//! Why a sheet gave no views.

use crate::limits::TimedOut;

#[derive(Clone, Debug)]
pub enum ReadingError {
    /// A hint of the caller's does not fit the sheet.
    InvalidHint(String),
    /// The sheet does not hold the views of one part.
    NoViews(String),
    TimedOut,
}

impl From<TimedOut> for ReadingError {
    fn from(_: TimedOut) -> Self {
        Self::TimedOut
    }
}
