//! The account of a sheet: what each thing on it was taken for, and what was guessed on the way.
//!
//! Messages and pictures are made from it. Nothing reads the words of an entry; its kind says what it is.

use super::Style;
use crate::geometry::{Shape, V2};
use crate::sheet::{Hatch, Source, Text};
use std::sync::Arc;

/// In the drawing's own coordinates.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    pub lines: Vec<Line>,
    pub texts: Vec<(Text, Fate)>,
    pub hatches: Vec<Hatch>,
    pub findings: Vec<Finding>,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub shape: Shape,
    pub source: Arc<Source>,
    pub fate: Fate,
}

/// What a line or a text was taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// It is an edge in the view with this index.
    Edge {
        view: usize,
        style: Style,
    },
    Annotation(Purpose),
    /// It looks like an edge, and is in no view.
    Unused,
}

/// Why something is no edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    /// The name of its layer or block says so.
    #[default]
    ByName,
    /// Its pen is lighter than that of the edges, or draws lines that end in mid-air.
    ThinLine,
    Dimension,
    CentreLine,
    CuttingPlane,
    Hatching,
    BreakLine,
    Thread,
    Frame,
    Table,
    Symbol,
    Note,
    /// A pictorial view or a detail, which shows nothing that the views do not.
    Illustration,
    /// The caller set its layer aside.
    Ignored,
}

/// Something that was guessed, set aside or found to be in conflict.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub topic: Topic,
    pub at: Option<V2>,
    pub words: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    /// Something in the file was not read.
    Omission,
    /// Other pages of the file were not used.
    Pages,
    /// What a pen draws was learnt from its lines.
    Pen,
    Dashes,
    /// A border with no writing was taken for the frame.
    Frame,
    Illustration,
    UnusedFigure,
    /// A view stands far out of line with the others.
    Alignment,
    SectionTitle,
    Thread,
    Units,
    Scale,
    Dimension,
    /// Two views disagree about the part's size.
    Slip,
}

impl Finding {
    pub fn new(topic: Topic, words: String) -> Self {
        Self {
            topic,
            at: None,
            words,
        }
    }

    pub fn at(topic: Topic, at: V2, words: String) -> Self {
        Self {
            topic,
            at: Some(at),
            words,
        }
    }
}

impl Ledger {
    pub fn warnings(&self) -> Vec<String> {
        self.findings
            .iter()
            .map(|finding| finding.words.clone())
            .collect()
    }
}
