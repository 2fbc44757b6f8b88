//! Orders solutions as a machinist reads a drawing.

use super::complex::Complex;
use super::ids::FaceId;
use super::logic::Lit;
use crate::geometry::{Surface, V3, parallel};
use crate::views::Views;
use bitvec::prelude::*;
use index_vec::IndexVec;
use petgraph::unionfind::UnionFind;
use std::collections::HashSet;

/// What a shell beyond the first costs: it is a cavity, or the solid is in pieces.
const EXTRA_SHELL: f64 = 1e6;
/// What each axis on a centre line gains, for having a round face about it.
const CENTRED: f64 = -1e3;
/// What a face costs that no view shows edge-on or round, beyond being a face.
const GUESSED: f64 = 30.0;

pub struct Ranking {
    traits: IndexVec<FaceId, Traits>,
}

#[derive(Clone, Copy, Default)]
struct Traits {
    centred: bool,
    guessed: bool,
    area: f64,
}

impl Ranking {
    pub fn new(complex: &Complex, views: &Views) -> Self {
        let mut traits: IndexVec<FaceId, Traits> = complex.faces.iter().map(|_| Traits::default()).collect();
        for (id, face) in complex.living() {
            let surface = &face.region.chart.surface;
            let centred = is_centred(surface, face.region.bounds.centre(), views);
            let shown = views.views.iter().any(|view| {
                surface.is_edge_on(view.frame.eye())
                    || (!surface.is_plane() && parallel(surface.frame.z, view.frame.eye()))
            });
            traits[id] = Traits { centred, guessed: !shown && !centred, area: face.region.rough_area() };
        }
        Self { traits }
    }

    /// The order in which a group's faces are decided, so that likely solutions are found first.
    pub fn wishes(&self, faces: &[(FaceId, Lit)]) -> Vec<Lit> {
        let mut wishes: Vec<(u8, f64, Lit)> = faces
            .iter()
            .map(|&(face, lit)| match self.traits[face] {
                Traits { centred: true, area, .. } => (0, area, lit),
                Traits { guessed: true, area, .. } => (1, area, !lit),
                Traits { area, .. } => (2, area, !lit),
            })
            .collect();
        wishes.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        wishes.into_iter().map(|(.., lit)| lit).collect()
    }

    /// The lower, the likelier it is the part that was meant.
    pub fn cost(&self, chosen: &BitSlice, complex: &Complex) -> f64 {
        let (mut merged, mut shells) = (UnionFind::new(chosen.len()), UnionFind::new(chosen.len()));
        for face in chosen.iter_ones() {
            let wings = complex.faces[face].steps().flat_map(|(edge, _)| &complex.fans[edge].wings);
            for other in wings.map(|wing| wing.face.index()).filter(|&other| other < face && chosen[other]) {
                shells.union(face, other);
                if complex.faces[face].surface == complex.faces[other].surface {
                    merged.union(face, other);
                }
            }
        }
        let faces = chosen.iter_ones().filter(|&face| merged.find(face) == face);
        let centred: HashSet<_> = chosen
            .iter_ones()
            .filter(|&face| self.traits[face].centred)
            .map(|face| complex.faces[face].surface)
            .collect();
        faces.map(|face| if self.traits[face].guessed { 1.0 + GUESSED } else { 1.0 }).sum::<f64>()
            + CENTRED * centred.len() as f64
            + EXTRA_SHELL * (chosen.iter_ones().filter(|&face| shells.find(face) == face).count() as f64 - 1.0)
    }
}

/// Whether a centre line runs along the surface's axis, level with `near`, in every view from the side.
fn is_centred(surface: &Surface, near: V3, views: &Views) -> bool {
    let frame = &surface.frame;
    let on_axis = frame.origin + frame.z * frame.meridian(near).y;
    let from_the_side = views.views.iter().filter(|view| !parallel(view.frame.eye(), frame.z));
    !surface.is_plane() && from_the_side.into_iter().all(|view| view.has_centre_line(on_axis, frame.z))
}
