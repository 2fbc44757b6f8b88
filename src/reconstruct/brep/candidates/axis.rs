//! Axes about which profiles may be turned, and those of them that a view shows end-on.

use super::{drawn, revolved};
use crate::evidence::Views;
use crate::geometry::{Circle, Frame, Interval, PointSet, Tolerance};
use crate::kernel::arrangement::Candidate;

/// An axis, with what is known to be round about it.
pub struct Axis {
    pub frame: Frame,
    /// The radii of its circles and cylinders.
    pub radii: Vec<f64>,
    /// Its cylinders that no view shows end-on, and that sweeping therefore misses.
    pub cylinders: Vec<Candidate>,
}

impl Axis {
    pub fn new(frame: Frame) -> Self {
        Self {
            frame,
            radii: Vec::new(),
            cylinders: Vec::new(),
        }
    }

    /// The axis of one cylinder.
    pub fn of_cylinder(frame: Frame, radius: f64, heights: Interval) -> Self {
        let mut axis = Self::new(frame);
        axis.add_cylinder(radius, heights);
        axis
    }

    pub fn add_cylinder(&mut self, radius: f64, heights: Interval) {
        self.radii.push(radius);
        let cylinder = revolved::cylinder(&self.frame, radius, heights);
        self.cylinders.push(cylinder);
    }

    /// The levels that the views draw across it, as heights along it. They repeat.
    pub fn heights(&self, views: &Views) -> Vec<f64> {
        let start = self.frame.origin.dot(&self.frame.z);
        let levels = views.levels(self.frame.z).into_iter();
        levels.map(|level| level - start).collect()
    }

    /// Whether it runs the same way as `other`, and has no radius that `other` lacks.
    pub fn is_like(&self, other: &Self, tolerance: Tolerance) -> bool {
        let is_shared = |own: &f64| {
            let mut radii = other.radii.iter();
            radii.any(|radius| (own - radius).abs() < tolerance.on_line())
        };
        self.frame.z == other.frame.z && self.radii.iter().all(is_shared)
    }
}

/// The axes seen end-on, as the centres of arcs. Concentric arcs of one view share an axis.
pub fn drawn_axes(views: &Views) -> Vec<Axis> {
    let mut axes = Vec::new();
    for view in &views.views {
        let first_of_view = axes.len();
        let mut centres = PointSet::new(views.tolerance.weld());

        for Circle { centre, radius } in drawn::shapes(view).filter_map(|shape| shape.circle()) {
            let index = first_of_view + centres.insert(centre);
            if index == axes.len() {
                let frame = Frame::about(view.frame.lift(centre), view.frame.eye());
                axes.push(Axis::new(frame));
            }
            axes[index].radii.push(radius);
        }
    }
    axes
}
