//! The soft constraints of a large group in two views. They speak of the solid, not of its patches.
//!
//! Ghosts cut a true face or edge into many pieces, so to do without any one piece mostly spoils a
//! good solid. But they add no corner to it, and a solid has about two corners for each face.

use super::cost::Ranking;
use super::soft::{Soft, Tier};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::{FaceId, SurfaceId, VertexId};
use crate::reconstruct::brep::constraints::logic::{Circuit, Lit};
use std::collections::BTreeMap;

/// A group that decides no more faces than this is mostly finished, in whatever order.
const MOST_IN_A_SMALL_GROUP: usize = 60;

/// A face that the solid may have.
pub struct OpenFace {
    pub id: FaceId,
    pub is_chosen: Lit,
}

pub fn apply_to(open_faces: usize, ranking: &Ranking) -> bool {
    let has_hidden_lines = ranking.unseen_within.is_none();
    open_faces > MOST_IN_A_SMALL_GROUP && ranking.unseen_axis.is_some() && has_hidden_lines
}

/// What is to take the place of the `usual` ones. The `faces` are all that the solid may have.
///
/// They come in two orders, which lead to solids far apart. No descent would get from one to the
/// other.
pub fn soft_constraints(
    usual: &[Soft],
    faces: &[OpenFace],
    ranking: &Ranking,
    complex: &Complex,
    circuit: &mut Circuit,
) -> [Vec<Lit>; 2] {
    let of_tier = |tier: Tier| {
        let own = usual.iter().filter(move |soft| soft.tier == tier);
        own.map(|soft| soft.lit)
    };

    let mut soft = Vec::from_iter(of_tier(Tier::Unseen).chain(of_tier(Tier::NoUndrawnEdge)));
    soft.extend(for_centre_lines(faces, ranking, circuit));
    soft.extend(of_tier(Tier::NoGuessedFace).chain(of_tier(Tier::Chamfer)));

    let outwards = against_corners(faces, complex, circuit);
    let inwards = outwards.iter().rev().copied().collect();
    [outwards, inwards].map(|corners| {
        let all = soft
            .iter()
            .copied()
            .chain(corners)
            .chain(of_tier(Tier::Suggested));
        all.filter(|&lit| circuit.solver.is_open(lit)).collect()
    })
}

/// For each centre line, that some round face accounts for it.
fn for_centre_lines(faces: &[OpenFace], ranking: &Ranking, circuit: &mut Circuit) -> Vec<Lit> {
    let mut about: BTreeMap<_, Vec<Lit>> = BTreeMap::new();
    for face in faces {
        for &line in &ranking.traits[face.id].centre_lines {
            about.entry(line).or_default().push(face.is_chosen);
        }
    }
    about.into_values().map(|own| circuit.any(own)).collect()
}

/// For each vertex, that fewer than three surfaces meet there. The innermost come first.
fn against_corners(faces: &[OpenFace], complex: &Complex, circuit: &mut Circuit) -> Vec<Lit> {
    let wireframe = &complex.wireframe;

    let mut around: BTreeMap<VertexId, BTreeMap<SurfaceId, Vec<Lit>>> = BTreeMap::new();
    for open in faces {
        let face = &complex.faces[open.id];
        for (edge, forward) in face.steps() {
            let vertex = wireframe.edges[edge].ends[usize::from(forward)];
            let on_surface = around.entry(vertex).or_default().entry(face.surface);
            on_surface.or_default().push(open.is_chosen);
        }
    }

    let mut vertices = Vec::from_iter(around);
    vertices.retain(|(_, surfaces)| surfaces.len() >= 3);
    let distance = |vertex: &VertexId| wireframe.vertices[*vertex].norm();
    vertices.sort_by(|(a, _), (b, _)| distance(a).total_cmp(&distance(b)));

    let mut soft = Vec::new();
    for (_, surfaces) in vertices {
        let used: Vec<Lit> = surfaces.into_values().map(|own| circuit.any(own)).collect();
        soft.push(!at_least_three(&used, circuit));
    }
    soft
}

fn at_least_three(lits: &[Lit], circuit: &mut Circuit) -> Lit {
    let [mut one, mut two, mut three] = [Lit::FALSE; 3];
    for &lit in lits {
        let is_third = circuit.both(two, lit);
        let is_second = circuit.both(one, lit);
        three = circuit.any([three, is_third]);
        two = circuit.any([two, is_second]);
        one = circuit.any([one, lit]);
    }
    three
}
