//! What the caller knows about a sheet.

use super::ReadingError;
use crate::evidence::{Projection, Units};
use std::collections::BTreeMap;
use std::str::FromStr;

/// A side that a view shows the part from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum ViewName {
    Front,
    Back,
    Top,
    Bottom,
    Left,
    Right,
}

/// Where one view is on the sheet.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ViewBox {
    /// Which view it is.
    pub name: ViewName,
    /// Two opposite corners of a box around its lines, in the drawing's own coordinates.
    pub corners: [[f64; 2]; 2],
}

impl ViewBox {
    /// The view `name` is all that lies inside the box with these opposite corners.
    pub fn new(name: ViewName, corners: [[f64; 2]; 2]) -> Self {
        Self { name, corners }
    }
}

/// What a line of the sheet is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineKind {
    /// A visible edge.
    Visible,
    /// A hidden edge.
    Hidden,
    /// A centre line.
    Centre,
    /// Nothing that concerns the part.
    Ignored,
}

/// What one line of the sheet is, whatever it looks like.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedLine {
    /// What it is.
    pub kind: LineKind,
    /// A point on it, in the drawing's own coordinates.
    pub at: [f64; 2],
}

impl NamedLine {
    /// The line that is nearest to `at` is of this kind.
    pub fn new(kind: LineKind, at: [f64; 2]) -> Self {
        Self { kind, at }
    }
}

/// What is not to be worked out from the sheet. [`Options`](crate::Options) explains each field.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub projection: Option<Projection>,
    pub units: Option<Units>,
    pub scale: Option<f64>,
    pub tolerance: Option<f64>,
    pub thickness: Option<f64>,
    pub ignored_layers: Vec<String>,
    pub hidden_layers: Vec<String>,
    pub lines: Vec<NamedLine>,
    pub views: Vec<ViewBox>,
    pub strict: bool,
    /// Values for assumptions, by their ids.
    pub assume: BTreeMap<String, String>,
}

impl Hints {
    /// The caller's value for an assumption. The error of `T` says what values there are.
    pub fn answer<T: FromStr<Err = &'static str>>(
        &self,
        id: &str,
    ) -> Result<Option<T>, ReadingError> {
        let parsed = |value: &String| {
            value.parse().map_err(|allowed| {
                ReadingError::InvalidHint(format!("{id} cannot be {value:?}: it takes {allowed}"))
            })
        };
        self.assume.get(id).map(parsed).transpose()
    }
}
