//! The intersections of two surfaces that are lines, circles or ellipses.

use super::{
    Curve, Form, Frame, Surface, Tolerance, V2, V3, across, circle_crossings, left_of, parallel,
    perpendicular, tolerance,
};

/// A curve that two surfaces share.
#[derive(Clone, Debug)]
pub struct Contact {
    pub curve: Curve,
    /// The surfaces touch along it, and do not cross.
    pub tangent: bool,
}

/// Whether [`intersect`] gives all that the two share; the rest has to be traced.
pub fn has_closed_form(a: &Surface, b: &Surface, tolerance: Tolerance) -> bool {
    complete(a, b, tolerance).is_some()
}

/// The lines and conics that two different surfaces share. Surfaces within the merge distance of
/// touching do touch.
pub fn intersect(a: &Surface, b: &Surface, tolerance: Tolerance) -> Vec<Contact> {
    complete(a, b, tolerance).unwrap_or_else(|| {
        let shared = shared_meridians(a, b, tolerance);
        if shared.is_empty() {
            shared_meridians(b, a, tolerance)
        } else {
            shared
        }
    })
}

fn rank(surface: &Surface) -> u8 {
    match surface.form {
        Form::Plane => 0,
        Form::Cylinder { .. } => 1,
        Form::Cone { .. } => 2,
        Form::Torus { .. } => 3,
        Form::Sphere { .. } => 4,
    }
}

fn crossing(curve: Curve) -> Contact {
    Contact {
        curve,
        tangent: false,
    }
}

fn complete(a: &Surface, b: &Surface, tolerance: Tolerance) -> Option<Vec<Contact>> {
    if rank(a) > rank(b) {
        return complete(b, a, tolerance);
    }
    let (p, q) = (&a.frame, &b.frame);
    match (a.form, b.form) {
        (Form::Plane, Form::Plane) => Some(two_planes(p, q).into_iter().map(crossing).collect()),
        (Form::Plane, Form::Cylinder { radius }) if perpendicular(p.z, q.z) => {
            let foot = q.local(q.origin - p.z * a.distance(q.origin)).xy();
            let trace = Profile::Line(foot, left_of(q.local(q.origin + p.z).xy()).normalize());
            Some(rulings(
                q,
                &trace,
                &Profile::Circle(V2::zeros(), radius),
                tolerance,
            ))
        }
        (Form::Plane, Form::Cylinder { radius }) => {
            Some(vec![crossing(cylinder_section(q, radius, p.origin, p.z))])
        }
        (Form::Cylinder { radius: r }, Form::Cylinder { radius: s }) if parallel(p.z, q.z) => {
            let other = Profile::Circle(p.local(q.origin).xy(), s);
            Some(rulings(
                p,
                &Profile::Circle(V2::zeros(), r),
                &other,
                tolerance,
            ))
        }
        (Form::Cylinder { radius: r }, Form::Cylinder { radius: s })
            if (r - s).abs() < tolerance.merge =>
        {
            mitres(p, q, r, tolerance)
        }
        _ => match common_axis(a, b, tolerance) {
            Some(axis) => Some(coaxial(&axis, a, b, tolerance)),
            None if a.is_plane() => plane_section(a, b, tolerance),
            None => None,
        },
    }
}

fn two_planes(p: &Frame, q: &Frame) -> Option<Curve> {
    let direction = p.z.cross(&q.z).try_normalize(tolerance::ANGLE)?;
    let downhill = direction.cross(&p.z);
    let origin = p.origin + downhill * ((q.origin - p.origin).dot(&q.z) / downhill.dot(&q.z));
    Some(Curve::Line { origin, direction })
}

fn cylinder_section(axis: &Frame, radius: f64, point: V3, normal: V3) -> Curve {
    let onto_plane = |v: V3| v - axis.z * (v.dot(&normal) / axis.z.dot(&normal));
    Curve::conic(
        point + onto_plane(axis.origin - point),
        onto_plane(axis.x * radius),
        onto_plane(axis.y * radius),
    )
}

