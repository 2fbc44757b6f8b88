//! Coordinates on a surface.
//!
//! On a curved surface they are angles, or an angle and a length, so a step between two of them has
//! no length and no direction. They are a type of their own, to keep them from being measured as
//! if they were on paper.

use super::{Box2, V2, V3};
use std::ops::{Add, Mul, Sub};

/// A point of a surface's chart, or the step from one to another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Uv {
    pub u: f64,
    pub v: f64,
}

impl Uv {
    pub const fn new(u: f64, v: f64) -> Self {
        Self { u, v }
    }

    pub fn midway_to(self, other: Self) -> Self {
        (self + other) * 0.5
    }

    /// The point a `share` of the way to `other`.
    pub fn lerp(self, other: Self, share: f64) -> Self {
        self * (1.0 - share) + other * share
    }

    /// The signed area in the chart of the parallelogram that two steps span.
    pub fn perp(self, other: Self) -> f64 {
        self.u * other.v - self.v * other.u
    }

    /// The same numbers as a point of a plane, for questions that do not depend on their units.
    pub(super) fn in_plane(self) -> V2 {
        V2::new(self.u, self.v)
    }

    fn from_plane(point: V2) -> Self {
        Self::new(point.x, point.y)
    }
}

impl Add for Uv {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.u + other.u, self.v + other.v)
    }
}

impl Sub for Uv {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.u - other.u, self.v - other.v)
    }
}

impl Mul<f64> for Uv {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.u * factor, self.v * factor)
    }
}

/// A box in a chart, its boundary included.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub low: Uv,
    pub high: Uv,
}

impl Window {
    /// The least window that has all the points.
    pub fn of(points: impl IntoIterator<Item = Uv>) -> Self {
        let bounds = Box2::of(points.into_iter().map(Uv::in_plane));
        Self {
            low: Uv::from_plane(bounds.low),
            high: Uv::from_plane(bounds.high),
        }
    }

    pub fn size(&self) -> Uv {
        self.high - self.low
    }

    pub fn centre(&self) -> Uv {
        self.low.midway_to(self.high)
    }

    pub fn contains(&self, uv: Uv) -> bool {
        self.in_plane().contains(uv.in_plane())
    }

    pub(super) fn in_plane(&self) -> Box2 {
        Box2 {
            low: self.low.in_plane(),
            high: self.high.in_plane(),
        }
    }
}

/// A point of a surface, with its derivatives by the two parameters.
#[derive(Clone, Copy, Debug)]
pub struct SurfacePoint {
    pub point: V3,
    pub along_u: V3,
    pub along_v: V3,
}
