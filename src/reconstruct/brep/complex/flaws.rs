//! What the rules cannot say ahead: that the boundary is pinched nowhere, has no face too thin to be
//! real, and bounds one piece. Each flaw found becomes a rule against its cause.

use crate::geometry::{Box3, Place, V3};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::{FaceId, VertexId};
use bitvec::prelude::*;
use petgraph::unionfind::UnionFind;
use std::collections::{BTreeMap, HashMap};

/// Faces with whether each is chosen. No solution has them all so.
pub type Flaw = Vec<(FaceId, bool)>;

/// A closed set of faces, sorted into shells and into the faces that the solid would have.
pub struct Boundary<'a> {
    complex: &'a Complex,
    chosen: &'a BitSlice,
    pub shells: Vec<Vec<FaceId>>,
    pub merged: Vec<Vec<FaceId>>,
}

impl<'a> Boundary<'a> {
    pub fn new(complex: &'a Complex, chosen: &'a BitSlice) -> Self {
        let (mut merged, mut shells) = (UnionFind::new(chosen.len()), UnionFind::new(chosen.len()));
        for face in chosen.iter_ones() {
            for other in complex
                .neighbours(FaceId::new(face))
                .map(FaceId::index)
                .filter(|&other| other < face && chosen[other])
            {
                shells.union(face, other);
                if complex.faces[face].surface == complex.faces[other].surface {
                    merged.union(face, other);
                }
            }
        }
        let grouped = |mut sets: UnionFind<usize>| {
            let mut groups: BTreeMap<usize, Vec<FaceId>> = BTreeMap::new();
            chosen.iter_ones().for_each(|face| {
                groups
                    .entry(sets.find_mut(face))
                    .or_default()
                    .push(FaceId::new(face))
            });
            groups.into_values().collect()
        };
        Self {
            complex,
            chosen,
            shells: grouped(shells),
            merged: grouped(merged),
        }
    }

    /// The volume inside the first shell, given each face's share of it if its normal points outwards.
    pub fn volume(&self, share: impl Fn(FaceId) -> f64) -> f64 {
        let (mut reached, mut volume) = (bitvec![0; self.chosen.len()], 0.0);
        let mut pending = vec![(self.shells[0][0], true)];
        reached.set(self.shells[0][0].index(), true);
        while let Some((face, outward)) = pending.pop() {
            volume += if outward { share(face) } else { -share(face) };
            for (edge, forward) in self.complex.faces[face].steps() {
                for wing in &self.complex.fans[edge].wings {
                    if self.chosen[wing.face.index()] && !reached.replace(wing.face.index(), true) {
                        pending.push((wing.face, outward == (wing.forward != forward)));
                    }
                }
            }
        }
        volume.abs()
    }

    /// Whether the point that these faces lead out from is in material.
    pub fn encloses(&self, way_out: &[FaceId]) -> bool {
        way_out
            .iter()
            .filter(|face| self.chosen[face.index()])
            .count()
            % 2
            == 1
    }

    pub fn flaws(&self) -> Vec<Flaw> {
        let mut flaws = self.pinches();
        flaws.extend(self.too_thin());
        flaws.extend(
            self.shells
                .iter()
                .filter_map(|shell| self.loose_piece(shell)),
        );
        flaws
    }

    fn bounds(&self, faces: &[FaceId]) -> Box3 {
        Box3::around(
            faces
                .iter()
                .map(|&face| self.complex.faces[face].region.bounds),
        )
    }

    fn pinches(&self) -> Vec<Flaw> {
        let (mut fans, mut corners) = (
            UnionFind::new(2 * self.complex.wireframe.edges.len()),
            Vec::new(),
        );
        for face in self.chosen.iter_ones().map(FaceId::new) {
            for steps in &self.complex.faces[face].loops {
                for (&(edge, forward), &(next, onward)) in
                    steps.iter().zip(steps.iter().cycle().skip(1))
                {
                    let end = 2 * edge.index() + usize::from(forward);
                    fans.union(end, 2 * next.index() + usize::from(!onward));
                    corners.push((
                        self.complex.wireframe.edges[edge].ends[usize::from(forward)],
                        end,
                        face,
                    ));
                }
            }
        }
        corners.sort_unstable();
        let pinched = corners.chunk_by(|a, b| a.0 == b.0).filter(|around| {
            around
                .iter()
                .any(|corner| !fans.equiv(corner.1, around[0].1))
        });
        pinched
            .map(|around| around.iter().map(|corner| (corner.2, true)).collect())
            .collect()
    }

