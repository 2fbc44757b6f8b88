//! One closed boundary of a face, as a polygon in its surface's chart.
//!
//! Which points the polygon surrounds is decided exactly. It is only within each corner's slack of
//! the true boundary, so ask first whether a point touches it.

use super::annulus::Annulus;
use super::{Box2, Box3, Interval, Surface, Uv, V3, Window, crosses_ray, segment_fraction};
use std::f64::consts::FRAC_PI_2;
use std::ops::Range;
use std::sync::OnceLock;

/// A ring may overstep its cell by this share of a quarter turn. Lowered, a ring that runs along a
/// seam is taken to cross it.
const CELL_OVERLAP: f64 = 0.01;

/// A ring of fewer corners is as quickly judged by its sides. This changes only the speed.
const FEWEST_FOR_A_GLANCE: usize = 24;

/// So many sides of such a ring share a box. This too changes only the speed.
const SIDES_IN_LEG: usize = 12;

#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub point: V3,
    pub uv: Uv,
    /// How far the chord to the next corner may be from the true boundary.
    pub slack: f64,
}

#[derive(Clone, Debug)]
pub struct Ring {
    pub corners: Vec<Corner>,
    /// In the chart: positive round a face, negative round a hole.
    pub area: f64,
    /// Its box in the chart.
    pub window: Window,
    /// Its box in the model, which holds the true boundary too.
    pub bounds: Box3,
    glance: OnceLock<Glance>,
    legs: OnceLock<Box<[Leg]>>,
}

/// Where [`SIDES_IN_LEG`] sides in a row lie.
#[derive(Clone, Copy, Debug)]
struct Leg {
    /// In the model, with their slack.
    bounds: Box3,
    /// In the chart.
    v: Interval,
}

/// What settles most points of a plane without a look at the sides.
#[derive(Clone, Copy, Debug)]
struct Glance {
    annulus: Annulus,
    surrounds_centre: bool,
}

impl Ring {
    /// `bulges` is the area that the true boundary encloses beyond the polygon.
    pub(super) fn new(corners: Vec<Corner>, bulges: f64) -> Self {
        let with_slack = |corner: &Corner| Box3::at(corner.point).grown(corner.slack);
        let mut ring = Self {
            window: Window::of(corners.iter().map(|corner| corner.uv)),
            bounds: Box3::around(corners.iter().map(with_slack)),
            area: 0.0,
            glance: OnceLock::new(),
            legs: OnceLock::new(),
            corners,
        };
        ring.area = bulges + ring.polygon_area();
        ring
    }

    fn polygon_area(&self) -> f64 {
        // Measured from a point close by, a small ring loses no digits.
        let origin = self.window.low;
        self.sides()
            .map(|(from, to)| (from.uv - origin).perp(to.uv - origin) / 2.0)
            .sum()
    }

    /// Each corner with the next.
    pub fn sides(&self) -> impl Iterator<Item = (&Corner, &Corner)> {
        let neighbours = self.corners.windows(2).map(|pair| (&pair[0], &pair[1]));
        neighbours.chain(self.corners.last().zip(self.corners.first()))
    }

    /// Shows `visit` each side, unless its leg is not `wanted`.
    fn for_each_side(
        &self,
        wanted: impl Fn(&Leg) -> bool,
        mut visit: impl FnMut(&Corner, &Corner),
    ) {
        let mut walk = |places: Range<usize>| {
            for place in places {
                visit(&self.corners[place], self.corner_after(place));
            }
        };
        if self.corners.len() < FEWEST_FOR_A_GLANCE {
            return walk(0..self.corners.len());
        }

        let legs = self.legs.get_or_init(|| {
            let count = self.corners.len().div_ceil(SIDES_IN_LEG);
            (0..count).map(|number| self.leg(number)).collect()
        });
        for (number, leg) in legs.iter().enumerate() {
            if wanted(leg) {
                walk(self.places_in_leg(number));
            }
        }
    }

    fn corner_after(&self, place: usize) -> &Corner {
        self.corners.get(place + 1).unwrap_or(&self.corners[0])
    }

    fn places_in_leg(&self, number: usize) -> Range<usize> {
        number * SIDES_IN_LEG..((number + 1) * SIDES_IN_LEG).min(self.corners.len())
    }

