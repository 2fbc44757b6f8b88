//! The curves on a surface that are no edges: where it turns away from the eye, and its seams.
//!
//! On the analytic surfaces all are lines and circles, except the outline of a torus that is seen
//! at a slant.

use super::{
    Box3, Curve, Form, Frame, Station, Surface, TrimmedCurve, V2, V3, across, parallel,
    perpendicular, steps, swept_curves, tolerance,
};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// The outline of a slanted torus is a spline of this many steps. Lowered, it leaves the torus
/// where it bends sharply, at the ends of a flat one.
const OUTLINE_STEPS: usize = 192;

/// Its tangents are differences over this angle each way. Raised, they are those of chords;
/// lowered, they drown in rounding.
const TANGENT_STEP: f64 = 1e-5;

/// Where the normal is perpendicular to `eye`. A surface seen edge-on has none. Lines end at
/// `within`.
pub fn silhouettes(surface: &Surface, eye: V3, within: &Box3) -> Vec<TrimmedCurve> {
    let frame = &surface.frame;
    let is_end_on = parallel(frame.z, eye);

    // Seen end-on there is no tilt and no side, and neither is used.
    let tilt = across(eye, frame.z);
    let side = frame.z.cross(&tilt).normalize();

    match surface.form {
        Form::Plane => Vec::new(),
        Form::Extruded(_) | Form::Revolved(_) | Form::Canal(_) => {
            swept_curves::silhouettes(surface, eye, within)
        }
        Form::Sphere { radius } => {
            let outline = Frame::about(frame.origin, eye).circle(V2::new(radius, 0.0));
            vec![whole(outline)]
        }
        Form::Cylinder { .. } | Form::Cone { .. } if is_end_on => Vec::new(),
        Form::Cylinder { .. } => meridians(surface, &[side, -side], within),
        Form::Cone { angle } => {
            // This is the cosine of the angle about the axis from the eye to each silhouette.
            // Beyond one, the eye looks into the cone or at its tip, and sees all of it.
            let cos = angle.tan() * eye.dot(&frame.z) / tilt.norm();
            if cos.abs() < 1.0 {
                let forwards = tilt.normalize() * cos;
                let sideways = side * (1.0 - cos * cos).sqrt();
                meridians(surface, &[forwards + sideways, forwards - sideways], within)
            } else {
                Vec::new()
            }
        }
        Form::Torus { .. } if is_end_on => parallels(surface, &[0.0, PI]),
        Form::Torus { .. } if perpendicular(frame.z, eye) => {
            let mut outline = meridians(surface, &[side, -side], within);
            outline.extend(parallels(surface, &[FRAC_PI_2, -FRAC_PI_2]));
            outline
        }
        Form::Torus { major, minor } => {
            let mut outline = slanted_outline(frame, major, minor, eye);
            outline.extend(slanted_outline(frame, major, -minor, eye));
            outline
        }
    }
}

/// Curves that cut a curved surface into cells of a quarter turn each way, and the borders of a
/// swept one.
pub fn seams(surface: &Surface, within: &Box3) -> Vec<TrimmedCurve> {
    if surface.guide().is_some() {
        return swept_curves::seams(surface, within);
    }
    let Frame { x, y, .. } = surface.frame;
    let mut seams = meridians(surface, &[x, y, -x, -y], within);
    seams.extend(parallels(surface, &[0.0, FRAC_PI_2, PI, -FRAC_PI_2]));
    seams
}

fn whole(circle: Curve) -> TrimmedCurve {
    TrimmedCurve {
        curve: circle,
        from: 0.0,
        to: TAU,
    }
}

fn meridians(surface: &Surface, radials: &[V3], within: &Box3) -> Vec<TrimmedCurve> {
    radials
        .iter()
        .filter_map(|&out| meridian(surface, out, within))
        .collect()
}

/// The profile on the side of the axis that `out` points to. It stops where it meets the axis.
fn meridian(surface: &Surface, out: V3, within: &Box3) -> Option<TrimmedCurve> {
    let frame = &surface.frame;
    match surface.form {
        Form::Plane | Form::Extruded(_) | Form::Revolved(_) | Form::Canal(_) => None,
        Form::Cylinder { radius } => {
            let ruling = Curve::Line {
                origin: frame.origin + out * radius,
                direction: frame.z,
            };
            ruling.bounded(within)
        }
        Form::Cone { angle } => {
            let ruling = Curve::Line {
                origin: frame.origin,
                direction: frame.leaning(angle, out),
            };
            let line = ruling.bounded(within)?;
            (line.to > 0.0).then(|| line.part(line.from.max(0.0), line.to))
        }
        Form::Sphere { .. } | Form::Torus { .. } => {
            let tube = surface.tube().expect("spheres and tori have a tube");
            let reach = tube.pole_angle();
            Some(TrimmedCurve {
                curve: tube.circle_towards(frame, out),
                from: -reach,
                to: reach,
            })
        }
    }
}

/// The circles about the axis of a sphere or a torus, at those values of `v` that are off the axis.
fn parallels(surface: &Surface, values: &[f64]) -> Vec<TrimmedCurve> {
    let Some(tube) = surface.tube() else {
        return Vec::new();
    };

    let mut circles = Vec::new();
    for &v in values {
        let (at, _) = surface.profile(v);
        if at.x > tube.minor * tolerance::ANGLE {
            circles.push(whole(surface.frame.circle(at)));
        }
    }
    circles
}

/// One outline of a torus seen at a slant: its spine, moved by `offset` perpendicular to itself
/// and to the eye.
fn slanted_outline(frame: &Frame, major: f64, offset: f64, eye: V3) -> Vec<TrimmedCurve> {
    let point = |u: f64| {
        let along_spine = frame.radial(u + FRAC_PI_2);
        frame.origin + frame.radial(u) * major + along_spine.cross(&eye).normalize() * offset
    };
    let station = |&u: &f64| Station {
        point: point(u),
        tangent: (point(u + TANGENT_STEP) - point(u - TANGENT_STEP)).normalize(),
    };

    // Past the axis, the outline belongs to the torus's other sheet.
    let is_short_of_axis = |u: f64| (point(u) - frame.origin).dot(&frame.radial(u)) > 0.0;
    let angles: Vec<f64> = steps(0.0, TAU, OUTLINE_STEPS).collect();

    let mut outline = Vec::new();
    for run in angles.split(|&u| !is_short_of_axis(u)) {
        if run.len() > 1 {
            let stations: Vec<Station> = run.iter().map(station).collect();
            outline.push(TrimmedCurve::through(&stations));
        }
    }
    outline
}
