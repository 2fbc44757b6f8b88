//! A bounded part of a surface, as polygons in its chart.

use super::{Box2, Box3, Chart, V2, V3, segment_fraction};
use std::sync::OnceLock;

#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub point: V3,
    pub uv: V2,
    /// How far the chord to the next corner may be from the true boundary.
    pub slack: f64,
}

/// One closed boundary.
#[derive(Clone, Debug)]
pub struct Ring {
    pub corners: Vec<Corner>,
    /// In the chart: positive round a face, negative round a hole.
    pub area: f64,
    pub window: Box2,
    pub bounds: Box3,
}

impl Ring {
    pub(super) fn new(corners: Vec<Corner>, bulges: f64) -> Self {
        let window = Box2::of(corners.iter().map(|corner| corner.uv));
        let bounds = Box3::around(
            corners
                .iter()
                .map(|corner| Box3::at(corner.point).grown(corner.slack)),
        );
        let mut ring = Self {
            corners,
            area: 0.0,
            window,
            bounds,
        };
        ring.area = bulges
            + ring
                .sides()
                .map(|(a, b)| (a.uv - window.low).perp(&(b.uv - window.low)) / 2.0)
                .sum::<f64>();
        ring
    }

    pub fn sides(&self) -> impl Iterator<Item = (&Corner, &Corner)> {
        self.corners.iter().zip(self.corners.iter().cycle().skip(1))
    }

    /// Where the ring crosses the line of constant `v`, as values of `u`.
    fn crossings(&self, v: f64) -> impl Iterator<Item = f64> {
        let straddling = self
            .sides()
            .filter(move |(a, b)| (a.uv.y > v) != (b.uv.y > v));
        straddling.map(move |(a, b)| a.uv.x + (b.uv.x - a.uv.x) * (v - a.uv.y) / (b.uv.y - a.uv.y))
    }

    pub fn surrounds(&self, uv: V2) -> bool {
        self.window.contains(uv) && self.crossings(uv.y).filter(|&u| u > uv.x).count() % 2 == 1
    }

    fn touches(&self, point: V3) -> bool {
        let near = |(a, b): (&Corner, &Corner)| {
            (a.point
                .lerp(&b.point, segment_fraction(a.point, b.point, point))
                - point)
                .norm()
                < a.slack
        };
        self.bounds.contains(point) && self.sides().any(near)
    }
}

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
}

impl Region {
    pub fn new(chart: Chart, rings: Vec<Ring>) -> Self {
        let bounds = Box3::around(rings.iter().map(|ring| ring.bounds));
        let mut region = Self {
            chart,
            rings,
            bounds,
            inner_point: OnceLock::new(),
        };
        region.bounds = bounds.joined(&Box3::of(region.summits()).grown(chart.tolerance.weld()));
        region
    }

    /// The points inside where a sphere or a torus reaches farthest along a model axis.
    pub fn summits(&self) -> Vec<V3> {
        let surface = &self.chart.surface;
        let Some((major, minor)) = surface.old_tube() else {
            return Vec::new();
        };
        let ways = (0..3).flat_map(|axis| [1.0, -1.0].map(|sign| V3::ith(axis, sign)));
        let summit = |way: V3| {
            let out = super::across(way, surface.frame.z)
                .try_normalize(super::tolerance::ANGLE)
                .unwrap_or(surface.frame.x);
            surface.frame.origin + out * major + way * minor
        };
        let on_face = |point: &V3| {
            surface.distance(*point).abs() < self.chart.tolerance.merge
                && self.place(*point) == Place::Inside
        };
        ways.map(summit).filter(on_face).collect()
    }

    /// Where a point of the surface lies.
    pub fn place(&self, point: V3) -> Place {
        if self.rings.iter().any(|ring| ring.touches(point)) {
            return Place::Boundary;
        }
        let uv = self.chart.uv_near(point, self.rings[0].window.centre());
        match self.rings.iter().filter(|ring| ring.surrounds(uv)).count() % 2 {
            1 => Place::Inside,
            _ => Place::Outside,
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
        let hits = self
            .chart
            .surface
            .ray_intersections(origin, direction)
            .into_iter();
        hits.filter(move |&t| self.bounds.contains(origin + direction * t))
            .map(move |t| (t, self.place(origin + direction * t)))
            .filter(|hit| hit.1 != Place::Outside)
    }

    /// A point well inside: the middle of the widest stretch of a few lines across.
    pub fn inner_point(&self) -> V3 {
        *self.inner_point.get_or_init(|| self.find_inner_point())
    }

    fn find_inner_point(&self) -> V3 {
        let window = self.rings[0].window;
        let mut best = (0.0, window.centre());
        for share in [0.4871, 0.2937, 0.7113] {
            let v = window.low.y + window.size().y * share;
            let mut crossings: Vec<f64> = self
                .rings
                .iter()
                .flat_map(|ring| ring.crossings(v))
                .collect();
            crossings.sort_by(f64::total_cmp);
            for pair in crossings.chunks_exact(2) {
                if pair[1] - pair[0] > best.0 * 1.2 {
                    best = (
                        pair[1] - pair[0],
                        V2::new(pair[0] + (pair[1] - pair[0]) * 0.4713, v),
                    );
                }
            }
        }
        self.chart.surface.at(best.1)[0]
    }

    /// Whether it is so narrow that its polygon tells little about it.
    pub fn is_sliver(&self) -> bool {
        self.rough_area() < self.bounds.diagonal() * self.chart.tolerance.on_spline() / 2.0
    }

    /// The area in the model, to a few per cent.
    pub fn rough_area(&self) -> f64 {
        let [_, along_u, along_v] = self.chart.surface.at(self.rings[0].window.centre());
        self.rings.iter().map(|ring| ring.area).sum::<f64>() * along_u.norm() * along_v.norm()
    }
}

impl Ring {
    /// Seams cut every bounded region of a curved surface, so a loop that crosses one bounds nothing.
    pub fn is_within_one_cell(&self, surface: &super::Surface) -> bool {
        let window = self.window;
        const OVERLAP: f64 = 0.01;
        let fits = |axis: usize| {
            (window.low[axis] / std::f64::consts::FRAC_PI_2 + OVERLAP).floor() + 1.0 + OVERLAP
                > window.high[axis] / std::f64::consts::FRAC_PI_2
        };
        surface.is_plane() || (fits(0) && (surface.old_tube().is_none() || fits(1)))
    }

    /// Its box in the chart, for a box index.
    pub fn chart_box(&self) -> Box2 {
        self.window
    }
    /// The box of its first corner alone.
    pub fn start_box(&self) -> Box2 {
        Box2::at(self.corners[0].uv)
    }
    pub fn surrounds_start_of(&self, other: &Self) -> bool {
        self.surrounds(other.corners[0].uv)
    }
}
