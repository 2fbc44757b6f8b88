//! Whether groups of alternatives can be judged one at a time.
//!
//! The test errs on the safe side: groups that fail it may still be independent.

use super::boundary::Boundary;
use super::ids::{FaceId, VertexId};
use super::structure::Complex;
use bitvec::slice::BitSlice;
use std::collections::HashMap;

/// Whether no choice in one group can make a flaw of a choice in another: they share no vertex, and
/// each joins up the `shared` faces in the same way whichever of its alternatives is taken.
pub fn are_independent(complex: &Complex, shared: &BitSlice, groups: &[Vec<&[FaceId]>]) -> bool {
    if share_a_vertex(complex, groups) {
        return false;
    }

    let join_alike = |pair: &[&[FaceId]]| {
        shared_by_shell(complex, shared, pair[0]) == shared_by_shell(complex, shared, pair[1])
    };
    groups.iter().all(|group| group.windows(2).all(join_alike))
}

fn share_a_vertex(complex: &Complex, groups: &[Vec<&[FaceId]>]) -> bool {
    let mut owners: HashMap<VertexId, usize> = HashMap::new();
    for (group, alternatives) in groups.iter().enumerate() {
        let faces = alternatives.iter().copied().flatten();
        for vertex in faces.flat_map(|&face| vertices_of(complex, face)) {
            let owner = *owners.entry(vertex).or_insert(group);
            if owner != group {
                return true;
            }
        }
    }
    false
}

fn vertices_of(complex: &Complex, face: FaceId) -> impl Iterator<Item = VertexId> {
    let steps = complex.faces[face].steps();
    steps.flat_map(|(edge, _)| complex.wireframe.edges[edge].ends)
}

/// The `shared` faces, sorted into the shells that they form together with `alternative`.
fn shared_by_shell(
    complex: &Complex,
    shared: &BitSlice,
    alternative: &[FaceId],
) -> Vec<Vec<FaceId>> {
    let mut chosen = shared.to_bitvec();
    for face in alternative {
        chosen.set(face.index(), true);
    }

    let mut shells = Boundary::new(complex, &chosen).shells;
    for shell in &mut shells {
        shell.retain(|face| shared[face.index()]);
    }
    shells.sort_unstable();
    shells
}
