//! The five analytic surfaces, and the three that are swept along or by a curve.
//!
//! Most are turned about the frame's `z`: `u` is the angle about it, and `v` runs along the
//! profile. Normals point away from the axis or the centre, or to the right of a swept profile.
//! `u`, `v` and the normal are right-handed.

use super::{
    Box3, Canal, Curve, Frame, Guide, Motion, SurfacePoint, Tolerance, Uv, V2, V3, angle_of,
    heading, left_of, parallel, perpendicular,
};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Form {
    /// Through the origin, with `z` for its normal.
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
    /// With `major < minor` it is the outer sheet of a torus that crosses its axis, and with
    /// `major < 0` the inner.
    Torus {
        major: f64,
        minor: f64,
    },
    /// A profile in the frame's `x` and `y`, along which `u` runs, swept along `z`.
    Extruded(Arc<Guide>),
    /// A profile in the meridian plane, turned about `z`.
    Revolved(Arc<Guide>),
    /// A fillet of constant radius. It is in model coordinates, and the frame means nothing.
    Canal(Arc<Canal>),
}

/// The profile circle of a torus or a sphere.
#[derive(Clone, Copy, Debug)]
pub struct Tube {
    /// The distance of its centre from the axis: zero for a sphere.
    pub major: f64,
    /// Its radius.
    pub minor: f64,
}

impl Tube {
    fn of_sphere(radius: f64) -> Self {
        Self {
            major: 0.0,
            minor: radius,
        }
    }

    /// The `v` at which the profile meets the axis, or half a turn if it never does.
    pub(super) fn pole_angle(self) -> f64 {
        (-self.major / self.minor).clamp(-1.0, 1.0).acos()
    }

    /// The whole circle in the model, on the side of the axis that `out` points to.
    pub(super) fn circle_towards(self, frame: &Frame, out: V3) -> Curve {
        Curve::Conic {
            centre: frame.origin + out * self.major,
            major: out * self.minor,
            minor: frame.z * self.minor,
        }
    }

    fn profile(self, v: f64) -> (V2, V2) {
        let out = heading(v) * self.minor;
        (V2::new(self.major, 0.0) + out, left_of(out))
    }

    fn distance(self, at: V2) -> f64 {
        (at - V2::new(self.major, 0.0)).norm() - self.minor
    }

    fn offset(self, at: V2) -> Offset {
        let out = at - V2::new(self.major, 0.0);
        Offset {
            distance: self.distance(at),
            // From the very centre, every direction is as good as another.
            normal: out.try_normalize(0.0).unwrap_or(V2::x()),
        }
    }
}

/// How a point of the meridian plane lies to a surface's profile.
struct Offset {
    /// Positive on the side that the normal points to.
    distance: f64,
    normal: V2,
}