/// Cylinders of one radius whose axes meet share two ellipses.
fn mitres(p: &Frame, q: &Frame, radius: f64, tolerance: Tolerance) -> Option<Vec<Contact>> {
    let (normal, apart) = (p.z.cross(&q.z), q.origin - p.origin);
    (apart.dot(&normal).abs() < tolerance.merge * normal.norm()).then(|| {
        let centre = p.origin + p.z * (apart.cross(&q.z).dot(&normal) / normal.norm_squared());
        [p.z + q.z, p.z - q.z]
            .map(|between| crossing(cylinder_section(p, radius, centre, between.normalize())))
            .into()
    })
}

/// A surface cut by a plane: a point and a unit direction, or a centre and a radius.
enum Profile {
    Line(V2, V2),
    Circle(V2, f64),
}

impl Profile {
    /// The points shared with `other`; a single one involving a circle is a touch.
    fn meet(&self, other: &Self, reach: f64) -> (Vec<V2>, bool) {
        let points = match (self, other) {
            (&Self::Line(p, d), &Self::Line(q, e)) => {
                let crosses = d.perp(&e).abs() > tolerance::ANGLE;
                return (
                    crosses
                        .then(|| p + d * ((q - p).perp(&e) / d.perp(&e)))
                        .into_iter()
                        .collect(),
                    false,
                );
            }
            (&Self::Line(p, d), &Self::Circle(centre, radius))
            | (&Self::Circle(centre, radius), &Self::Line(p, d)) => {
                super::shape::line_circle_crossings(p, d, centre, radius, reach)
            }
            (&Self::Circle(p, r), &Self::Circle(q, s)) => circle_crossings(p, r, q, s, reach),
        };
        let touches = points.len() == 1;
        (points, touches)
    }
}

fn rulings(frame: &Frame, a: &Profile, b: &Profile, tolerance: Tolerance) -> Vec<Contact> {
    let (points, tangent) = a.meet(b, tolerance.merge);
    let line = |at: V2| Curve::Line {
        origin: frame.origin + frame.x * at.x + frame.y * at.y,
        direction: frame.z,
    };
    points
        .into_iter()
        .map(|at| Contact {
            curve: line(at),
            tangent,
        })
        .collect()
}

/// An axis that both are turned about. `a` ranks no higher than `b`.
fn common_axis(a: &Surface, b: &Surface, tolerance: Tolerance) -> Option<Frame> {
    let (p, q) = (&a.frame, &b.frame);
    match (a.form, b.form) {
        (Form::Plane, Form::Sphere { .. }) => Some(Frame::about(q.origin, p.z)),
        (Form::Plane, _) => parallel(p.z, q.z).then_some(*q),
        (Form::Sphere { .. }, _) => Some(Frame::about(
            p.origin,
            (q.origin - p.origin)
                .try_normalize(tolerance.merge)
                .unwrap_or(p.z),
        )),
        (_, form) => (p.meridian(q.origin).x < tolerance.merge
            && (matches!(form, Form::Sphere { .. }) || parallel(p.z, q.z)))
        .then_some(*p),
    }
}

fn coaxial(axis: &Frame, a: &Surface, b: &Surface, tolerance: Tolerance) -> Vec<Contact> {
    let profile = |surface: &Surface| {
        let height = axis.local(surface.frame.origin).z;
        if let Some((major, minor)) = surface.old_tube() {
            return Profile::Circle(V2::new(major, height), minor);
        }
        let (start, slope) = surface.profile(0.0);
        Profile::Line(
            V2::new(start.x, height),
            V2::new(slope.x, slope.y * surface.frame.z.dot(&axis.z).signum()),
        )
    };
    let (points, tangent) = profile(a).meet(&profile(b), tolerance.merge);
    points
        .into_iter()
        .filter(|at| at.x > tolerance.weld())
        .map(|at| Contact {
            curve: axis.circle(at),
            tangent,
        })
        .collect()
}

