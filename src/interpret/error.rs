//! Why a sheet gave no views.

use crate::limits::TimedOut;
use crate::sheet::Omission;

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

impl ReadingError {
    /// What was not read may be why no views were found.
    pub fn with_omissions(self, omissions: &[Omission]) -> Self {
        match self {
            Self::NoViews(why) => Self::NoViews(
                omissions
                    .iter()
                    .fold(why, |why, omission| format!("{why}\n  {omission}")),
            ),
            other => other,
        }
    }
}
