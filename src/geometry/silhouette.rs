//! The curves on a surface that are no edges: where it turns away from the eye, and its seams.

use super::intersect::meridian_circle;
use super::{
    Box3, Curve, Form, Frame, Surface, TrimmedCurve, V2, V3, across, parallel, perpendicular, steps,
};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Where the normal is perpendicular to `eye`. A surface seen edge-on has none. Lines end at `within`.
pub fn silhouettes(surface: &Surface, eye: V3, within: &Box3) -> Vec<TrimmedCurve> {
    let frame = &surface.frame;
    let (end_on, tilt) = (parallel(frame.z, eye), across(eye, frame.z));
    let side = frame.z.cross(&tilt).normalize();
    let meridians = |outs: &[V3]| {
        outs.iter()
            .filter_map(|&out| meridian(surface, out, within))
            .collect::<Vec<_>>()
    };
    match surface.form {
        Form::Plane => Vec::new(),
        Form::Sphere { radius } => Frame::about(frame.origin, eye)
            .circle(V2::new(radius, 0.0))
            .bounded(within)
            .into_iter()
            .collect(),
        Form::Torus { .. } if end_on => parallels(surface, &[0.0, PI]),
        _ if end_on => Vec::new(),
        Form::Cylinder { .. } => meridians(&[side, -side]),
        Form::Cone { angle } => {
            let level = angle.tan() * eye.dot(&frame.z) / tilt.norm();
            let (lean, wide) = (
                tilt.normalize() * level,
                side * (1.0 - level * level).sqrt(),
            );
            if level.abs() < 1.0 {
                meridians(&[lean + wide, lean - wide])
            } else {
                Vec::new()
            }
        }
        Form::Torus { .. } if perpendicular(frame.z, eye) => [
            meridians(&[side, -side]),
            parallels(surface, &[FRAC_PI_2, -FRAC_PI_2]),
        ]
        .concat(),
        Form::Torus { major, minor } => [minor, -minor]
            .into_iter()
            .flat_map(|out| tilted_outline(frame, major, out, eye))
            .collect(),
    }
}

/// Curves that cut a curved surface into cells of a quarter turn each way.
pub fn seams(surface: &Surface, within: &Box3) -> Vec<TrimmedCurve> {
    let Frame { x, y, .. } = surface.frame;
    let mut found: Vec<TrimmedCurve> = [x, y, -x, -y]
        .into_iter()
        .filter_map(|out| meridian(surface, out, within))
        .collect();
    found.extend(parallels(surface, &[0.0, FRAC_PI_2, PI, -FRAC_PI_2]));
    found
}

/// The profile on the side of the axis that `out` points to.
fn meridian(surface: &Surface, out: V3, within: &Box3) -> Option<TrimmedCurve> {
    let frame = &surface.frame;
    match surface.form {
        Form::Plane => None,
        Form::Cylinder { radius } => Curve::Line {
            origin: frame.origin + out * radius,
            direction: frame.z,
        }
        .bounded(within),
        Form::Cone { angle } => {
            let line = Curve::Line {
                origin: frame.origin,
                direction: frame.z * angle.cos() + out * angle.sin(),
            }
            .bounded(within)?;
            (line.to > 0.0).then(|| line.part(line.from.max(0.0), line.to))
        }
        Form::Sphere { .. } | Form::Torus { .. } => {
            let (major, minor) = surface.old_tube()?;
            let reach = (-major / minor).clamp(-1.0, 1.0).acos();
            Some(TrimmedCurve {
                curve: meridian_circle(frame, major, minor, out),
                from: -reach,
                to: reach,
            })
        }
    }
}

fn parallels(surface: &Surface, at: &[f64]) -> Vec<TrimmedCurve> {
    let Some((_, minor)) = surface.old_tube() else {
        return Vec::new();
    };
    let off_axis = at
        .iter()
        .map(|&v| surface.profile(v).0)
        .filter(|at| at.x > minor * super::tolerance::ANGLE);
    off_axis
        .map(|at| TrimmedCurve {
            curve: surface.frame.circle(at),
            from: 0.0,
            to: TAU,
        })
        .collect()
}

/// The outline of a torus seen at a slant: its spine, moved by `offset` perpendicular to itself and the eye.
fn tilted_outline(frame: &Frame, major: f64, offset: f64, eye: V3) -> Vec<TrimmedCurve> {
    const STATIONS: usize = 192;
    const NUDGE: f64 = 1e-5;
    let point = |u: f64| {
        frame.origin
            + frame.radial(u) * major
            + frame.radial(u + FRAC_PI_2).cross(&eye).normalize() * offset
    };
    let on_sheet = |u: &f64| (point(*u) - frame.origin).dot(&frame.radial(*u)) > 0.0;
    let angles: Vec<f64> = steps(0.0, TAU, STATIONS).collect();
    let station = |&u: &f64| (point(u), (point(u + NUDGE) - point(u - NUDGE)).normalize());
    let runs = angles.split(|u| !on_sheet(u)).filter(|run| run.len() > 1);
    runs.map(|run| TrimmedCurve::spline(&run.iter().map(station).collect::<Vec<_>>()))
        .collect()
}
