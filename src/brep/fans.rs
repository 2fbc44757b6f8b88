//! The faces around each edge, in order, and which two of them can meet there.

use super::carriers::is_grazed;
use super::faces::Face;
use super::ids::{EdgeId, FaceId};
use super::wireframe::{Edge, Wireframe};
use crate::geometry::{Frame, V3, angle_of, tolerance};
use crate::views::Views;
use bitvec::vec::BitVec;
use index_vec::IndexVec;
use rayon::prelude::*;
use std::f64::consts::TAU;

/// One face's use of an edge.
#[derive(Clone, Copy, Debug)]
pub struct Wing {
    pub face: FaceId,
    /// The face follows the edge forwards, so its normal points to the next wing of the fan.
    pub forward: bool,
    /// From the middle of the edge into the face.
    inward: V3,
    /// A bit for each view that sees the face edge-on along the edge.
    grazed: u8,
}

/// How two wings meet.
#[derive(Clone, Copy, Debug)]
pub struct Junction {
    /// A bit for each view that has to draw the edge.
    pub drawn: u8,
    /// Whether the drawing has ink wherever it has to.
    pub possible: bool,
}

/// The wings of an edge, counter-clockwise about its direction.
#[derive(Clone, Debug, Default)]
pub struct Fan {
    pub wings: Vec<Wing>,
    inked: u8,
    all_views: u8,
}

impl Fan {
    pub fn junction(&self, a: usize, b: usize) -> Junction {
        let (a, b) = (&self.wings[a], &self.wings[b]);
        let smooth = (a.inward + b.inward).norm() < tolerance::SMOOTH;
        let drawn = if smooth { a.grazed & b.grazed } else { self.all_views };
        Junction { drawn, possible: drawn & !self.inked == 0 }
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.wings.len()).flat_map(|a| (0..a).map(move |b| (b, a)))
    }

    fn has_partner(&self, wing: usize) -> bool {
        (0..self.wings.len()).any(|other| other != wing && self.junction(wing, other).possible)
    }
}

pub fn all(wireframe: &Wireframe, faces: &IndexVec<FaceId, Face>, views: &Views) -> IndexVec<EdgeId, Fan> {
    let mut uses: Vec<Vec<(FaceId, bool)>> = vec![Vec::new(); wireframe.edges.len()];
    for (id, face) in faces.iter_enumerated() {
        face.steps().for_each(|(edge, forward)| uses[edge.index()].push((id, forward)));
    }
    uses.par_iter()
        .zip(&wireframe.edges.raw)
        .map(|(uses, edge)| fan(edge, uses, faces, views))
        .collect::<Vec<_>>()
        .into()
}

fn fan(edge: &Edge, uses: &[(FaceId, bool)], faces: &IndexVec<FaceId, Face>, views: &Views) -> Fan {
    let (point, tangent) = (edge.piece.along(0.5), edge.piece.curve.tangent(edge.piece.parameter(0.5)));
    let frame = Frame::about(point, tangent);
    let place = |&(face, forward): &(FaceId, bool)| {
        let (surface, sense) = (&faces[face].region.chart.surface, if forward { 1.0 } else { -1.0 });
        let inward = surface.normal(point).cross(&tangent).normalize() * sense;
        let grazed = views
            .views
            .iter()
            .enumerate()
            .map(|(i, view)| u8::from(is_grazed(surface, &edge.piece, view.frame.eye())) << i)
            .sum();
        (
            angle_of(frame.local(point + inward).xy()),
            surface.curvature(point, inward) * sense,
            Wing { face, forward, inward, grazed },
        )
    };
    let mut placed: Vec<(f64, f64, Wing)> = uses.iter().map(place).collect();
    // Faces that leave the edge together are ordered by how they bend.
    for i in 0..placed.len() {
        let together = |other: &&(f64, f64, Wing)| {
            ((other.0 - placed[i].0 + TAU * 1.5) % TAU - TAU / 2.0).abs() < tolerance::SMOOTH / 4.0
        };
        placed[i].0 = placed[..i].iter().find(together).map_or(placed[i].0, |other| other.0);
    }
    placed.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    Fan {
        wings: placed.into_iter().map(|(_, _, wing)| wing).collect(),
        inked: edge.inked,
        all_views: (1 << views.views.len()) - 1,
    }
}

/// Removes the `doomed` faces, and then every face that has an edge where no other can meet it.
pub fn prune(
    fans: &mut IndexVec<EdgeId, Fan>,
    faces: &IndexVec<FaceId, Face>,
    alive: &mut BitVec,
    mut doomed: Vec<FaceId>,
) {
    let lonely = |fan: &Fan| {
        (0..fan.wings.len()).filter(|&wing| !fan.has_partner(wing)).map(|wing| fan.wings[wing].face).collect::<Vec<_>>()
    };
    doomed.extend(fans.iter().flat_map(lonely));
    while let Some(face) = doomed.pop() {
        if alive.replace(face.index(), false) {
            for (edge, _) in faces[face].steps() {
                fans[edge].wings.retain(|wing| wing.face != face);
                doomed.extend(lonely(&fans[edge]));
            }
        }
    }
}
