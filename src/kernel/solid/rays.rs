//! Where a ray meets a solid, and whether a point is in it.
//!
//! A ray that meets an edge may or may not pass through the boundary there, so it decides nothing
//! and another is tried.

use super::closed::Solid;
use crate::geometry::{Place, V3};

/// Directions that no part's edges are likely to line up with. They are not of unit length.
pub const ODD_RAYS: [V3; 4] = [
    V3::new(0.3217, 0.5772, 0.7519),
    V3::new(-0.6877, 0.4142, -0.5899),
    V3::new(0.8660, -0.2718, -0.4197),
    V3::new(-0.1414, -0.9159, 0.3679),
];

/// How far a ray is followed, in sizes of the part. Lowered, a ray from outside the part's box
/// stops short of its far side.
const RAY_LENGTH: f64 = 2.0;

/// Where a ray passes through a face.
pub struct Hit {
    pub distance: f64,
    pub place: Place,
    /// The surface's normal, which may point into the material.
    pub normal: V3,
}

impl Solid {
    /// Whether `point` is in the material, by the first of some rays that meets no edge.
    pub fn contains(&self, point: V3) -> bool {
        // If every ray meets an edge, the point is most likely on one, and so not inside.
        ODD_RAYS
            .into_iter()
            .find_map(|ray| self.is_crossed_oddly(point, ray.normalize()))
            .unwrap_or(false)
    }

    /// Whether a ray passes through an odd number of faces, unless it meets an edge.
    fn is_crossed_oddly(&self, origin: V3, direction: V3) -> Option<bool> {
        let mut is_odd = false;
        for hit in self.hits(origin, direction) {
            if hit.place != Place::Inside {
                return None;
            }
            is_odd = !is_odd;
        }
        Some(is_odd)
    }

    /// Where the ray from `origin` along the unit vector `direction` passes through a face. The
    /// hits come face by face, not by distance.
    pub fn hits(&self, origin: V3, direction: V3) -> impl Iterator<Item = Hit> {
        let end = origin + direction * self.tolerance.size * RAY_LENGTH;
        let near_faces = self.index.along(origin, end);

        near_faces.into_iter().flat_map(move |face| {
            let region = &self.regions[face];
            region
                .ray_intersections(origin, direction)
                .filter(|&(distance, _)| distance > 0.0)
                .map(move |(distance, place)| Hit {
                    distance,
                    place,
                    normal: region.chart.surface.normal(origin + direction * distance),
                })
        })
    }
}
