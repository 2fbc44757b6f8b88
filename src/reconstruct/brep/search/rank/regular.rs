//! Regular profiles along the unseen axis, each of which is one feature if the solid has it whole.

use super::traits::Traits;
use crate::geometry::{V3, parallel};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::Boundary;
use crate::reconstruct::brep::complex::ids::{FaceId, SurfaceId};
use index_vec::IndexVec;
use std::collections::{HashMap, HashSet};

/// The slanted sides of a profile together cost no more than this. Raised, a hexagon loses to
/// scraps of other faces; lowered, it is cut where a plain slot would do.
const WHOLE_PROFILE: f64 = 2.0;

/// A triangle is only nearly regular, so its lines may fit by chance. Lowered, it takes the lines
/// of a symmetrical groove; raised, it loses to a slot with a step in it.
const SIDE_OF_TRIANGLE: f64 = 1.2;

/// How much less the faces of whole profiles cost than they would by themselves.
pub fn saving(
    boundary: &Boundary,
    unseen: V3,
    traits: &IndexVec<FaceId, Traits>,
    complex: &Complex,
) -> f64 {
    let surface_of = |patches: &Vec<FaceId>| complex.faces[patches[0]].surface;
    let used: HashSet<SurfaceId> = boundary.merged.iter().map(surface_of).collect();

    // A side of several whole profiles counts as one of the largest.
    let mut most_sides: HashMap<SurfaceId, usize> = HashMap::new();
    for sides in &complex.regular_profiles.sides {
        if sides.iter().all(|side| used.contains(side)) {
            for &side in sides {
                let most = most_sides.entry(side).or_default();
                *most = sides.len().max(*most);
            }
        }
    }

    let mut saved = 0.0;
    for patches in &boundary.merged {
        let cost = match most_sides.get(&surface_of(patches)) {
            None => continue,
            Some(1) if has_acute_edge(patches, boundary, unseen, complex) => continue,
            Some(3) => SIDE_OF_TRIANGLE,
            Some(&sides) => (WHOLE_PROFILE / sides as f64).min(1.0),
        };
        saved += (traits[patches[0]].cost - cost).max(0.0);
    }
    saved
}

/// A chamfer blunts a corner. A slope that leaves a knife's edge is none, whatever its angle.
fn has_acute_edge(patches: &[FaceId], boundary: &Boundary, unseen: V3, complex: &Complex) -> bool {
    let mut edges = patches
        .iter()
        .flat_map(|&patch| complex.faces[patch].steps());
    edges.any(|(edge, _)| {
        let trimmed = &complex.wireframe.edges[edge].trimmed;
        let fan = &complex.fans[edge];
        let is_chosen = |wing: usize| boundary.has(fan.wings[wing].face);
        let mut pairs = fan.pairs();
        parallel(trimmed.curve.tangent(0.0).normalize(), unseen)
            && pairs.any(|(a, b)| is_chosen(a) && is_chosen(b) && fan.junction(a, b).acute)
    })
}
