//! The five analytic surfaces.
//!
//! All but the plane are turned about the frame's `z`: `u` is the angle about it, and `v` runs along
//! the profile. Normals point away from the axis or the centre, and `u`, `v`, normal are right-handed.

use super::{Box3, Curve, Motion, Tolerance, V2, V3, across, angle_of, heading, parallel, roots};

/// A right-handed set of unit axes.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub origin: V3,
    pub x: V3,
    pub y: V3,
    pub z: V3,
}

impl Frame {
    /// `x` is perpendicular to a model axis, so that quarter meridians are silhouettes wherever they can be.
    pub fn about(origin: V3, z: V3) -> Self {
        let x = across(V3::ith(z.iamin(), 1.0), z).normalize();
        Self {
            origin,
            x,
            y: z.cross(&x),
            z,
        }
    }

    pub fn local(&self, point: V3) -> V3 {
        self.local_direction(point - self.origin)
    }

    fn local_direction(&self, v: V3) -> V3 {
        V3::new(v.dot(&self.x), v.dot(&self.y), v.dot(&self.z))
    }

    /// The unit vector at angle `u` about `z`.
    pub fn radial(&self, u: f64) -> V3 {
        let (sin, cos) = u.sin_cos();
        self.x * cos + self.y * sin
    }

    /// The distance from the axis, and the height along it.
    pub fn meridian(&self, point: V3) -> V2 {
        let local = self.local(point);
        V2::new(local.xy().norm(), local.z)
    }

