//! Looks up a sheet's strokes by where they are.

use crate::geometry::{Box2, BoxIndex, V2};
use crate::interpret::drawing::Stroke;

/// A place with more strokes than this is a thicket, such as a logo, and the rest are not looked
/// at.
const MOST_NEAR: usize = 128;

pub struct StrokeIndex<'a> {
    pub strokes: &'a [Stroke],
    index: BoxIndex<2>,
}

impl<'a> StrokeIndex<'a> {
    /// Only the strokes that are `wanted` are found, by their place in `strokes`.
    pub fn new(strokes: &'a [Stroke], wanted: impl Fn(&Stroke) -> bool) -> Self {
        let bounds = |stroke: &Stroke| {
            if wanted(stroke) {
                stroke.shape.bounds()
            } else {
                Box2::empty()
            }
        };
        Self {
            strokes,
            index: BoxIndex::new(strokes.iter().map(bounds)),
        }
    }

    /// Those whose boxes overlap `area`, in order.
    pub fn overlapping(&self, area: &Box2) -> Vec<usize> {
        self.index.overlapping(area)
    }

    /// Those that pass within `reach` of `point`, in order.
    pub fn near(&self, point: V2, reach: f64) -> Vec<usize> {
        let mut found = Vec::new();
        self.index.any(&Box2::at(point).grown(reach), |i| {
            if self.strokes[i].shape.distance(point) < reach {
                found.push(i);
            }
            found.len() >= MOST_NEAR
        });
        found.sort_unstable();
        found
    }

    /// Whether `end` of the stroke `own` is in mid-air.
    pub fn is_free(&self, own: usize, end: V2, reach: f64) -> bool {
        !self.index.any(&Box2::at(end).grown(reach), |i| {
            i != own && self.strokes[i].shape.distance(end) < reach
        })
    }
}
