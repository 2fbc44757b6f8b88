//! Lays a surface flat, cut open along a seam.
//!
//! The parameters along a curve never jump. A curve that lies on a seam is put on the side of the
//! chart where its face is.

use super::SurfacePoint;
use super::ring::Corner;
use super::trimmed::Parameters;
use super::{Ring, Surface, Tolerance, TrimmedCurve, Uv, V3, unwrap_near};
use smallvec::SmallVec;
use std::f64::consts::{PI, TAU};

/// The most that `u` may change along one chord: near a pole, short chords turn far. Lowered below
/// the turn of a conic's own chords, those of every small circle are halved.
const CHORD_TURN: f64 = 0.32;

/// Chords are halved this often at most. Through a pole, `u` jumps however short they are.
const MOST_HALVINGS: usize = 4;

/// A curve runs along a seam if the cosine between them is above this. Lowered, a curve that only
/// passes a pole is taken to.
const ALONG_SEAM: f64 = 0.5;

/// A point of the model, and where it lies in a chart.
#[derive(Clone, Copy, Debug)]
pub struct ChartedPoint {
    pub point: V3,
    pub uv: Uv,
}

/// Most edges are one chord.
pub type Path = SmallVec<[ChartedPoint; 2]>;

/// The ends of a curve's chords: their rising parameters, and their points.
struct Stations {
    parameters: Parameters,
    path: Path,
}

/// A curve as a polyline in a chart, in the order of its parameter.
#[derive(Clone, Debug)]
pub struct ChartedCurve {
    path: Path,
    /// The area between the curve and its chords, positive on their right.
    bulge: f64,
    /// How far a chord may be from the curve.
    slack: f64,
}

/// Joins the polylines of a closed chain of curves into a ring.
#[derive(Default)]
pub struct RingBuilder {
    corners: Vec<Corner>,
    bulges: f64,
}

impl RingBuilder {
    pub fn add(&mut self, curve: &ChartedCurve, forward: bool) {
        let slack = curve.slack;
        let path = curve.path.iter();
        let corners = path.map(|&ChartedPoint { point, uv }| Corner { point, uv, slack });
        if forward {
            self.corners.extend(corners);
            self.bulges += curve.bulge;
        } else {
            self.corners.extend(corners.rev());
            self.bulges -= curve.bulge;
        }
    }

    /// The builder is then empty, and keeps its room for the next ring.
    pub fn finish(&mut self) -> Ring {
        let ring = Ring::new(self.corners.clone(), self.bulges);
        self.corners.clear();
        self.bulges = 0.0;
        ring
    }
}

/// On a turned surface `u` runs over `0..2π`; on a ring torus `v` runs a full turn from `v_seam`.
/// Curves may lie along a seam or end on it, but must not cross it.
#[derive(Clone, Debug)]
pub struct Chart {
    pub surface: Surface,
    pub v_seam: f64,
    pub tolerance: Tolerance,
}

impl Chart {
    pub fn new(surface: Surface, tolerance: Tolerance) -> Self {
        Self {
            surface,
            v_seam: -PI,
            tolerance,
        }
    }

    /// The parameters of `point`. On a seam, they may be those of either side.
    pub fn uv(&self, point: V3) -> Uv {
        self.uv_near(point, Uv::new(PI, self.v_seam + PI))
    }

    /// The parameters of `point` within half a turn of `near`.
    pub fn uv_near(&self, point: V3, near: Uv) -> Uv {
        let mut uv = self.surface.uv(point);
        if !self.surface.is_turned() {
            return uv;
        }

        uv.u = if self.surface.is_pole(point, self.tolerance) {
            near.u
        } else {
            unwrap_near(uv.u, near.u)
        };
        if self.surface.tube().is_some() {
            uv.v = unwrap_near(uv.v, near.v);
        }
        uv
    }

    /// Whether a point of the surface is plainly on no seam. This takes no angle to tell.
    fn is_clear_of_seams(&self, point: V3) -> bool {
        if !self.surface.is_turned() {
            return true;
        }

        let local = self.surface.frame.local(point);
        let margin = self.tolerance.legible();
        let is_clear_along_u = local.y.abs() > margin || local.x < -margin;
        let is_clear_of_inner_equator = self.v_seam == -PI && local.z.abs() > margin;
        is_clear_along_u && (!self.surface.is_ring() || is_clear_of_inner_equator)
    }

    pub fn is_on_seam(&self, point: V3) -> bool {
        if self.is_clear_of_seams(point) {
            return false;
        }

        let uv = self.surface.uv(point);
        let SurfacePoint {
            along_u, along_v, ..
        } = self.surface.at(uv);
        self.is_on_u_seam(uv, along_u) || self.is_on_v_seam(uv, along_v)
    }

    fn is_on_u_seam(&self, uv: Uv, along_u: V3) -> bool {
        self.is_whole_turn(uv.u, along_u.norm())
    }

    fn is_on_v_seam(&self, uv: Uv, along_v: V3) -> bool {
        self.surface.is_ring() && self.is_whole_turn(uv.v - self.v_seam, along_v.norm())
    }

