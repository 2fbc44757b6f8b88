//! All the curves that two bounded surfaces share, with no drawing to say where to look.
//!
//! Those with a closed form are all found. The others are marched from seeds on a grid, so a loop
//! that fits between the grid's lines is missed.

use super::candidate::Candidate;
use crate::geometry::{
    Box3, Form, Surface, Tolerance, TrimmedCurve, V3, has_closed_form, intersect, march, onto_both,
    steps,
};
use std::f64::consts::{PI, TAU};

/// The grid has this many cells each way. Lowered, small loops are missed; raised, the time grows
/// with its square.
const GRID: usize = 40;

/// The grid is turned by this odd angle (radians). Without it, its lines would run along seams and
/// planes of symmetry, where surfaces tend to touch without crossing.
const GRID_TURN: f64 = 0.0371;

pub fn shared_curves(
    first: &Candidate,
    second: &Candidate,
    tolerance: Tolerance,
) -> Vec<TrimmedCurve> {
    let within = first.extent.clipped(&second.extent);
    let mut curves: Vec<TrimmedCurve> = intersect(&first.surface, &second.surface, tolerance)
        .into_iter()
        .filter_map(|contact| contact.curve.bounded(&within))
        .filter(|trimmed| trimmed.bounds(tolerance.sag()).overlaps(&within))
        .collect();
    if has_closed_form(&first.surface, &second.surface, tolerance) {
        return curves;
    }

    let rough_seeds = if takes_the_grid(first, second) {
        grid_crossings(&first.surface, &second.surface, &within)
    } else {
        grid_crossings(&second.surface, &first.surface, &within)
    };

    let is_wanted = |point: V3| within.contains(point);
    for rough in rough_seeds {
        let Some(seed) = onto_both(&first.surface, &second.surface, rough, tolerance) else {
            continue;
        };

        let is_clear_of = |known: &TrimmedCurve| known.distance(seed) > tolerance.on_spline();
        if is_wanted(seed) && curves.iter().all(is_clear_of) {
            let branch = march(&first.surface, &second.surface, seed, tolerance, is_wanted);
            curves.extend(branch);
        }
    }
    curves
}

/// The grid goes on a curved surface, and of two on the smaller, where it is finer.
fn takes_the_grid(own: &Candidate, other: &Candidate) -> bool {
    other.surface.is_plane()
        || (!own.surface.is_plane() && own.extent.diagonal() < other.extent.diagonal())
}

/// Points near where the lines of a grid on `curved` pass through `other`.
fn grid_crossings(curved: &Surface, other: &Surface, within: &Box3) -> Vec<V3> {
    let rows = grid_rows(curved, within);

    let mut crossings = Vec::new();
    for row in &rows {
        for pair in row.windows(2) {
            crossings.extend(crossing(pair[0], pair[1], other));
        }
    }
    for pair in rows.windows(2) {
        for (&lower, &upper) in pair[0].iter().zip(&pair[1]) {
            crossings.extend(crossing(lower, upper, other));
        }
    }
    crossings
}

/// Rows of points on a curved surface, over all of it that may be `within`.
fn grid_rows(surface: &Surface, within: &Box3) -> Vec<Vec<V3>> {
    if !surface.is_turned() {
        return rows_across_guide(surface, within);
    }

    let [from, to] = if surface.tube().is_some() {
        [-PI, PI]
    } else if let Some(profile) = surface.guide() {
        [0.0, profile.end()]
    } else {
        let middle = surface.frame.meridian(within.centre()).y;
        let half_height = within.size().dot(&surface.frame.z.abs()) / 2.0;
        let (_, slope) = surface.profile(0.0);
        [middle - half_height, middle + half_height].map(|height| height / slope.y)
    };

    let mut rows = Vec::new();
    for v in steps(from, to, GRID) {
        // Where the profile has crossed the axis, it is no longer part of the surface.
        let (on_profile, _) = surface.profile(v);
        if on_profile.x > 0.0 {
            let row = steps(0.0, TAU, GRID).map(|u| surface.point_at(u + GRID_TURN, v));
            rows.push(row.collect());
        }
    }
    rows
}

/// The rulings of an extrusion, or the arcs across a fillet.
fn rows_across_guide(surface: &Surface, within: &Box3) -> Vec<Vec<V3>> {
    let middle = surface.frame.local(within.centre()).z;
    let half_height = within.size().dot(&surface.frame.z.abs()) / 2.0;
    let row = |u: f64| {
        let [from, to] = match &surface.form {
            Form::Canal(canal) => [-canal.half_angle(u), canal.half_angle(u)],
            _ => [middle - half_height, middle + half_height],
        };
        steps(from, to, GRID)
            .map(|v| surface.point_at(u, v))
            .collect()
    };

    let guide = surface.guide().expect("a plane never takes the grid");
    steps(0.0, guide.end(), GRID).map(row).collect()
}

/// About where the segment between two points passes through `surface`.
fn crossing(from: V3, to: V3, surface: &Surface) -> Option<V3> {
    let before = surface.distance(from);
    let after = surface.distance(to);
    (before * after < 0.0).then(|| from.lerp(&to, before / (before - after)))
}
