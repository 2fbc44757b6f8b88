//! The silhouettes and seams of the swept surfaces.

use super::{
    Box3, Canal, Curve, Form, Frame, Guide, Station, Surface, TrimmedCurve, V3, across, parallel,
    perpendicular, tolerance,
};
use std::f64::consts::TAU;
use std::sync::Arc;

/// A sampled curve stays within this share of its guide's length from its surface. Raised, it no
/// longer meets the other curves on that surface.
const SAMPLING_ERROR: f64 = 1e-7;

/// A step of a sampled curve is halved this often at most. Where that is not enough, the curve
/// leaps or ends.
const MOST_HALVINGS: usize = 9;

/// A curve that is not exact after this many halvings in all is kept as coarse as it then is.
/// Raised, one ill-formed surface can hold up a conversion far past its time limit.
const HALVING_BUDGET: usize = 2000;

/// The most that a sampled curve turns in one step, in radians. Raised, it cuts corners.
const STEP_TURN: f64 = 0.15;

/// Tangents are differences over this share of the guide's length each way.
const TANGENT_STEP: f64 = 1e-7;

pub(super) fn silhouettes(surface: &Surface, eye: V3, within: &Box3) -> Vec<TrimmedCurve> {
    let frame = &surface.frame;
    match &surface.form {
        Form::Extruded(_) if parallel(frame.z, eye) => Vec::new(),
        Form::Extruded(profile) => {
            let sideways = frame.local_direction(frame.z.cross(&eye));
            rulings(surface, &profile.extremes(sideways), within)
        }
        Form::Revolved(profile) if parallel(frame.z, eye) => {
            parallels(surface, &profile.extremes(V3::x()))
        }
        Form::Revolved(profile) if perpendicular(frame.z, eye) => {
            let side = frame.z.cross(&eye).normalize();
            let mut outline = parallels(surface, &profile.extremes(V3::y()));
            outline.extend([side, -side].map(|out| meridian(frame, profile, out)));
            outline
        }
        Form::Revolved(profile) => slanted_outline(surface, profile, eye),
        Form::Canal(canal) => canal_outline(surface, canal, eye),
        _ => unreachable!("the analytic surfaces have closed forms"),
    }
}

/// The curves at which faces may end. They include all the surface's own borders.
pub(super) fn seams(surface: &Surface, within: &Box3) -> Vec<TrimmedCurve> {
    match &surface.form {
        Form::Extruded(profile) => rulings(surface, profile.breaks(), within),
        Form::Revolved(profile) => {
            let Frame { x, y, .. } = surface.frame;
            let mut seams = parallels(surface, profile.breaks());
            seams.extend([x, y, -x, -y].map(|out| meridian(&surface.frame, profile, out)));
            seams
        }
        Form::Canal(canal) => {
            let arcs = canal.spine.breaks().iter().map(|&u| canal.arc(u));
            arcs.chain(canal.rails.clone()).collect()
        }
        _ => unreachable!("the analytic surfaces have closed forms"),
    }
}

/// The straight line of an extrusion at `u`.
pub(super) fn ruling(surface: &Surface, u: f64) -> Curve {
    Curve::Line {
        origin: surface.point_at(u, 0.0),
        direction: surface.frame.z,
    }
}

fn rulings(surface: &Surface, values: &[f64], within: &Box3) -> Vec<TrimmedCurve> {
    let lines = values.iter().map(|&u| ruling(surface, u));
    lines.filter_map(|line| line.bounded(within)).collect()
}

/// The circle of a revolved surface at `v`, unless that is a pole.
pub(super) fn parallel_at(surface: &Surface, v: f64) -> Option<Curve> {
    let (at, _) = surface.profile(v);
    let is_pole = at.x < surface.guide()?.end() * tolerance::ANGLE;
    (!is_pole).then(|| surface.frame.circle(at))
}

fn parallels(surface: &Surface, values: &[f64]) -> Vec<TrimmedCurve> {
    let circles = values.iter().filter_map(|&v| parallel_at(surface, v));
    let whole = |curve: Curve| TrimmedCurve {
        curve,
        from: 0.0,
        to: TAU,
    };
    circles.map(whole).collect()
}

/// The profile of a revolved surface, on the side of the axis that `out` points to.
pub(super) fn meridian(frame: &Frame, profile: &Guide, out: V3) -> TrimmedCurve {
    let direction = |at: V3| out * at.x + frame.z * at.y;
    let spline = profile.image(|at| frame.origin + direction(at), direction);
    TrimmedCurve {
        from: 0.0,
        to: spline.end(),
        curve: Curve::Spline(Arc::new(spline)),
    }
}

