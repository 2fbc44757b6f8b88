//! A line of a view, with how exactly it is drawn.

use super::ViewFrame;
use crate::drawing::Source;
use crate::geometry::{Piece, Shape, Tolerance};
use std::sync::{Arc, LazyLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Style {
    Visible,
    Hidden,
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub shape: Shape,
    pub style: Style,
    /// How far it may be from the edge that it stands for, beyond the drawing's tolerance.
    /// Zero for lines, arcs and ellipses that are exact.
    pub slack: f64,
    pub source: Arc<Source>,
}

impl Mark {
    /// The picture of a piece of the model, unless that is a point.
    pub fn of_piece(piece: &Piece, frame: &ViewFrame, tolerance: Tolerance) -> Option<Self> {
        static MODEL: LazyLock<Arc<Source>> = LazyLock::new(Arc::default);
        let shape = frame.draw(piece, tolerance);
        let slack = if frame.draws_exactly(&piece.curve) { 0.0 } else { tolerance.loose() };
        (shape.length() > tolerance.merge).then(|| Self { shape, style: Style::Visible, slack, source: MODEL.clone() })
    }

    /// How far from it the edge that it stands for may be.
    pub fn reach(&self, tolerance: Tolerance) -> f64 {
        self.slack.max(if matches!(self.shape, Shape::Ellipse { .. }) { tolerance.loose() } else { tolerance.ink() })
    }

    pub fn with_shape(&self, shape: Shape) -> Self {
        Self { shape, style: self.style, slack: self.slack, source: self.source.clone() }
    }

    pub fn is_exact(&self) -> bool {
        self.slack == 0.0
    }
}