    pub fn too_thin(&self) -> Vec<Flaw> {
        self.merged
            .iter()
            .filter_map(|face| self.if_too_thin(face))
            .collect()
    }

    /// Exact lines can show a narrow flat face. A curved one that is narrower than splines are loose is
    /// more likely the difference between two fits of one surface.
    fn if_too_thin(&self, patches: &[FaceId]) -> Option<Flaw> {
        let (complex, tolerance) = (self.complex, self.complex.tolerance);
        let width = patches
            .iter()
            .map(|&patch| complex.faces[patch].region.rough_area())
            .sum::<f64>()
            / self.bounds(patches).diagonal();
        let least = if complex.faces[patches[0]].region.chart.surface.is_plane() {
            tolerance.same_vertex() * 1.5
        } else {
            tolerance.thinnest_face()
        };
        (width < least || self.is_flat_cap(patches)).then(|| {
            let around = patches.iter().flat_map(|&patch| complex.neighbours(patch));
            around
                .filter(|face| self.chosen[face.index()])
                .map(|face| (face, true))
                .collect()
        })
    }

    /// Whether a round face closes over its pole, and is too shallow to be told from a plane.
    fn is_flat_cap(&self, patches: &[FaceId]) -> bool {
        let surface = &self.complex.faces[patches[0]].region.chart.surface;
        let tolerance = self.complex.tolerance;
        let mut corners = patches
            .iter()
            .flat_map(|&patch| &self.complex.faces[patch].region.rings[0].corners)
            .map(|corner| corner.point);
        let pole = corners
            .clone()
            .find(|&corner| !surface.is_plane() && surface.is_pole(corner, tolerance));
        pole.is_some_and(|pole| {
            corners
                .all(|corner| (corner - pole).dot(&surface.frame.z).abs() < tolerance.same_vertex())
        })
    }

    /// A shell that is too small to be the outside of the part, and is no cavity either.
    fn loose_piece(&self, shell: &[FaceId]) -> Option<Flaw> {
        if self.shells.len() == 1
            || self
                .bounds(shell)
                .grown(self.complex.tolerance.speck())
                .encloses(&self.bounds(&self.shells.concat()))
        {
            return None;
        }
        let way_out = |face: &FaceId| {
            let region = &self.complex.faces[*face].region;
            let point = region.inner_point();
            let mut passages = self.complex.passages(
                point,
                V3::ith(region.chart.surface.normal(point).iamax(), 1.0),
            );
            passages.retain(|passage| {
                passage.depth > 0.0 && shell.binary_search(&passage.face).is_err()
            });
            passages
                .iter()
                .all(|passage| passage.place == Place::Inside)
                .then_some(passages)
        };
        let passed: Flaw = shell
            .iter()
            .find_map(way_out)?
            .iter()
            .map(|passage| (passage.face, self.chosen[passage.face.index()]))
            .collect();
        passed
            .iter()
            .filter(|(_, chosen)| *chosen)
            .count()
            .is_multiple_of(2)
            .then(|| {
                shell
                    .iter()
                    .map(|&face| (face, true))
                    .chain(passed)
                    .collect()
            })
    }
}

/// Whether no choice in one group can make a flaw of a choice in another: they share no vertex, and
/// each joins up the `shared` faces in the same way whichever of its alternatives is taken.
pub fn are_independent(complex: &Complex, shared: &BitSlice, groups: &[Vec<&[FaceId]>]) -> bool {
    let mut owners: HashMap<VertexId, usize> = HashMap::new();
    let mut apart = groups.iter().enumerate().flat_map(|(group, alternatives)| {
        let steps = alternatives
            .iter()
            .flat_map(|faces| faces.iter())
            .flat_map(|&face| complex.faces[face].steps());
        steps
            .flat_map(|(edge, _)| complex.wireframe.edges[edge].ends)
            .map(move |vertex| (vertex, group))
    });
    let joins = |faces: &[FaceId]| {
        let mut with = shared.to_bitvec();
        faces.iter().for_each(|face| with.set(face.index(), true));
        let mut shells = Boundary::new(complex, &with).shells;
        shells
            .iter_mut()
            .for_each(|shell| shell.retain(|face| shared[face.index()]));
        shells.sort_unstable();
        shells
    };
    apart.all(|(vertex, group)| *owners.entry(vertex).or_insert(group) == group)
        && groups.iter().all(|alternatives| {
            alternatives
                .windows(2)
                .all(|pair| joins(pair[0]) == joins(pair[1]))
        })
}
