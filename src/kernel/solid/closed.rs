//! The finished solid. Its faces and edges are always listed in the same order.

use crate::geometry::{Box3, BoxIndex, Region, Tolerance, TrimmedCurve, V3};
use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

pub type Vertex = truck_topology::Vertex<V3>;
pub type Edge = truck_topology::Edge<V3, TrimmedCurve>;
pub type Wire = truck_topology::Wire<V3, TrimmedCurve>;
/// Its wires run counter-clockwise about the surface's normal. It is inverted where that normal
/// points into the material.
pub type Face = truck_topology::Face<V3, TrimmedCurve, Arc<Region>>;
pub type Shell = truck_topology::Shell<V3, TrimmedCurve, Arc<Region>>;
pub(super) type Topology = truck_topology::Solid<V3, TrimmedCurve, Arc<Region>>;

#[derive(Clone, Debug)]
pub struct Solid {
    pub(super) topology: Topology,
    pub(super) regions: Vec<Arc<Region>>,
    /// The boxes of the regions.
    pub(super) index: BoxIndex<3>,
    /// The points by which it is compared with other solids, once it has been.
    pub(super) witnesses: OnceLock<Vec<V3>>,
    pub volume: f64,
    pub area: f64,
    pub bounds: Box3,
    pub tolerance: Tolerance,
}

/// An edge with the faces on its two sides, by their place in [`Solid::faces`].
pub struct Joint {
    pub edge: Edge,
    /// A seam has the same face twice.
    pub faces: [usize; 2],
}

impl Solid {
    /// The outer shell first, then the cavities.
    pub fn shells(&self) -> &[Shell] {
        self.topology.boundaries()
    }

    pub fn faces(&self) -> impl Iterator<Item = &Face> {
        self.topology.face_iter()
    }

    /// The geometry of each face, in the order of [`Solid::faces`].
    pub fn regions(&self) -> &[Arc<Region>] {
        &self.regions
    }

    /// Every edge once, in the order in which the faces first use them.
    pub fn joints(&self) -> Vec<Joint> {
        let mut joints: Vec<Joint> = Vec::new();
        let mut places = HashMap::new();

        for (face_place, face) in self.faces().enumerate() {
            for edge in face.edge_iter() {
                let place = *places.entry(edge.id()).or_insert(joints.len());
                match joints.get_mut(place) {
                    Some(joint) => joint.faces[1] = face_place,
                    None => joints.push(Joint {
                        edge: edge.absolute_clone(),
                        faces: [face_place; 2],
                    }),
                }
            }
        }
        joints
    }
}
