//! Points along the splines of a drawing.

use super::polyline::{Curves, polyline};
use crate::geometry::{Box2, Shape, V2, V3, fit, steps, tolerance};
use crate::sheet::Fidelity;

/// A spline has about this many chords at least, shared evenly among its knot spans.
const CHORDS: usize = 96;
const LEAST_CHORDS_A_SPAN: usize = 3;
/// A long spline gets more, until they sag by less than this share of the diagonal of its box.
/// Raised, the chords alone use up what its edge is allowed to stray.
const SAG: f64 = 4e-5;
/// No span gets more chords than this for that reason.
const MOST_CHORDS_A_SPAN: usize = 32;
/// A spline that turns by more than this (radians) at a knot has a corner there.
const CORNER: f64 = 0.05;
/// The share of a span over which a tangent is measured.
const NUDGE: f64 = 1e-4;
/// A closed spline is run on for this many points at each end, until the ends have no effect on it.
const OVERLAP: usize = 8;
const HIGHEST_DEGREE: usize = 25;

/// One piece from corner to corner, and one for each straight stretch.
/// `None` if the degree, knots and weights do not fit the control points.
pub fn sample(degree: usize, knots: &[f64], control: &[V2], weights: &[f64]) -> Option<Curves> {
    let sound = (1..=HIGHEST_DEGREE).contains(&degree)
        && control.len() > degree
        && knots.len() == control.len() + degree + 1
        && knots.is_sorted()
        && weights.iter().all(|&weight| weight > 0.0);
    if !sound {
        return None;
    }
    let weighted: Vec<V3> = control
        .iter()
        .enumerate()
        .map(|(i, point)| point.push(1.0) * *weights.get(i).unwrap_or(&1.0))
        .collect();
    let spans: Vec<usize> = (degree..control.len())
        .filter(|&span| knots[span] < knots[span + 1])
        .collect();
    let point = |i: usize, s: f64| {
        de_boor(
            degree,
            knots,
            &weighted,
            spans[i],
            knots[spans[i]] + (knots[spans[i] + 1] - knots[spans[i]]) * s,
        )
    };
    if degree == 1 && !spans.is_empty() {
        let corners = [point(0, 0.0)]
            .into_iter()
            .chain((0..spans.len()).map(|i| point(i, 1.0)));
        return Some(polyline(
            &corners.map(|corner| (corner, 0.0)).collect::<Vec<_>>(),
            false,
        ));
    }

    let is_straight = |i: usize| {
        let line = fit::line(&control[spans[i] - degree..=spans[i]]);
        line.error <= line.shape.length() * tolerance::FINEST
    };
    let runs_on = |&before: &usize, &after: &usize| {
        let arriving = point(before, 1.0) - point(before, 1.0 - NUDGE);
        let leaving = point(after, NUDGE) - point(after, 0.0);
        let may_break = spans[after] - spans[before] >= degree;
        !may_break
            || (arriving.angle(&leaving) < CORNER && is_straight(before) == is_straight(after))
    };
    let all: Vec<usize> = (0..spans.len()).collect();
    let pieces = all
        .chunk_by(runs_on)
        .map(|run| along_spans(run.len(), |i, s| point(run[i], s)));
    pieces
        .collect::<Option<Curves>>()
        .filter(|pieces| !pieces.is_empty())
}

/// The points as [`Fidelity::Spline`] lays them out.
fn along_spans(spans: usize, point: impl Fn(usize, f64) -> V2) -> Option<(Shape, Fidelity)> {
    let chords = CHORDS.checked_div(spans)?.max(LEAST_CHORDS_A_SPAN);
    let chords = chords.max(chords_within_sag(spans, &point));
    let mut points = vec![point(0, 0.0), point(0, NUDGE)];
    (0..spans).for_each(|i| points.extend(steps(0.0, 1.0, chords).skip(1).map(|s| point(i, s))));
    points.insert(points.len() - 1, point(spans - 1, 1.0 - NUDGE));
    Some((Shape::Path(points), Fidelity::Spline { chords }))
}

/// The chords to a span that the most bent one needs. Their sag falls with their number squared.
fn chords_within_sag(spans: usize, point: impl Fn(usize, f64) -> V2) -> usize {
    let mut bounds = Box2::empty();
    let mut sag_of_half: f64 = 0.0;
    for span in 0..spans {
        // Each half is measured alone, because the middle of an S is on its chord.
        for from in [0.0, 0.5] {
            let [start, middle, end] = [0.0, 0.25, 0.5].map(|share| point(span, from + share));
            sag_of_half = sag_of_half.max(Shape::Line(start, end).distance(middle));
            bounds = bounds.joined(&Box2::of([start, end]));
        }
    }
    let chords = 2.0 * (sag_of_half / (SAG * bounds.diagonal())).sqrt();
    (chords.ceil() as usize).min(MOST_CHORDS_A_SPAN)
}

fn de_boor(degree: usize, knots: &[f64], weighted: &[V3], span: usize, t: f64) -> V2 {
    let mut row = weighted[span - degree..=span].to_vec();
    for level in 1..=degree {
        for j in (level..=degree).rev() {
            let low = knots[span - degree + j];
            let high = knots[span + 1 + j - level];
            row[j] = row[j - 1].lerp(&row[j], (t - low) / (high - low));
        }
    }
    row[degree].xy() / row[degree].z
}

/// A cubic spline through `fit`, by chord length, for splines stored without control points.
/// It bends at its ends as it does next to them, so that an arc stays one.
pub fn through(fit: &[V2], is_closed: bool) -> Option<(Shape, Fidelity)> {
    let mut fit = fit.to_vec();
    fit.dedup();
    let mut spans = fit.len().checked_sub(1).filter(|&spans| spans > 0)?;
    let mut first = 0;
    if spans > 1 && (is_closed || fit[0] == fit[spans]) {
        spans += usize::from(fit[0] != fit[spans]);
        first = OVERLAP;
        fit = (0..=spans + 2 * OVERLAP)
            .map(|i| fit[(i + spans * OVERLAP - OVERLAP) % spans])
            .collect();
    }

    let last = fit.len() - 1;
    let widths: Vec<f64> = fit
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).norm())
        .collect();
    let slope = |i: usize| (fit[i + 1] - fit[i]) / widths[i];
    let mut upper = vec![0.0; last + 1];
    let mut bends = vec![V2::zeros(); last + 1];
    for i in 1..last {
        let ends = widths[0] * f64::from(i == 1) + widths[i] * f64::from(i + 1 == last);
        let pivot = 2.0 * (widths[i - 1] + widths[i]) + ends - widths[i - 1] * upper[i - 1];
        upper[i] = widths[i] / pivot;
        bends[i] = ((slope(i) - slope(i - 1)) * 6.0 - bends[i - 1] * widths[i - 1]) / pivot;
    }
    for i in (1..last).rev() {
        bends[i] = bends[i] - bends[i + 1] * upper[i];
    }
    bends[0] = bends[1];
    bends[last] = bends[last - 1];

    let point = |i: usize, s: f64| {
        let bend = bends[i] * ((1.0 - s).powi(3) - (1.0 - s)) + bends[i + 1] * (s.powi(3) - s);
        fit[i].lerp(&fit[i + 1], s) + bend * widths[i].powi(2) / 6.0
    };
    along_spans(spans, |i, s| point(first + i, s))
}
