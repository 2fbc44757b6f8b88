//! A depth that no view gives, for a step or a slot that only one view shows.

use crate::geometry::{V3, ViewFrame};

/// A plane between two neighbouring levels of the part, perpendicular to one view's line of sight.
#[derive(Clone, Copy, Debug)]
pub struct Floor {
    pub view: usize,
    /// The two levels, along the eye of the view's frame, the one nearer to the eye first.
    pub between: [f64; 2],
    /// Millimetres from the first of those.
    pub depth: f64,
    /// It need not be halfway. So it moves when the view is seen from behind its frame, as its
    /// depth then counts from the other level.
    pub is_sided: bool,
}

impl Floor {
    /// The id of the assumption for the floor at this place among a reading's.
    pub fn id(place: usize) -> String {
        format!("floor-{}", place + 1)
    }

    /// As it lies when its view is seen from `side` of its frame.
    pub fn folded_for(mut self, side: f64) -> Self {
        if side < 0.0 {
            self.between.reverse();
        }
        Self {
            is_sided: false,
            ..self
        }
    }

    /// A point of it, in the model coordinates of the folded views.
    pub fn point(&self, frame: &ViewFrame) -> V3 {
        let [near, far] = self.between;
        frame.eye() * (near + self.depth * (far - near).signum())
    }
}
