//! Sets of axes in the model, about whose `z` surfaces are turned.
//!
//! A *meridian plane* is a half plane that starts at the axis. A point of it is given as its
//! distance from the axis and its height along it.

use super::{Box3, Curve, V2, V3, across};

/// A right-handed set of unit axes.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub origin: V3,
    pub x: V3,
    pub y: V3,
    pub z: V3,
}

impl Frame {
    /// `x` is chosen as near as can be to a model axis, so that quarter meridians are silhouettes
    /// wherever they can be.
    pub fn about(origin: V3, z: V3) -> Self {
        let x = across(V3::ith(z.iamin(), 1.0), z).normalize();
        Self::with_axes(origin, x, z)
    }

    /// From two perpendicular unit vectors.
    pub(super) fn with_axes(origin: V3, x: V3, z: V3) -> Self {
        Self {
            origin,
            x,
            y: z.cross(&x),
            z,
        }
    }

    /// The coordinates of a model point along these axes.
    pub fn local(&self, point: V3) -> V3 {
        self.local_direction(point - self.origin)
    }

    pub fn local_direction(&self, v: V3) -> V3 {
        V3::new(v.dot(&self.x), v.dot(&self.y), v.dot(&self.z))
    }

    /// The model point with these coordinates along `x` and `y`.
    pub fn in_plane(&self, at: V2) -> V3 {
        self.origin + self.x * at.x + self.y * at.y
    }

    /// The unit vector at angle `u` about `z`.
    pub fn radial(&self, u: f64) -> V3 {
        let (sin, cos) = u.sin_cos();
        self.x * cos + self.y * sin
    }

    /// The unit vector that leans by `angle` from `z` towards the radial unit vector `out`.
    pub(super) fn leaning(&self, angle: f64, out: V3) -> V3 {
        self.z * angle.cos() + out * angle.sin()
    }

    /// The distance from the axis, and the height along it.
    pub fn meridian(&self, point: V3) -> V2 {
        let local = self.local(point);
        V2::new(local.xy().norm(), local.z)
    }

    /// The box around a cylinder about `z`, between two heights.
    pub fn drum(&self, radius: f64, low: f64, high: f64) -> Box3 {
        let reach = self.circle_reach(radius);
        let bottom = self.origin + self.z * low;
        let top = self.origin + self.z * high;
        Box3::of([bottom + reach, bottom - reach, top + reach, top - reach])
    }

    /// How far a circle about `z` reaches from its centre along each model axis.
    pub(super) fn circle_reach(&self, radius: f64) -> V3 {
        self.z.map(|cos| radius * (1.0 - cos * cos).max(0.0).sqrt())
    }

    /// The circle that a point of the meridian plane sweeps.
    pub fn circle(&self, at: V2) -> Curve {
        Curve::Conic {
            centre: self.origin + self.z * at.y,
            major: self.x * at.x,
            minor: self.y * at.x,
        }
    }
}
