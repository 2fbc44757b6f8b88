//! How long a triangle's side may be on a face.
//!
//! A triangle whose sides all pass the gauge is within the mesh's tolerance of the surface.

use crate::geometry::{Form, Region, Surface, Uv, V2, V3, Window, segment_fraction, steps};

/// The most that a surface turns along a side, in radians. Raised, coarse meshes fold over;
/// lowered, they grow.
const MOST_TURN: f64 = 0.5;

/// The share of the tolerance that a side may sag. A triangle sags up to 4/3 as far as its sides.
const SIDE_SHARE: f64 = 0.7;

/// A cell's side as a share of the longest allowed: just short enough for its diagonal to pass.
const CELL_SHARE: f64 = 0.7;

/// The profile is sampled in this many steps to find its greatest radius.
const RADIUS_STEPS: usize = 4;

/// A swept face is crossed in this many steps to size its cells. Lowered, waves are missed.
const MEASURED_STEPS: usize = 32;

/// A side on a swept face is followed in this many steps. With two, an S-bend passes for straight.
const SIDE_STEPS: usize = 6;

pub struct Gauge {
    surface: Surface,
    /// How far a side may be from the surface.
    sag: f64,
    /// The face's bounds in the chart.
    window: Window,
    /// The size of a cell in the chart.
    cell: Uv,
}

impl Gauge {
    pub fn new(region: &Region, tolerance: f64) -> Self {
        let surface = region.chart.surface.clone();
        let window = region.rings[0].window;
        let sag = tolerance * SIDE_SHARE;

        if surface.guide().is_some() {
            return Self::of_swept(surface, window, sag);
        }

        let around = cell_angle(greatest_radius(&surface, window.low.v, window.high.v), sag);
        let cell = match surface.tube() {
            Some(tube) => Uv::new(around, cell_angle(tube.minor, sag)),
            None if surface.is_plane() => Uv::new(1.0, 1.0),
            // Along a cylinder or a cone, a side may be as long as the face.
            None => Uv::new(around, window.size().v),
        };
        Self {
            surface,
            sag,
            window,
            cell,
        }
    }

    /// A swept surface has no formula for its cells, so they are measured across the window.
    fn of_swept(surface: Surface, window: Window, sag: f64) -> Self {
        let mut gauge = Self {
            surface,
            sag,
            window,
            cell: window.size(),
        };

        let Window { low, high } = window;
        let middle = window.centre();
        let columns = gauge.cells_between(Uv::new(low.u, middle.v), Uv::new(high.u, middle.v));
        let rows = gauge.cells_between(Uv::new(middle.u, low.v), Uv::new(middle.u, high.v));
        gauge.cell = Uv::new(gauge.cell.u / columns, gauge.cell.v / rows);
        gauge
    }

    fn cells_between(&self, from: Uv, to: Uv) -> f64 {
        let stops: Vec<Uv> = steps(0.0, 1.0, MEASURED_STEPS)
            .map(|share| from.lerp(to, share))
            .collect();
        let length: f64 = stops
            .windows(2)
            .map(|ends| self.length(ends[0], ends[1]))
            .sum();
        (length / CELL_SHARE).max(1.0)
    }

    /// The length of a side on a swept surface, from points of the surface along it.
    fn measured_length(&self, from: Uv, to: Uv) -> f64 {
        let start = self.surface.point_at(from.u, from.v);
        let end = self.surface.point_at(to.u, to.v);

        let mut sag: f64 = 0.0;
        let mut turn = 0.0;
        let mut last_normal: Option<V3> = None;
        for share in steps(0.0, 1.0, SIDE_STEPS) {
            let at = self.surface.at(from.lerp(to, share));
            // A pole has no normal.
            let Some(normal) = at.along_u.cross(&at.along_v).try_normalize(0.0) else {
                continue;
            };
            let on_side = start.lerp(&end, segment_fraction(start, end, at.point));
            sag = sag.max((at.point - on_side).norm());
            turn += last_normal.map_or(0.0, |last| last.cross(&normal).norm());
            last_normal = Some(normal);
        }

        // Near a pole the surface hardly turns, but a side must still not cut across it.
        if self.surface.is_turned() {
            turn = turn.max((to.u - from.u).abs());
        }
        (sag / self.sag).sqrt().max(turn / MOST_TURN)
    }

    /// A point or a step of the chart, in cells. In these units the best triangles are Delaunay's.
    pub fn in_cells(&self, uv: Uv) -> V2 {
        V2::new(uv.u / self.cell.u, uv.v / self.cell.v)
    }

    pub fn is_too_long(&self, from: Uv, to: Uv) -> bool {
        self.length(from, to) > 1.0
    }

    /// The length of a side, where 1 is the most allowed.
    pub fn length(&self, from: Uv, to: Uv) -> f64 {
        if self.surface.is_plane() {
            return 0.0;
        }
        if self.surface.guide().is_some() {
            return self.measured_length(from, to);
        }

        // The chord of an arc sags by an eighth of the radius times the square of the angle.
        let mut turn_squared = (to.u - from.u).powi(2);
        let mut eight_sags = greatest_radius(&self.surface, from.v, to.v) * turn_squared;
        if let Some(tube) = self.surface.tube() {
            let round_the_tube = (to.v - from.v).powi(2);
            turn_squared += round_the_tube;
            eight_sags += tube.minor * round_the_tube;
        }

        let by_sag = eight_sags / 8.0 / self.sag;
        let by_turn = turn_squared / MOST_TURN.powi(2);
        by_sag.max(by_turn).sqrt()
    }

    /// How many cells the face's window has.
    pub fn cells(&self) -> f64 {
        self.divisions().product()
    }

    /// The corners of those cells that are inside the window.
    pub fn grid(&self) -> impl Iterator<Item = Uv> {
        let divisions = self.divisions();
        let size = self.window.size();
        let step = Uv::new(size.u / divisions.x, size.v / divisions.y);
        let corner = move |column: usize, row: usize| {
            self.window.low + Uv::new(column as f64 * step.u, row as f64 * step.v)
        };

        let columns = divisions.x as usize;
        let rows = divisions.y as usize;
        (1..rows).flat_map(move |row| (1..columns).map(move |column| corner(column, row)))
    }

    /// The numbers of columns and rows. Only a face that bends both ways needs a grid.
    fn divisions(&self) -> V2 {
        let is_swept_both_ways = matches!(self.surface.form, Form::Revolved(_) | Form::Canal(_));
        if self.surface.tube().is_none() && !is_swept_both_ways {
            return V2::repeat(1.0);
        }
        self.in_cells(self.window.size()).map(f64::ceil)
    }
}

/// The angle that one cell spans of a circle with this radius.
fn cell_angle(radius: f64, sag: f64) -> f64 {
    (8.0 * sag / radius).sqrt().min(MOST_TURN) * CELL_SHARE
}

/// The greatest distance from the axis between two values of `v`, or a little less.
fn greatest_radius(surface: &Surface, from: f64, to: f64) -> f64 {
    let mut greatest: f64 = 0.0;
    for v in steps(from, to, RADIUS_STEPS) {
        let (point, _) = surface.profile(v);
        greatest = greatest.max(point.x.abs());
    }
    greatest
}
