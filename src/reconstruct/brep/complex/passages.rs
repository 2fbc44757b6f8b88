//! Where a line passes through the living faces.
//!
//! Doubtful intersections are reported like the others, with what is needed to tell them: whether
//! the point is on the face's boundary, and how steeply the line comes in.

use super::ids::FaceId;
use crate::geometry::{BoxIndex, Place, V3};
use crate::kernel::arrangement::Face;
use bitvec::slice::BitSlice;
use index_vec::IndexVec;

/// One intersection of a line with a face.
pub struct Passage {
    /// The distance along the line from its origin, which is negative behind it.
    pub depth: f64,
    pub face: FaceId,
    pub place: Place,
    /// The cosine of the angle between the line and the face's normal.
    pub facing: f64,
}

pub(super) struct LivingFaces<'a> {
    pub faces: &'a IndexVec<FaceId, Face>,
    pub alive: &'a BitSlice,
    /// The boxes of the faces. It may hold some that are no longer alive.
    pub index: &'a BoxIndex<3>,
}

impl LivingFaces<'_> {
    /// The passages of the line from `origin - reach` to `origin + reach`, in order of depth.
    pub fn passages(&self, origin: V3, reach: V3) -> Vec<Passage> {
        let direction = reach.normalize();

        let mut passages = Vec::new();
        for face in self.index.along(origin - reach, origin + reach) {
            if !self.alive[face] {
                continue;
            }

            let region = &self.faces[face].region;
            for (depth, place) in region.ray_intersections(origin, direction) {
                let normal = region.chart.surface.normal(origin + direction * depth);
                passages.push(Passage {
                    depth,
                    face: FaceId::new(face),
                    place,
                    facing: normal.dot(&direction),
                });
            }
        }

        passages.sort_by(|a, b| a.depth.total_cmp(&b.depth));
        passages
    }
}

/// The coordinate axis that is nearest to the normal of `face` at `point`. A line along an axis has
/// a thin box, so few faces need testing against it.
pub(super) fn axis_through(face: &Face, point: V3) -> V3 {
    V3::ith(face.region.chart.surface.normal(point).iamax(), 1.0)
}
