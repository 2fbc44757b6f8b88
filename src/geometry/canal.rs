//! The strip that a ball of constant radius sweeps as it rolls between two surfaces.
//!
//! `u` runs along the spine, which is the path of the ball's centre. `v` is the angle about the
//! spine from the middle of the strip. Normals point away from the spine.

use super::{
    Curve, Guide, Interval, Motion, Station, SurfacePoint, TrimmedCurve, Uv, V3, across, tolerance,
};

/// The strip is taken to be wider by this angle on each side, so that the edges which end on its
/// rails are on it. Raised, faces form beyond the rails.
pub const CANAL_MARGIN: f64 = 0.05;

/// A rolling ball at one moment.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    pub centre: Station,
    /// Where it touches each of its two surfaces, and which way those points travel.
    pub contacts: [Station; 2],
    /// Another face may take over here.
    pub is_break: bool,
}

impl Pose {
    /// The unit vector from the centre to the middle of the strip.
    pub fn middle(&self) -> V3 {
        let [first, second] = self.contacts;
        (first.point + second.point - self.centre.point * 2.0).normalize()
    }

    /// The angle from the middle of the strip to either rail.
    pub fn half_angle(&self) -> f64 {
        let [first, second] = self.contacts.map(|at| at.point - self.centre.point);
        (first - second).norm().atan2((first + second).norm())
    }

    pub fn reversed(self) -> Self {
        Self {
            centre: self.centre.reversed(),
            contacts: self.contacts.map(Station::reversed),
            ..self
        }
    }
}

#[derive(Clone, Debug)]
pub struct Canal {
    pub radius: f64,
    pub spine: Guide,
    /// The curves along which it touches its two surfaces.
    pub rails: [TrimmedCurve; 2],
    /// At each knot of the spine, [`Pose::middle`].
    middles: Vec<V3>,
    /// At each knot of the spine, [`Pose::half_angle`].
    half_angles: Vec<f64>,
}

/// The strip where a plane perpendicular to the spine cuts it.
pub(super) struct CrossSection {
    pub centre: V3,
    pub tangent: V3,
    /// The unit vectors from the centre at `v = 0` and a quarter turn on.
    pub middle: V3,
    pub side: V3,
    pub half_angle: f64,
}

impl CrossSection {
    pub fn radial(&self, v: f64) -> V3 {
        let (sin, cos) = v.sin_cos();
        self.middle * cos + self.side * sin
    }

    pub fn angle_of(&self, direction: V3) -> f64 {
        direction.dot(&self.side).atan2(direction.dot(&self.middle))
    }
}

impl Canal {
    /// `poses` are at least two, and close enough for cubics to join them.
    pub fn through(poses: &[Pose], radius: f64) -> Self {
        let centres: Vec<Station> = poses.iter().map(|pose| pose.centre).collect();
        let breaks: Vec<usize> = (0..poses.len()).filter(|&i| poses[i].is_break).collect();
        let rail = |side: usize| {
            let contacts: Vec<Station> = poses.iter().map(|pose| pose.contacts[side]).collect();
            TrimmedCurve::through(&contacts)
        };

        Self {
            radius,
            spine: Guide::through(&centres, &breaks),
            rails: [0, 1].map(rail),
            middles: poses.iter().map(Pose::middle).collect(),
            half_angles: poses.iter().map(Pose::half_angle).collect(),
        }
    }

    pub(super) fn cross_section(&self, u: f64) -> CrossSection {
        let knots = &self.spine.spline().knots;
        let i = self.spine.spline().span_of(u);
        let share = ((u - knots[i]) / (knots[i + 1] - knots[i])).clamp(0.0, 1.0);

        let Station { point, tangent } = self.spine.station(u);
        let middle = across(self.middles[i].lerp(&self.middles[i + 1], share), tangent).normalize();
        CrossSection {
            centre: point,
            tangent,
            middle,
            side: middle.cross(&tangent),
            half_angle: self.half_angles[i] * (1.0 - share) + self.half_angles[i + 1] * share,
        }
    }

    /// The angle from the middle of the strip to either rail.
    pub fn half_angle(&self, u: f64) -> f64 {
        self.cross_section(u).half_angle
    }

