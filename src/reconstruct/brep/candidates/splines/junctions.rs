//! The places where a rolling ball passes smoothly from one surface on to another.
//!
//! There the ball touches the new surface while it travels along it. A surface that the ball runs
//! into, as at a mitred corner, makes no junction.

use super::cliffs::is_edge;
use super::spines::Tube;
use crate::geometry::{Ball, Form, Pose, Station, Uv, V3, across, bisect, steps, tolerance};
use crate::kernel::arrangement::Candidate;

/// A tube's spine is searched in this many steps. Lowered, two junctions with one surface cancel.
const SPINE_STEPS: usize = 23;

/// Whether a ball of this radius is within `reach` of touching the candidate, and travels along it.
pub fn glides_on(candidate: &Candidate, centre: Station, radius: f64, reach: f64) -> bool {
    if !candidate.extent.grown(radius).contains(centre.point) {
        return false;
    }
    let (height, normal) = candidate.surface.distance_and_normal(centre.point);
    let contact = centre.point - normal * height;

    // A fillet of the ball's own radius touches it all round, and does not guide it.
    let has_room =
        |way: V3| candidate.surface.curvature(contact, way) * height < 1.0 - tolerance::BLUNT;
    (height.abs() - radius).abs() < reach
        && normal.dot(&centre.tangent).abs() < tolerance::SMOOTH
        && candidate.extent.contains(contact)
        && candidate.surface.covers(contact, reach)
        && (is_edge(&candidate.surface)
            || [centre.tangent, normal.cross(&centre.tangent)]
                .into_iter()
                .all(has_room))
}

/// The sine of the angle at which a ball's centre leaves a surface.
fn climb(candidate: &Candidate, centre: Station) -> f64 {
    candidate.surface.normal(centre.point).dot(&centre.tangent)
}

/// Whether the climb changes sign. One that is nil at both ends is that of a lasting contact.
fn levels_out(before: f64, after: f64) -> bool {
    (before < 0.0) != (after < 0.0) && (before - after).abs() > tolerance::ROOT_ROUNDING
}

/// For each ruling at which an extrusion may end, a point of it and the way across it. Beyond its
/// ends an extrusion is flat, so the climb need not change sign there.
fn rulings(candidate: &Candidate) -> Vec<Station> {
    let Form::Extruded(profile) = &candidate.surface.form else {
        return Vec::new();
    };
    let ruling = |&u: &f64| {
        let at = candidate.surface.at(Uv::new(u, 0.0));
        Station {
            point: at.point,
            tangent: at.along_u.normalize(),
        }
    };
    profile.breaks().iter().map(ruling).collect()
}

fn past(ruling: &Station, centre: V3) -> f64 {
    (centre - ruling.point).dot(&ruling.tangent)
}

/// The centres at which the ball of a tube glides on `other` for a moment.
pub fn along_tube(tube: &Tube, other: &Candidate, reach: f64) -> Vec<Station> {
    let station = |t: f64| Station {
        point: tube.spine.curve.point(t),
        tangent: tube.spine.curve.tangent(t),
    };

    // A closed spine is searched a little past its start, where a junction often is.
    let margin = (tube.spine.to - tube.spine.from) * tolerance::TOUCHING;
    let from = tube.spine.from - margin;
    let samples: Vec<f64> = steps(from, tube.spine.to, SPINE_STEPS).collect();

    // The gap between the ball and the surface closes no faster than the ball goes.
    let stride = (samples[1] - samples[0]) * tube.spine.curve.speed();
    let gap_at = |&t: &f64| {
        let height = other.surface.distance(tube.spine.curve.point(t));
        (height.abs() - tube.radius).abs() - reach
    };
    let gaps: Vec<f64> = samples.iter().map(gap_at).collect();
    let roots = |value: &dyn Fn(f64) -> f64| -> Vec<f64> {
        (1..samples.len())
            .filter(|&i| gaps[i - 1] + gaps[i] < stride)
            .filter(|&i| levels_out(value(samples[i - 1]), value(samples[i])))
            .map(|i| bisect(value, samples[i - 1], samples[i]))
            .collect()
    };

    let rulings = rulings(other);
    let mut found = Vec::new();
    if rulings.is_empty() {
        found = roots(&|t| climb(other, station(t)));
    }
    for ruling in &rulings {
        found.extend(roots(&|t| past(ruling, station(t).point)));
    }

    let centres = found.into_iter().map(station);
    centres
        .filter(|&centre| glides_on(other, centre, tube.radius, reach))
        .collect()
}

/// The poses between `from` and `to` at which the ball passes a break of one of its own supports.
pub fn at_breaks(ball: &Ball, from: &Pose, to: &Pose, support: &Candidate) -> Vec<Pose> {
    let mut found = Vec::new();
    for ruling in rulings(support) {
        let value = |pose: &Pose| past(&ruling, pose.centre.point);
        let touches_it = |pose: &Pose| {
            let offset = across(pose.centre.point - ruling.point, support.surface.frame.z);
            offset.norm() < ball.radius() + ball.tolerance.on_line()
        };
        if levels_out(value(from), value(to)) {
            found.extend(ball.pose_where(from, to, value).filter(touches_it));
        }
    }
    found
}

/// The poses between `from` and `to` at which the ball glides on `other` for a moment.
pub fn between(ball: &Ball, from: &Pose, to: &Pose, other: &Candidate) -> Vec<Pose> {
    let stride = (to.centre.point - from.centre.point).norm();
    let gap = other.surface.distance(from.centre.point).abs() - ball.radius();
    if gap.abs() > stride {
        return Vec::new();
    }

    // The gap closes no faster than the ball climbs, and that is slowest at the junction.
    let [before, after] = [from, to].map(|pose| climb(other, pose.centre).abs());
    if gap.abs() > stride * before.max(after) + ball.tolerance.on_spline() {
        return Vec::new();
    }

    let root = |value: &dyn Fn(&Pose) -> f64| {
        let crosses = levels_out(value(from), value(to));
        crosses.then(|| ball.pose_where(from, to, value)).flatten()
    };
    let rulings = rulings(other);
    let mut found = Vec::new();
    if rulings.is_empty() {
        found.extend(root(&|pose| climb(other, pose.centre)));
    }
    for ruling in &rulings {
        found.extend(root(&|pose| past(ruling, pose.centre.point)));
    }

    found.retain(|pose| glides_on(other, pose.centre, ball.radius(), ball.tolerance.on_line()));
    found
}
