//! A corner of the polygon that stands in for a loop of a face.

use super::chords::Chord;
use crate::geometry::{Uv, V3};

/// A corner of a polygon, and the side from it to the next.
#[derive(Clone, Copy)]
pub struct Corner {
    pub point: V3,
    pub uv: Uv,
    /// What to halve for the side to move: its own chord twice, or the two that a fan spans.
    pub chords: [Chord; 2],
    /// How far the edge is from the side, in cells.
    pub bulge: f64,
}
