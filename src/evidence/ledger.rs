//! The account of a sheet: what each thing on it was taken for, and what was guessed on the way.
//!
//! Messages and pictures are made from it. Nothing reads the words of an entry; its kind says what
//! it is.

use super::assumption::Assumption;
use super::marks::Style;
use super::sheet_point::SheetPoint;
use crate::geometry::Shape;
use crate::sheet::{Hatch, Source, Text};
use std::sync::Arc;

/// More findings of one topic than this are given as the first and a count. Raised, one fault
/// that is drawn many times buries the other warnings.
const MOST_OF_A_TOPIC: usize = 3;

/// All that it holds is in the coordinates of the sheet as it was drawn.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    pub lines: Vec<Line>,
    pub texts: Vec<(Text, Fate)>,
    pub hatches: Vec<Hatch>,
    pub findings: Vec<Finding>,
}

/// A line of the sheet, in sheet coordinates.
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
    /// A pictorial view, a flat pattern, or a detail and its ring.
    Illustration,
    /// The caller set its layer aside.
    Ignored,
}

/// Something that was guessed, set aside or found to be in conflict.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub topic: Topic,
    /// In sheet coordinates, unless it concerns the whole sheet.
    pub at: Option<SheetPoint>,
    pub words: String,
}

/// What a finding is about.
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
    /// No dimension says how much of a shortened view each of its breaks leaves out.
    Break,
    Thread,
    Units,
    Scale,
    Dimension,
    /// Two views disagree about the part's size, or a line was drawn carelessly.
    Slip,
}

impl Topic {
    /// What the ids of its assumptions start with, if its findings are guesses that a solid rests
    /// on.
    fn assumption_id(self) -> Option<&'static str> {
        match self {
            Self::Omission => Some("omission"),
            Self::Pages => Some("page"),
            Self::Pen => Some("pen"),
            Self::Frame => Some("frame"),
            Self::UnusedFigure | Self::SectionTitle => Some("unused"),
            Self::Alignment => Some("view"),
            Self::Slip => Some("slip"),
            Self::Break => Some("break"),
            // The size has assumptions of its own, and the verifier checks each dimension.
            Self::Units | Self::Scale | Self::Dimension => None,
            Self::Dashes | Self::Illustration | Self::Thread => None,
        }
    }
}

impl Finding {
    pub fn new(topic: Topic, words: String) -> Self {
        Self {
            topic,
            at: None,
            words,
        }
    }

    pub fn at(topic: Topic, at: SheetPoint, words: String) -> Self {
        Self {
            topic,
            at: Some(at),
            words,
        }
    }

    fn as_assumption(&self) -> Option<Assumption> {
        let id = self.topic.assumption_id()?;
        Some(Assumption::taken(id, self.at, self.words.clone()))
    }
}

impl Ledger {
    /// The findings in words and in order, with long runs of one topic cut short.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let mut summarised = Vec::new();
        for Finding { topic, words, .. } in &self.findings {
            let count = self.count(*topic);

            // Each omission names something different that the solid may lack.
            if count <= MOST_OF_A_TOPIC || *topic == Topic::Omission {
                warnings.push(words.clone());
            } else if !summarised.contains(topic) {
                summarised.push(*topic);
                warnings.push(format!("{words}; and {} more of this kind", count - 1));
            }
        }
        warnings
    }

    /// The findings that are guesses, not yet numbered, and the lines that nothing accounts for.
    pub fn assumptions(&self) -> Vec<Assumption> {
        let guesses = self.findings.iter().filter_map(Finding::as_assumption);
        guesses.chain(self.unused_lines()).collect()
    }

    /// The assumption that the unused lines are no edges, unless a finding says so already.
    fn unused_lines(&self) -> Option<Assumption> {
        if self.count(Topic::UnusedFigure) > 0 {
            return None;
        }

        let line = self.lines.iter().find(|line| line.fate == Fate::Unused)?;
        let source = &line.source;
        let what = format!("lines that are in no view, among them {source}, are no edges");
        Some(Assumption::taken(
            "unused",
            Some(SheetPoint(line.shape.at(0.5))),
            what,
        ))
    }

    fn count(&self, topic: Topic) -> usize {
        self.findings
            .iter()
            .filter(|finding| finding.topic == topic)
            .count()
    }
}
