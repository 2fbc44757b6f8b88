//! All views as one system of unknowns, on which relations are imposed one at a time.

use super::align::RawView;
use super::relation::{Circle, Slant, Sum};
use super::sketch::{SAME, Sketch, Support};
use super::solver::Solver;

/// A relation that the figure's shape suggests is refused beyond this many standard deviations.
pub const LIKELY: f64 = 3.5;

/// One that is within a grain or so is refused only if it would strain the others this much.
pub const STRAINED: f64 = 12.0;

/// A coordinate along one axis of the model at which a view shows something.
#[derive(Clone)]
pub struct Level {
    pub sum: Sum,
    pub rank: Rank,
}

/// What stands at a level. The surer is settled first, so that a chance likeness of the others
/// cannot hold it back.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Line,
    CentreOfCircle,
    ReachOfArc,
    Corner,
    CentreOfArc,
}

/// All views as unknowns.
pub struct System<'a> {
    pub views: &'a [RawView],
    pub sketches: Vec<Sketch>,
    pub solver: Solver,
    /// For each axis of the model, its distinct levels in order.
    pub levels: [Vec<Level>; 3],
    /// In millimetres of the part.
    pub grain: f64,
}

impl System<'_> {
    pub fn value(&self, sum: &Sum) -> f64 {
        sum.value(self.solver.values())
    }

    /// Imposes that `sum` is `value`, if it is within about a grain of it.
    pub fn snap(&mut self, sum: &Sum, value: f64) -> bool {
        (self.value(sum) - value).abs() < SAME * self.grain
            && self.solver.impose(sum.equals(value), STRAINED)
    }

    /// The circles of one view, the longest first.
    pub fn circles(&self, view: usize) -> Vec<Circle> {
        let circles = self.sketches[view]
            .supports
            .iter()
            .filter_map(|support| match support {
                Support::Circle(circle) => Some(*circle),
                _ => None,
            });
        circles.collect()
    }

    /// The slanted lines of one view with their lengths, the longest first.
    pub fn slants(&self, view: usize) -> Vec<(Slant, f64)> {
        let sketch = &self.sketches[view];
        let slants =
            sketch
                .supports
                .iter()
                .zip(&sketch.lengths)
                .filter_map(|(support, &length)| match support {
                    Support::Slant(line) => Some((*line, length)),
                    _ => None,
                });
        slants.collect()
    }
}
