//! Triangles that are watertight, and within a given distance of a solid.
//!
//! Each edge is cut into chords once, and both its faces are filled up to those chords. Where a face cannot be
//! filled, the chords at fault are halved; where two faces cut the same corner, the side that they share is split.

mod border;
mod check;
mod chords;
mod fill;
mod gauge;

use super::Solid;
use crate::geometry::V3;
use crate::geometry::tolerance::FINEST;
use chords::{Chord, Chords, Patch};
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};

/// The tolerance where none is given, as a share of the part's size.
const USUAL: f64 = 1e-4;

/// More than this take over a gigabyte to check and write.
const MOST_TRIANGLES: usize = 5_000_000;

/// Chords that still cross after so many halvings follow edges that cross.
const MOST_ROUNDS: usize = 24;

/// So do chords that multiply by more than this.
const MOST_GROWTH: usize = 8;

/// Sides, by the [`key`]s of their ends, that no face may have but as its border.
type Barred = HashSet<[[u32; 3]; 2]>;

/// Why a solid has no mesh.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MeshError {
    /// The tolerance is below this many millimetres, a millionth of the part's size.
    #[error(
        "the mesh tolerance is finer than the solid is exact: the least for this part is {0:.1e} mm"
    )]
    TooFine(f64),
    /// The tolerance would take more than five million triangles.
    #[error("the mesh would have more than {MOST_TRIANGLES} triangles")]
    TooLarge,
    /// The mesh failed its checks near this point.
    #[error("no watertight mesh within the tolerance was found near ({:.3}, {:.3}, {:.3})", .0[0], .0[1], .0[2])]
    Unsound([f64; 3]),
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

    fn welded(faces: &[Vec<[V3; 3]>]) -> Self {
        let (mut vertices, mut known) = (Vec::new(), HashMap::new());
        let mut number = |point: V3| {
            *known.entry(key(point)).or_insert_with(|| {
                vertices.push(rounded(point));
                vertices.len() as u32 - 1
            })
        };
        let triangles = faces
            .iter()
            .flatten()
            .map(|triangle| triangle.map(&mut number))
            .collect();
        Self {
            vertices,
            triangles,
            face_sizes: faces.iter().map(Vec::len).collect(),
        }
    }
}

/// Noise about zero goes too: single precision would keep it.
fn rounded(point: V3) -> [f32; 3] {
    <[f64; 3]>::from(point).map(|along| {
        if along.abs() < point.amax() * crate::geometry::tolerance::ROUNDING {
            0.0
        } else {
            along as f32 + 0.0
        }
    })
}

/// The same for points that are one vertex of the mesh.
fn key(point: V3) -> [u32; 3] {
    rounded(point).map(f32::to_bits)
}

impl Solid {
    pub fn mesh(&self, tolerance: Option<f64>) -> Result<Mesh, MeshError> {
        let size = self.bounds.diagonal();
        let tolerance = tolerance.unwrap_or(USUAL * size);
        if tolerance.is_nan() || tolerance < FINEST * size {
            return Err(MeshError::TooFine(FINEST * size));
        }
        let (chords, patches) = Chords::of(self, tolerance);
        let points =
            patches.iter().map(|patch| patch.gauge.cells()).sum::<f64>() + chords.count() as f64;
        if 2.0 * points > MOST_TRIANGLES as f64 {
            return Err(MeshError::TooLarge);
        }
        watertight(&patches, chords)
            .and_then(|mesh| check::stray(&mesh, self, tolerance).map_or(Ok(mesh), Err))
            .map_err(|place| MeshError::Unsound(place.into()))
    }
}

/// Fails with the place where the last round did.
fn watertight(patches: &[Patch], mut chords: Chords) -> Result<Mesh, V3> {
    let (mut faces, mut place) = (vec![Vec::new(); patches.len()], V3::zeros());
    let (most_chords, mut barred) = (chords.count() * MOST_GROWTH + 1000, Barred::new());
    for _ in 0..MOST_ROUNDS {
        let at_fault = fill_empty(&mut faces, patches, &chords, &barred);
        if let Some(&first) = at_fault.first() {
            place = chords.start_of(first);
            let edges: HashSet<usize> = at_fault.iter().map(|chord| chord.edge).collect();
            let is_touched = |patch: &Patch| {
                patch
                    .loops
                    .iter()
                    .flatten()
                    .any(|step| edges.contains(&step.0))
            };
            faces
                .iter_mut()
                .zip(patches)
                .filter(|(_, patch)| is_touched(patch))
                .for_each(|(face, _)| face.clear());
            chords.halve(at_fault);
        } else {
            let mesh = Mesh::welded(&faces);
            let leaks = check::leaks(&mesh);
            let Some(&[first, _]) = leaks.first() else {
                return Ok(mesh);
            };
            place = mesh.point(first);
            barred.extend(
                leaks
                    .iter()
                    .flat_map(|&[a, b]| [[a, b], [b, a]])
                    .map(|side| side.map(|end| key(mesh.point(end)))),
            );
            let leaks_at = |&[a, b, c]: &[V3; 3]| {
                [[a, b], [b, c], [c, a]]
                    .iter()
                    .any(|side| barred.contains(&side.map(key)))
            };
            faces
                .iter_mut()
                .filter(|face| face.iter().any(leaks_at))
                .for_each(Vec::clear);
        }
        if chords.count() + barred.len() > most_chords {
            break;
        }
    }
    Err(place)
}

/// Fills the faces that have no triangles, and returns the chords that keep any of them from it.
fn fill_empty(
    faces: &mut [Vec<[V3; 3]>],
    patches: &[Patch],
    chords: &Chords,
    barred: &Barred,
) -> Vec<Chord> {
    let empty = faces
        .par_iter_mut()
        .zip(patches)
        .filter(|(face, _)| face.is_empty());
    let filled = empty
        .map(|(face, patch)| fill::fill(patch, chords, barred).map(|triangles| *face = triangles));
    filled.filter_map(Result::err).flatten_iter().collect()
}
