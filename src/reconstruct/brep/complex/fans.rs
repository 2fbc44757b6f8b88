//! The faces around each edge, in order, and which two of them can meet there.
//!
//! Everything is measured at the middle of the edge. Where rounding could have changed the order,
//! the fan says so, and no blocks are drawn from it.

use super::ids::{EdgeId, FaceId, SurfaceId};
use crate::evidence::{Leniency, View, ViewSet, Views};
use crate::geometry::tolerance::{BLUNT, DERIVED_ANGLE, ROUNDING, SMOOTH};
use crate::geometry::{Frame, Tolerance, V3, angle_of, parallel, unwrap_near};
use crate::kernel::arrangement::{Edge, Face, Wireframe};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::carriers::grazing_views;
use index_vec::IndexVec;
use rayon::prelude::*;
use smallvec::SmallVec;

/// Touching faces are in no sure order if their curvatures, times the part's size, differ by less
/// than this. Lowered, two fits of one surface are ordered by their errors, and give false blocks.
const LEAST_CURVATURE_GAP: f64 = 0.1;

/// One face's use of an edge.
#[derive(Clone, Copy, Debug)]
pub struct Wing {
    pub face: FaceId,
    /// The face follows the edge forwards, so its normal points to the next wing of the fan.
    pub forward: bool,
    /// The unit vector from the middle of the edge into the face.
    inward: V3,
    /// The views that see the face edge-on along the edge.
    grazed: ViewSet,
    /// Along the normal, as long as the curvature across the edge.
    bend: V3,
    is_flat: bool,
}

/// How two wings meet.
#[derive(Clone, Copy, Debug)]
pub struct Junction {
    /// The views that have to draw the edge.
    pub drawn: ViewSet,
    /// The faces are not tangent, so any view may draw it.
    pub creased: bool,
    /// They are so far from tangent that every view has to.
    pub sharp: bool,
    /// They meet at less than a right angle, as at a knife's edge or the root of a notch.
    pub acute: bool,
    /// They are tangent, and bend opposite ways. Even seen edge-on, that is no outline.
    pub inflects: bool,
    /// Whether the drawing has ink wherever it has to.
    pub possible: bool,
}

impl Junction {
    /// Whether it can account for a stroke of `view`. One that is `shown` can even if it is smooth.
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
    /// The views that have ink along the edge.
    pub inked: ViewSet,
    /// The edge may be real with no ink along it.
    may_be_unseen: bool,
    /// No view looks along some axis, so planes along it are guesses.
    has_unseen_axis: bool,
    /// The edge runs along that axis, so both its faces are guesses, flat or not.
    is_along_unseen_axis: bool,
    all_views: ViewSet,
    /// The views that show the whole part, or all of it behind a cut.
    whole_views: ViewSet,
    leniency: Leniency,
}

impl Fan {
    /// How the wings numbered `a` and `b` meet.
    pub fn junction(&self, a: usize, b: usize) -> Junction {
        let a = &self.wings[a];
        let b = &self.wings[b];

        // Tangent faces lead away from the edge in opposite directions, so for a slight crease this
        // is its angle.
        let crease = (a.inward + b.inward).norm();
        let sharp = crease > BLUNT;

        // A smooth edge has to be drawn only where it is a silhouette.
        let drawn = if sharp {
            self.all_views
        } else {
            a.grazed & b.grazed
        };

        // CAD programs leave out a slight crease. Between guessed faces, though, one that is not
        // drawn only joins two guesses that happen to be nearly alike.
        let are_guesses =
            self.is_along_unseen_axis || (self.has_unseen_axis && a.is_flat && b.is_flat);
        let is_kink = are_guesses && crease > DERIVED_ANGLE;
        let has_its_ink = if is_kink {
            self.leniency.allows(self.all_views, self.inked, true)
        } else {
            self.leniency.allows(drawn, self.inked, sharp)
        };

        Junction {
            drawn,
            creased: crease > SMOOTH,
            sharp,
            acute: a.inward.dot(&b.inward) > BLUNT,
            inflects: !sharp && a.bend.dot(&b.bend) < -ROUNDING,
            possible: self.may_be_unseen || has_its_ink,
        }
    }

    /// Whether every view that shows the whole part has ink along the edge.
    pub fn is_drawn_everywhere(&self) -> bool {
        self.inked & self.whole_views == self.whole_views
    }

    /// The numbers of every two wings, the lower first.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.wings.len()).flat_map(|higher| (0..higher).map(move |lower| (lower, higher)))
    }

    /// The numbers of the wings that can meet the one numbered `wing`.
    pub fn partners(&self, wing: usize) -> impl Iterator<Item = usize> {
        let others = (0..self.wings.len()).filter(move |&other| other != wing);
        others.filter(move |&other| self.junction(wing, other).possible)
    }

    /// The faces that no other can meet here.
    pub fn lonely(&self) -> impl Iterator<Item = FaceId> {
        (0..self.wings.len())
            .filter(|&wing| self.partners(wing).next().is_none())
            .map(|wing| self.wings[wing].face)
    }
}

/// For each edge, the views that have ink along it.
pub fn inked(
    wireframe: &Wireframe,
    views: &Views,
    deadline: &Deadline,
) -> Result<Vec<ViewSet>, TimedOut> {
    let views_with_ink = |edge: &Edge| {
        deadline.check()?;
        Ok(views.mask(|view| view.draws(&edge.trimmed)))
    };
    wireframe.edges.raw.par_iter().map(views_with_ink).collect()
}

