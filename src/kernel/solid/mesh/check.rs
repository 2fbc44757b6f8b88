//! The last word on a mesh. It reads the finished triangles and the solid, and nothing of how they were made.

use super::Mesh;
use crate::geometry::V3;
use crate::kernel::solid::Solid;

/// The sides that do not have exactly two triangles, one running each way.
pub fn leaks(mesh: &Mesh) -> Vec<[u32; 2]> {
    let mut sides: Vec<[u32; 2]> = mesh
        .triangles
        .iter()
        .flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]])
        .collect();
    sides.sort_unstable_by_key(|&[a, b]| (a.min(b), a.max(b)));
    let shared = sides.chunk_by(|p, q| p == q || *p == [q[1], q[0]]);
    shared
        .filter(|uses| uses.len() != 2 || uses[0] == uses[1])
        .map(|uses| uses[0])
        .collect()
}

/// A point of the mesh that is further than `tolerance` from its face's surface, or the middle of the solid if
/// the volumes differ by more than such a mesh's can.
pub fn stray(mesh: &Mesh, solid: &Solid, tolerance: f64) -> Option<V3> {
    let faces = solid.regions().iter().zip(&mesh.face_sizes);
    let surfaces =
        faces.flat_map(|(region, &size)| std::iter::repeat_n(&region.chart.surface, size));
    let mut volume = 0.0;
    for (surface, &triangle) in surfaces.zip(&mesh.triangles) {
        let [a, b, c] = triangle.map(|vertex| mesh.point(vertex));
        let probes = [
            a,
            b,
            c,
            (a + b) / 2.0,
            (b + c) / 2.0,
            (c + a) / 2.0,
            (a + b + c) / 3.0,
        ];
        if let Some(far) = probes
            .into_iter()
            .find(|&probe| surface.distance(probe).abs() > tolerance)
        {
            return Some(far);
        }
        volume += a.dot(&b.cross(&c)) / 6.0;
    }
    ((volume - solid.volume).abs() > tolerance * solid.area || volume <= 0.0)
        .then(|| solid.bounds.centre())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn meshed() -> (Solid, Mesh) {
        let options = crate::Options {
            time_limit: std::time::Duration::MAX,
            ..Default::default()
        };
        let solid = crate::convert_file("fixtures/bracket.dxf", &options)
            .unwrap()
            .best()
            .solid
            .clone();
        let mesh = solid.mesh(Some(0.01)).unwrap();
        (solid, mesh)
    }

    #[test]
    fn a_missing_a_reversed_and_a_doubled_triangle_leak() {
        let (_, sound) = meshed();
        let damages: [fn(&mut Vec<[u32; 3]>); 3] = [
            |all| _ = all.pop(),
            |all| all[0].reverse(),
            |all| all.push(all[0]),
        ];
        for damage in damages {
            let mut mesh = sound.clone();
            damage(&mut mesh.triangles);
            assert_eq!(leaks(&mesh).len(), 3);
        }
    }

    #[test]
    fn a_moved_vertex_and_an_inverted_mesh_stray() {
        let (solid, sound) = meshed();
        let (mut moved, mut inverted) = (sound.clone(), sound);
        moved.vertices[0] = moved.vertices[0].map(|along| along + 0.02);
        inverted
            .triangles
            .iter_mut()
            .for_each(|triangle| triangle.reverse());
        assert!(stray(&moved, &solid, 0.01).is_some() && stray(&inverted, &solid, 0.01).is_some());
    }
}
