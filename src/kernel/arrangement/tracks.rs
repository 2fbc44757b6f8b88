//! The distinct curves among the carriers, ready to be searched for meetings.
//!
//! Many pairs of surfaces may share one curve, and each gives it in a form of its own. The simplest
//! form stands for them all.

use super::candidate::Carrier;
use super::ids::SurfaceId;
use crate::geometry::{BoxIndex, Curve, PointSet, Tolerance, Track, TrimmedCurve};
use std::collections::HashMap;

/// Carriers that agree at these shares of their length are one. The shares are symmetrical, so that
/// direction does not matter.
const SIGNATURE: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// A curve, with all the carriers that run along it.
pub(super) struct SharedTrack<'a> {
    pub track: Track<'a>,
    /// The two surfaces of each of those carriers.
    pub surface_pairs: Vec<[SurfaceId; 2]>,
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
    let mut places = HashMap::new();
    let mut tracks = Vec::new();
    for carrier in carriers {
        let mut signature = SIGNATURE.map(|share| points.insert(carrier.trimmed.along(share)));
        signature.sort_unstable();

        let place = *places.entry(signature).or_insert(tracks.len());
        if place == tracks.len() {
            tracks.push(SharedTrack {
                track: Track::new(&carrier.trimmed, tolerance),
                surface_pairs: Vec::new(),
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

    /// Whether it ends where it starts.
    pub fn is_closed(&self) -> bool {
        let trimmed = self.trimmed();
        (trimmed.along(0.0) - trimmed.along(1.0)).norm() < self.track.tolerance.merge
    }

    /// The owners of the boxes in `index` that are near it: each once, in rising order.
    pub fn neighbours(&self, index: &BoxIndex<3>, owner: impl Fn(usize) -> usize) -> Vec<usize> {
        let mut found = Vec::new();
        for bounds in self.track.sleeve() {
            index.for_each(bounds, |place| found.push(owner(place)));
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}