    /// Whether turning by `angle`, on a circle of this radius, leads back to the start.
    fn is_whole_turn(&self, angle: f64, radius: f64) -> bool {
        unwrap_near(angle, 0.0).abs() * radius < self.tolerance.weld()
    }

    /// The parameters of the middle of a curve that has its face on the left. That settles which
    /// side of a seam it is on.
    pub fn middle(&self, trimmed: &TrimmedCurve, forward: bool) -> Uv {
        let (point, velocity) = trimmed.curve.at(trimmed.parameter(0.5));
        let mut uv = self.uv(point);
        if self.is_clear_of_seams(point) {
            return uv;
        }

        let SurfacePoint {
            along_u, along_v, ..
        } = self.surface.at(uv);
        let travel = if forward { velocity } else { -velocity };

        // A face is circled counter-clockwise: up its right side, and rightwards along its bottom.
        let rise = travel.dot(&along_v);
        let follows_profile = rise.abs() > ALONG_SEAM * travel.norm() * along_v.norm();
        if follows_profile && self.is_on_u_seam(uv, along_u) {
            let side = if rise > 0.0 { TAU } else { 0.0 };
            uv.u = unwrap_near(uv.u, side);
        }
        if self.is_on_v_seam(uv, along_v) {
            let side = if travel.dot(&along_u) > 0.0 { 0.0 } else { TAU };
            uv.v = unwrap_near(uv.v, self.v_seam + side);
        }
        uv
    }

    /// The points of a curve at the rising `stations`, each with its parameters, without jumps.
    pub fn follow(&self, trimmed: &TrimmedCurve, forward: bool, stations: &[f64]) -> Path {
        let step = |near: &mut Uv, &t: &f64| {
            let point = trimmed.curve.point(t);
            *near = self.uv_near(point, *near);
            Some(ChartedPoint { point, uv: *near })
        };

        // The ends may be on seams or at poles, so the curve is followed outwards from its middle.
        // Only a turned surface has those.
        let middle = if self.surface.is_turned() {
            self.middle(trimmed, forward)
        } else {
            Uv::new(0.0, 0.0)
        };
        let halfway = stations.partition_point(|&t| t < trimmed.parameter(0.5));
        let (before, after) = stations.split_at(halfway);

        let mut path = Path::with_capacity(stations.len());
        path.extend(before.iter().rev().scan(middle, step));
        path.reverse();
        path.extend(after.iter().scan(middle, step));
        path
    }

    /// The ends of chords that are close to the curve both in the model and in the chart.
    fn stations(&self, trimmed: &TrimmedCurve, forward: bool) -> Stations {
        let mut parameters = trimmed.chords(self.tolerance.sag());
        let mut path = self.follow(trimmed, forward, &parameters);
        if !self.surface.is_turned() || trimmed.is_straight() {
            return Stations { parameters, path };
        }

        for _ in 0..MOST_HALVINGS {
            for i in 1..path.len() {
                let from = path[i - 1].uv;
                let to = path[i].uv;
                if (to.u - from.u).abs() > CHORD_TURN {
                    parameters.push((parameters[i] + parameters[i - 1]) / 2.0);
                }
            }

            if parameters.len() == path.len() {
                break;
            }
            parameters.sort_by(f64::total_cmp);
            path = self.follow(trimmed, forward, &parameters);
        }
        Stations { parameters, path }
    }

    /// The polygon of a closed chain of curves, each with whether it is followed forwards.
    pub fn ring<'a>(&self, chain: impl IntoIterator<Item = (&'a TrimmedCurve, bool)>) -> Ring {
        let mut ring = RingBuilder::default();
        for (trimmed, forward) in chain {
            ring.add(&self.polyline(trimmed, forward), forward);
        }
        ring.finish()
    }

    /// The polyline of a curve that has its face on the left.
    pub fn polyline(&self, trimmed: &TrimmedCurve, forward: bool) -> ChartedCurve {
        let Stations { parameters, path } = self.stations(trimmed, forward);

        // Slivers between curves are thinner than chords sag, so their area needs the bulges.
        let mut slack = self.tolerance.weld();
        let mut bulge = 0.0;
        if !trimmed.is_straight() {
            bulge = self.bulge_area(trimmed, &parameters, &path);
            slack += self.tolerance.chord_slack();
        }
        ChartedCurve { path, bulge, slack }
    }

    /// Whether a curve has one polyline for the faces on both its sides, as all do but on a seam.
    pub fn is_alike_both_ways(&self, trimmed: &TrimmedCurve) -> bool {
        !self.is_on_seam(trimmed.along(0.5))
    }

    /// The area in the chart between a curve and its chords, positive on their right.
    fn bulge_area(&self, trimmed: &TrimmedCurve, stations: &[f64], path: &[ChartedPoint]) -> f64 {
        let mut area = 0.0;
        for i in 1..path.len() {
            let from = path[i - 1].uv;
            let to = path[i].uv;
            let halfway = trimmed.curve.point((stations[i - 1] + stations[i]) / 2.0);
            let top = self.uv_near(halfway, from);

            // A parabola fills two thirds of the parallelogram round it.
            area += (top - from).perp(to - from) * 2.0 / 3.0;
        }
        area
    }
}
