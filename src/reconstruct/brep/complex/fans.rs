//! The faces around each edge, in order, and which two of them can meet there.

use crate::evidence::ViewSet;
use crate::evidence::{Leniency, Views};
use crate::geometry::{Frame, V3, angle_of, tolerance, unwrap_near};
use crate::kernel::arrangement::{Edge, Face, Wireframe};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::carriers::is_grazed;
use crate::reconstruct::brep::complex::ids::{EdgeId, FaceId};
use index_vec::IndexVec;
use rayon::prelude::*;

/// One face's use of an edge.
#[derive(Clone, Copy, Debug)]
pub struct Wing {
    pub face: FaceId,
    /// The face follows the edge forwards, so its normal points to the next wing of the fan.
    pub forward: bool,
    /// From the middle of the edge into the face.
    inward: V3,
    /// The views that sees the face edge-on along the edge.
    grazed: ViewSet,
    /// Along the normal, as long as the curvature across the edge.
    bend: V3,
}

/// How two wings meet.
#[derive(Clone, Copy, Debug)]
pub struct Junction {
    /// The views that has to draw the edge.
    pub drawn: ViewSet,
    /// The faces are not tangent, so any view may draw it.
    pub creased: bool,
    /// So much that every view has to.
    pub sharp: bool,
    /// They are tangent, and bend opposite ways. Even seen edge-on, that is no outline.
    pub inflects: bool,
    /// Whether the drawing has ink wherever it has to.
    pub possible: bool,
}

impl Junction {
    /// Whether it can account for a stroke of `view`. One that is `shown` does even if it is smooth.
    pub fn explains(self, view: usize, shown: bool) -> bool {
        self.drawn.contains(view) || self.creased || shown
    }
}

/// The wings of an edge, counter-clockwise about its direction.
#[derive(Clone, Debug, Default)]
pub struct Fan {
    pub wings: Vec<Wing>,
    /// Rounding could have changed the order.
    pub doubtful: bool,
    /// The views that has ink along the edge.
    pub inked: ViewSet,
    may_be_unseen: bool,
    all_views: ViewSet,
    /// Those that show the whole part, or all of it behind a cut.
    whole_views: ViewSet,
    leniency: Leniency,
}

impl Fan {
    pub fn junction(&self, a: usize, b: usize) -> Junction {
        let (a, b) = (&self.wings[a], &self.wings[b]);
        let crease = (a.inward + b.inward).norm();
        let sharp = crease > tolerance::BLUNT;
        let drawn = if sharp {
            self.all_views
        } else {
            a.grazed & b.grazed
        };
        Junction {
            drawn,
            creased: crease > tolerance::SMOOTH,
            sharp,
            inflects: !sharp && a.bend.dot(&b.bend) < -tolerance::ROUNDING,
            possible: self.may_be_unseen || self.leniency.allows(drawn, self.inked, sharp),
        }
    }

    pub fn is_drawn_everywhere(&self) -> bool {
        self.inked & self.whole_views == self.whole_views
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.wings.len()).flat_map(|a| (0..a).map(move |b| (b, a)))
    }

    /// The faces that no other can meet here.
    pub fn lonely(&self) -> impl Iterator<Item = FaceId> {
        let has_partner = |wing: usize| {
            (0..self.wings.len()).any(|other| other != wing && self.junction(wing, other).possible)
        };
        (0..self.wings.len())
            .filter(move |&wing| !has_partner(wing))
            .map(|wing| self.wings[wing].face)
    }
}

/// For each edge, a bit for each view that has ink along it.
pub fn inked(
    wireframe: &Wireframe,
    views: &Views,
    deadline: &Deadline,
) -> Result<Vec<ViewSet>, TimedOut> {
    wireframe
        .edges
        .raw
        .par_iter()
        .map(|edge| {
            deadline
                .check()
                .map(|()| views.mask(|view| view.draws(&edge.trimmed)))
        })
        .collect()
}

pub fn all(
    wireframe: &Wireframe,
    inked: &[ViewSet],
    faces: &IndexVec<FaceId, Face>,
    views: &Views,
) -> IndexVec<EdgeId, Fan> {
    let mut uses: Vec<Vec<(FaceId, bool)>> = vec![Vec::new(); wireframe.edges.len()];
    for (id, face) in faces.iter_enumerated() {
        face.steps()
            .for_each(|(edge, forward)| uses[edge.index()].push((id, forward)));
    }
    uses.par_iter()
        .zip(&wireframe.edges.raw)
        .zip(inked)
        .map(|((uses, edge), &inked)| fan(edge, inked, uses, faces, views))
        .collect::<Vec<_>>()
        .into()
}

fn fan(
    edge: &Edge,
    inked: ViewSet,
    uses: &[(FaceId, bool)],
    faces: &IndexVec<FaceId, Face>,
    views: &Views,
) -> Fan {
    let (point, tangent) = (
        edge.trimmed.along(0.5),
        edge.trimmed.curve.tangent(edge.trimmed.parameter(0.5)),
    );
    let frame = Frame::about(point, tangent);
    let place = |&(face, forward): &(FaceId, bool)| {
        let (surface, sense) = (
            &faces[face].region.chart.surface,
            if forward { 1.0 } else { -1.0 },
        );
        let inward = surface.normal(point).cross(&tangent).normalize() * sense;
        let grazed = views.mask(|view| is_grazed(surface, &edge.trimmed, view.frame.eye()));
        (
            angle_of(frame.local(point + inward).xy()),
            surface.curvature(point, inward) * sense,
            Wing {
                face,
                forward,
                inward,
                grazed,
                bend: surface.normal(point) * surface.curvature(point, inward),
            },
        )
    };
    let mut placed: Vec<(f64, f64, Wing)> = uses.iter().map(place).collect();
    // Faces that touch, to within the tolerance, are ordered by how they bend: their angles at an edge
    // beside the line of contact would put them the other way round on one side of it.
    for i in 0..placed.len() {
        let together = |other: &&(f64, f64, Wing)| {
            let apart = unwrap_near(other.0 - placed[i].0, 0.0).abs();
            apart < tolerance::ANGLE * 10.0
                || apart * apart < 4.0 * views.tolerance.weld() * (other.1 - placed[i].1).abs()
        };
        placed[i].0 = placed[..i]
            .iter()
            .find(together)
            .map_or(placed[i].0, |other| other.0);
    }
    placed.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let tied = placed
        .windows(2)
        .any(|pair| pair[0].0 == pair[1].0 && (pair[1].1 - pair[0].1) * views.tolerance.size < 0.1);
    let doubtful = tied
        || edge.trimmed.length() < views.tolerance.speck()
        || uses.iter().any(|(face, _)| faces[*face].region.is_sliver());
    Fan {
        doubtful,
        wings: placed.into_iter().map(|(_, _, wing)| wing).collect(),
        inked,
        may_be_unseen: views.may_hide_arcs() && !edge.trimmed.is_straight(),
        all_views: views.all(),
        whole_views: views.mask(|view| {
            !view.is_slice()
                && view
                    .section
                    .as_ref()
                    .is_none_or(|section| section.blanks.is_empty())
        }),
        leniency: views.leniency,
    }
}
