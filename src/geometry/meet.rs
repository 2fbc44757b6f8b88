//! The points where two trimmed curves meet.
//!
//! Each is within the merge distance of both curves. Lines and conics are solved in closed form,
//! and all others are searched for the places where they come closest.

use super::approach;
use super::roots::Sample;
use super::track::SAMPLES_IN_LEG;
use super::vectors::{in_radii, nearest_to_line};
use super::{Box3, Circle, Curve, Frame, Tolerance, Track, V2, V3, left_of, parallel, tolerance};
use smallvec::{SmallVec, smallvec};

/// Places where two curves may meet. There are seldom more than two.
type Points = SmallVec<[V3; 2]>;

/// A point on both curves.
pub struct Meeting {
    pub point: V3,
    /// The sine of the angle between them. The smaller, the less exactly the point is known.
    pub steepness: f64,
}

/// Curves that run along each other have no meetings there.
pub fn meetings(first: &Track, second: &Track) -> Vec<Meeting> {
    let candidates = closed_form(&first.trimmed.curve, &second.trimmed.curve, first.tolerance)
        .or_else(|| closed_form(&second.trimmed.curve, &first.trimmed.curve, first.tolerance))
        .unwrap_or_else(|| search(first, second));

    candidates
        .into_iter()
        .filter_map(|point| meeting_at(point, first, second))
        .collect()
}

fn meeting_at(point: V3, first: &Track, second: &Track) -> Option<Meeting> {
    let merge = first.tolerance.merge;
    let tangent_on = |track: &Track| {
        let (nearest, velocity) = track.trimmed.curve.at(track.trimmed.locate(point));
        ((nearest - point).norm() < merge).then(|| velocity.normalize())
    };
    if first.is_plainly_beyond(point, merge) || second.is_plainly_beyond(point, merge) {
        return None;
    }

    let steepness = tangent_on(first)?.cross(&tangent_on(second)?).norm();
    Some(Meeting { point, steepness })
}

#[derive(Clone, Copy)]
struct Line {
    origin: V3,
    direction: V3,
}

impl Line {
    fn of(curve: &Curve) -> Option<Self> {
        match *curve {
            Curve::Line { origin, direction } => Some(Self { origin, direction }),
            _ => None,
        }
    }
}

/// A circle or an ellipse, as the image of the unit circle.
#[derive(Clone, Copy)]
struct Ellipse {
    centre: V3,
    major: V3,
    minor: V3,
}

impl Ellipse {
    fn of(curve: &Curve) -> Option<Self> {
        match *curve {
            Curve::Conic {
                centre,
                major,
                minor,
            } => Some(Self {
                centre,
                major,
                minor,
            }),
            _ => None,
        }
    }

    fn normal(&self) -> V3 {
        self.major.cross(&self.minor).normalize()
    }

    /// Where it meets a line of its plane. The line and the reach are in units of its radii.
    fn line_crossings(&self, point: V2, direction: V2, reach: f64) -> Points {
        Circle::about_origin(1.0)
            .line_crossings(point, direction.normalize(), reach)
            .into_iter()
            .map(|at| self.centre + self.major * at.x + self.minor * at.y)
            .collect()
    }
}

/// Points among which are all the meetings, if there is a formula for the curves in this order.
fn closed_form(a: &Curve, b: &Curve, tolerance: Tolerance) -> Option<Points> {
    match (Line::of(a), Line::of(b)) {
        (Some(line), Some(other)) => Some(two_lines(line, other)),
        (Some(line), None) => Some(line_and_conic(line, Ellipse::of(b)?, tolerance)),
        (None, _) => two_conics(a, b, tolerance),
    }
}

fn two_lines(line: Line, other: Line) -> Points {
    if parallel(line.direction, other.direction) {
        return Points::new();
    }
    smallvec![nearest_to_line(
        line.origin,
        line.direction,
        other.origin,
        other.direction,
    )]
}

fn line_and_conic(line: Line, conic: Ellipse, tolerance: Tolerance) -> Points {
    let Line { origin, direction } = line;
    let normal = conic.normal();

    // A line that passes through the conic's plane can only meet it there.
    let rise = direction.dot(&normal);
    if rise.abs() > tolerance::SMOOTH {
        return smallvec![origin + direction * ((conic.centre - origin).dot(&normal) / rise)];
    }

    conic.line_crossings(
        in_radii(origin - conic.centre, conic.major, conic.minor),
        in_radii(direction, conic.major, conic.minor),
        tolerance.merge / conic.major.norm(),
    )
}

