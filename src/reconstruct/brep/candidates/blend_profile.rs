//! The cross-section of a fillet or a chamfer.
//!
//! A *wall* is a line or an arc of one view, swept along that view's eye. A *floor* is a plane that
//! faces the same view. A blend leads from the one to the other.

use super::lift::at_depth;
use crate::geometry::{Box2, Box3, Surface, V2, ViewFrame};

/// A mitre between two blends is shorter than this many widths, and reaches no farther past their
/// walls. Lowered, blends stop short of a sharp corner; raised, they cut into their neighbours.
const MITRE_WIDTHS: f64 = 2.5;

/// Depths are along the eye of the view that shows the walls edge-on.
#[derive(Clone, Copy)]
pub struct BlendProfile {
    /// The depth at which the blend leaves the wall.
    pub at_wall: f64,
    /// The depth of the floor.
    pub at_floor: f64,
    /// How far from the wall it reaches the floor.
    pub width: f64,
}

impl BlendProfile {
    pub fn longest_mitre(&self) -> f64 {
        MITRE_WIDTHS * self.width
    }

    /// The box that holds the blend along a wall which is drawn within `wall`.
    pub fn extent(&self, frame: &ViewFrame, wall: &Box2) -> Box3 {
        let area = wall.grown(self.longest_mitre());
        Box3::of([
            at_depth(frame, area.low, self.at_wall),
            at_depth(frame, area.high, self.at_floor),
        ])
    }

    /// The chamfer along a straight wall, which reaches the floor a step `inward` from it.
    pub fn chamfer_plane(&self, frame: &ViewFrame, [from, to]: [V2; 2], inward: V2) -> Surface {
        let foot = at_depth(frame, from, self.at_wall);
        let slope = at_depth(frame, from + inward, self.at_floor) - foot;
        Surface::plane(foot, frame.raise(to - from).cross(&slope).normalize())
    }
}
