//! Fills all faces, round after round, until their triangles close up.
//!
//! Where a face cannot be filled, the chords at fault are halved. Where two faces cut the same
//! corner, the side that they share is barred, so that both split it. Only the faces that such a
//! change touches are filled again.

use super::check;
use super::chords::{Chord, Chords};
use super::fill::{BarredSides, fill};
use super::patch::Patch;
use super::triangles::{Mesh, Triangle, VertexKey, sides_of};
use crate::geometry::V3;
use rayon::prelude::*;
use std::collections::HashSet;

/// Chords that still cross after so many halvings follow edges that cross.
const MOST_ROUNDS: usize = 24;

/// So do chords that multiply by more than this.
const MOST_GROWTH: usize = 8;

/// This many more chords are always allowed, as a simple part starts with very few.
const SPARE_CHORDS: usize = 1000;

/// A mesh without leaks, or the place where the last round failed.
pub fn watertight(patches: &[Patch], chords: Chords) -> Result<Mesh, V3> {
    let most_chords = chords.count() * MOST_GROWTH + SPARE_CHORDS;
    let mut draft = Draft {
        patches,
        chords,
        barred: BarredSides::new(),
        faces: vec![Vec::new(); patches.len()],
    };

    let mut failed_at = V3::zeros();
    for _ in 0..MOST_ROUNDS {
        match draft.round() {
            Ok(mesh) => return Ok(mesh),
            Err(place) => failed_at = place,
        }
        if draft.chords.count() + draft.barred.len() > most_chords {
            break;
        }
    }
    Err(failed_at)
}

/// What is carried from one round to the next.
struct Draft<'a> {
    patches: &'a [Patch],
    chords: Chords,
    barred: BarredSides,
    /// The triangles of each patch. A face that has none is filled in the next round.
    faces: Vec<Vec<Triangle>>,
}

impl Draft<'_> {
    /// Tries to finish the mesh. If that fails, it prepares the next round and says where.
    fn round(&mut self) -> Result<Mesh, V3> {
        let at_fault = self.fill_empty_faces();
        if let Some(&first) = at_fault.first() {
            let place = self.chords.start_of(first);
            self.halve(at_fault);
            return Err(place);
        }

        let mesh = Mesh::welded(&self.faces);
        let leaks = check::leaks(&mesh);
        if let Some(&[first, _]) = leaks.first() {
            self.bar(&mesh, &leaks);
            return Err(mesh.point(first));
        }
        Ok(mesh)
    }

    /// Fills the faces that have no triangles. Returns the chords that keep any of them from it.
    fn fill_empty_faces(&mut self) -> Vec<Chord> {
        let fill_face = |(face, patch): (&mut Vec<Triangle>, &Patch)| -> Result<(), Vec<Chord>> {
            *face = fill(patch, &self.chords, &self.barred)?;
            Ok(())
        };

        self.faces
            .par_iter_mut()
            .zip(self.patches)
            .filter(|(face, _)| face.is_empty())
            .map(fill_face)
            .filter_map(Result::err)
            .flatten_iter()
            .collect()
    }

    /// Halves the chords, and empties the faces on both sides of their edges.
    fn halve(&mut self, at_fault: Vec<Chord>) {
        let edges: HashSet<usize> = at_fault.iter().map(|chord| chord.edge).collect();
        for (face, patch) in self.faces.iter_mut().zip(self.patches) {
            if patch.edges().any(|edge| edges.contains(&edge)) {
                face.clear();
            }
        }
        self.chords.halve(at_fault);
    }

    /// Bars the sides that leak, and empties the faces that have a barred side.
    fn bar(&mut self, mesh: &Mesh, leaks: &[[u32; 2]]) {
        for leak in leaks {
            let [from, to] = leak.map(|end| VertexKey::of(mesh.point(end)));
            self.barred.insert([from, to]);
            self.barred.insert([to, from]);
        }

        for face in &mut self.faces {
            let mut sides = face.iter().copied().flat_map(sides_of);
            if sides.any(|side| self.barred.contains(&side.map(VertexKey::of))) {
                face.clear();
            }
        }
    }
}
