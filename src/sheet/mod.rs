//! What is on the paper: strokes, hatches, texts and dimensions, each remembering its entity.

mod arrowheads;
pub mod layers;

pub use arrowheads::Arrowhead;

use crate::geometry::{Shape, V2};
use std::fmt;
use std::sync::Arc;

/// The entity that a mark came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Source {
    pub kind: String,
    pub handle: Option<String>,
    pub layer: String,
    /// The line of an ASCII file, or the byte of a binary one.
    pub position: usize,
    /// The colour's number.
    pub colour: i64,
    /// The line weight in hundredths of a millimetre, where one is set.
    pub weight: Option<i32>,
}

/// The layer, colour and weight that lines are drawn with.
pub type PenKey<'a> = (&'a str, i64, Option<i32>);

impl Source {
    pub fn pen(&self) -> PenKey<'_> {
        (&self.layer, self.colour, self.weight)
    }

    pub fn pen_in_words(&self) -> String {
        let weight = self
            .weight
            .map(|weight| format!(" and weight {:.2}", f64::from(weight) / 100.0));
        format!(
            "colour {}{} on layer {:?}",
            self.colour,
            weight.unwrap_or_default(),
            self.layer
        )
    }

    /// Whether the name of its layer says what it is for.
    pub fn is_on_named_layer(&self) -> bool {
        layers::by_layer_name(&self.layer.to_uppercase()).is_some()
    }

    pub fn is_on_thread_layer(&self) -> bool {
        layers::names_any(&self.layer.to_uppercase(), layers::THREAD_LAYERS)
    }

    pub fn is_on_break_layer(&self) -> bool {
        layers::names_any(&self.layer.to_uppercase(), layers::BREAK_LAYERS)
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.handle {
            Some(handle) => write!(
                f,
                "{} {} on layer {:?}",
                self.kind,
                handle.escape_debug(),
                self.layer
            ),
            None => write!(
                f,
                "{} at line {} on layer {:?}",
                self.kind, self.position, self.layer
            ),
        }
    }
}

/// What a line is for, as far as its line type and layer tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Visible,
    Hidden,
    Centre,
    /// Cutting planes and other phantom lines.
    Phantom,
    /// Dimensions, hatching, frames and symbols.
    Annotation,
    /// On a layer that the caller set aside.
    Ignored,
}

/// What the points of a [`Shape::Path`] are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fidelity {
    /// Not a path: the shape is as it was stored.
    Exact,
    /// Close samples of a spline. The second and the last but one give its end tangents; between them
    /// come this many chords to each knot span. CAD programs put the knots exactly on the true curve.
    Spline { chords: usize },
    /// The corners of a polyline, which may be the facets of a curve.
    Polyline,
    /// The ends of the straight dashes that a curve was saved as.
    Dashes,
}

#[derive(Clone, Debug)]
pub struct Stroke {
    pub shape: Shape,
    pub fidelity: Fidelity,
    pub role: Role,
    pub source: Arc<Source>,
}

#[derive(Clone, Debug)]
pub struct Hatch {
    pub boundary: Vec<Shape>,
    /// A solid fill, as in a logo or an arrowhead.
    pub is_solid: bool,
}

#[derive(Clone, Debug)]
pub struct Text {
    pub words: String,
    pub at: V2,
    pub height: f64,
}

/// A linear, radial or diameter dimension.
#[derive(Clone, Debug)]
pub struct Dimension {
    /// A point that it measures from.
    pub at: V2,
    /// The distance between its points, in drawing units.
    pub measured: f64,
    /// The number that it shows, where it shows one.
    pub shown: Option<f64>,
    /// The text typed into it.
    pub words: String,
}

/// Everything on the sheet, in drawing units.
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    pub strokes: Vec<Stroke>,
    pub hatches: Vec<Hatch>,
    /// Those that are filled, or belong to a leader.
    pub arrowheads: Vec<Arrowhead>,
    pub texts: Vec<Text>,
    pub dimensions: Vec<Dimension>,
    /// The header's `$INSUNITS` code.
    pub units: Option<i64>,
    pub warnings: Vec<String>,
}

impl Drawing {
    /// Overrides what the lines on a layer are for. Returns whether it has any.
    pub fn recast_layer(&mut self, layer: &str, role: Role) -> bool {
        let layer = layer.to_uppercase();
        self.strokes
            .iter_mut()
            .filter(|stroke| stroke.source.layer.to_uppercase() == layer)
            .map(|stroke| stroke.role = role)
            .count()
            > 0
    }

    /// All that is written on it.
    pub fn notes(&self) -> Vec<String> {
        self.texts
            .iter()
            .map(|text| &text.words)
            .chain(self.dimensions.iter().map(|dimension| &dimension.words))
            .cloned()
            .collect()
    }
}
