//! The points where two pieces of curve meet.

use super::shape::line_circle_crossings;
use super::{Curve, Frame, Piece, Tolerance, V2, V3, circle_crossings, parallel, roots, tolerance};

/// A point on both pieces.
pub struct Meeting {
    pub point: V3,
    /// The sine of the angle between them. The smaller, the less exactly the point is known.
    pub steepness: f64,
}

/// Pieces that run along each other have no meetings there.
pub fn meetings(a: &Piece, b: &Piece, tolerance: Tolerance) -> Vec<Meeting> {
    let points = closed_form(&a.curve, &b.curve, tolerance)
        .or_else(|| closed_form(&b.curve, &a.curve, tolerance))
        .unwrap_or_else(|| {
            if a.is_straight() || (!b.is_straight() && b.length() < a.length()) {
                closest_approaches(b, a, tolerance)
            } else {
                closest_approaches(a, b, tolerance)
            }
        });
    let meeting = |point: V3| {
        let [(p, s), (q, t)] = [a, b].map(|piece| piece.curve.at(piece.locate(point)));
        let on_both = (p - point).norm() < tolerance.merge && (q - point).norm() < tolerance.merge;
        on_both.then(|| Meeting { point, steepness: s.normalize().cross(&t.normalize()).norm() })
    };
    points.into_iter().filter_map(meeting).collect()
}

/// Points among which are all the meetings.
fn closed_form(a: &Curve, b: &Curve, tolerance: Tolerance) -> Option<Vec<V3>> {
    match (a, b) {
        (&Curve::Line { origin: p, direction: d }, &Curve::Line { origin: q, direction: e }) => {
            let normal = d.cross(&e);
            Some(if parallel(d, e) {
                Vec::new()
            } else {
                vec![p + d * ((q - p).cross(&e).dot(&normal) / normal.norm_squared())]
            })
        }
        (&Curve::Line { origin, direction }, &Curve::Conic { centre, major, minor }) => {
            let normal = major.cross(&minor).normalize();
            if direction.dot(&normal).abs() > tolerance::SMOOTH {
                return Some(vec![origin + direction * ((centre - origin).dot(&normal) / direction.dot(&normal))]);
            }
            let unit = |v: V3| V2::new(v.dot(&major) / major.norm_squared(), v.dot(&minor) / minor.norm_squared());
            let found = line_circle_crossings(
                unit(origin - centre),
                unit(direction).normalize(),
                V2::zeros(),
                1.0,
                tolerance.merge / major.norm(),
            );
            Some(found.into_iter().map(|at| centre + major * at.x + minor * at.y).collect())
        }
        (&Curve::Conic { centre, major, minor }, &Curve::Conic { centre: other, major: p, minor: q }) => {
            let normal = p.cross(&q).normalize();
            let slope = V2::new(major.dot(&normal), minor.dot(&normal));
            let height = (other - centre).dot(&normal);
            if slope.norm() > tolerance.merge {
                let (foot, level) = (slope * height / slope.norm_squared(), super::left_of(slope).normalize());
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
            let found =
                circle_crossings(V2::zeros(), a.radius()?, frame.local(other).xy(), b.radius()?, tolerance.merge);
            Some(found.into_iter().map(|at| centre + frame.x * at.x + frame.y * at.y).collect())
        }
        _ => None,
    }
}

/// The points of `a` that are locally nearest to `b`, and near enough to be worth checking.
fn closest_approaches(a: &Piece, b: &Piece, tolerance: Tolerance) -> Vec<V3> {
    let stations = a.chords(tolerance.sag());
    let gap = |t: f64| b.distance(a.curve.point(t));
    let gaps: Vec<f64> = stations.iter().map(|&t| gap(t)).collect();
    let last = stations.len() - 1;
    let dips = (0..=last).filter_map(|i| {
        let (before, after) = (i.saturating_sub(1), (i + 1).min(last));
        let lowest = gaps[i] <= gaps[before] && gaps[i] <= gaps[after];
        let reachable = gaps[i] < (stations[after] - stations[before]) * a.curve.speed();
        let runs_along = gaps[before].max(gaps[after]) < tolerance.merge;
        (lowest && reachable && !runs_along).then(|| roots::minimum(gap, stations[before], stations[after]))
    });
    dips.map(|t| a.curve.point(t)).collect()
}
