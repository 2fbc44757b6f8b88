//! The solids as numbers for the viewer.

use crate::geometry::{BoxIndex, TrimmedCurve, V3};
use crate::kernel::solid::Solid;
use crate::{MeshError, Part};
use serde::Serialize;

/// The tolerance of the meshes shown, as a share of the part's size: under a pixel until one zooms
/// in.
const COARSE: f64 = 5e-4;

/// An edge is compared with the rival's in this many stretches.
const STRETCHES: usize = 16;

/// Mirrors `Model` in `viewer.js`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Model {
    positions: Vec<f32>,
    triangles: Vec<u32>,
    face_sizes: Vec<usize>,
    /// Which of the models it is compared with.
    rival: Option<usize>,
    /// The ends of the stretches of edge that the rival lacks.
    own_edges: Vec<f32>,
}

/// The best is compared with the second, and every other with the best.
pub fn models(parts: &[Part]) -> Result<Vec<Model>, MeshError> {
    let model = |(rank, part): (usize, &Part)| {
        let mesh = part.to_mesh(Some(COARSE * part.solid.bounds.diagonal()))?;
        let rival = (parts.len() > 1).then_some(usize::from(rank == 0));
        let own_edges = rival
            .map(|rival| own_edges(&part.solid, &parts[rival].solid))
            .unwrap_or_default();
        Ok(Model {
            positions: mesh.vertices.concat(),
            triangles: mesh.triangles.concat(),
            face_sizes: mesh.face_sizes,
            rival,
            own_edges: own_edges
                .iter()
                .flatten()
                .flatten()
                .map(|&along| along as f32)
                .collect(),
        })
    };
    parts.iter().enumerate().map(model).collect()
}

fn own_edges(solid: &Solid, rival: &Solid) -> Vec<[V3; 2]> {
    let edges = |solid: &Solid| -> Vec<TrimmedCurve> {
        let between_faces = solid
            .joints()
            .into_iter()
            .filter(|joint| joint.faces[0] != joint.faces[1]);
        between_faces.map(|joint| joint.edge.curve()).collect()
    };
    let reach = solid.tolerance.on_spline();
    let theirs = edges(rival);
    let index = BoxIndex::new(theirs.iter().map(|edge| edge.bounds(reach / 2.0)));
    let is_shared = |point: V3| {
        index
            .near(point, reach)
            .into_iter()
            .any(|i| theirs[i].distance(point) < reach)
    };
    let mut found = Vec::new();
    for edge in edges(solid) {
        let at = |stretch: f64| edge.along(stretch / STRETCHES as f64);
        let own = (0..STRETCHES)
            .map(|i| i as f64)
            .filter(|i| !is_shared(at(i + 0.5)));
        found.extend(own.map(|i| [at(i), at(i + 1.0)]));
    }
    found
}