/// A cone or a torus cut by a plane that is not perpendicular to its axis.
fn plane_section(plane: &Surface, other: &Surface, tolerance: Tolerance) -> Option<Vec<Contact>> {
    let (normal, frame) = (plane.frame.z, &other.frame);
    let height = -plane.distance(frame.origin);
    let (rise, tilt) = (normal.dot(&frame.z), across(normal, frame.z));
    let (lean, side) = (tilt.normalize(), frame.z.cross(&tilt).normalize());
    match other.form {
        Form::Torus { major, minor }
            if perpendicular(normal, frame.z) && height.abs() < tolerance.merge =>
        {
            Some(
                [side, -side]
                    .map(|out| crossing(meridian_circle(frame, major, minor, out)))
                    .into(),
            )
        }
        Form::Cone { angle } => {
            let ruling = |out: V3| frame.z * angle.cos() + out * angle.sin();
            // The cosine of the angle about the axis at which a ruling is parallel to the plane.
            let level = -rise / (angle.tan() * tilt.norm());
            let touches = (level.abs() - 1.0).abs() < tolerance::ANGLE;
            if height.abs() < tolerance.weld() {
                let line = |out: V3| Contact {
                    curve: Curve::Line {
                        origin: frame.origin,
                        direction: ruling(out),
                    },
                    tangent: touches,
                };
                let wide = (1.0 - level * level).sqrt();
                return Some(match level.abs() < 1.0 {
                    _ if touches => vec![line(lean * level.signum())],
                    true => vec![
                        line(lean * level + side * wide),
                        line(lean * level - side * wide),
                    ],
                    false => Vec::new(),
                });
            }
            if level.abs() < 1.0 + tolerance::SMOOTH {
                return None;
            }
            if height * rise < 0.0 {
                return Some(Vec::new());
            }
            let [near, far] = [lean, -lean]
                .map(|out| frame.origin + ruling(out) * (height / ruling(out).dot(&normal)));
            let centre = (near + far) / 2.0;
            let at = frame.meridian(centre);
            let width = ((at.y * angle.tan()).powi(2) - at.x * at.x).sqrt();
            Some(vec![crossing(Curve::conic(
                centre,
                far - centre,
                side * width,
            ))])
        }
        _ => None,
    }
}

pub(super) fn meridian_circle(frame: &Frame, major: f64, minor: f64, out: V3) -> Curve {
    Curve::Conic {
        centre: frame.origin + out * major,
        major: out * minor,
        minor: frame.z * minor,
    }
}

/// Profiles of the cone or torus `a` that lie on `b`, as where one fillet or chamfer runs into the next.
fn shared_meridians(a: &Surface, b: &Surface, tolerance: Tolerance) -> Vec<Contact> {
    let (p, q) = (&a.frame, &b.frame);
    let mut towards = vec![across(q.origin - p.origin, p.z)];
    if !parallel(p.z, q.z) && !matches!(b.form, Form::Sphere { .. }) {
        let level = p.z.cross(&q.z);
        towards = vec![level, across(q.z, p.z)];
    }
    let profile = |out: V3| match a.form {
        Form::Torus { major, minor } => {
            Some((meridian_circle(p, major, minor, out), [-0.6, 0.1, 0.7]))
        }
        Form::Cone { angle } if matches!(b.form, Form::Cone { .. }) => {
            let direction = p.z * angle.cos() + out * angle.sin();
            // Cones that open towards each other touch between their tips, and others beyond both.
            let shares = if p.z.dot(&q.z) < -tolerance::SMOOTH {
                [0.3, 0.5, 0.7]
            } else {
                [1.0, 1.2, 1.5]
            };
            Some((
                Curve::Line {
                    origin: p.origin,
                    direction,
                },
                shares.map(|far| far * (q.origin - p.origin).norm()),
            ))
        }
        _ => None,
    };
    let contact = |(curve, probes): (Curve, [f64; 3])| {
        let points = probes.map(|t| curve.point(t));
        let tangent = points
            .iter()
            .all(|&at| a.normal(at).cross(&b.normal(at)).norm() < tolerance::SMOOTH);
        points
            .iter()
            .all(|&at| b.distance(at).abs() < tolerance.weld())
            .then_some(Contact { curve, tangent })
    };
    let outs = towards
        .into_iter()
        .filter_map(|v| v.try_normalize(tolerance::ANGLE))
        .flat_map(|out| [out, -out]);
    outs.filter_map(profile).filter_map(contact).collect()
}
