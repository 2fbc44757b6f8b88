//! What an arrangement is made from: bounded surfaces, and curves on them.

use super::ids::SurfaceId;
use crate::geometry::{Box3, Surface, TrimmedCurve};
use std::mem::discriminant;

/// A surface that may hold faces.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub surface: Surface,
    /// No face on it reaches outside this box.
    pub extent: Box3,
}

impl Candidate {
    /// Joins the first of `known` that is within `reach` of it, or else is added to them.
    pub fn add_to(self, known: &mut Vec<Self>, reach: f64) -> SurfaceId {
        let samples = self.surface.points_near(&self.extent);
        let is_same = |other: &Self| {
            discriminant(&other.surface.form) == discriminant(&self.surface.form)
                && samples.iter().all(|&point| {
                    other.surface.distance(point).abs() < reach
                        && other.surface.covers(point, reach)
                })
        };

        if let Some(place) = known.iter().position(is_same) {
            known[place].extent = known[place].extent.joined(&self.extent);
            return SurfaceId::new(place);
        }
        known.push(self);
        SurfaceId::new(known.len() - 1)
    }
}

/// A stretch of curve that may hold edges.
#[derive(Clone, Debug)]
pub struct Carrier {
    pub trimmed: TrimmedCurve,
    /// The same one twice for a silhouette or a seam.
    pub surfaces: [SurfaceId; 2],
    /// The two surfaces cross along it, and do not merely touch.
    pub sharp: bool,
}
