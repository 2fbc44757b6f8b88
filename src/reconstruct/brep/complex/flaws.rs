//! What the rules cannot say ahead: that the boundary is pinched nowhere, has no face too thin to
//! be real, and bounds one body.
//!
//! Each flaw names only the faces that cause it, so that a rule against it excludes every other
//! choice with the same fault.

pub use super::boundary::Boundary;
pub use super::independence::are_independent;

use super::ids::{EdgeId, FaceId, VertexId};
use super::passages::Passage;
use crate::geometry::{Box3, Form, Place, Region, V3};
use crate::kernel::solid::is_ledge;
use petgraph::unionfind::UnionFind;

/// A dimple is shallower than this share of its length. Raised, a small fillet's corner is one.
const DIMPLE_DEPTH: f64 = 0.01;

/// Choices that no solution makes all together.
pub type Flaw = Vec<FaceChoice>;

#[derive(Clone, Copy)]
pub struct FaceChoice {
    pub face: FaceId,
    pub is_chosen: bool,
}

/// Where the boundary of a face passes a vertex.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Corner {
    vertex: VertexId,
    /// The number of the edge's end by which it comes in.
    arrival: u32,
    face: FaceId,
}

/// Numbers the two ends of every edge.
fn end_number(edge: EdgeId, is_head: bool) -> u32 {
    2 * edge.raw() + u32::from(is_head)
}

/// The flaw of choosing all these faces.
fn all_chosen(faces: impl Iterator<Item = FaceId>) -> Flaw {
    faces
        .map(|face| FaceChoice {
            face,
            is_chosen: true,
        })
        .collect()
}

