//! From a skin to a checked solid.
//!
//! The shell that encloses the most is the outer one, and faces outwards. Every other must be a
//! cavity directly inside it, and faces into that cavity.

use super::closed::{Edge, Face, Shell, Solid, Topology, Vertex};
use super::defect::Defect;
use super::measure::MeasuredFace;
use super::merge::merged_faces;
use super::rays::ODD_RAYS;
use super::refit::refit;
use super::skin::{Skin, SkinEdge, Step};
use super::stitching::Stitching;
use super::{chains, mend, soundness};
use crate::geometry::{Box3, BoxIndex, Place, Region, Tolerance, V3};
use std::sync::{Arc, OnceLock};

impl Solid {
    /// Merges patches on one surface into faces, and checks the whole.
    pub fn sew(mut skin: Skin, tolerance: Tolerance) -> Result<Self, Defect> {
        let stitching = Stitching::of(&skin)?;
        refit(&mut skin, &stitching, tolerance);

        let vertices = &skin.vertices;
        let mut merged = merged_faces(&skin, &stitching, tolerance);
        let mut edges = chains::joined_edges(&skin, &mut merged, tolerance);
        mend::collapse_short_edges(vertices, &mut edges, &mut merged, tolerance);
        mend::open_cusps(&mut edges, &merged, tolerance);
        mend::part_splines(&mut edges, &merged, tolerance);
        soundness::check_ends(vertices, &edges, &merged, tolerance)?;

        // Volumes are measured from the middle of the part, where they cancel least.
        let apex = Box3::of(vertices.iter().copied()).centre();
        let faces = merged
            .into_iter()
            .map(|face| MeasuredFace::of(face, &edges, &stitching, apex))
            .collect::<Result<Vec<_>, _>>()?;

        let shells = Shells::of(&faces)?;
        shells.check_cavities()?;
        let topology = Topology::try_new(shells.oriented(&topological_edges(vertices, &edges)))
            .map_err(|_| Defect::Open(apex))?;

        let regions: Vec<Arc<Region>> = topology.face_iter().map(Face::surface).collect();
        Ok(Self {
            volume: shells.material_volume(),
            area: faces.iter().map(|face| face.area).sum(),
            bounds: bounds(&edges, &regions, tolerance),
            witnesses: OnceLock::new(),
            index: BoxIndex::new(regions.iter().map(|region| region.bounds)),
            topology,
            regions,
            tolerance,
        })
    }
}

/// The faces of a solid, seen as closed shells.
struct Shells<'a> {
    faces: &'a [MeasuredFace],
    /// What each shell encloses. It is negative where the shell's first face looks inwards.
    volumes: Vec<f64>,
    /// The shells by falling size. There is at least one.
    order: Vec<usize>,
}

impl<'a> Shells<'a> {
    fn of(faces: &'a [MeasuredFace]) -> Result<Self, Defect> {
        let Some(last_shell) = faces.iter().map(|face| face.membership.shell).max() else {
            return Err(Defect::Open(V3::zeros()));
        };

        let mut volumes = vec![0.0_f64; last_shell + 1];
        for face in faces {
            volumes[face.membership.shell] += face.volume;
        }

        let mut order: Vec<usize> = (0..volumes.len()).collect();
        order.sort_by(|&a, &b| volumes[b].abs().total_cmp(&volumes[a].abs()));
        Ok(Self {
            faces,
            volumes,
            order,
        })
    }

    fn outer(&self) -> usize {
        self.order[0]
    }

    fn faces_of(&self, shell: usize) -> impl Iterator<Item = &'a MeasuredFace> {
        self.faces
            .iter()
            .filter(move |face| face.membership.shell == shell)
    }

    /// The volume of the outer shell, less that of the cavities.
    fn material_volume(&self) -> f64 {
        // The sum takes the outer shell away too, so that is counted twice.
        let all: f64 = self.volumes.iter().map(|volume| volume.abs()).sum();
        2.0 * self.volumes[self.outer()].abs() - all
    }

    /// Every shell but the largest must lie inside it, and inside no other.
    fn check_cavities(&self) -> Result<(), Defect> {
        for &shell in &self.order[1..] {
            // Mending may have collapsed all the faces of a tiny shell.
            let Some(face) = self.faces_of(shell).next() else {
                continue;
            };

            let point = face.region.inner_point();
            let surrounding = ODD_RAYS
                .iter()
                .find_map(|ray| self.shells_around(shell, point, ray.normalize()));
            if surrounding != Some(vec![self.outer()]) {
                return Err(Defect::Apart(point));
            }
        }
        Ok(())
    }

    /// The other shells that surround `point` of `shell`, unless the ray from it meets an edge.
    fn shells_around(&self, shell: usize, point: V3, direction: V3) -> Option<Vec<usize>> {
        let mut is_around = vec![false; self.volumes.len()];
        for face in self.faces {
            let other = face.membership.shell;
            if other == shell {
                continue;
            }

            let hits = face.region.ray_intersections(point, direction);
            for (_, place) in hits.filter(|&(distance, _)| distance > 0.0) {
                if place != Place::Inside {
                    return None;
                }
                is_around[other] = !is_around[other];
            }
        }

        let all = 0..is_around.len();
        Some(all.filter(|&other| is_around[other]).collect())
    }

    /// The shells by falling size, with every face looking out of the material.
    fn oriented(&self, edges: &[Edge]) -> Vec<Shell> {
        let mut shells = Vec::with_capacity(self.order.len());
        for &shell in &self.order {
            let first_looks_out = (self.volumes[shell] > 0.0) == (shell == self.outer());
            let faces = self.faces_of(shell).map(|face| {
                let along_normal = topological_face(face, edges);
                if face.membership.agrees_with_first == first_looks_out {
                    along_normal
                } else {
                    along_normal.inverse()
                }
            });
            shells.push(faces.collect());
        }
        shells
    }
}

fn topological_edges(points: &[V3], edges: &[SkinEdge]) -> Vec<Edge> {
    let vertices = Vertex::news(points);
    // Unchecked, because a collapsed edge, which no face uses, has the same vertex at both ends.
    let topological = |edge: &SkinEdge| {
        let [start, end] = edge.ends;
        Edge::new_unchecked(&vertices[start], &vertices[end], edge.trimmed.clone())
    };
    edges.iter().map(topological).collect()
}

/// The face that looks along its surface's normal.
fn topological_face(face: &MeasuredFace, edges: &[Edge]) -> Face {
    let directed = |step: &Step| {
        if step.forward {
            edges[step.edge].clone()
        } else {
            edges[step.edge].inverse()
        }
    };
    let wires = face
        .loops
        .iter()
        .map(|steps| steps.iter().map(directed).collect())
        .collect();

    // Unchecked, because a wire with a seam passes its vertices twice.
    Face::new_unchecked(wires, face.region.clone())
}

/// The box of the edges, and of the points at which curved faces bulge beyond them.
fn bounds(edges: &[SkinEdge], regions: &[Arc<Region>], tolerance: Tolerance) -> Box3 {
    let of_edges = edges
        .iter()
        .map(|edge| edge.trimmed.bounds(tolerance.merge));
    let summits = regions.iter().flat_map(|region| region.summits());
    Box3::around(of_edges.chain(summits.map(Box3::at)))
}
