//! The points where two pieces of curve meet.

use super::shape::line_circle_crossings;
use super::{
    Box3, Curve, Frame, Tolerance, Track, V2, V3, circle_crossings, parallel, roots, tolerance,
};
use std::cell::OnceCell;

/// A point on both pieces.
pub struct Meeting {
    pub point: V3,
    /// The sine of the angle between them. The smaller, the less exactly the point is known.
    pub steepness: f64,
}

/// Pieces that run along each other have no meetings there.
pub fn meetings(first: &Track, second: &Track) -> Vec<Meeting> {
    let (a, b, tolerance) = (first.trimmed, second.trimmed, first.tolerance);
    let points = closed_form(&a.curve, &b.curve, tolerance)
        .or_else(|| closed_form(&b.curve, &a.curve, tolerance))
        .unwrap_or_else(|| {
            if a.is_straight() || (!b.is_straight() && b.length() < a.length()) {
                closest_approaches(second, first)
            } else {
                closest_approaches(first, second)
            }
        });
    let meeting = |point: V3| {
        let [(p, s), (q, t)] = [a, b].map(|trimmed| trimmed.curve.at(trimmed.locate(point)));
        let on_both = (p - point).norm() < tolerance.merge && (q - point).norm() < tolerance.merge;
        on_both.then(|| Meeting {
            point,
            steepness: s.normalize().cross(&t.normalize()).norm(),
        })
    };
    points.into_iter().filter_map(meeting).collect()
}

/// Points among which are all the meetings.
fn closed_form(a: &Curve, b: &Curve, tolerance: Tolerance) -> Option<Vec<V3>> {
    match (a, b) {
        (
            &Curve::Line {
                origin: p,
                direction: d,
            },
            &Curve::Line {
                origin: q,
                direction: e,
            },
        ) => {
            let normal = d.cross(&e);
            Some(if parallel(d, e) {
                Vec::new()
            } else {
                vec![p + d * ((q - p).cross(&e).dot(&normal) / normal.norm_squared())]
            })
        }
        (
            &Curve::Line { origin, direction },
            &Curve::Conic {
                centre,
                major,
                minor,
            },
        ) => {
            let normal = major.cross(&minor).normalize();
            if direction.dot(&normal).abs() > tolerance::SMOOTH {
                return Some(vec![
                    origin + direction * ((centre - origin).dot(&normal) / direction.dot(&normal)),
                ]);
            }
            let unit = |v: V3| {
                V2::new(
                    v.dot(&major) / major.norm_squared(),
                    v.dot(&minor) / minor.norm_squared(),
                )
            };
            let found = line_circle_crossings(
                unit(origin - centre),
                unit(direction).normalize(),
                V2::zeros(),
                1.0,
                tolerance.merge / major.norm(),
            );
            Some(
                found
                    .into_iter()
                    .map(|at| centre + major * at.x + minor * at.y)
                    .collect(),
            )
        }
        (
            &Curve::Conic {
                centre,
                major,
                minor,
            },
            &Curve::Conic {
                centre: other,
                major: p,
                minor: q,
            },
        ) => {
            let normal = p.cross(&q).normalize();
            let slope = V2::new(major.dot(&normal), minor.dot(&normal));
            let height = (other - centre).dot(&normal);
            if slope.norm() > tolerance.merge {
                let (foot, level) = (
                    slope * height / slope.norm_squared(),
                    super::left_of(slope).normalize(),
                );
                // Where the planes are nearly one, a height within the merge distance is far along the curve.
                let reach = (tolerance.merge / slope.norm()).min(tolerance::SMOOTH / 10.0);
                return Some(
                    line_circle_crossings(foot, level, V2::zeros(), 1.0, reach)
                        .into_iter()
                        .map(|at| centre + major * at.x + minor * at.y)
                        .collect(),
                );
            }
            if height.abs() > tolerance.weld() {
                return Some(Vec::new());
            }
            let frame = Frame::about(centre, normal);
            let found = circle_crossings(
                V2::zeros(),
                a.radius()?,
                frame.local(other).xy(),
                b.radius()?,
                tolerance.merge,
            );
            Some(
                found
                    .into_iter()
                    .map(|at| centre + frame.x * at.x + frame.y * at.y)
                    .collect(),
            )
        }
        _ => None,
    }
}

/// The points of `a` that are locally nearest to `b`, and near enough to be worth checking.
fn closest_approaches(a: &Track, b: &Track) -> Vec<V3> {
    let (stations, curve, tolerance) = (a.stations(), &a.trimmed.curve, a.tolerance);
    let known = vec![OnceCell::new(); stations.len()];
    let gap = |i: usize| *known[i].get_or_init(|| b.trimmed.distance(stations[i].1));
    // A gap closes no faster than the curve goes.
    let stays_open = |gap: f64, within: f64| gap - within * curve.speed() > tolerance.weld();
    let dip = |i: usize| {
        let (before, after) = (i.saturating_sub(1), (i + 1).min(stations.len() - 1));
        let (from, to) = (stations[before].0, stations[after].0);
        let around = Box3::of([before, i, after].map(|i| stations[i].1)).grown(tolerance.sag());
        let reachable = b.sleeve().iter().any(|bounds| bounds.overlaps(&around))
            && gap(i) < (to - from) * curve.speed();
        let is_lowest = reachable && gap(i) <= gap(before) && gap(i) <= gap(after);
        let runs_along = || gap(before).max(gap(after)) < tolerance.merge;
        (is_lowest && !runs_along()).then(|| {
            roots::minimum_unless(|t| b.trimmed.distance(curve.point(t)), from, to, stays_open)
        })?
    };
    (0..stations.len())
        .filter_map(dip)
        .map(|t| curve.point(t))
        .collect()
}
