//! One reading of a sheet's figures: which are views, and what became of the rest.

use super::detail::Overlay;
use super::figures::Figure;
use super::placed::Placed;
use crate::evidence::{Finding, Pictorial, Projection, Purpose};
use crate::geometry::Box2;
use crate::interpret::drawing::Stroke;

#[derive(Clone, Default)]
pub struct Layout<'a> {
    /// Folded as in third-angle projection: the front view first, and those that stand apart last.
    pub views: Vec<Placed<'a>>,
    /// The projection angle, where the sheet or the caller leaves no choice.
    pub projection: Option<Projection>,
    pub findings: Vec<Finding>,
    /// Strokes that looked like edges, and what they are instead.
    pub set_aside: Vec<(Vec<&'a Stroke>, Purpose)>,
    /// The boxes of details and other large figures that are no views. Their dimensions may be at
    /// another scale.
    pub other_figures: Vec<Box2>,
    pub flat_patterns: Vec<Figure<'a>>,
    pub pictorials: Vec<Pictorial>,
    /// The details that differ from their views.
    pub overlays: Vec<Overlay>,
}
