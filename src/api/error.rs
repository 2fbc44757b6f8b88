//! Why a drawing gave no solid.

use crate::evidence::{Reading, Views};
use crate::interpret::ReadingError;
use crate::limits::TimedOut;
use crate::reconstruct::csg::Refusal;
use crate::verify::{Fault, Mismatch, Rejection};
use crate::{Assumption, DxfError};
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
    /// No solid was found that gives the views. Holds where the engine is stuck, the likeliest cause first.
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

/// A place on the sheet where the drawing and a solid disagree.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Problem {
    /// What is wrong, or what was done about it, in words.
    pub what: String,
    /// The view's name, such as `front`.
    pub view: &'static str,
    /// The place, in the drawing's own coordinates.
    pub at: [f64; 2],
    /// The entity there, with its handle and layer.
    pub entity: Option<String>,
    /// Whose fault it is, as far as can be told.
    pub cause: Cause,
}

/// Whose fault a problem is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Cause {
    /// A line or two of the drawing look wrong, and the rest agree.
    Drawing,
    /// Something in the file was not read.
    NotRead,
    /// The sheet's views or its annotation may not have been understood.
    Reading,
    /// The part seems to have a face that is no plane, cylinder, cone, sphere or torus.
    Surface,
    /// The search gave up. A solid may still exist.
    Budget,
    /// The drawing may well be right, and the engine did not find its faces.
    Engine,
}

impl Cause {
    fn in_words(self) -> &'static str {
        match self {
            Self::Drawing => "",
            Self::NotRead => ", which may lack lines that were not read",
            Self::Reading => " as they were read; the sheet may have been misunderstood",
            Self::Surface => "; the part seems to have a free-form face, which cannot be built yet",
            Self::Budget => " among those tried; the search gave up, so one may still exist",
            Self::Engine => " among those that the engine could build; the drawing may be right",
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{} view at ({:.3}, {:.3}): {}",
            self.view, self.at[0], self.at[1], self.what
        )?;
        self.entity
            .iter()
            .try_for_each(|entity| write!(f, " ({entity})"))
    }
}

struct Listed<'a>(&'a [Problem]);

impl fmt::Display for Listed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const SHOWN: usize = 3;
        if self.0.is_empty() {
            return write!(
                f,
                ", although no one line is at fault: the part may touch itself, or be in several pieces"
            );
        }
        f.write_str(self.0[0].cause.in_words())?;
        self.0
            .iter()
            .take(SHOWN)
            .try_for_each(|problem| write!(f, "\n  {problem}"))?;
        if self.0.len() > SHOWN {
            write!(f, "\n  and {} more", self.0.len() - SHOWN)
        } else {
            Ok(())
        }
    }
}

impl Problem {
    fn at(what: &str, mismatch: &Mismatch, views: &Views, reading: &Reading) -> Self {
        let (view, entity) = (
            reading.views[mismatch.view].frame.name(),
            mismatch.source.as_ref().map(ToString::to_string),
        );
        Self {
            what: what.into(),
            view,
            at: views.on_sheet(mismatch.view, mismatch.at).into(),
            entity,
            cause: Cause::Drawing,
        }
    }

    pub(crate) fn repaired(mismatch: &Mismatch, views: &Views, reading: &Reading) -> Self {
        let what = match mismatch.fault {
            Fault::Unexplained | Fault::Stray => "dropped a stray line",
            Fault::Undrawn => "added a missing edge",
            Fault::UndrawnSilhouette => "added a missing silhouette",
            Fault::HiddenLeftOut => "added the hidden lines, which this view leaves out",
            Fault::Visibility | Fault::Hatching => "changed a line from visible to hidden, or back",
        };
        Self::at(what, mismatch, views, reading)
    }

    pub(crate) fn unsolved(mismatch: &Mismatch, views: &Views, reading: &Reading) -> Self {
        let what = match mismatch.fault {
            Fault::Unexplained | Fault::Stray => "nothing explains this line",
            Fault::Undrawn | Fault::UndrawnSilhouette | Fault::HiddenLeftOut => {
                "the nearest solid has a line here that is not drawn"
            }
            Fault::Hatching => "the hatching here does not agree with the nearest solid",
            Fault::Visibility => "this line is visible where it should be hidden, or the reverse",
        };
        Self::at(what, mismatch, views, reading)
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