/// Each parallel has up to two points on the outline, one to each side of the eye.
fn slanted_outline(surface: &Surface, profile: &Guide, eye: V3) -> Vec<TrimmedCurve> {
    let frame = &surface.frame;
    let tilt = across(eye, frame.z);
    let forwards = tilt.normalize();

    let mut outline = Vec::new();
    for side in [frame.z.cross(&forwards), forwards.cross(&frame.z)] {
        let point = |v: f64| {
            let (at, slope) = surface.profile(v);
            let cos = slope.x * eye.dot(&frame.z) / (slope.y * tilt.norm());
            let out = forwards * cos + side * (1.0 - cos * cos).sqrt();
            (cos.abs() < 1.0).then(|| frame.origin + out * at.x + frame.z * at.y)
        };
        let runs = Sampler::runs(surface, profile, point);
        outline.extend(runs.iter().map(|run| TrimmedCurve::through(run)));
    }
    outline
}

/// The spine, moved by the radius perpendicular to itself and to the eye. Where the spine points at
/// the eye, the whole arc across the strip is on the outline.
fn canal_outline(surface: &Surface, canal: &Canal, eye: V3) -> Vec<TrimmedCurve> {
    let point = |u: f64| {
        let section = canal.cross_section(u);
        let out = section
            .tangent
            .cross(&eye)
            .try_normalize(tolerance::ANGLE)?;
        Some(section.centre + out * canal.radius.copysign(out.dot(&section.middle)))
    };

    // An outline that runs along a rail is an edge already.
    let is_inside = |station: &Station| {
        let uv = canal.uv(station.point);
        uv.v.abs() < canal.half_angle(uv.u) - tolerance::SMOOTH
    };
    let mut runs = Sampler::runs(surface, &canal.spine, point);
    runs.retain(|run| run.iter().any(is_inside));
    let mut outline: Vec<TrimmedCurve> =
        runs.iter().map(|run| TrimmedCurve::through(run)).collect();

    let spine = canal.spine.spline();
    let slant = |i: usize| spine.tangents[i].cross(&eye).norm();
    let last = spine.knots.len() - 1;
    for i in 0..=last {
        let is_least = slant(i) <= slant(i.saturating_sub(1)) && slant(i) <= slant(last.min(i + 1));
        if is_least && slant(i) < tolerance::EDGE_ON {
            outline.push(canal.arc(spine.knots[i]));
        }
    }
    outline
}

/// Makes splines of a curve on a surface that is known point by point, at the guide's parameters.
struct Sampler<'a, F> {
    surface: &'a Surface,
    length: f64,
    point: F,
    runs: Vec<Vec<Station>>,
    halvings_left: usize,
}

/// The curve at one parameter, if it has a point there.
#[derive(Clone, Copy)]
struct Sample {
    parameter: f64,
    station: Option<Station>,
}

impl<'a, F: Fn(f64) -> Option<V3>> Sampler<'a, F> {
    /// The stations of each unbroken stretch of the curve.
    fn runs(surface: &'a Surface, guide: &Guide, point: F) -> Vec<Vec<Station>> {
        let mut sampler = Self {
            surface,
            length: guide.end(),
            point,
            runs: Vec::new(),
            halvings_left: HALVING_BUDGET,
        };

        let knots = guide.spline().knots.iter();
        let samples: Vec<Sample> = knots.map(|&t| sampler.sample(t)).collect();
        for pair in samples.windows(2) {
            sampler.join(pair[0], pair[1], MOST_HALVINGS);
        }
        sampler.runs
    }

    fn sample(&self, parameter: f64) -> Sample {
        let nudge = self.length * TANGENT_STEP;
        let station = || {
            let ahead = (self.point)((parameter + nudge).min(self.length))?;
            let behind = (self.point)((parameter - nudge).max(0.0))?;
            Some(Station {
                point: (self.point)(parameter)?,
                tangent: (ahead - behind).try_normalize(0.0)?,
            })
        };
        Sample {
            parameter,
            station: station(),
        }
    }

    fn join(&mut self, from: Sample, to: Sample, halvings: usize) {
        if let Some(start) = from.station
            && let Some(end) = to.station
            && (self.halvings_left == 0 || self.is_one_cubic(start, end))
        {
            let goes_on = |run: &&mut Vec<Station>| run[run.len() - 1].point == start.point;
            match self.runs.last_mut().filter(goes_on) {
                Some(run) => run.push(end),
                None => self.runs.push(vec![start, end]),
            }
        } else if halvings.min(self.halvings_left) > 0 && from.station.or(to.station).is_some() {
            self.halvings_left -= 1;
            let middle = self.sample((from.parameter + to.parameter) / 2.0);
            self.join(from, middle, halvings - 1);
            self.join(middle, to, halvings - 1);
        }
    }

    fn is_one_cubic(&self, start: Station, end: Station) -> bool {
        let chord = (end.point - start.point).normalize();
        let turn = (chord - start.tangent).norm() + (chord - end.tangent).norm();
        turn < STEP_TURN
            && self.surface.distance(start.midway_to(end)).abs() < self.length * SAMPLING_ERROR
    }
}