    /// The box around a cylinder about `z`, between two heights.
    pub fn drum(&self, radius: f64, low: f64, high: f64) -> Box3 {
        let reach = self
            .z
            .map(|along| radius * (1.0 - along * along).max(0.0).sqrt());
        Box3::of(
            [low, high]
                .into_iter()
                .flat_map(|height| [reach, -reach].map(|out| self.origin + self.z * height + out)),
        )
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Plane,
    Cylinder {
        radius: f64,
    },
    /// One nappe, with its apex at the origin, opening along `z` by this half angle.
    Cone {
        angle: f64,
    },
    Sphere {
        radius: f64,
    },
    /// With `major < minor` the outer sheet of a torus that crosses its axis; with `major < 0` the inner.
    Torus {
        major: f64,
        minor: f64,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Surface {
    pub frame: Frame,
    pub form: Form,
}

impl Surface {
    pub fn new(origin: V3, axis: V3, form: Form) -> Self {
        Self {
            frame: Frame::about(origin, axis),
            form,
        }
    }

    pub fn plane(origin: V3, normal: V3) -> Self {
        Self::new(origin, normal, Form::Plane)
    }

    /// The cone through two points of a meridian plane, given as distance from the axis and height.
    pub fn cone_through(axis: &Frame, a: V2, b: V2) -> Self {
        let slope = if a.x < b.x { b - a } else { a - b };
        Self::new(
            axis.origin + axis.z * (a.y - a.x * slope.y / slope.x),
            axis.z * slope.y.signum(),
            Form::Cone {
                angle: slope.x.atan2(slope.y.abs()),
            },
        )
    }

    /// The sphere or torus whose profile circle has this centre in a meridian plane.
    pub fn tube_about(axis: &Frame, centre: V2, minor: f64, tolerance: Tolerance) -> Self {
        let origin = axis.origin + axis.z * centre.y;
        match centre.x {
            major if major.abs() < tolerance.weld() => {
                Self::new(origin, V3::z(), Form::Sphere { radius: minor })
            }
            major => Self::new(origin, axis.z, Form::Torus { major, minor }),
        }
    }

    pub fn is_plane(&self) -> bool {
        self.form == Form::Plane
    }

    /// The distance of the profile circle from the axis and its radius, for spheres and tori.
    pub fn old_tube(&self) -> Option<(f64, f64)> {
        match self.form {
            Form::Sphere { radius } => Some((0.0, radius)),
            Form::Torus { major, minor } => Some((major, minor)),
            _ => None,
        }
    }

    /// Whether `v` goes all the way round, as it does on a ring torus.
    pub fn is_ring(&self) -> bool {
        self.old_tube().is_some_and(|(major, minor)| major > minor)
    }

    /// The profile's point and derivative at `v`, as distance from the axis and height.
    pub fn profile(&self, v: f64) -> (V2, V2) {
        let round = |major: f64, minor: f64| {
            let out = heading(v) * minor;
            (V2::new(major, 0.0) + out, super::left_of(out))
        };
        match self.form {
            Form::Plane => (V2::new(-v, 0.0), -V2::x()),
            Form::Cylinder { radius } => (V2::new(radius, v), V2::y()),
            Form::Cone { angle } => (heading(angle).yx() * v, heading(angle).yx()),
            Form::Sphere { radius } => round(0.0, radius),
            Form::Torus { major, minor } => round(major, minor),
        }
    }

    /// The signed distance of a point of the meridian plane, and the normal there.
    fn offset(&self, at: V2) -> (f64, V2) {
        let round = |major: f64, minor: f64| {
            let out = at - V2::new(major, 0.0);
            (
                out.norm() - minor,
                out.try_normalize(0.0).unwrap_or(V2::x()),
            )
        };
        match self.form {
            Form::Plane => (at.y, V2::y()),
            Form::Cylinder { radius } => (at.x - radius, V2::x()),
            Form::Cone { angle } => (at.dot(&heading(-angle)), heading(-angle)),
            Form::Sphere { radius } => round(0.0, radius),
            Form::Torus { major, minor } => round(major, minor),
        }
    }

    /// Positive on the side that the normal points to.
    pub fn distance(&self, point: V3) -> f64 {
        match self.form {
            Form::Plane => (point - self.frame.origin).dot(&self.frame.z),
            _ => self.offset(self.frame.meridian(point)).0,
        }
    }

    /// The signed distance, and the normal at the nearest point.
    pub fn distance_and_normal(&self, point: V3) -> (f64, V3) {
        let Frame { origin, x, z, .. } = self.frame;
        let height = (point - origin).dot(&z);
        if self.is_plane() {
            return (height, z);
        }
        let out = point - origin - z * height;
        let (distance, normal) = self.offset(V2::new(out.norm(), height));
        (
            distance,
            out.try_normalize(0.0).unwrap_or(x) * normal.x + z * normal.y,
        )
    }

    pub fn normal(&self, point: V3) -> V3 {
        self.distance_and_normal(point).1
    }

    /// How fast the surface bends towards its normal when followed along the unit vector `direction`.
    pub fn curvature(&self, point: V3, direction: V3) -> f64 {
        if self.is_plane() {
            return 0.0;
        }
        let at = self.frame.meridian(point);
        let around = self
            .frame
            .z
            .cross(&(point - self.frame.origin))
            .dot(&direction)
            / at.x;
        let along_profile = self.old_tube().map_or(0.0, |(_, minor)| 1.0 / minor);
        -(around * around * self.offset(at).1.x / at.x + (1.0 - around * around) * along_profile)
    }

    /// The parameters of the nearest point, angles in -π..π.
    pub fn uv(&self, point: V3) -> V2 {
        let local = self.frame.local(point);
        let from_axis = local.xy().norm();
        let v = match self.form {
            Form::Plane => return local.xy(),
            Form::Cylinder { .. } => local.z,
            Form::Cone { angle } => from_axis * angle.sin() + local.z * angle.cos(),
            Form::Sphere { .. } => local.z.atan2(from_axis),
            Form::Torus { major, .. } => local.z.atan2(from_axis - major),
        };
        V2::new(angle_of(local.xy()), v)
    }

    /// The point at `uv`, and the derivatives along `u` and `v`.
    pub fn at(&self, uv: V2) -> [V3; 3] {
        let Frame { origin, x, y, z } = self.frame;
        if self.is_plane() {
            return [origin + x * uv.x + y * uv.y, x, y];
        }
        let (radial, (at, slope)) = (self.frame.radial(uv.x), self.profile(uv.y));
        [
            origin + radial * at.x + z * at.y,
            z.cross(&radial) * at.x,
            radial * slope.x + z * slope.y,
        ]
    }

    /// Whether a point of the surface lies on the axis, where `u` means nothing.
    pub fn is_pole(&self, point: V3, tolerance: Tolerance) -> bool {
        !self.is_plane() && self.frame.meridian(point).x < tolerance.same_vertex()
    }

    /// Where a line passes through the surface, as distances along the unit vector `direction`.
    pub fn ray_intersections(&self, origin: V3, direction: V3) -> Vec<f64> {
        // Starting at the point nearest the frame keeps the coefficients small.
        let start = (self.frame.origin - origin).dot(&direction);
        let (p, d) = (
            self.frame.local(origin + direction * start),
            self.frame.local_direction(direction),
        );
        let (dd, pd, pp) = (
            d.xy().norm_squared(),
            2.0 * p.xy().dot(&d.xy()),
            p.xy().norm_squared(),
        );
        let mut found = match self.form {
            Form::Plane if d.z.abs() < super::tolerance::ANGLE => Vec::new(),
            Form::Plane => vec![-p.z / d.z],
            Form::Cylinder { .. } if dd.sqrt() < super::tolerance::ANGLE => Vec::new(),
            Form::Cylinder { radius } => roots::quadratic(dd, pd, pp - radius * radius),
            Form::Cone { angle } => {
                let k = angle.tan().powi(2);
                let mut both = roots::quadratic(
                    dd - k * d.z * d.z,
                    pd - 2.0 * k * p.z * d.z,
                    pp - k * p.z * p.z,
                );
                both.retain(|t| p.z + t * d.z > 0.0);
                both
            }
            Form::Sphere { radius } => {
                roots::quadratic(1.0, 0.0, p.norm_squared() - radius * radius)
            }
            Form::Torus { major, minor } => {
                let (k, m) = (
                    p.norm_squared() + major * major - minor * minor,
                    4.0 * major * major,
                );
                let reach = (major.abs() + minor) * 1.01;
                let mut both = roots::sign_changes(
                    &[1.0, 0.0, 2.0 * k - m * dd, -m * pd, k * k - m * pp],
                    -reach,
                    reach,
                );
                both.retain(|t| (t * t + k) * major > 0.0);
                both
            }
        };
        found.iter_mut().for_each(|t| *t += start);
        found
    }

    /// Whether all of the surface is seen as a curve from `eye`.
    pub fn is_edge_on(&self, eye: V3) -> bool {
        match self.form {
            Form::Plane => super::perpendicular(self.frame.z, eye),
            Form::Cylinder { .. } => parallel(self.frame.z, eye),
            _ => false,
        }
    }

    /// The box around a sphere or a torus.
    pub fn bounds(&self) -> Option<Box3> {
        let (major, minor) = self.old_tube()?;
        let reach = self
            .frame
            .z
            .map(|along| major.max(0.0) * (1.0 - along * along).max(0.0).sqrt() + minor);
        Some(Box3 {
            low: self.frame.origin - reach,
            high: self.frame.origin + reach,
        })
    }

    /// The points nearest to the corners of `area`: enough to tell it there from another of its kind.
    pub fn points_near(&self, area: &Box3) -> [V3; 8] {
        std::array::from_fn(|i| {
            let corner = V3::from_fn(|axis, _| {
                if i >> axis & 1 == 0 {
                    area.low[axis]
                } else {
                    area.high[axis]
                }
            });
            let uv = self.uv(corner);
            let limit = self
                .old_tube()
                .map(|(major, minor)| (-major / minor).clamp(-1.0, 1.0).acos());
            let v = match (self.form, limit) {
                (Form::Cone { .. }, _) => uv.y.abs(),
                (_, Some(limit)) => uv.y.clamp(-limit, limit),
                _ => uv.y,
            };
            self.at(V2::new(uv.x, v))[0]
        })
    }

    /// The normals move with the surface, even in a mirror.
    pub fn moved(&self, motion: &Motion) -> Self {
        let (x, z) = (motion.turn * self.frame.x, motion.turn * self.frame.z);
        Self {
            frame: Frame {
                origin: motion.point(self.frame.origin),
                x,
                y: z.cross(&x),
                z,
            },
            form: self.form,
        }
    }

    /// The same surface with `u` counted from `start`.
    pub fn starting_at(&self, start: f64) -> Self {
        let x = self.frame.radial(start);
        Self {
            frame: Frame {
                x,
                y: self.frame.z.cross(&x),
                ..self.frame
            },
            form: self.form,
        }
    }
}

/// The profile circle of a torus or a sphere.
#[derive(Clone, Copy, Debug)]
pub struct Tube {
    /// The distance of its centre from the axis: zero for a sphere.
    pub major: f64,
    /// Its radius.
    pub minor: f64,
}

impl Surface {
    pub fn tube(&self) -> Option<Tube> {
        self.old_tube().map(|(major, minor)| Tube { major, minor })
    }
}
impl Surface {
    pub fn point_at(&self, u: f64, v: f64) -> V3 {
        self.at(V2::new(u, v))[0]
    }
}
