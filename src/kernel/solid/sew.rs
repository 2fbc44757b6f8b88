//! From a skin to a checked solid.

use super::merge::{MergedFace, merged_faces};
use super::skin::Stitching;
use super::{
    Defect, Edge, Face, Shell, Skin, SkinEdge, Solid, Vertex, chains, mass, mend, soundness,
};
use crate::geometry::{Box3, BoxIndex, Place, Region, Tolerance, V3};
use std::sync::Arc;

struct Measured {
    loops: Vec<Vec<(usize, bool)>>,
    region: Arc<Region>,
    shell: usize,
    /// Whether its normal is on the same side as that of its shell's first face.
    agrees: bool,
    area: f64,
    volume: f64,
}

pub(super) fn sew(mut skin: Skin, tolerance: Tolerance) -> Result<Solid, Defect> {
    let stitching = Stitching::of(&skin)?;
    super::refit::refit(&mut skin, &stitching, tolerance);
    let skin = &skin;
    let mut merged = merged_faces(skin, &stitching, tolerance);
    let mut edges = chains::joined_edges(skin, &mut merged, tolerance);
    mend::collapse_short_edges(&skin.vertices, &mut edges, &mut merged, tolerance);
    mend::open_cusps(&mut edges, &merged, tolerance);
    soundness::check_ends(&skin.vertices, &edges, &merged, tolerance)?;

    let apex = Box3::of(skin.vertices.iter().copied()).centre();
    let faces = merged
        .into_iter()
        .map(|face| measure(face, &edges, &stitching, apex))
        .collect::<Result<Vec<_>, _>>()?;
    let mut volumes = vec![
        0.0;
        faces
            .iter()
            .map(|face| face.shell + 1)
            .max()
            .ok_or(Defect::Open(V3::zeros()))?
    ];
    faces
        .iter()
        .for_each(|face| volumes[face.shell] += face.volume);
    let mut order: Vec<usize> = (0..volumes.len()).collect();
    order.sort_by(|&a, &b| volumes[b].abs().total_cmp(&volumes[a].abs()));
    check_cavities(&faces, &order)?;

    let vertices = Vertex::news(&skin.vertices);
    let joints: Vec<Edge> = edges
        .iter()
        .map(|edge| {
            Edge::new_unchecked(
                &vertices[edge.ends[0]],
                &vertices[edge.ends[1]],
                edge.trimmed.clone(),
            )
        })
        .collect();
    let shell = |&shell: &usize| -> Shell {
        let first_faces_out = (volumes[shell] > 0.0) == (shell == order[0]);
        faces
            .iter()
            .filter(|face| face.shell == shell)
            .map(|face| topological(face, &joints, face.agrees == first_faces_out))
            .collect()
    };
    let topology = truck_topology::Solid::try_new(order.iter().map(shell).collect())
        .map_err(|_| Defect::Open(apex))?;
    let regions: Vec<Arc<Region>> = topology.face_iter().map(Face::surface).collect();
    let summits = regions
        .iter()
        .flat_map(|region| region.summits())
        .map(Box3::at);
    Ok(Solid {
        volume: 2.0 * volumes[order[0]].abs()
            - volumes.iter().map(|volume| volume.abs()).sum::<f64>(),
        area: faces.iter().map(|face| face.area).sum(),
        bounds: Box3::around(
            edges
                .iter()
                .map(|edge| edge.trimmed.bounds(tolerance.merge))
                .chain(summits),
        ),
        witnesses: Default::default(),
        index: BoxIndex::new(regions.iter().map(|region| region.bounds)),
        topology,
        regions,
        tolerance,
    })
}

fn measure(
    face: MergedFace,
    edges: &[SkinEdge],
    stitching: &Stitching,
    apex: V3,
) -> Result<Measured, Defect> {
    let chart = face.chart;
    let trimmed = |&(edge, forward): &(usize, bool)| (&edges[edge].trimmed, forward);
    soundness::check_boundary(&chart, &face.loops, edges)?;
    let mut rings: Vec<_> = face
        .loops
        .into_iter()
        .map(|chain| (chart.ring(chain.iter().map(trimmed)), chain))
        .collect();
    rings.sort_by(|a, b| b.0.area.total_cmp(&a.0.area));
    if rings.iter().filter(|ring| ring.0.area > 0.0).count() != 1 {
        return Err(Defect::Unbounded(
            rings.first().map_or(apex, |ring| ring.0.corners[0].point),
        ));
    }
    let (rings, loops): (Vec<_>, Vec<_>) = rings.into_iter().unzip();
    let (area, volume) = mass::area_and_volume(&chart, loops.iter().flatten().map(trimmed), apex);
    let perimeter: f64 = loops
        .iter()
        .flatten()
        .map(|step| trimmed(step).0.length())
        .sum();
    let extent = Box3::of(rings[0].corners.iter().map(|corner| corner.point)).diagonal();
    let is_thin = !chart.surface.is_plane() && area < extent * chart.tolerance.thinnest_face();
    if is_thin || area < perimeter * chart.tolerance.same_vertex() / 2.0 {
        return Err(Defect::Sliver(rings[0].corners[0].point));
    }
    let (shell, agrees) = stitching.shells[face.patch];
    Ok(Measured {
        loops,
        region: Arc::new(Region::new(chart, rings)),
        shell,
        agrees,
        area,
        volume: if agrees { volume } else { -volume },
    })
}

/// Every shell but the largest must lie inside it, and inside no other.
fn check_cavities(faces: &[Measured], order: &[usize]) -> Result<(), Defect> {
    for &shell in &order[1..] {
        let Some(point) = faces
            .iter()
            .find(|face| face.shell == shell)
            .map(|face| face.region.inner_point())
        else {
            continue;
        };
        let surrounding = |ray: &V3| {
            let mut inside = vec![false; order.len()];
            for face in faces.iter().filter(|face| face.shell != shell) {
                for (_, place) in face
                    .region
                    .ray_intersections(point, ray.normalize())
                    .filter(|hit| hit.0 > 0.0)
                {
                    inside[face.shell] ^= (place == Place::Inside).then_some(true)?;
                }
            }
            Some(
                (0..order.len())
                    .filter(|&other| inside[other])
                    .collect::<Vec<_>>(),
            )
        };
        if super::ODD_RAYS.iter().find_map(surrounding) != Some(vec![order[0]]) {
            return Err(Defect::Apart(point));
        }
    }
    Ok(())
}

fn topological(face: &Measured, edges: &[Edge], faces_out: bool) -> Face {
    let oriented = |&(edge, forward): &(usize, bool)| {
        if forward {
            edges[edge].clone()
        } else {
            edges[edge].inverse()
        }
    };
    // Unchecked, because a wire with a seam passes its vertices twice.
    let face = Face::new_unchecked(
        face.loops
            .iter()
            .map(|chain| chain.iter().map(oriented).collect())
            .collect(),
        face.region.clone(),
    );
    if faces_out { face } else { face.inverse() }
}
