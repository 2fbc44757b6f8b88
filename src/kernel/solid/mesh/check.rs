//! The final checks on a mesh.
//!
//! They read the finished triangles and the solid, and nothing of how the triangles were made.

use super::triangles::{Mesh, Triangle, sides_of};
use crate::geometry::V3;
use crate::kernel::solid::Solid;
use std::iter::repeat_n;

/// The sides that do not have exactly two triangles, one running each way.
pub fn leaks(mesh: &Mesh) -> Vec<[u32; 2]> {
    let mut sides: Vec<[u32; 2]> = mesh.triangles.iter().copied().flat_map(sides_of).collect();
    sides.sort_unstable_by_key(|&side| undirected(side));

    let mut leaks = Vec::new();
    for uses in sides.chunk_by(|&a, &b| undirected(a) == undirected(b)) {
        let is_sealed = matches!(uses, [there, back] if there != back);
        if !is_sealed {
            leaks.push(uses[0]);
        }
    }
    leaks
}

/// A value that is the same for both directions of a side.
fn undirected([from, to]: [u32; 2]) -> (u32, u32) {
    (from.min(to), from.max(to))
}

/// A point of the mesh that is farther than `tolerance` from its face's surface.
///
/// If there is none, but the volumes differ by more than such a mesh's can, it is the middle of
/// the solid.
pub fn stray(mesh: &Mesh, solid: &Solid, tolerance: f64) -> Option<V3> {
    let faces = solid.regions().iter().zip(&mesh.face_sizes);
    let surfaces = faces.flat_map(|(region, &size)| repeat_n(&region.chart.surface, size));

    let mut volume = 0.0;
    for (surface, &triangle) in surfaces.zip(&mesh.triangles) {
        let [a, b, c] = triangle.map(|vertex| mesh.point(vertex));
        for probe in probes([a, b, c]) {
            if surface.distance(probe).abs() > tolerance {
                return Some(probe);
            }
        }
        volume += a.dot(&b.cross(&c)) / 6.0;
    }

    if (volume - solid.volume).abs() > tolerance * solid.area || volume <= 0.0 {
        return Some(solid.bounds.centre());
    }
    None
}

/// A triangle's corners, the middles of its sides, and its centroid.
fn probes([a, b, c]: Triangle) -> [V3; 7] {
    [
        a,
        b,
        c,
        (a + b) / 2.0,
        (b + c) / 2.0,
        (c + a) / 2.0,
        (a + b + c) / 3.0,
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, convert_file};
    use std::time::Duration;

    const TOLERANCE: f64 = 0.01;

    fn bracket() -> Solid {
        let options = Options {
            time_limit: Duration::MAX,
            ..Default::default()
        };
        let conversion = convert_file("fixtures/bracket.dxf", &options).unwrap();
        conversion.best().solid.clone()
    }

    #[test]
    fn a_missing_a_reversed_and_a_doubled_triangle_leak() {
        let sound = bracket().mesh(Some(TOLERANCE)).unwrap();

        let mut missing = sound.clone();
        missing.triangles.pop();
        assert_eq!(leaks(&missing).len(), 3);

        let mut reversed = sound.clone();
        reversed.triangles[0].reverse();
        assert_eq!(leaks(&reversed).len(), 3);

        let mut doubled = sound.clone();
        doubled.triangles.push(sound.triangles[0]);
        assert_eq!(leaks(&doubled).len(), 3);
    }

    #[test]
    fn a_moved_vertex_and_an_inverted_mesh_stray() {
        let solid = bracket();
        let sound = solid.mesh(Some(TOLERANCE)).unwrap();

        let mut moved = sound.clone();
        moved.vertices[0] = moved.vertices[0].map(|along| along + 0.02);
        assert!(stray(&moved, &solid, TOLERANCE).is_some());

        let mut inverted = sound;
        for triangle in &mut inverted.triangles {
            triangle.reverse();
        }
        assert!(stray(&inverted, &solid, TOLERANCE).is_some());
    }
}