    /// The arc across the strip at `u`, with the margins.
    pub(super) fn arc(&self, u: f64) -> TrimmedCurve {
        let section = self.cross_section(u);
        let reach = section.half_angle + CANAL_MARGIN;
        TrimmedCurve {
            curve: Curve::Conic {
                centre: section.centre,
                major: section.middle * self.radius,
                minor: section.side * self.radius,
            },
            from: -reach,
            to: reach,
        }
    }

    /// Whether the line through `point` along `eye` touches the strip, to within `reach`.
    pub fn is_grazed(&self, point: V3, eye: V3, reach: f64) -> bool {
        let outward = |centre: V3| across(point - centre, eye);
        let mut places = self.spine.roots(|at| outward(at.point).dot(&at.tangent));
        places.extend([0.0, self.spine.end()]);

        places.into_iter().any(|u| {
            let section = self.cross_section(u);
            let out = outward(section.centre);
            (out.norm() - self.radius).abs() < reach
                && out.dot(&section.tangent).abs() < reach
                && section.angle_of(out).abs() < section.half_angle + CANAL_MARGIN
        })
    }

    /// The stretches of a line, as distances along it, outside which it cannot meet the strip.
    pub(super) fn spans_near(&self, origin: V3, direction: V3) -> Vec<Interval> {
        let spine = self.spine.spline();

        let mut spans = Vec::new();
        for i in 1..spine.knots.len() {
            // A ball round the middle of this piece of the strip holds all of the piece.
            let half_angle = self.half_angles[i - 1].max(self.half_angles[i]) + CANAL_MARGIN;
            let [first, second] =
                [i - 1, i].map(|k| spine.points[k] + self.middles[k] * self.radius);
            let length = (spine.knots[i] - spine.knots[i - 1]).max((second - first).norm());
            let reach = length + self.radius * half_angle;

            let offset = (first + second) / 2.0 - origin;
            if across(offset, direction).norm_squared() < reach * reach {
                let middle = offset.dot(&direction);
                spans.push(Interval::new(middle - reach, middle + reach));
            }
        }
        Interval::union(spans, 0.0)
    }

    pub(super) fn distance_and_normal(&self, point: V3) -> (f64, V3) {
        let u = self.spine.nearest(point);
        let (centre, _) = self.spine.at(u);
        let out = point - centre;

        // From the spine itself, every direction is as good as another.
        let normal = out.try_normalize(0.0).unwrap_or(self.middles[0]);
        (out.norm() - self.radius, normal)
    }

    pub(super) fn uv(&self, point: V3) -> Uv {
        let u = self.spine.nearest(point);
        let section = self.cross_section(u);
        Uv::new(u, section.angle_of(point - section.centre))
    }

    /// The point and the derivatives. That along `u` leaves out the strip's twist about the spine,
    /// which changes neither areas nor normals, and so the two are perpendicular.
    pub fn at(&self, uv: Uv) -> SurfacePoint {
        let section = self.cross_section(uv.u);
        let radial = section.radial(uv.v);
        let (_, velocity) = self.spine.at(uv.u);
        SurfacePoint {
            point: section.centre + radial * self.radius,
            along_u: velocity * (1.0 - self.radius * self.spine.bend(uv.u).dot(&radial)),
            along_v: radial.cross(&section.tangent) * self.radius,
        }
    }

    /// How fast it bends towards its normal along the unit tangent `direction`.
    pub(super) fn curvature(&self, point: V3, direction: V3) -> f64 {
        let u = self.spine.nearest(point);
        let centre = self.spine.station(u);
        let outward_bend = self.spine.bend(u).dot(&(point - centre.point)) / self.radius;
        let stretch = (1.0 - self.radius * outward_bend).max(tolerance::SMOOTH);

        // Euler's formula: the principal directions are along the spine and round it.
        let cos_squared = centre.tangent.dot(&direction).powi(2);
        cos_squared * outward_bend / stretch - (1.0 - cos_squared) / self.radius
    }

    pub(super) fn moved(&self, motion: &Motion) -> Self {
        let turned = |direction: V3| motion.turn * direction;
        Self {
            radius: self.radius,
            spine: self.spine.mapped(|point| motion.point(point), turned),
            rails: self.rails.each_ref().map(|rail| rail.moved(motion)),
            middles: self.middles.iter().copied().map(turned).collect(),
            half_angles: self.half_angles.clone(),
        }
    }
}
