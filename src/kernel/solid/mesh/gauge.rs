//! How long a triangle's side may be on a face.

use crate::geometry::{Box2, Region, Surface, V2};

/// The most that a surface turns (radians) along a side. Raised, coarse meshes fold over; lowered, they grow.
const MOST_TURN: f64 = 0.5;

/// A triangle sags up to 4/3 as far as its sides do.
const SIDE_SHARE: f64 = 0.7;

pub struct Gauge {
    surface: Surface,
    /// How far a side may be from the surface.
    sag: f64,
    window: Box2,
    /// The size of a cell in the chart. In these units the best triangles are Delaunay's.
    pub cell: V2,
}

impl Gauge {
    pub fn new(region: &Region, tolerance: f64) -> Self {
        let (surface, window, sag) = (
            region.chart.surface,
            region.rings[0].window,
            tolerance * SIDE_SHARE,
        );
        // Just short enough for a cell's diagonal to be a side.
        let turn = |radius: f64| (8.0 * sag / radius).sqrt().min(MOST_TURN) * 0.7;
        let around = turn(Self::widest(&surface, window.low.y, window.high.y));
        let cell = match surface.old_tube() {
            Some((_, minor)) => V2::new(around, turn(minor)),
            None if surface.is_plane() => V2::repeat(1.0),
            // Along a cylinder or a cone, a side may be as long as the face.
            None => V2::new(around, window.size().y),
        };
        Self {
            surface,
            sag,
            window,
            cell,
        }
    }

    /// The greatest distance from the axis between two values of `v`, or a little less.
    fn widest(surface: &Surface, from: f64, to: f64) -> f64 {
        crate::geometry::steps(from, to, 4)
            .map(|v| surface.profile(v).0.x.abs())
            .fold(0.0, f64::max)
    }

    /// The length of a side, where 1 is the most allowed.
    pub fn length(&self, a: V2, b: V2) -> f64 {
        if self.surface.is_plane() {
            return 0.0;
        }
        let around = (b.x - a.x).powi(2);
        let (minor, along) = self
            .surface
            .old_tube()
            .map_or((0.0, 0.0), |(_, minor)| (minor, (b.y - a.y).powi(2)));
        let sag = (Self::widest(&self.surface, a.y, b.y) * around + minor * along) / 8.0;
        (sag / self.sag)
            .max((around + along) / MOST_TURN.powi(2))
            .sqrt()
    }

    /// How many cells the face's window has, if it bends both ways.
    pub fn cells(&self) -> f64 {
        self.divisions().product()
    }

    fn divisions(&self) -> V2 {
        self.window
            .size()
            .component_div(&self.cell)
            .map(|count| self.surface.old_tube().map_or(1.0, |_| count.ceil()))
    }

    /// The corners of those cells inside the window.
    pub fn grid(&self) -> impl Iterator<Item = V2> {
        let divisions = self.divisions();
        let step = self.window.size().component_div(&divisions);
        (1..divisions.y as usize).flat_map(move |row| {
            (1..divisions.x as usize).map(move |column| {
                self.window.low + V2::new(column as f64, row as f64).component_mul(&step)
            })
        })
    }
}