/// A face that has an edge in its boundary, and the way that it follows it.
#[derive(Clone, Copy)]
struct EdgeUse {
    face: FaceId,
    forward: bool,
}

/// The fan of each edge.
pub fn all(
    wireframe: &Wireframe,
    inked: &[ViewSet],
    faces: &IndexVec<FaceId, Face>,
    views: &Views,
) -> IndexVec<EdgeId, Fan> {
    let mut uses: Vec<SmallVec<[EdgeUse; 4]>> = vec![SmallVec::new(); wireframe.edges.len()];
    for (id, face) in faces.iter_enumerated() {
        for (edge, forward) in face.steps() {
            uses[edge.index()].push(EdgeUse { face: id, forward });
        }
    }

    let fans: Vec<Fan> = (0..uses.len())
        .into_par_iter()
        .map(|i| fan(&wireframe.edges[i], inked[i], &uses[i], faces, views))
        .collect();
    fans.into()
}

fn fan(
    edge: &Edge,
    inked: ViewSet,
    uses: &[EdgeUse],
    faces: &IndexVec<FaceId, Face>,
    views: &Views,
) -> Fan {
    let tolerance = views.tolerance;
    let mut spokes = spokes(edge, uses, faces, views);
    sort_round_edge(&mut spokes, tolerance);

    let is_tie = |pair: &[Spoke]| pair[0].ties_with_next(&pair[1], tolerance);
    let doubtful = spokes.windows(2).any(is_tie)
        || edge.trimmed.length() < tolerance.speck()
        || uses.iter().any(|used| faces[used.face].region.is_sliver());

    Fan {
        wings: spokes.into_iter().map(|spoke| spoke.wing).collect(),
        doubtful,
        inked,
        may_be_unseen: views.may_hide_arcs() && !edge.trimmed.is_straight(),
        has_unseen_axis: views.unseen_axis().is_some(),
        is_along_unseen_axis: views.unseen_axis().is_some_and(|axis| {
            edge.trimmed.is_straight() && parallel(edge.trimmed.curve.tangent(0.0), axis)
        }),
        all_views: views.all(),
        whole_views: views.mask(shows_whole_part),
        leniency: views.leniency,
    }
}

fn shows_whole_part(view: &View) -> bool {
    let section = view.section.as_ref();
    !view.is_slice() && section.is_none_or(|section| section.blanks.is_empty())
}

/// A wing in the cross-section through the middle of its edge.
struct Spoke {
    wing: Wing,
    /// The direction in which it leaves the edge.
    angle: f64,
    /// How fast it turns counter-clockwise from there.
    curvature: f64,
}

impl Spoke {
    /// Whether the two leave the edge in one direction, to within the tolerance.
    fn touches(&self, other: &Self, tolerance: Tolerance) -> bool {
        let angle = unwrap_near(other.angle - self.angle, 0.0).abs();
        let curvature_gap = (other.curvature - self.curvature).abs();
        angle < DERIVED_ANGLE || angle * angle < tolerance.contact_angle_squared(curvature_gap)
    }

    /// Whether neither angle nor curvature surely puts it before `next`.
    fn ties_with_next(&self, next: &Self, tolerance: Tolerance) -> bool {
        self.angle == next.angle
            && (next.curvature - self.curvature) * tolerance.size < LEAST_CURVATURE_GAP
    }
}

fn spokes(
    edge: &Edge,
    uses: &[EdgeUse],
    faces: &IndexVec<FaceId, Face>,
    views: &Views,
) -> SmallVec<[Spoke; 8]> {
    if uses.is_empty() {
        return SmallVec::new();
    }

    let trimmed = &edge.trimmed;
    let middle = trimmed.along(0.5);
    let tangent = trimmed.curve.tangent(trimmed.parameter(0.5));
    let cross_section = Frame::about(middle, tangent);

    let mut spokes = SmallVec::with_capacity(uses.len());
    let mut latest: Option<(SurfaceId, ViewSet, V3)> = None;
    for &EdgeUse { face, forward } in uses {
        let surface = &faces[face].region.chart.surface;

        // The two faces on one surface follow each other, and are seen edge-on alike.
        let id = faces[face].surface;
        let (grazed, normal) = match latest {
            Some((known, grazed, normal)) if known == id => (grazed, normal),
            _ => (
                grazing_views(surface, trimmed, views),
                surface.normal(middle),
            ),
        };
        latest = Some((id, grazed, normal));

        // A face lies to the left of the way that it follows its edge.
        let sense = if forward { 1.0 } else { -1.0 };
        let inward = normal.cross(&tangent).normalize() * sense;
        let curvature = surface.curvature(middle, inward);

        spokes.push(Spoke {
            wing: Wing {
                face,
                forward,
                inward,
                grazed,
                bend: normal * curvature,
                is_flat: surface.is_plane(),
            },
            angle: angle_of(cross_section.local(middle + inward).xy()),
            curvature: curvature * sense,
        });
    }
    spokes
}

/// Sorts by angle, and faces that touch by how they bend. An edge may lie a little beside their
/// line of contact, and on one side of that line their angles would put them the wrong way round.
fn sort_round_edge(spokes: &mut [Spoke], tolerance: Tolerance) {
    for i in 0..spokes.len() {
        let mut earlier = spokes[..i].iter();
        if let Some(touched) = earlier.find(|other| spokes[i].touches(other, tolerance)) {
            spokes[i].angle = touched.angle;
        }
    }

    spokes.sort_by(|a, b| {
        let by_angle = a.angle.total_cmp(&b.angle);
        by_angle.then(a.curvature.total_cmp(&b.curvature))
    });
}
