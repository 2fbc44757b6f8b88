//! The strokes among which dashes are looked for.

use crate::geometry::{Box2, V2};
use crate::interpret::annotation::StrokeIndex;
use crate::interpret::drawing::{Drawing, Role, Stroke};

/// Dashes within this share of the reach of a line are that line. Raised, a gentle arc is too.
pub const STRAIGHT: f64 = 0.5;

/// A dash is shorter than this share of the sheet.
const LONGEST_DASH: f64 = 0.05;

/// An end with more strokes than this around it is in a thicket, not in a dashed line.
const MOST_NEIGHBOURS: usize = 64;

/// The strokes that may be dashes or may touch them.
pub struct Candidates<'a> {
    pub index: StrokeIndex<'a>,
    pub is_wanted: Vec<bool>,
    longest: f64,
    pub reach: f64,
    pub grain: f64,
}

impl<'a> Candidates<'a> {
    pub fn new(drawing: &'a Drawing, wanted: impl Fn(&Stroke) -> bool) -> Self {
        let edges = drawing
            .strokes
            .iter()
            .filter(|stroke| stroke.role <= Role::Hidden);
        let sheet = if drawing.grain > 0.0 {
            drawing.bounds()
        } else {
            Box2::around(edges.map(|edge| edge.shape.bounds()))
        };
        Self {
            index: StrokeIndex::new(&drawing.strokes, |stroke| {
                stroke.role <= Role::Hidden || wanted(stroke)
            }),
            is_wanted: drawing.strokes.iter().map(wanted).collect(),
            longest: sheet.diagonal() * LONGEST_DASH,
            reach: drawing.reach(),
            grain: drawing.grain,
        }
    }

    pub fn could_be_dash(&self, stroke: usize) -> bool {
        self.is_wanted[stroke]
            && (self.reach..self.longest).contains(&self.index.strokes[stroke].shape.length())
    }

    pub fn is_free(&self, stroke: usize, end: V2) -> bool {
        self.index.is_free(stroke, end, self.reach)
    }

    /// None in a thicket.
    pub fn near(&self, end: V2, reach: f64) -> Vec<usize> {
        let near = self.index.overlapping(&Box2::at(end).grown(reach));
        if near.len() > MOST_NEIGHBOURS {
            Vec::new()
        } else {
            near
        }
    }
}