    fn leg(&self, number: usize) -> Leg {
        let places = self.places_in_leg(number);
        let last = self.corner_after(places.end - 1);

        let mut bounds = Box3::at(last.point);
        let mut v = Interval::new(last.uv.v, last.uv.v);
        let mut slack: f64 = 0.0;
        for corner in &self.corners[places] {
            bounds = bounds.joined(&Box3::at(corner.point));
            v = Interval::new(v.from.min(corner.uv.v), v.to.max(corner.uv.v));
            slack = slack.max(corner.slack);
        }
        Leg {
            bounds: bounds.grown(slack),
            v,
        }
    }

    /// Where the ring crosses the line of constant `v`, as values of `u`.
    pub(super) fn crossings(&self, v: f64) -> impl Iterator<Item = f64> {
        self.sides()
            .map(|(from, to)| [from.uv, to.uv])
            .filter(move |[from, to]| (from.v > v) != (to.v > v))
            .map(move |[from, to]| from.u + (to.u - from.u) * (v - from.v) / (to.v - from.v))
    }

    pub fn surrounds(&self, uv: Uv) -> bool {
        if !self.window.contains(uv) {
            return false;
        }

        let mut is_inside = false;
        self.for_each_side(
            |leg| leg.v.from <= uv.v && uv.v <= leg.v.to,
            |from, to| {
                is_inside ^= crosses_ray(from.uv.in_plane(), to.uv.in_plane(), uv.in_plane())
            },
        );
        is_inside
    }

    /// Whether a ring on a plane surrounds `uv`, if that is plainly too far away to touch it.
    pub(super) fn plainly_surrounds(&self, uv: Uv) -> Option<bool> {
        if self.corners.len() < FEWEST_FOR_A_GLANCE || !self.window.contains(uv) {
            return None;
        }

        let glance = self.glance.get_or_init(|| {
            let centre = self.window.centre();
            let sides = self
                .sides()
                .map(|(from, to)| [from.uv, to.uv].map(Uv::in_plane));
            let slacks = self.corners.iter().map(|corner| corner.slack);
            Glance {
                annulus: Annulus::around(sides, centre.in_plane(), slacks.fold(0.0, f64::max)),
                surrounds_centre: self.surrounds(centre),
            }
        });
        if glance.annulus.has_in_its_hole(uv.in_plane()) {
            return Some(glance.surrounds_centre);
        }
        glance.annulus.is_clear_of(uv.in_plane()).then_some(false)
    }

    pub fn surrounds_start_of(&self, other: &Self) -> bool {
        self.surrounds(other.corners[0].uv)
    }

    /// Whether `point` is so near the polygon that the true boundary may be on either side of it.
    pub(super) fn touches(&self, point: V3) -> bool {
        let is_near = |from: &Corner, to: &Corner| {
            // Most sides lie wholly to one side of the point, which is far quicker to tell.
            let side = Box3::at(from.point).joined(&Box3::at(to.point));
            if !side.overlaps(&Box3::at(point).grown(from.slack)) {
                return false;
            }

            let share = segment_fraction(from.point, to.point, point);
            (from.point.lerp(&to.point, share) - point).norm() < from.slack
        };
        let mut touches = false;
        if self.bounds.contains(point) {
            self.for_each_side(
                |leg| leg.bounds.contains(point),
                |from, to| touches = touches || is_near(from, to),
            );
        }
        touches
    }

    /// Seams cut every bounded region of a curved surface, so a loop that crosses one bounds
    /// nothing.
    pub fn is_within_one_cell(&self, surface: &Surface) -> bool {
        if !surface.is_turned() {
            return true;
        }

        let around = Interval::new(self.window.low.u, self.window.high.u);
        let along_profile = Interval::new(self.window.low.v, self.window.high.v);
        is_within_one_quarter(around)
            && (surface.tube().is_none() || is_within_one_quarter(along_profile))
    }

    /// Its box in the chart, for a box index.
    pub fn chart_box(&self) -> Box2 {
        self.window.in_plane()
    }

    /// The box of its first corner alone.
    pub fn start_box(&self) -> Box2 {
        Box2::at(self.corners[0].uv.in_plane())
    }
}

/// Whether the angles lie between one multiple of a quarter turn and the next.
fn is_within_one_quarter(angles: Interval) -> bool {
    let quarter = (angles.from / FRAC_PI_2 + CELL_OVERLAP).floor();
    angles.to / FRAC_PI_2 < quarter + 1.0 + CELL_OVERLAP
}
