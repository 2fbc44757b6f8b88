//! Alternatives that are one shape.
//!
//! Two fits of one surface give as many sets of faces as there are ways to patch them together.

use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::FaceId;
use crate::reconstruct::brep::search::choices::{Alternative, Choices, Group};
use bitvec::slice::BitSlice;
use rayon::prelude::*;
use std::collections::HashMap;

/// Drops the twins of the alternatives `picks`, and says where those now are.
/// `None` if they have no twins.
pub fn drop_twins(choices: &mut Choices, picks: &[usize], complex: &Complex) -> Option<Vec<usize>> {
    let before = count_alternatives(choices);
    let picked = choices.faces(picks);
    let places = choices
        .groups
        .par_iter_mut()
        .zip(picks)
        .map(|(group, &pick)| drop_from_group(group, pick, &picked, complex))
        .collect();
    (count_alternatives(choices) < before).then_some(places)
}

fn count_alternatives(choices: &Choices) -> usize {
    choices
        .groups
        .iter()
        .map(|group| group.alternatives.len())
        .sum()
}

fn drop_from_group(group: &mut Group, pick: usize, picked: &BitSlice, complex: &Complex) -> usize {
    let own = group.alternatives[pick].faces.clone();
    let mut overlaps = Overlaps {
        complex,
        known: HashMap::new(),
    };
    let alternatives = &mut group.alternatives;
    alternatives.retain(|other| other.faces == own || !overlaps.are_twins(&own, other, picked));
    alternatives
        .iter()
        .position(|other| other.faces == own)
        .expect("the picked alternative is kept")
}

/// Which faces lie on which, worked out as it is needed.
struct Overlaps<'a> {
    complex: &'a Complex,
    /// For each sample point of a face, the faces that the point is on.
    known: HashMap<FaceId, Vec<Vec<FaceId>>>,
}

impl Overlaps<'_> {
    /// Whether the boundary `picked` keeps its shape when `other` takes the place of `own`.
    fn are_twins(&mut self, own: &[FaceId], other: &Alternative, picked: &BitSlice) -> bool {
        let in_picked = |face: FaceId| picked[face.index()];
        let in_swapped = |face: FaceId| {
            other.has(face) || (in_picked(face) && own.binary_search(&face).is_err())
        };

        other
            .faces
            .iter()
            .all(|&face| self.lies_on(face, in_picked))
            && own.iter().all(|&face| self.lies_on(face, in_swapped))
    }

    fn lies_on(&mut self, face: FaceId, is_chosen: impl Fn(FaceId) -> bool) -> bool {
        if is_chosen(face) {
            return true;
        }
        let samples = self
            .known
            .entry(face)
            .or_insert_with(|| faces_under(face, self.complex));
        samples
            .iter()
            .all(|faces| faces.iter().copied().any(&is_chosen))
    }
}

/// The faces at the middle of each edge of `face`, and those at a point inside it.
fn faces_under(face: FaceId, complex: &Complex) -> Vec<Vec<FaceId>> {
    let face = &complex.faces[face];
    let mut under = Vec::new();
    for (edge, _) in face.steps() {
        let middle = complex.wireframe.edges[edge].trimmed.along(0.5);
        under.push(complex.faces_at(middle));
    }
    under.push(complex.faces_at(face.region.inner_point()));
    under
}
