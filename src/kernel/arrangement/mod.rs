//! Cuts surfaces into faces along given curves. Both engines do this; they differ in which curves they
//! give, and in which faces they keep.

mod faces;
mod profile;
mod shared;
mod spokes;
mod wireframe;

pub use faces::{Face, cut_surfaces};
pub use profile::{Profile, Regions, Side, reversed};
pub use shared::shared_curves;
pub use wireframe::{Edge, Wireframe};

use crate::geometry::{Box3, Surface, TrimmedCurve};
use std::mem::discriminant;

index_vec::define_index_type! { pub struct SurfaceId = u32; }
index_vec::define_index_type! { pub struct VertexId = u32; }
index_vec::define_index_type! { pub struct EdgeId = u32; }
index_vec::define_index_type! { pub struct FaceId = u32; }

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
        let points = self.surface.points_near(&self.extent);
        let same = |old: &Self| {
            discriminant(&old.surface.form) == discriminant(&self.surface.form)
                && points
                    .iter()
                    .all(|&point| old.surface.distance(point).abs() < reach)
        };
        let place = known.iter().position(same).unwrap_or(known.len());
        match known.get_mut(place) {
            Some(old) => old.extent = old.extent.joined(&self.extent),
            None => known.push(self),
        }
        SurfaceId::new(place)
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
