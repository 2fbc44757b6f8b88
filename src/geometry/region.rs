//! A bounded part of a surface, as polygons in its chart.
//!
//! A point is said to be inside or outside only where the polygons can tell.

use super::{Box3, Chart, Frame, Ring, Uv, V3, across, tolerance};
use std::sync::OnceLock;

/// An inner point is sought on the lines across the window at these shares of its height. They
/// avoid simple fractions, where symmetry puts corners and other faces.
const SEARCH_LINES: [f64; 3] = [0.4871, 0.2937, 0.7113];

/// For the same reason, it lies at this share of its stretch.
const ALONG_STRETCH: f64 = 0.4713;

/// A later stretch must be this many times as wide to be preferred. At one, rounding would choose
/// between equal ones.
const CLEARLY_WIDER: f64 = 1.2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Inside,
    /// Too near the boundary for the polygon to tell.
    Boundary,
    Outside,
}

#[derive(Clone, Debug)]
pub struct Region {
    pub chart: Chart,
    /// The outer ring first.
    pub rings: Vec<Ring>,
    pub bounds: Box3,
    inner_point: OnceLock<V3>,
    rough_area: OnceLock<f64>,
}

impl Region {
    pub fn new(chart: Chart, rings: Vec<Ring>) -> Self {
        let mut region = Self {
            chart,
            bounds: Box3::around(rings.iter().map(|ring| ring.bounds)),
            rings,
            inner_point: OnceLock::new(),
            rough_area: OnceLock::new(),
        };

        // A face that bends both ways can bulge beyond its boundary.
        let summits = Box3::of(region.summits()).grown(region.chart.tolerance.weld());
        region.bounds = region.bounds.joined(&summits);
        region
    }

    /// The points inside where a face that bends both ways reaches farthest along a model axis.
    pub fn summits(&self) -> Vec<V3> {
        let surface = &self.chart.surface;
        let Some(tube) = surface.tube() else {
            return self.swept_summits();
        };
        let Frame { origin, x, z, .. } = surface.frame;

        let mut summits = Vec::new();
        for axis in 0..3 {
            for sign in [1.0, -1.0] {
                // Along its own axis a torus reaches equally far all round.
                let way = V3::ith(axis, sign);
                let out = across(way, z).try_normalize(tolerance::ANGLE).unwrap_or(x);
                let summit = origin + out * tube.major + way * tube.minor;

                // On a torus that crosses its axis, the point may belong to the other sheet.
                let is_on_surface = surface.distance(summit).abs() < self.chart.tolerance.merge;
                if is_on_surface && self.place(summit) == Place::Inside {
                    summits.push(summit);
                }
            }
        }
        summits
    }

    fn swept_summits(&self) -> Vec<V3> {
        let mut summits = Vec::new();
        if self.chart.surface.guide().is_some() {
            for way in [V3::x(), V3::y(), V3::z()] {
                summits.extend(self.chart.surface.swept_summits(way));
                summits.extend(self.chart.surface.swept_summits(-way));
            }
            summits.retain(|&summit| self.place(summit) == Place::Inside);
        }
        summits
    }

    /// Where a point of the surface lies.
    pub fn place(&self, point: V3) -> Place {
        if self.chart.surface.is_plane() {
            return self.place_on_plane(point);
        }
        if self.rings.iter().any(|ring| ring.touches(point)) {
            return Place::Boundary;
        }

        let uv = self.chart.uv_near(point, self.rings[0].window.centre());
        let rings_around = self.rings.iter().filter(|ring| ring.surrounds(uv)).count();
        if rings_around % 2 == 1 {
            Place::Inside
        } else {
            Place::Outside
        }
    }

    /// The chart of a plane keeps distances, so there a ring can be judged from afar.
    fn place_on_plane(&self, point: V3) -> Place {
        let uv = self.chart.uv(point);

        let mut is_inside = false;
        for ring in &self.rings {
            is_inside ^= match ring.plainly_surrounds(uv) {
                Some(surrounds) => surrounds,
                None if ring.touches(point) => return Place::Boundary,
                None => ring.surrounds(uv),
            };
        }
        if is_inside {
            Place::Inside
        } else {
            Place::Outside
        }
    }

    /// Whether `point` is within `reach` of the surface, over the region or its boundary.
    pub fn holds(&self, point: V3, reach: f64) -> bool {
        self.chart.surface.distance(point).abs() < reach && self.place(point) != Place::Outside
    }

    /// Where a line passes through the region or its boundary, as distances along `direction`.
    pub fn ray_intersections(
        &self,
        origin: V3,
        direction: V3,
    ) -> impl Iterator<Item = (f64, Place)> {
        let distances = self.chart.surface.ray_intersections(origin, direction);
        distances.into_iter().filter_map(move |distance| {
            let point = origin + direction * distance;
            if !self.bounds.contains(point) {
                return None;
            }

            let place = self.place(point);
            (place != Place::Outside).then_some((distance, place))
        })
    }

    /// A point inside: near the middle of the widest stretch of a few lines across. It is clear of
    /// the boundary along `u`, but may be close to it along `v`.
    pub fn inner_point(&self) -> V3 {
        *self.inner_point.get_or_init(|| self.find_inner_point())
    }

    fn find_inner_point(&self) -> V3 {
        let window = self.rings[0].window;

        // A region of no width has no stretch, and then its centre is as good as any point.
        let mut best = window.centre();
        let mut best_width = 0.0;
        for share in SEARCH_LINES {
            let v = window.low.v + window.size().v * share;
            for stretch in self.crossings(v).chunks_exact(2) {
                let width = stretch[1] - stretch[0];
                if width > best_width * CLEARLY_WIDER {
                    best = Uv::new(stretch[0] + width * ALONG_STRETCH, v);
                    best_width = width;
                }
            }
        }
        self.chart.surface.at(best).point
    }

    /// The rising values of `u` at which the line of constant `v` enters and leaves in turn.
    fn crossings(&self, v: f64) -> Vec<f64> {
        let mut crossings = Vec::new();
        for ring in &self.rings {
            crossings.extend(ring.crossings(v));
        }
        crossings.sort_by(f64::total_cmp);
        crossings
    }

    /// Whether it is so narrow that its polygon tells little about it.
    pub fn is_sliver(&self) -> bool {
        self.rough_area() < self.bounds.diagonal() * self.chart.tolerance.sliver_width()
    }

    /// The area in the model, to a few per cent.
    pub fn rough_area(&self) -> f64 {
        *self.rough_area.get_or_init(|| {
            let in_chart: f64 = self.rings.iter().map(|ring| ring.area).sum();
            let centre = self.chart.surface.at(self.rings[0].window.centre());
            in_chart * centre.along_u.norm() * centre.along_v.norm()
        })
    }
}
