//! All the curves that two bounded surfaces share, with no drawing to say where to look.

use super::Candidate;
use crate::geometry::{
    Box3, Tolerance, TrimmedCurve, V3, has_closed_form, intersect, march, onto_both, steps,
};
use std::f64::consts::{PI, TAU};

/// Intersections without a closed form are looked for on a grid of this many lines each way.
const GRID: usize = 40;

pub fn shared_curves(a: &Candidate, b: &Candidate, tolerance: Tolerance) -> Vec<TrimmedCurve> {
    let within = a.extent.clipped(&b.extent);
    let contacts = intersect(&a.surface, &b.surface, tolerance).into_iter();
    let mut pieces: Vec<TrimmedCurve> = contacts
        .filter_map(|contact| contact.curve.bounded(&within))
        .filter(|trimmed| trimmed.bounds(0.0).overlaps(&within))
        .collect();
    if !has_closed_form(&a.surface, &b.surface, tolerance) {
        let (small, large) = if b.surface.is_plane()
            || (!a.surface.is_plane() && a.extent.diagonal() < b.extent.diagonal())
        {
            (a, b)
        } else {
            (b, a)
        };
        for seed in seeds(small, large, &within)
            .into_iter()
            .filter_map(|point| onto_both(&a.surface, &b.surface, point, tolerance))
        {
            if within.contains(seed)
                && pieces
                    .iter()
                    .all(|trimmed| trimmed.distance(seed) > tolerance.on_spline())
            {
                pieces.extend(march(&a.surface, &b.surface, seed, tolerance, |point| {
                    within.contains(point)
                }));
            }
        }
    }
    pieces
}

/// Points near where the lines of a grid on the curved surface `a` pass through `b`.
fn seeds(a: &Candidate, b: &Candidate, within: &Box3) -> Vec<V3> {
    let surface = &a.surface;
    let (middle, reach) = (
        surface.frame.meridian(within.centre()).y,
        within.size().dot(&surface.frame.z.abs()) / 2.0,
    );
    let [from, to] = if surface.old_tube().is_some() {
        [-PI, PI]
    } else {
        [middle - reach, middle + reach].map(|height| height / surface.profile(0.0).1.y)
    };
    let point = |u: f64, v: f64| surface.point_at(u + 0.0371, v);
    let row = |v: f64| {
        steps(0.0, TAU, GRID)
            .map(|u| point(u, v))
            .collect::<Vec<V3>>()
    };
    let rows: Vec<Vec<V3>> = steps(from, to, GRID)
        .filter(|&v| surface.profile(v).0.x > 0.0)
        .map(row)
        .collect();
    let across = rows
        .iter()
        .flat_map(|row| row.windows(2).map(|pair| (pair[0], pair[1])));
    let down = rows
        .windows(2)
        .flat_map(|pair| pair[0].iter().copied().zip(pair[1].iter().copied()));
    let crossing = |(p, q): (V3, V3)| {
        let [s, t] = [p, q].map(|point| b.surface.distance(point));
        (s * t < 0.0).then(|| p.lerp(&q, s / (s - t)))
    };
    across.chain(down).filter_map(crossing).collect()
}
