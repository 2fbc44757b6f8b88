//! Finds the lines, arcs and ellipses that splines and polylines really are.

use crate::geometry::{Shape, Tolerance, V2, fit};
use crate::sheet::Fidelity;

/// Facets turn by less than this (radians). Raised, a twelve-sided bar becomes a round one.
const FACET_TURN: f64 = 0.33;
/// Neighbouring facets differ in length by less than this factor.
const FACET_RATIO: f64 = 6.0;
/// Fewer sides than this are lines, however gently they turn.
const LEAST_FACETS: usize = 4;
/// Fewer ends of dashes than this lie on an ellipse by symmetry alone.
const LEAST_DASH_ENDS: usize = 10;

/// The shapes that a stroke stands for, each with its slack.
pub fn recognise(shape: Shape, fidelity: Fidelity, tolerance: Tolerance) -> Vec<(Shape, f64)> {
    match (shape, fidelity) {
        (Shape::Path(points), Fidelity::Polyline) => polyline(&points, tolerance),
        (Shape::Path(points), Fidelity::Spline { chords }) => {
            let knots = points[1..points.len() - 2].iter().step_by(chords);
            let anchors: Vec<V2> = points[..1]
                .iter()
                .chain(knots)
                .chain(&points[points.len() - 2..])
                .copied()
                .collect();
            vec![curve(&points, &anchors, 0.0, tolerance)]
        }
        (Shape::Path(points), Fidelity::Samples) => {
            let slack = tolerance.on_spline() + sag_of_dashes(&points);
            vec![(Shape::Path(points), slack)]
        }
        (Shape::Path(points), Fidelity::Dashes) => {
            let sag = sag_of_dashes(&points);
            match points.len() < LEAST_DASH_ENDS {
                true => vec![(Shape::Path(points), tolerance.on_spline() + sag)],
                false => vec![curve(&points, &points, sag, tolerance)],
            }
        }
        (shape @ Shape::Ellipse { minor, .. }, _) if minor.norm() < tolerance.merge => {
            vec![(fit::old_line(&shape.points(tolerance.merge)).0, 0.0)]
        }
        (shape, _) => vec![(shape, 0.0)],
    }
}

/// The simplest shape along `points`. The curve passes exactly through `anchors`, and up to `sag`
/// off the chords.
fn curve(points: &[V2], anchors: &[V2], sag: f64, tolerance: Tolerance) -> (Shape, f64) {
    let (line, off_line) = fit::old_line(points);
    if off_line < tolerance.merge {
        return (line, 0.0);
    }
    // A short stretch of any curve is nearly an arc, so the fit must be far better than the line's.
    let allowed = (tolerance.on_spline() / 10.0).min(off_line / 40.0);
    let convincing = |(shape, off_anchors): (Shape, f64)| {
        let (shape, off_points) = fit::old_spanning(&shape, points);
        (off_anchors < tolerance.merge.min(allowed) && off_points < allowed).then_some((shape, 0.0))
    };
    let conic = fit::old_arc(anchors)
        .and_then(convincing)
        .or_else(|| fit::old_ellipse(anchors).and_then(convincing));
    let loosely = || {
        fit::old_arc(points).filter(|(arc, error)| {
            *error < allowed.min(tolerance.on_line() / 2.0)
                && arc.length() > 1.5 * arc.old_as_conic().map_or(0.0, |conic| conic.1.norm())
        })
    };
    conic
        .or_else(|| loosely().map(|(arc, _)| (arc, 0.0)))
        .unwrap_or_else(|| {
            (
                Shape::Path(thinned(points, tolerance.sag())),
                tolerance.on_spline() + sag,
            )
        })
}

/// How far a smooth curve through `points` may be from their chords, with half as much again to
/// spare.
fn sag_of_dashes(points: &[V2]) -> f64 {
    let sag = |three: &[V2]| {
        let before = three[1] - three[0];
        let after = three[2] - three[1];
        before.angle(&after) * before.norm().max(after.norm()).powi(2)
            / (before.norm() + after.norm())
            / 4.0
    };
    points.windows(3).map(sag).fold(0.0, f64::max) * 1.5
}

fn polyline(points: &[V2], tolerance: Tolerance) -> Vec<(Shape, f64)> {
    let sides: Vec<[V2; 2]> = points.windows(2).map(|pair| [pair[0], pair[1]]).collect();
    let corner = |a: &[V2; 2], b: &[V2; 2]| {
        let before = a[1] - a[0];
        let after = b[1] - b[0];
        (
            before.angle(&after),
            before.norm().min(after.norm()),
            before.norm().max(after.norm()),
        )
    };
    let gentle = |a: &[V2; 2], b: &[V2; 2]| {
        let (turn, short, long) = corner(a, b);
        (turn < FACET_TURN && long < FACET_RATIO * short)
            || (turn < 3.0 * FACET_TURN && turn * long / 8.0 < tolerance.on_spline())
    };
    let run = |run: &[[V2; 2]]| {
        if run.len() < LEAST_FACETS {
            return run.iter().map(|&[a, b]| (Shape::Line(a, b), 0.0)).collect();
        }
        let sag = run
            .windows(2)
            .map(|pair| corner(&pair[0], &pair[1]))
            .map(|(turn, short, long)| turn * (short + long) / 16.0)
            .fold(0.0, f64::max);
        let corners: Vec<V2> = run
            .iter()
            .map(|side| side[0])
            .chain([run[run.len() - 1][1]])
            .collect();
        vec![curve(&corners, &corners, sag, tolerance)]
    };
    sides.chunk_by(gentle).flat_map(run).collect()
}

/// Leaves out the points that lie within `sag` of the chord that replaces them.
fn thinned(points: &[V2], sag: f64) -> Vec<V2> {
    const LONGEST_SKIP: usize = 12;
    let mut kept = vec![points[0]];
    let mut last = 0;
    for next in 2..points.len() {
        let chord = Shape::Line(points[last], points[next]);
        if next - last > LONGEST_SKIP
            || points[last + 1..next]
                .iter()
                .any(|&point| chord.distance(point) > sag)
        {
            last = next - 1;
            kept.push(points[last]);
        }
    }
    kept.push(points[points.len() - 1]);
    kept
}
