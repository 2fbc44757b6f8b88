//! The closed B-rep: topology, checks, mass properties and meshes.
//!
//! A [`Solid`] exists only if it is closed, oriented, manifold and in one piece, with every edge on
//! both its surfaces. Whether it is the part that was drawn is for `verify` to say.

mod chains;
mod congruence;
mod mass;
mod mend;
mod merge;
mod mesh;
mod refit;
mod sew;
mod skin;
mod soundness;

pub use mesh::{Mesh, MeshError};
pub use skin::{Skin, SkinEdge};

use crate::geometry::{Box3, BoxIndex, Place, Region, Tolerance, TrimmedCurve, V3};
use std::collections::HashMap;
use std::sync::Arc;

pub type Vertex = truck_topology::Vertex<V3>;
pub type Edge = truck_topology::Edge<V3, TrimmedCurve>;
pub type Wire = truck_topology::Wire<V3, TrimmedCurve>;
/// Its wires run counter-clockwise about the surface's normal; it is inverted where that points inwards.
pub type Face = truck_topology::Face<V3, TrimmedCurve, Arc<Region>>;
pub type Shell = truck_topology::Shell<V3, TrimmedCurve, Arc<Region>>;

/// Directions that no part's edges are likely to line up with.
pub const ODD_RAYS: [V3; 4] = [
    V3::new(0.3217, 0.5772, 0.7519),
    V3::new(-0.6877, 0.4142, -0.5899),
    V3::new(0.8660, -0.2718, -0.4197),
    V3::new(-0.1414, -0.9159, 0.3679),
];

/// Why some faces are not a solid.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Defect {
    #[error("an edge does not have exactly two faces")]
    Open(V3),
    #[error("the faces have no inside and outside")]
    OneSided(V3),
    #[error("the solid touches itself at a point")]
    Pinched(V3),
    #[error("the solid is in several pieces")]
    Apart(V3),
    #[error("an edge is off its surface")]
    Gap(V3),
    #[error("a face has no proper boundary")]
    Unbounded(V3),
    #[error("a face or an edge is too small to be told from the drawing's inexactness")]
    Sliver(V3),
    #[error("two edges that should only touch cross each other")]
    Crossed(V3),
}

impl Defect {
    pub fn place(&self) -> V3 {
        let (Self::Open(at)
        | Self::OneSided(at)
        | Self::Pinched(at)
        | Self::Apart(at)
        | Self::Gap(at)
        | Self::Unbounded(at)
        | Self::Sliver(at)
        | Self::Crossed(at)) = self;
        *at
    }
}

#[derive(Clone, Debug)]
pub struct Solid {
    /// The outer shell first, then the cavities.
    topology: truck_topology::Solid<V3, TrimmedCurve, Arc<Region>>,
    regions: Vec<Arc<Region>>,
    index: BoxIndex<3>,
    witnesses: std::sync::OnceLock<Vec<V3>>,
    pub volume: f64,
    pub area: f64,
    pub bounds: Box3,
    pub tolerance: Tolerance,
}

/// An edge with the faces on its two sides, by their place in [`Solid::faces`].
pub struct Joint {
    pub edge: Edge,
    pub faces: [usize; 2],
}

/// Where a ray passes through a face.
pub struct Hit {
    pub distance: f64,
    pub place: Place,
    pub normal: V3,
}

impl Solid {
    /// Merges patches on one surface into faces, and checks the whole.
    pub fn sew(skin: Skin, tolerance: Tolerance) -> Result<Self, Defect> {
        sew::sew(skin, tolerance)
    }

    pub fn shells(&self) -> &[Shell] {
        self.topology.boundaries()
    }

    pub fn faces(&self) -> impl Iterator<Item = &Face> {
        self.topology.face_iter()
    }

    pub fn regions(&self) -> &[Arc<Region>] {
        &self.regions
    }

    /// Every edge once, in a fixed order.
    pub fn joints(&self) -> Vec<Joint> {
        let (mut joints, mut seen) = (Vec::<Joint>::new(), HashMap::new());
        for (i, face) in self.faces().enumerate() {
            for edge in face.edge_iter() {
                let place = *seen.entry(edge.id()).or_insert_with(|| {
                    joints.push(Joint {
                        edge: edge.absolute_clone(),
                        faces: [i, i],
                    });
                    joints.len() - 1
                });
                joints[place].faces[1] = i;
            }
        }
        joints
    }

    /// Whether `point` is in the material, by the first of some rays that meets no edge.
    pub fn contains(&self, point: V3) -> bool {
        let parity = |ray: V3| {
            self.hits(point, ray.normalize())
                .try_fold(false, |inside, hit| {
                    (hit.place == Place::Inside).then_some(!inside)
                })
        };
        ODD_RAYS.into_iter().find_map(parity).unwrap_or(false)
    }

    /// Where the ray from `origin` along the unit vector `direction` passes through a face.
    pub fn hits(&self, origin: V3, direction: V3) -> impl Iterator<Item = Hit> {
        let reach = Box3::of([origin, origin + direction * self.tolerance.size * 2.0]);
        self.index
            .overlapping(&reach)
            .into_iter()
            .flat_map(move |i| {
                let region = &self.regions[i];
                let hit = move |(distance, place): (f64, Place)| Hit {
                    distance,
                    place,
                    normal: region.chart.surface.normal(origin + direction * distance),
                };
                region
                    .ray_intersections(origin, direction)
                    .filter(|hit| hit.0 > 0.0)
                    .map(hit)
            })
    }
}