impl Boundary<'_> {
    pub fn flaws(&self) -> Vec<Flaw> {
        let mut flaws = self.pinches();
        flaws.extend(self.too_thin());
        for shell in self.lesser_shells() {
            flaws.extend(self.detached_body(shell));
        }
        flaws
    }

    /// The faces of each closed cavity, in a boundary with no flaws. It is valid, but unlikely.
    pub fn cavities(&self) -> Vec<Flaw> {
        let inner = self.lesser_shells().into_iter();
        inner
            .map(|shell| all_chosen(shell.iter().copied()))
            .collect()
    }

    /// The vertices at which the faces form more than one ring, as where two cones touch.
    fn pinches(&self) -> Vec<Flaw> {
        let edges = &self.complex.wireframe.edges;

        // Each corner of a face joins the ends of two edges into one ring.
        let mut rings = UnionFind::new(2 * edges.len());
        let mut corners = Vec::new();
        for face in self.faces() {
            for steps in &self.complex.faces[face].loops {
                for (i, &(edge, forward)) in steps.iter().enumerate() {
                    let &(next_edge, next_forward) = steps.get(i + 1).unwrap_or(&steps[0]);
                    let arrival = end_number(edge, forward);
                    let departure = end_number(next_edge, !next_forward);
                    rings.union(arrival, departure);
                    corners.push(Corner {
                        vertex: edges[edge].ends[usize::from(forward)],
                        arrival,
                        face,
                    });
                }
            }
        }

        // Nearly all vertices have one ring, and only the corners of the others are sorted.
        let mut ring_at = vec![None; self.complex.wireframe.vertices.len()];
        let mut pinched = Vec::new();
        for corner in &corners {
            let ring = rings.find_mut(corner.arrival);
            if *ring_at[corner.vertex.index()].get_or_insert(ring) != ring {
                pinched.push(corner.vertex);
            }
        }
        if pinched.is_empty() {
            return Vec::new();
        }
        pinched.sort_unstable();
        corners.retain(|corner| pinched.binary_search(&corner.vertex).is_ok());
        corners.sort_unstable();

        let by_vertex = corners.chunk_by(|a, b| a.vertex == b.vertex);
        by_vertex
            .map(|around| all_chosen(around.iter().map(|corner| corner.face)))
            .collect()
    }

    /// The faces of the solid that no drawing can vouch for, each with the faces that hem it in.
    pub fn too_thin(&self) -> Vec<Flaw> {
        let mut flaws = Vec::new();
        for patches in &self.merged {
            if self.is_too_narrow(patches)
                || self.is_all_but_flat(patches)
                || self.is_dimple(patches)
            {
                flaws.push(all_chosen(self.with_neighbours(patches).into_iter()));
            }
        }
        flaws
    }

    /// Exact lines can show a narrow flat face. A curved one that is narrower than splines are
    /// inexact is more likely the difference between two fits of one surface.
    fn is_too_narrow(&self, patches: &[FaceId]) -> bool {
        let tolerance = self.complex.tolerance;
        let surface = &self.region(patches[0]).chart.surface;
        let areas = patches.iter().map(|&patch| self.region(patch).rough_area());
        let width = areas.sum::<f64>() / self.bounds(patches).diagonal();

        let if_curved = if surface.tube().is_some() {
            tolerance.thinnest_tube()
        } else {
            tolerance.thinnest_face()
        };
        if width >= if_curved.max(tolerance.thinnest_plane()) {
            return false;
        }
        let is_exact = surface.is_plane() || is_ledge(surface, self.outline(patches), tolerance);
        let least_width = if is_exact {
            tolerance.thinnest_plane()
        } else {
            if_curved
        };
        width < least_width
    }

    /// Whether a cap or a ring about an axis is too shallow to be told from a plane.
    fn is_all_but_flat(&self, patches: &[FaceId]) -> bool {
        let surface = &self.region(patches[0]).chart.surface;
        if !surface.is_turned() || matches!(surface.form, Form::Cylinder { .. }) {
            return false;
        }

        // A bead has both its rims at one height, and bulges between them.
        let inside = patches
            .iter()
            .map(|&patch| self.region(patch).inner_point());
        let mut heights = self
            .outline(patches)
            .chain(inside)
            .map(|point| point.dot(&surface.frame.z));
        let level = heights.next().expect("a face has corners");
        heights.all(|height| (height - level).abs() < self.complex.tolerance.same_vertex())
    }

    /// Whether a face on a sphere or a torus only grazes a side of the part. Its edges then all but
    /// touch those of the side, and other CAD systems find them crossed.
    fn is_dimple(&self, patches: &[FaceId]) -> bool {
        if self.region(patches[0]).chart.surface.tube().is_none() {
            return false;
        }
        let inside = patches
            .iter()
            .map(|&patch| self.region(patch).inner_point());
        let bounds = Box3::of(self.outline(patches).chain(inside));
        let depth = bounds.size().min();
        depth < self.complex.tolerance.thinnest_face() && depth < bounds.diagonal() * DIMPLE_DEPTH
    }

    fn outline(&self, patches: &[FaceId]) -> impl Iterator<Item = V3> {
        let outer_rings = patches.iter().map(|&patch| &self.region(patch).rings[0]);
        outer_rings
            .flat_map(|ring| &ring.corners)
            .map(|corner| corner.point)
    }

    /// The flaw of a shell that is too small to be the outside of the part, and is no cavity
    /// either.
    fn detached_body(&self, shell: &[FaceId]) -> Option<Flaw> {
        // A shell from which no clean ray leads out gets the benefit of the doubt.
        let way_out = shell.iter().find_map(|&face| self.way_out(shell, face))?;
        let is_cavity = self.encloses(&way_out);
        if is_cavity {
            return None;
        }

        // The same shell is a cavity if other faces on the way out are chosen.
        let mut flaw = all_chosen(shell.iter().copied());
        flaw.extend(way_out.into_iter().map(|face| FaceChoice {
            face,
            is_chosen: self.has(face),
        }));
        Some(flaw)
    }

    /// The shells that do not span the part.
    fn lesser_shells(&self) -> Vec<&[FaceId]> {
        if self.shells.len() == 1 {
            return Vec::new();
        }

        let boxes: Vec<Box3> = self.shells.iter().map(|shell| self.bounds(shell)).collect();
        let whole = Box3::around(boxes.iter().copied());
        let margin = self.complex.tolerance.speck();
        let shells = self.shells.iter().zip(boxes);
        shells
            .filter(|(_, bounds)| !bounds.grown(margin).encloses(&whole))
            .map(|(shell, _)| shell.as_slice())
            .collect()
    }

    /// The living faces outside `shell` that a ray from its face `start` passes, unless the ray
    /// meets one at its boundary.
    fn way_out(&self, shell: &[FaceId], start: FaceId) -> Option<Vec<FaceId>> {
        let is_foreign = |passage: &&Passage| shell.binary_search(&passage.face).is_err();
        let ahead: Vec<&Passage> = self
            .complex
            .ahead_of(start)
            .iter()
            .filter(is_foreign)
            .collect();

        if ahead.iter().any(|passage| passage.place != Place::Inside) {
            return None;
        }
        Some(ahead.iter().map(|passage| passage.face).collect())
    }

    fn region(&self, face: FaceId) -> &Region {
        &self.complex.faces[face].region
    }

    fn bounds(&self, faces: &[FaceId]) -> Box3 {
        Box3::around(faces.iter().map(|&face| self.region(face).bounds))
    }
}
