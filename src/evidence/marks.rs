//! A line of a view, with how exactly it is drawn.

use crate::geometry::{Shape, Tolerance, TrimmedCurve, ViewFrame};
use crate::sheet::Source;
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

/// The same for marks on one line or circle, so that a repair to it counts once.
pub type LineKey = [i64; 3];

impl Mark {
    pub fn line_key(&self, tolerance: Tolerance) -> LineKey {
        // Turned by an odd angle, so that round coordinates do not fall between two keys.
        let skew = crate::geometry::heading(0.3713);
        let (at, size) = match self.shape {
            Shape::Line(a, b) => {
                let along = (b - a).normalize() * (b - a).dot(&skew).signum();
                (along * tolerance.size * 0.1, a.perp(&along))
            }
            Shape::Arc { centre, radius, .. } => (centre, radius),
            ref other => (other.bounds().centre(), other.bounds().diagonal()),
        };
        [at.dot(&skew), at.perp(&skew), size]
            .map(|value| (value / tolerance.speck() / 2.0 + skew.y).round() as i64)
    }

    /// The picture of a piece of the model, unless that is a point.
    pub fn of_curve(piece: &TrimmedCurve, frame: &ViewFrame, tolerance: Tolerance) -> Option<Self> {
        static MODEL: LazyLock<Arc<Source>> = LazyLock::new(Arc::default);
        let shape = frame.draw(piece, tolerance);
        let slack = if frame.draws_exactly(&piece.curve) {
            0.0
        } else {
            tolerance.on_spline()
        };
        (shape.length() > tolerance.merge).then(|| Self {
            shape,
            style: Style::Visible,
            slack,
            source: MODEL.clone(),
        })
    }

    /// How far from it the edge that it stands for may be.
    pub fn reach(&self, tolerance: Tolerance) -> f64 {
        self.slack
            .max(if matches!(self.shape, Shape::Ellipse { .. }) {
                tolerance.on_spline()
            } else {
                tolerance.on_line()
            })
    }

    pub fn with_shape(&self, shape: Shape) -> Self {
        Self {
            shape,
            style: self.style,
            slack: self.slack,
            source: self.source.clone(),
        }
    }

    pub fn is_exact(&self) -> bool {
        self.slack == 0.0
    }
}
