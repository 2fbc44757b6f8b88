//! The order of the edges that leave a vertex on a surface.
//!
//! Edges are sorted by the direction in which they leave. Those that leave together, as tangent
//! ones do, are then told apart by where they run further on.

use crate::geometry::{Chart, Frame, TrimmedCurve, V3, angle_of, unwrap_near};
use smallvec::SmallVec;
use std::f64::consts::TAU;

/// Edges that leave within this angle (radians) of each other are ordered by which side of each
/// other they run on. Lowered, the vertex's own inexactness outweighs their parting; raised, edges
/// that part clearly are judged by a point at which they may have curved back.
const BUNDLE: f64 = 0.25;

/// A short edge's direction is read at this share of its length, at most. At its very end, two
/// edges between the same vertices would have the same.
const MAX_DIRECTION_SHARE: f64 = 0.8;

/// Two edges of a bundle are compared at this share of the shorter one. Lowered, they have not
/// parted yet; raised, they may be meeting again.
const PARTING_SHARE: f64 = 0.6;

/// One item for each edge at a vertex.
pub(super) type Around<T> = SmallVec<[T; 8]>;

/// An edge, followed away from the vertex.
pub(super) struct Spoke<'a> {
    pub trimmed: &'a TrimmedCurve,
    pub forward: bool,
}

impl Spoke<'_> {
    /// The point a `share` of the way from the vertex.
    fn along(&self, share: f64) -> V3 {
        self.trimmed
            .along(if self.forward { share } else { 1.0 - share })
    }

    fn chord_length(&self) -> f64 {
        (self.along(1.0) - self.along(0.0)).norm()
    }

    /// Positive if `point` is to the left of this spoke, and negative if it is to the right.
    fn side_of(&self, point: V3, chart: &Chart) -> f64 {
        let (nearest, velocity) = self.trimmed.curve.at(self.trimmed.locate(point));
        let left = chart.surface.normal(nearest).cross(&velocity);
        let side = (point - nearest).dot(&left);
        if self.forward { side } else { -side }
    }

    fn is_left_of(&self, other: &Self, chart: &Chart) -> bool {
        // Only a point of the shorter spoke is sure to have the other beside it.
        if self.chord_length() < other.chord_length() {
            other.side_of(self.along(PARTING_SHARE), chart) > 0.0
        } else {
            self.side_of(other.along(PARTING_SHARE), chart) < 0.0
        }
    }
}

/// The direction in which a spoke leaves.
#[derive(Clone, Copy)]
struct Bearing {
    angle: f64,
    spoke: usize,
}

/// The spokes' places in the list, counter-clockwise about the surface's normal.
pub(super) fn counter_clockwise(spokes: &[Spoke], vertex: V3, chart: &Chart) -> Around<usize> {
    let mut bearings = bearings(spokes, vertex, chart);
    bearings.sort_by(|a, b| a.angle.total_cmp(&b.angle));

    start_after_widest_gap(&mut bearings);
    sort_bundles(&mut bearings, spokes, chart);
    bearings.into_iter().map(|bearing| bearing.spoke).collect()
}

fn bearings(spokes: &[Spoke], vertex: V3, chart: &Chart) -> Around<Bearing> {
    let reach = chart.tolerance.spoke_reach();
    let point_on =
        |spoke: &Spoke| spoke.along((reach / spoke.trimmed.length()).min(MAX_DIRECTION_SHARE));

    // A pole has no normal of its own. The axis stands in, on the side that nearby normals are on.
    let surface = &chart.surface;
    let normal = if surface.is_pole(vertex, chart.tolerance) {
        let axis = surface.frame.z;
        axis * surface.normal(point_on(&spokes[0])).dot(&axis).signum()
    } else {
        surface.normal(vertex)
    };

    let frame = Frame::about(vertex, normal);
    let bearing = |(place, spoke)| Bearing {
        angle: angle_of(frame.local(point_on(spoke)).xy()),
        spoke: place,
    };
    spokes.iter().enumerate().map(bearing).collect()
}

/// Turns the sorted list so that its two ends do not part a bundle.
fn start_after_widest_gap(bearings: &mut [Bearing]) {
    let count = bearings.len();
    let gap_before = |place: usize| {
        let previous = bearings[(place + count - 1) % count];
        (bearings[place].angle - previous.angle).rem_euclid(TAU)
    };

    if let Some(widest) = (0..count).max_by(|&a, &b| gap_before(a).total_cmp(&gap_before(b))) {
        bearings.rotate_left(widest);
    }
}

/// An insertion sort, because only neighbours can be compared, and the result need not be a total
/// order.
fn sort_bundles(bearings: &mut [Bearing], spokes: &[Spoke], chart: &Chart) {
    let is_out_of_order = |first: Bearing, second: Bearing| {
        let leave_together = unwrap_near(first.angle - second.angle, 0.0).abs() < BUNDLE;
        leave_together && spokes[first.spoke].is_left_of(&spokes[second.spoke], chart)
    };

    for unsorted in 1..bearings.len() {
        let mut place = unsorted;
        while place > 0 && is_out_of_order(bearings[place - 1], bearings[place]) {
            bearings.swap(place - 1, place);
            place -= 1;
        }
    }
}
