//! The places where a drawing and a solid disagree, and whose fault that is.

use crate::evidence::{Reading, Views};
use crate::verify::{Fault, Mismatch};
use std::fmt;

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
    /// The part seems to have a face that is not analytic, extruded, revolved or a plain fillet.
    Surface,
    /// The search gave up. A solid may still exist.
    Budget,
    /// The drawing may well be right, and the engine did not find its faces.
    Engine,
}

impl Cause {
    /// How it goes on from "no solid fits the views".
    pub(super) fn in_words(self) -> &'static str {
        match self {
            Self::Drawing => "",
            Self::NotRead => ", which may lack lines that were not read",
            Self::Reading => " as they were read; the sheet may have been misunderstood",
            Self::Surface => {
                "; the part seems to have a free-form face, such as a loft or a helix: only \
                 extruded and revolved curves and fillets of constant radius can be built"
            }
            Self::Budget => " among those tried; the search gave up, so one may still exist",
            Self::Engine => " among those that the engine could build; the drawing may be right",
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [x, y] = self.at;
        write!(f, "{} view at ({x:.3}, {y:.3}): {}", self.view, self.what)?;
        if let Some(entity) = &self.entity {
            write!(f, " ({entity})")?;
        }
        Ok(())
    }
}

impl Problem {
    fn at(what: &str, mismatch: &Mismatch, views: &Views, reading: &Reading) -> Self {
        Self {
            what: what.into(),
            view: reading.views[mismatch.view].frame.name(),
            at: views.on_sheet(mismatch.view, mismatch.at).into(),
            entity: mismatch.source.as_ref().map(ToString::to_string),
            cause: Cause::Drawing,
        }
    }

    pub(crate) fn repaired(mismatch: &Mismatch, views: &Views, reading: &Reading) -> Self {
        let what = match mismatch.fault {
            Fault::Unexplained | Fault::Stray | Fault::Helix => "dropped a stray line",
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
            Fault::Helix => "this line is a helix, as of a thread that is modelled in full",
            Fault::Undrawn | Fault::UndrawnSilhouette | Fault::HiddenLeftOut => {
                "the nearest solid has a line here that is not drawn"
            }
            Fault::Hatching => "the hatching here does not agree with the nearest solid",
            Fault::Visibility => "this line is visible where it should be hidden, or the reverse",
        };
        Self::at(what, mismatch, views, reading)
    }
}
