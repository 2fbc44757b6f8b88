//! A line of a view, with how exactly it is drawn and where it came from.

use crate::geometry::{Shape, Tolerance, TrimmedCurve, V2, ViewFrame, heading};
use crate::sheet::Source;
use std::sync::{Arc, LazyLock};

/// The grid of line keys is turned by this odd angle, so that round coordinates do not fall
/// between two keys.
const KEY_SKEW: f64 = 0.3713;

/// A line's direction is keyed as a vector this long, as a share of the part's size. Raised, the
/// segments of one line get different keys; lowered, lines that cross share one.
const KEY_DIRECTION_LENGTH: f64 = 0.1;

/// The source of marks that were drawn from a model, and come from no file.
static MODEL_SOURCE: LazyLock<Arc<Source>> = LazyLock::new(Arc::default);

/// Visible sorts first, as it covers hidden.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Style {
    Visible,
    Hidden,
}

#[derive(Clone, Debug)]
pub struct Mark {
    /// In view coordinates.
    pub shape: Shape,
    pub style: Style,
    /// How far it may be from the edge that it stands for, beyond the drawing's tolerance.
    /// Zero for lines, arcs and ellipses that are exact.
    pub slack: f64,
    /// How far it may be from an edge whose picture is no line or arc. Zero unless it is a conic
    /// that may only stand in for such a picture.
    pub leeway: f64,
    pub source: Arc<Source>,
}

/// The same for marks on one line or circle, so that a repair to it counts once.
pub type LineKey = [i64; 3];

impl Mark {
    /// The picture of a model curve, unless that is a point.
    pub fn of_curve(
        trimmed: &TrimmedCurve,
        frame: &ViewFrame,
        tolerance: Tolerance,
    ) -> Option<Self> {
        let shape = frame.draw(trimmed, tolerance);
        let slack = if frame.draws_exactly(&trimmed.curve) {
            0.0
        } else {
            tolerance.on_spline()
        };

        (shape.length() > tolerance.merge).then(|| Self {
            shape,
            style: Style::Visible,
            slack,
            leeway: 0.0,
            source: MODEL_SOURCE.clone(),
        })
    }

    pub fn with_shape(&self, shape: Shape) -> Self {
        Self {
            shape,
            style: self.style,
            slack: self.slack,
            leeway: self.leeway,
            source: self.source.clone(),
        }
    }

    pub fn is_exact(&self) -> bool {
        self.slack == 0.0
    }

    /// How far from it the edge that it stands for may be.
    pub fn reach(&self, tolerance: Tolerance) -> f64 {
        let least = match self.shape {
            Shape::Ellipse { .. } => tolerance.on_spline(),
            _ => tolerance.on_line(),
        };
        self.slack.max(least)
    }

    /// How far from it an edge may be that has this `picture`.
    pub fn reach_to(&self, picture: &Mark, tolerance: Tolerance) -> f64 {
        if picture.is_exact() {
            self.reach(tolerance)
        } else {
            self.reach(tolerance).max(picture.slack).max(self.leeway)
        }
    }

    /// A line is known by its direction and its distance from the origin, an arc by its circle,
    /// and any other curve by its box.
    pub fn line_key(&self, tolerance: Tolerance) -> LineKey {
        let skew = heading(KEY_SKEW);
        let key = |vector: V2, length: f64| {
            let cell = |value: f64| (value / tolerance.line_key_step() + skew.y).round() as i64;
            [vector.dot(&skew), vector.perp(&skew), length].map(cell)
        };

        match self.shape {
            Shape::Line(from, to) => {
                // The direction is the same whichever end the line was drawn from.
                let along = (to - from).normalize() * (to - from).dot(&skew).signum();
                key(
                    along * tolerance.size * KEY_DIRECTION_LENGTH,
                    from.perp(&along),
                )
            }
            Shape::Arc { centre, radius, .. } => key(centre, radius),
            Shape::Ellipse { .. } | Shape::Path(_) => {
                let bounds = self.shape.bounds();
                key(bounds.centre(), bounds.diagonal())
            }
        }
    }
}
