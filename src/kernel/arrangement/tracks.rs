//! The distinct curves among the carriers, ready to be searched for meetings.
//!
//! Many pairs of surfaces may share one curve, and each gives it in a form of its own. The simplest
//! form stands for them all.

use super::candidate::{Candidate, Carrier};
use super::ids::SurfaceId;
use crate::geometry::{Box3, BoxIndex, Curve, PointSet, QuickMap, Tolerance, Track, TrimmedCurve};
use smallvec::SmallVec;

/// Carriers that agree at these shares of their length are one. The shares are symmetrical, so that
/// direction does not matter.
const SIGNATURE: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// Where a track is tried against the surfaces that did not give it.
const PROBES: [f64; 2] = [0.23, 0.71];

/// A search for neighbours starts with room for this many.
const USUAL_NEIGHBOURS: usize = 64;

/// A curve, with all the carriers that run along it.
pub(super) struct SharedTrack<'a> {
    pub track: Track<'a>,
    /// The two surfaces of each of those carriers.
    pub surface_pairs: SmallVec<[[SurfaceId; 2]; 2]>,
    /// Those and any others that it may lie on, in order.
    surfaces: Vec<SurfaceId>,
}

/// The kinds of curve, from the simplest and most exact to the least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Complexity {
    Line,
    Circle,
    Ellipse,
    Spline,
}

impl Complexity {
    fn of(curve: &Curve) -> Self {
        match curve {
            Curve::Line { .. } => Self::Line,
            Curve::Conic { .. } if curve.radius().is_some() => Self::Circle,
            Curve::Conic { .. } => Self::Ellipse,
            Curve::Spline(_) => Self::Spline,
        }
    }
}

/// Each carrier once. Lines come first and splines last.
pub(super) fn distinct(carriers: &[Carrier], tolerance: Tolerance) -> Vec<SharedTrack<'_>> {
    let mut carriers: Vec<&Carrier> = carriers.iter().collect();
    carriers.sort_by_key(|carrier| Complexity::of(&carrier.trimmed.curve));

    let mut points = PointSet::new(tolerance.merge);
    let mut places = QuickMap::default();
    let mut tracks = Vec::new();
    for carrier in carriers {
        let mut signature = SIGNATURE.map(|share| points.insert(carrier.trimmed.along(share)));
        signature.sort_unstable();

        let place = *places.entry(signature).or_insert(tracks.len());
        if place == tracks.len() {
            tracks.push(SharedTrack {
                track: Track::new(&carrier.trimmed, tolerance),
                surface_pairs: SmallVec::new(),
                surfaces: Vec::new(),
            });
        }
        tracks[place].surface_pairs.push(carrier.surfaces);
    }
    tracks
}

impl SharedTrack<'_> {
    pub fn trimmed(&self) -> &TrimmedCurve {
        self.track.trimmed
    }

    pub fn is_spline(&self) -> bool {
        matches!(self.trimmed().curve, Curve::Spline(_))
    }

    /// Finds its surfaces. A seam of one may be where another takes over, with no carrier of both.
    pub fn place_on(&mut self, candidates: &[Candidate], index: &BoxIndex<3>) {
        let merge = self.track.tolerance.merge;
        let mut surfaces = self.surface_pairs.concat();
        for point in PROBES.map(|share| self.trimmed().along(share)) {
            index.for_each(&Box3::at(point), |place| {
                if candidates[place].surface.distance(point).abs() < merge {
                    surfaces.push(SurfaceId::new(place));
                }
            });
        }
        surfaces.sort_unstable();
        surfaces.dedup();
        self.surfaces = surfaces;

        // The surfaces of one carrier cross along it, whereas any two others may nearly coincide.
        let crossing = self
            .surface_pairs
            .iter()
            .find(|[first, second]| first != second);
        let own = crossing.unwrap_or(&self.surface_pairs[0]).iter();
        self.track
            .lay_on(own.map(|id| &candidates[id.index()].surface));
    }

    pub fn shares_a_surface_with(&self, other: &Self) -> bool {
        let mut own = self.surfaces.iter();
        own.any(|surface| other.surfaces.contains(surface))
    }

    /// Whether it ends where it starts.
    pub fn is_closed(&self) -> bool {
        let trimmed = self.trimmed();
        (trimmed.along(0.0) - trimmed.along(1.0)).norm() < self.track.tolerance.merge
    }

    /// The owners of the boxes in `index` that are near it: each once, in rising order.
    pub fn neighbours(
        &self,
        index: &BoxIndex<3>,
        owner: impl Fn(usize) -> Option<usize>,
    ) -> Vec<usize> {
        let mut found = Vec::with_capacity(USUAL_NEIGHBOURS);
        for bounds in self.track.sleeve() {
            index.for_each(bounds, |place| found.extend(owner(place)));
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}
