//! Why a drawing gave no solid.

use crate::evidence::{Reading, Views};
use crate::interpret::ReadingError;
use crate::limits::TimedOut;
use crate::reconstruct::csg::Refusal;
use crate::verify::Rejection;
use crate::{Assumption, DxfError, Problem};
use std::fmt;
use std::path::PathBuf;

/// Why a drawing gave no solid.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be opened or read.
    #[error("cannot read {}: {source}", .path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
    /// The file is not a sound DXF, DWG or PDF file.
    #[error(transparent)]
    Dxf(#[from] DxfError),
    /// An option has a value that makes no sense.
    #[error("{0}")]
    InvalidOption(String),
    /// The drawing does not hold the views of one part.
    #[error("no usable views in the drawing: {0}")]
    NoViews(String),
    /// The drawing has one view, and nothing in it gives the part's depth.
    #[error("the drawing has only one view, which does not say how deep the part is")]
    OneView,
    /// The drawing leaves out something that no rule of thumb can supply.
    #[error("the drawing does not settle the part: {0}")]
    Unsettled(String),
    /// No solid was found that gives the views. Holds where the engine is stuck, the likeliest
    /// cause first.
    #[error("no solid fits the views{}", Listed(.0))]
    NoSolid(Vec<Problem>),
    /// The only solid that was found rests on an assumption that the caller denied.
    #[error("no solid was found but one that rests on {0}")]
    Denied(Box<Assumption>),
    /// The time limit ran out before any solid was verified.
    #[error("the time limit ran out before any solid was verified")]
    TimedOut,
    /// The caller stopped it, with [`Options::cancel`](crate::Options::cancel).
    #[error("the conversion was cancelled")]
    Cancelled,
}

impl From<TimedOut> for Error {
    fn from(_: TimedOut) -> Self {
        Self::TimedOut
    }
}

impl From<ReadingError> for Error {
    fn from(error: ReadingError) -> Self {
        match error {
            ReadingError::InvalidHint(why) => Self::InvalidOption(why),
            ReadingError::NoViews(why) => Self::NoViews(why),
            ReadingError::TimedOut => Self::TimedOut,
        }
    }
}

/// The first few problems, as the end of a sentence.
struct Listed<'a>(&'a [Problem]);

impl fmt::Display for Listed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const SHOWN: usize = 3;

        let Self(problems) = self;
        let Some(first) = problems.first() else {
            return f.write_str(
                ", although no one line is at fault: \
                 the part may touch itself, or be in several pieces",
            );
        };

        f.write_str(first.cause.in_words())?;
        for problem in problems.iter().take(SHOWN) {
            write!(f, "\n  {problem}")?;
        }
        if problems.len() > SHOWN {
            write!(f, "\n  and {} more", problems.len() - SHOWN)?;
        }
        Ok(())
    }
}

impl Error {
    pub(crate) fn no_tree(refusal: Refusal, views: &Views) -> Self {
        match refusal {
            Refusal::Stuck(rejection, reading) => Self::stuck(&rejection, views, &reading),
            Refusal::OneView => Self::OneView,
            Refusal::NoOutline => {
                Self::NoViews("a view has no closed outline of lines and arcs".into())
            }
            Refusal::Unsettled(what) => Self::Unsettled(what),
            Refusal::TimedOut => Self::TimedOut,
        }
    }

    pub(crate) fn stuck(rejection: &Rejection, views: &Views, reading: &Reading) -> Self {
        Self::NoSolid(super::blame::problems(rejection, views, reading))
    }
}
