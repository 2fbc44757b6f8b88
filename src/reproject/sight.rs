//! Whether a point on a solid can be seen.

use crate::geometry::{Piece, Place, V3};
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

/// The sight of the point a `share` of the way along an edge or a silhouette.
pub fn sight_along(solid: &Solid, piece: &Piece, share: f64, eye: V3) -> Sight {
    let (point, velocity) = piece.curve.at(piece.parameter(share));
    sight(solid, point, eye, velocity.cross(&eye).try_normalize(0.0).unwrap_or_default())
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
