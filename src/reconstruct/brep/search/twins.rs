//! Alternatives that are one shape. Two fits of one surface give as many as there are ways to patch them together.

use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::FaceId;
use crate::reconstruct::brep::search::groups::{Choices, Group};
use bitvec::slice::BitSlice;
use rayon::prelude::*;
use std::collections::HashMap;

/// Leaves out the twins of the alternatives `picks`, and says where those now are. `None` if they have none.
pub fn drop_twins(choices: &mut Choices, picks: &[usize], complex: &Complex) -> Option<Vec<usize>> {
    let (before, picked) = (alternatives(choices), choices.faces(picks));
    let drop_from = |(group, &pick): (&mut Group, &usize)| {
        let own = group.alternatives[pick].faces.clone();
        let mut cover = Cover {
            complex,
            under: HashMap::new(),
        };
        group
            .alternatives
            .retain(|other| other.faces == own || !cover.are_twins(&own, &other.faces, &picked));
        group
            .alternatives
            .iter()
            .take_while(|other| other.faces != own)
            .count()
    };
    let places = choices
        .groups
        .par_iter_mut()
        .zip(picks)
        .map(drop_from)
        .collect();
    (alternatives(choices) < before).then_some(places)
}

fn alternatives(choices: &Choices) -> usize {
    choices
        .groups
        .iter()
        .map(|group| group.alternatives.len())
        .sum()
}

struct Cover<'a> {
    complex: &'a Complex,
    /// For a point inside a face and one on each of its edges, the faces that the point is on.
    under: HashMap<FaceId, Vec<Vec<FaceId>>>,
}

impl Cover<'_> {
    /// Whether the boundary `picked` keeps its shape when `other` takes the place of `own`.
    fn are_twins(&mut self, own: &[FaceId], other: &[FaceId], picked: &BitSlice) -> bool {
        let has = |faces: &[FaceId], face: FaceId| faces.binary_search(&face).is_ok();
        let in_picked = |face: FaceId| picked[face.index()];
        let in_swapped = |face: FaceId| has(other, face) || (in_picked(face) && !has(own, face));
        other.iter().all(|&face| self.lies_on(face, in_picked))
            && own.iter().all(|&face| self.lies_on(face, in_swapped))
    }

    fn lies_on(&mut self, face: FaceId, is_chosen: impl Fn(FaceId) -> bool) -> bool {
        let complex = self.complex;
        let under = || {
            let on_edges = complex.faces[face]
                .steps()
                .map(|(edge, _)| complex.wireframe.edges[edge].trimmed.along(0.5));
            on_edges
                .chain([complex.faces[face].region.inner_point()])
                .map(|point| complex.faces_at(point))
                .collect()
        };
        is_chosen(face)
            || self
                .under
                .entry(face)
                .or_insert_with(under)
                .iter()
                .all(|faces| faces.iter().any(|&face| is_chosen(face)))
    }
}
