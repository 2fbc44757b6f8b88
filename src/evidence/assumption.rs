//! A guess that a solid rests on.

use super::sheet_point::SheetPoint;
use std::fmt;

/// Something that the drawing does not settle, and the value that was taken for it.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Assumption {
    /// Its name, such as `depth-1`. The same drawing always gives the same names.
    pub id: String,
    /// The value taken, as [`Options::assume`](crate::Options::assume) would spell it.
    pub value: String,
    /// What was assumed, in words.
    pub what: String,
    /// Its place in the drawing's own coordinates, unless it concerns the whole sheet.
    pub at: Option<[f64; 2]>,
}

impl Assumption {
    /// The value of an assumption that can only be taken or denied.
    pub(crate) const TAKEN: &str = "yes";

    /// One that can only be taken or denied. `at` is on the sheet as it was drawn.
    pub(crate) fn taken(id: &str, at: Option<SheetPoint>, what: impl Into<String>) -> Self {
        Self::new(id, Self::TAKEN, at, what)
    }

    /// `at` is on the sheet as it was drawn.
    pub(crate) fn new(
        id: impl Into<String>,
        value: impl ToString,
        at: Option<SheetPoint>,
        what: impl Into<String>,
    ) -> Self {
        Self {
            id: id.into(),
            value: value.to_string(),
            what: what.into(),
            at: at.map(Into::into),
        }
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}={}: {}", self.id, self.value, self.what)?;
        match self.at {
            Some([x, y]) => write!(f, ", at ({x:.2}, {y:.2})"),
            None => Ok(()),
        }
    }
}
