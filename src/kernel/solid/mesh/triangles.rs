//! The finished mesh. Points that are the same in single precision are one vertex of it.

use crate::geometry::V3;
use crate::geometry::tolerance::ROUNDING;
use std::collections::HashMap;

pub type Triangle = [V3; 3];

/// The three sides of a triangle, each running the way that the triangle does.
pub fn sides_of<T: Copy>([a, b, c]: [T; 3]) -> [[T; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// A value that is the same for all points that become one vertex of the mesh.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct VertexKey([u32; 3]);

impl VertexKey {
    pub fn of(point: V3) -> Self {
        Self(rounded(point).map(f32::to_bits))
    }
}

/// Triangles in millimetres, checked to be watertight and within a tolerance of their solid.
#[derive(Clone, Debug)]
pub struct Mesh {
    /// Already rounded as the formats round them, so that what is checked is what is written.
    pub(crate) vertices: Vec<[f32; 3]>,
    pub(crate) triangles: Vec<[u32; 3]>,
    /// How many of the triangles each face of the solid has, in turn.
    pub(crate) face_sizes: Vec<usize>,
}

impl Mesh {
    /// No two are at the same place.
    pub fn vertices(&self) -> &[[f32; 3]] {
        &self.vertices
    }

    /// Places in [`Mesh::vertices`], counter-clockwise seen from outside.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    pub(crate) fn point(&self, vertex: u32) -> V3 {
        V3::from(self.vertices[vertex as usize].map(f64::from))
    }

    /// Joins the triangles of all faces. Vertices are numbered in the order that they are met.
    pub(super) fn welded(faces: &[Vec<Triangle>]) -> Self {
        let mut vertices = Vec::new();
        let mut numbers = HashMap::new();
        let mut number_of = |point: V3| {
            *numbers.entry(VertexKey::of(point)).or_insert_with(|| {
                vertices.push(rounded(point));
                vertices.len() as u32 - 1
            })
        };

        let mut triangles = Vec::new();
        for triangle in faces.iter().flatten() {
            triangles.push(triangle.map(&mut number_of));
        }

        Self {
            vertices,
            triangles,
            face_sizes: faces.iter().map(Vec::len).collect(),
        }
    }
}

/// The point in single precision, without the noise about zero that single precision would keep.
fn rounded(point: V3) -> [f32; 3] {
    let noise = point.amax() * ROUNDING;

    // Adding zero turns a negative zero, whose bits differ, into a positive one.
    <[f64; 3]>::from(point).map(|along| {
        if along.abs() < noise {
            0.0
        } else {
            along as f32 + 0.0
        }
    })
}
