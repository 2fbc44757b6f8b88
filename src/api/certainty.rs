//! How sure a solid is.

use std::fmt;

/// How sure it is that the best solid is the part that was drawn. The surest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Certainty {
    /// One solid fits. Every line and dimension is matched or is known annotation, and nothing was
    /// guessed.
    Proved,
    /// It rests on [assumptions](crate::Conversion::assumptions).
    Assumed,
    /// Other solids fit as well. It may rest on assumptions too.
    Ambiguous,
}

impl fmt::Display for Certainty {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Proved => "proved",
            Self::Assumed => "assumed",
            Self::Ambiguous => "ambiguous",
        })
    }
}