/// There is no formula for two conics in one plane, unless both are circles.
fn two_conics(a: &Curve, b: &Curve, tolerance: Tolerance) -> Option<Points> {
    let conic = Ellipse::of(a)?;
    let other = Ellipse::of(b)?;

    // The first conic meets the plane of the second where `slope · (cos t, sin t) = height`.
    let normal = other.normal();
    let slope = V2::new(conic.major.dot(&normal), conic.minor.dot(&normal));
    let height = (other.centre - conic.centre).dot(&normal);
    if slope.norm() > tolerance.merge {
        // Where the planes are nearly one, a height within the merge distance is far along the
        // curve.
        let reach = (tolerance.merge / slope.norm()).min(tolerance::CONIC_TOUCH);
        let foot = slope * height / slope.norm_squared();
        return Some(conic.line_crossings(foot, left_of(slope), reach));
    }

    let is_in_another_plane = height.abs() > tolerance.weld();
    if is_in_another_plane {
        return Some(Points::new());
    }

    let plane = Frame::about(conic.centre, normal);
    let circle = Circle::about_origin(a.radius()?);
    let other_circle = Circle {
        centre: plane.local(other.centre).xy(),
        radius: b.radius()?,
    };
    let crossings = circle.crossings(other_circle, tolerance.merge);
    Some(crossings.into_iter().map(|at| plane.in_plane(at)).collect())
}

/// Walks along the shorter curve, but never along a line, whose only samples are its ends.
fn search(first: &Track, second: &Track) -> Points {
    let a = first.trimmed;
    let b = second.trimmed;
    if a.is_straight() || (!b.is_straight() && b.length() < a.length()) {
        closest_approaches(second, first)
    } else {
        closest_approaches(first, second)
    }
}

/// The points of `walked` that are locally nearest to `other`, and near enough to be worth
/// checking.
fn closest_approaches(walked: &Track, other: &Track) -> Points {
    let samples = walked.samples();
    let curve = &walked.trimmed.curve;
    let tolerance = walked.tolerance;

    // Distances are costly. Most are never needed, and the others up to three times.
    let mut gaps = Recent::new(|i| other.trimmed.distance(samples[i].point));
    let gap_at = |t: f64| other.trimmed.distance(curve.point(t));

    // The distance to an ellipse is exact only close to it.
    let is_gap_exact =
        Ellipse::of(&other.trimmed.curve).is_none() || other.trimmed.curve.radius().is_some();
    let mut clear_until = f64::NEG_INFINITY;

    let mut approaches = Points::new();
    for_each_sample_near(walked, other, |i| {
        let before = i.saturating_sub(1);
        let after = (i + 1).min(samples.len() - 1);
        let from = samples[before].parameter;
        let to = samples[after].parameter;
        if to < clear_until {
            return;
        }

        let around = Box3::at(samples[before].point)
            .joined(&Box3::at(samples[i].point))
            .joined(&Box3::at(samples[after].point))
            .grown(tolerance.sag());
        if !other.sleeve().iter().any(|bounds| bounds.overlaps(&around)) {
            return;
        }

        // A gap closes no faster than the curve goes.
        let gap = gaps.at(i);
        if is_gap_exact {
            clear_until = samples[i].parameter + (gap - tolerance.coarse_sag()) / curve.speed();
        }
        let can_close = gap < (to - from) * curve.speed();
        let is_dip = can_close && gap <= gaps.at(before) && gap <= gaps.at(after);
        if !is_dip {
            return;
        }

        let ends = [before, after].map(|end| Sample {
            at: samples[end].parameter,
            value: gaps.at(end),
        });
        let runs_along = ends.iter().all(|end| end.value < tolerance.merge);
        if !runs_along && let Some(t) = approach::closest(gap_at, ends, tolerance.weld()) {
            approaches.push(curve.point(t));
        }
    });
    approaches
}

/// Shows `visit`, in order, the samples of `walked` beside which it may meet `other`.
fn for_each_sample_near(walked: &Track, other: &Track, mut visit: impl FnMut(usize)) {
    let samples = walked.samples();
    for (leg, around) in walked.legs().iter().enumerate() {
        if !other.sleeve().iter().any(|bounds| bounds.overlaps(around)) {
            continue;
        }

        let first = leg * SAMPLES_IN_LEG;
        let places = first..(first + SAMPLES_IN_LEG).min(samples.len());
        let wall = other.wall_beside(samples[first].point);
        let Some(wall) = wall.filter(|_| samples.len() >= 3) else {
            places.for_each(&mut visit);
            continue;
        };

        let mut heights = Recent::new(|i| wall.distance(samples[i].point));
        for i in places {
            let middle = i.clamp(1, samples.len() - 2);
            let three = [middle - 1, middle, middle + 1].map(|k| Sample {
                at: samples[k].parameter,
                value: heights.at(k),
            });
            if !approach::keeps_clear(three, walked.tolerance.clear_of_surface()) {
                visit(i);
            }
        }
    }
}

/// A value at each sample, which is kept while a walk passes that sample.
struct Recent<Value> {
    value: Value,
    kept: [Option<(usize, f64)>; 4],
}

impl<Value: Fn(usize) -> f64> Recent<Value> {
    fn new(value: Value) -> Self {
        Self {
            value,
            kept: [None; 4],
        }
    }

    fn at(&mut self, sample: usize) -> f64 {
        let slot = &mut self.kept[sample % 4];
        match *slot {
            Some((place, value)) if place == sample => value,
            _ => {
                let value = (self.value)(sample);
                *slot = Some((sample, value));
                value
            }
        }
    }
}
