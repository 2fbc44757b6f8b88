//! Whether a point on a solid can be seen.

use crate::geometry::{Place, V3};
use crate::solid::Solid;

/// A ray that meets a face at less than this (sine) only brushes it, as rays do along a silhouette.
pub const BRUSHING: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sight {
    Visible,
    Hidden,
    /// The ray passes too near the outline of something in front.
    Unsure,
}

/// `sideways` is square to the eye and to the curve that the point is on.
pub fn sight(solid: &Solid, point: V3, eye: V3, sideways: V3) -> Sight {
    let clearance = solid.tolerance.loose();
    let mut verdict = Sight::Visible;
    for hit in solid.hits(point + eye * clearance, eye) {
        if hit.normal.dot(&eye).abs() < BRUSHING {
            continue;
        }
        if hit.place == Place::Inside {
            return Sight::Hidden;
        }
        // On an edge: it hides the point only if the solid goes on to both sides of it.
        let beside = point + eye * (clearance + hit.distance / 2.0);
        let covered = |side: f64| solid.hits(beside + sideways * side * clearance, eye).next().is_some();
        if covered(1.0) && covered(-1.0) {
            verdict = Sight::Unsure;
        }
    }
    verdict
}