#[derive(Clone, Debug)]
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

    /// The cone through two points of a meridian plane.
    pub fn cone_through(axis: &Frame, a: V2, b: V2) -> Self {
        let outwards = if a.x < b.x { b - a } else { a - b };
        let apex_height = a.y - a.x * outwards.y / outwards.x;
        let angle = outwards.x.atan2(outwards.y.abs());
        Self::new(
            axis.origin + axis.z * apex_height,
            axis.z * outwards.y.signum(),
            Form::Cone { angle },
        )
    }

    /// The sphere or torus whose profile circle has this centre in a meridian plane.
    pub fn tube_about(axis: &Frame, centre: V2, minor: f64, tolerance: Tolerance) -> Self {
        let origin = axis.origin + axis.z * centre.y;
        let major = centre.x;
        if major.abs() < tolerance.weld() {
            // One sphere gets one frame, whichever axis it was found from.
            Self::new(origin, V3::z(), Form::Sphere { radius: minor })
        } else {
            Self::new(origin, axis.z, Form::Torus { major, minor })
        }
    }

    /// The cylinder round a line, or the torus round a circle. No other spine has one.
    pub fn tube_round(spine: &Curve, radius: f64) -> Option<Self> {
        match *spine {
            Curve::Line { origin, direction } => {
                Some(Self::new(origin, direction, Form::Cylinder { radius }))
            }
            Curve::Conic {
                centre,
                major,
                minor,
            } => {
                let form = Form::Torus {
                    major: spine.radius()?,
                    minor: radius,
                };
                Some(Self::new(centre, major.cross(&minor).normalize(), form))
            }
            Curve::Spline(_) => None,
        }
    }

    pub fn is_plane(&self) -> bool {
        matches!(self.form, Form::Plane)
    }

    /// Whether `u` is an angle about the frame's `z`. The charts of other surfaces have no seams.
    pub fn is_turned(&self) -> bool {
        !matches!(self.form, Form::Plane | Form::Extruded(_) | Form::Canal(_))
    }

    /// Whether it is the same all round the `z` of `axis`. A plane is so about any of its normals,
    /// and a sphere about any line through its centre.
    pub fn is_turned_about(&self, axis: &Frame, tolerance: Tolerance) -> bool {
        let is_centred = || axis.meridian(self.frame.origin).x < tolerance.merge;
        match self.form {
            Form::Plane => parallel(self.frame.z, axis.z),
            Form::Sphere { .. } => is_centred(),
            _ => self.is_turned() && parallel(self.frame.z, axis.z) && is_centred(),
        }
    }

    /// The profile circle, for spheres and tori.
    pub fn tube(&self) -> Option<Tube> {
        match self.form {
            Form::Sphere { radius } => Some(Tube::of_sphere(radius)),
            Form::Torus { major, minor } => Some(Tube { major, minor }),
            _ => None,
        }
    }

    /// Whether `v` goes all the way round, as it does on a ring torus.
    pub fn is_ring(&self) -> bool {
        self.tube().is_some_and(|tube| tube.major > tube.minor)
    }

    /// The profile's point and derivative at `v`, in the meridian plane of a turned surface.
    pub fn profile(&self, v: f64) -> (V2, V2) {
        match self.form {
            Form::Plane => (V2::new(-v, 0.0), -V2::x()),
            Form::Cylinder { radius } => (V2::new(radius, v), V2::y()),
            Form::Cone { angle } => {
                let slope = heading(angle).yx();
                (slope * v, slope)
            }
            Form::Sphere { radius } => Tube::of_sphere(radius).profile(v),
            Form::Torus { major, minor } => Tube { major, minor }.profile(v),
            Form::Revolved(ref profile) => {
                let (point, slope) = profile.at(v);
                (point.xy(), slope.xy())
            }
            Form::Extruded(_) | Form::Canal(_) => unreachable!("it has no meridian plane"),
        }
    }

    #[inline]
    fn offset(&self, at: V2) -> Offset {
        match self.form {
            Form::Plane => Offset {
                distance: at.y,
                normal: V2::y(),
            },
            Form::Cylinder { radius } => Offset {
                distance: at.x - radius,
                normal: V2::x(),
            },
            Form::Cone { angle } => {
                let normal = heading(-angle);
                Offset {
                    distance: at.dot(&normal),
                    normal,
                }
            }
            Form::Sphere { radius } => Tube::of_sphere(radius).offset(at),
            Form::Torus { major, minor } => Tube { major, minor }.offset(at),
            Form::Revolved(ref profile) => {
                let foot = profile.foot(at);
                Offset {
                    distance: foot.distance,
                    normal: foot.normal,
                }
            }
            Form::Extruded(_) | Form::Canal(_) => unreachable!("it has no meridian plane"),
        }
    }

    /// Positive on the side that the normal points to.
    pub fn distance(&self, point: V3) -> f64 {
        match self.form {
            Form::Plane => (point - self.frame.origin).dot(&self.frame.z),
            Form::Cylinder { radius } => self.frame.meridian(point).x - radius,
            Form::Sphere { radius } => Tube::of_sphere(radius).distance(self.frame.meridian(point)),
            Form::Torus { major, minor } => {
                Tube { major, minor }.distance(self.frame.meridian(point))
            }
            Form::Extruded(_) | Form::Canal(_) => {
                let (distance, _) = self.distance_and_normal(point);
                distance
            }
            _ => self.offset(self.frame.meridian(point)).distance,
        }
    }

    /// The signed distance, and the normal at the nearest point.
    pub fn distance_and_normal(&self, point: V3) -> (f64, V3) {
        let Frame { origin, x, y, z } = self.frame;
        let height = (point - origin).dot(&z);
        match &self.form {
            Form::Plane => return (height, z),
            Form::Extruded(profile) => {
                let foot = profile.foot(self.frame.local(point).xy());
                return (foot.distance, x * foot.normal.x + y * foot.normal.y);
            }
            Form::Canal(canal) => return canal.distance_and_normal(point),
            _ => {}
        }

        let out = point - origin - z * height;
        let Offset { distance, normal } = self.offset(V2::new(out.norm(), height));

        // A point on the axis is in every meridian plane.
        let radial = out.try_normalize(0.0).unwrap_or(x);
        (distance, radial * normal.x + z * normal.y)
    }

    pub fn normal(&self, point: V3) -> V3 {
        let (_, normal) = self.distance_and_normal(point);
        normal
    }

    /// How fast the surface bends towards its normal along the unit tangent `direction`.
    pub fn curvature(&self, point: V3, direction: V3) -> f64 {
        match &self.form {
            Form::Plane => return 0.0,
            Form::Extruded(profile) => {
                let across_rulings = 1.0 - direction.dot(&self.frame.z).powi(2);
                return across_rulings * profile.bend_to_right(self.frame.local(point).xy());
            }
            Form::Canal(canal) => return canal.curvature(point, direction),
            _ => {}
        }

        let at = self.frame.meridian(point);
        let around = self.frame.z.cross(&(point - self.frame.origin));
        let cos = around.dot(&direction) / at.x;

        // Euler's formula: the principal directions are round the axis and along the profile.
        // The profiles of cylinders and cones are straight.
        let of_profile = match &self.form {
            Form::Revolved(profile) => -profile.bend_to_right(at),
            _ => self.tube().map_or(0.0, |tube| 1.0 / tube.minor),
        };
        let round_axis = cos * cos * self.offset(at).normal.x / at.x;
        let along_profile = (1.0 - cos * cos) * of_profile;
        -(round_axis + along_profile)
    }

    /// The parameters of the nearest point, with angles in -π..π.
    pub fn uv(&self, point: V3) -> Uv {
        let local = self.frame.local(point);
        let from_axis = local.xy().norm();
        let v = match self.form {
            Form::Plane => return Uv::new(local.x, local.y),
            Form::Cylinder { .. } => local.z,
            Form::Cone { angle } => from_axis * angle.sin() + local.z * angle.cos(),
            Form::Sphere { .. } => local.z.atan2(from_axis),
            Form::Torus { major, .. } => local.z.atan2(from_axis - major),
            Form::Revolved(ref profile) => profile.foot(V2::new(from_axis, local.z)).parameter,
            Form::Extruded(ref profile) => {
                return Uv::new(profile.foot(local.xy()).parameter, local.z);
            }
            Form::Canal(ref canal) => return canal.uv(point),
        };
        Uv::new(angle_of(local.xy()), v)
    }

    pub fn at(&self, uv: Uv) -> SurfacePoint {
        let Frame { origin, x, y, z } = self.frame;
        match &self.form {
            Form::Plane => {
                return SurfacePoint {
                    point: origin + x * uv.u + y * uv.v,
                    along_u: x,
                    along_v: y,
                };
            }
            Form::Extruded(profile) => {
                let (at, slope) = profile.at(uv.u);
                return SurfacePoint {
                    point: origin + x * at.x + y * at.y + z * uv.v,
                    along_u: x * slope.x + y * slope.y,
                    along_v: z,
                };
            }
            Form::Canal(canal) => return canal.at(uv),
            _ => {}
        }

        let radial = self.frame.radial(uv.u);
        let (at, slope) = self.profile(uv.v);
        SurfacePoint {
            point: origin + radial * at.x + z * at.y,
            along_u: z.cross(&radial) * at.x,
            along_v: radial * slope.x + z * slope.y,
        }
    }

    pub fn point_at(&self, u: f64, v: f64) -> V3 {
        self.at(Uv::new(u, v)).point
    }

    /// Whether a point of the surface lies on the axis, where `u` means nothing.
    pub fn is_pole(&self, point: V3, tolerance: Tolerance) -> bool {
        self.is_turned() && self.frame.meridian(point).x < tolerance.same_vertex()
    }

    /// Whether all of the surface is seen as a curve from `eye`.
    pub fn is_edge_on(&self, eye: V3) -> bool {
        match self.form {
            Form::Plane => perpendicular(self.frame.z, eye),
            Form::Cylinder { .. } | Form::Extruded(_) => parallel(self.frame.z, eye),
            _ => false,
        }
    }

    /// The box around a surface that has an end in every direction.
    pub fn bounds(&self) -> Option<Box3> {
        let Some(tube) = self.tube() else {
            return self.swept_bounds();
        };
        let spine_reach = self.frame.circle_reach(tube.major.max(0.0));
        let reach = spine_reach.add_scalar(tube.minor);
        Some(Box3 {
            low: self.frame.origin - reach,
            high: self.frame.origin + reach,
        })
    }

    /// The points nearest to the corners of `area`. They are enough to tell the surface there from
    /// another of its kind.
    pub fn points_near(&self, area: &Box3) -> [V3; 8] {
        if let Some(guide) = self.guide() {
            return std::array::from_fn(|index| self.along_guide(guide, index as f64 / 7.0));
        }
        std::array::from_fn(|index| {
            // The corners of a thin torus's box are all nearest to its outer equator.
            let goes_inside =
                matches!(self.form, Form::Torus { .. }) && index.count_ones() % 2 == 1;
            let share = if goes_inside { 0.5 } else { 0.0 };
            let uv = self.uv(area.corner(index).lerp(&area.centre(), share));
            self.point_at(uv.u, self.short_of_axis(uv.v))
        })
    }

    /// Past the axis, the profile sweeps another nappe or sheet. This brings `v` back to ours.
    fn short_of_axis(&self, v: f64) -> f64 {
        if let Some(tube) = self.tube() {
            let limit = tube.pole_angle();
            v.clamp(-limit, limit)
        } else if matches!(self.form, Form::Cone { .. }) {
            v.abs()
        } else {
            v
        }
    }

    /// The normals move with the surface, even in a mirror.
    pub fn moved(&self, motion: &Motion) -> Self {
        let origin = motion.point(self.frame.origin);
        let x = motion.turn * self.frame.x;
        let mut z = motion.turn * self.frame.z;

        // A profile must keep its own two axes, so a mirror reverses the third.
        if matches!(self.form, Form::Extruded(_)) && motion.mirrors() {
            z = -z;
        }
        let form = match &self.form {
            Form::Canal(canal) => Form::Canal(Arc::new(canal.moved(motion))),
            other => other.clone(),
        };
        Self {
            frame: Frame::with_axes(origin, x, z),
            form,
        }
    }

    /// The same surface with `u` counted from `start`.
    pub fn starting_at(&self, start: f64) -> Self {
        let x = self.frame.radial(start);
        Self {
            frame: Frame::with_axes(self.frame.origin, x, self.frame.z),
            form: self.form.clone(),
        }
    }
}
