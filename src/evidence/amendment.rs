//! A small feature that the views leave out, and that a note, a detail or a flat pattern gives.

use crate::geometry::{Circle, Shape, V2};
use crate::kernel::arrangement::Profile;

/// It is made once the views have given their solid.
#[derive(Clone, Debug)]
pub struct Amendment {
    pub view: usize,
    /// The corner, a point of the line that it replaces, or a bend, in that view's coordinates.
    pub at: V2,
    pub change: Change,
}

#[derive(Clone, Debug)]
pub enum Change {
    /// It takes `leg` millimetres off both faces of so many edges, or of all that are alike.
    Chamfer { leg: f64, count: Option<usize> },
    /// The area between a detail's lines and the view's, which turns from material to air or back.
    Outline(Profile),
    /// Those holes of a flat pattern that the solid lacks.
    Holes(FlatPattern),
}

/// A bent part as it is cut out. It is in millimetres, about the middle of its box.
#[derive(Clone, Debug)]
pub struct FlatPattern {
    pub thickness: f64,
    pub lines: Vec<Shape>,
    pub holes: Vec<Circle>,
}

impl Amendment {
    pub fn in_words(&self) -> String {
        match self.change {
            Change::Chamfer { leg, .. } => format!("the chamfer of {leg:.3} that a note asks for"),
            Change::Outline(_) => "the outline that a detail shows".into(),
            Change::Holes(_) => "the holes that only the flat pattern shows".into(),
        }
    }
}
