//! What is on the paper, in any format: paths with their pens, fills, texts and dimensions.
//!
//! Nothing here says what a line means. That is for `interpret` to work out.

mod arrowheads;
mod omission;
mod source;

pub use arrowheads::Arrowhead;
pub use omission::Omission;
pub use source::{PenKey, Source};

use crate::geometry::{Box2, Shape, V2, left_of};
use std::sync::Arc;

/// Everything on the sheet, in drawing units.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub paths: Vec<Path>,
    pub hatches: Vec<Hatch>,
    /// Those that are filled, or belong to a leader.
    pub arrowheads: Vec<Arrowhead>,
    pub texts: Vec<Text>,
    /// Those that the file stores as such. A plot has none.
    pub dimensions: Vec<Dimension>,
    /// Those that the file stores as such, each from its tip to its note.
    pub leaders: Vec<Vec<V2>>,
    /// Length on the paper over length here, where a layout prints the model through a viewport.
    pub viewport_scale: Option<f64>,
    /// Where there are raster pictures.
    pub images: Vec<Box2>,
    pub medium: Medium,
    /// Its page in a PDF, counting from 1.
    pub page: Option<usize>,
    pub omissions: Vec<Omission>,
}

impl Sheet {
    /// Notes an omission, once. The first few say as much as all would.
    pub fn omit(&mut self, omission: Omission) {
        const MOST_OMISSIONS: usize = 10;
        if self.omissions.len() < MOST_OMISSIONS && !self.omissions.contains(&omission) {
            self.omissions.push(omission);
        }
    }

    /// Adds what is drawn on another sheet.
    pub fn append(&mut self, other: Self) {
        self.paths.extend(other.paths);
        self.hatches.extend(other.hatches);
        self.arrowheads.extend(other.arrowheads);
        self.texts.extend(other.texts);
        self.dimensions.extend(other.dimensions);
        self.leaders.extend(other.leaders);
        other
            .omissions
            .into_iter()
            .for_each(|omission| self.omit(omission));
    }
}

/// What the coordinates of a sheet are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Medium {
    /// Those of a CAD program, with the `$INSUNITS` code of its header.
    Cad { units: Option<i64> },
    /// Millimetres of a printed page. Curves are flattened, and points rounded to the plotter's
    /// grid.
    Plot,
}

impl Default for Medium {
    fn default() -> Self {
        Self::Cad { units: None }
    }
}

/// A line or a curve, as it was drawn.
#[derive(Clone, Debug)]
pub struct Path {
    pub shape: Shape,
    pub fidelity: Fidelity,
    pub source: Arc<Source>,
}

/// What the points of a [`Shape::Path`] are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fidelity {
    /// Not a path: the shape is as it was stored.
    Exact,
    /// Close samples of a spline. The second and the last but one give its end tangents; between
    /// them come this many chords to each knot span. CAD programs put the knots exactly on the true
    /// curve.
    Spline { chords: usize },
    /// The corners of a polyline, which may be the facets of a curve.
    Polyline,
    /// Points of a smooth curve, as exact as the plot that they come from.
    Samples,
    /// The ends of the straight dashes that a curve was saved as.
    Dashes,
}

/// An area that is hatched or filled.
#[derive(Clone, Debug)]
pub struct Hatch {
    pub boundary: Vec<Shape>,
    /// A solid fill, as in a logo or an arrowhead.
    pub is_solid: bool,
}

#[derive(Clone, Debug)]
pub struct Text {
    pub words: String,
    /// Where its first baseline starts.
    pub at: V2,
    /// The height of its capitals.
    pub height: f64,
    /// Along its baseline, from its first letter to the end of its longest line.
    pub run: V2,
}

impl Text {
    /// The unit vector that it reads along.
    pub fn direction(&self) -> V2 {
        self.run.try_normalize(0.0).unwrap_or(V2::x())
    }

    /// The middle of its first line.
    pub fn middle(&self) -> V2 {
        self.at + (self.run + left_of(self.direction()) * self.height) / 2.0
    }
}

/// A linear, radial or diameter dimension.
#[derive(Clone, Debug)]
pub struct Dimension {
    /// A point that it measures from.
    pub at: V2,
    pub span: Span,
    /// The distance between its points, in drawing units.
    pub measured: f64,
    /// The number that it shows, where it shows one.
    pub shown: Option<f64>,
    /// By how much that number may have been rounded.
    pub rounding: f64,
    /// The file holds it as a dimension, and not as strokes and texts.
    pub is_stored: bool,
    /// Its text. In a stored one, `<>` stands for the number.
    pub words: String,
}

impl Dimension {
    /// The points that it measures from and to.
    pub fn anchors(&self) -> Vec<V2> {
        match self.span {
            Span::Linear { ends, .. } => ends.into(),
            Span::Diameter { .. } | Span::Radius { .. } => vec![self.at],
        }
    }
}

/// What a dimension measures.
#[derive(Clone, Copy, Debug)]
pub enum Span {
    /// From one point to another, along a unit vector.
    Linear {
        ends: [V2; 2],
        along: V2,
    },
    Diameter {
        centre: V2,
    },
    Radius {
        centre: V2,
    },
}
