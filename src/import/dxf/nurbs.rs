//! Points along the splines of a drawing.

use crate::geometry::{V2, V3, steps};

/// Chords to a knot span: enough to put them well within a spline's own looseness.
const CHORDS: usize = 96;
const LEAST_CHORDS_A_SPAN: usize = 3;
const HIGHEST_DEGREE: usize = 25;

/// `None` if the degree, knots and weights do not fit the control points.
pub fn sample(
    degree: usize,
    knots: &[f64],
    control: &[V2],
    weights: &[f64],
) -> Option<(Vec<V2>, usize)> {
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
    along_spans(spans.len(), point)
}

/// The points as [`super::Fidelity::Spline`] lays them out, and the chords to a span.
fn along_spans(spans: usize, point: impl Fn(usize, f64) -> V2) -> Option<(Vec<V2>, usize)> {
    const NUDGE: f64 = 1e-4;
    let chords = CHORDS.checked_div(spans)?.max(LEAST_CHORDS_A_SPAN);
    let mut points = vec![point(0, 0.0), point(0, NUDGE)];
    (0..spans).for_each(|i| points.extend(steps(0.0, 1.0, chords).skip(1).map(|s| point(i, s))));
    points.insert(points.len() - 1, point(spans - 1, 1.0 - NUDGE));
    Some((points, chords))
}

fn de_boor(degree: usize, knots: &[f64], weighted: &[V3], span: usize, t: f64) -> V2 {
    let mut row = weighted[span - degree..=span].to_vec();
    for level in 1..=degree {
        for j in (level..=degree).rev() {
            let (low, high) = (knots[span - degree + j], knots[span + 1 + j - level]);
            row[j] = row[j - 1].lerp(&row[j], (t - low) / (high - low));
        }
    }
    row[degree].xy() / row[degree].z
}

/// A natural cubic spline through `fit`, by chord length, for splines stored without control points.
pub fn through(fit: &[V2]) -> Option<(Vec<V2>, usize)> {
    let mut fit = fit.to_vec();
    fit.dedup();
    let last = fit.len().checked_sub(1).filter(|&last| last > 0)?;
    let widths: Vec<f64> = fit
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).norm())
        .collect();
    let slope = |i: usize| (fit[i + 1] - fit[i]) / widths[i];
    let (mut upper, mut bends) = (vec![0.0; last + 1], vec![V2::zeros(); last + 1]);
    for i in 1..last {
        let pivot = 2.0 * (widths[i - 1] + widths[i]) - widths[i - 1] * upper[i - 1];
        upper[i] = widths[i] / pivot;
        bends[i] = ((slope(i) - slope(i - 1)) * 6.0 - bends[i - 1] * widths[i - 1]) / pivot;
    }
    for i in (1..last).rev() {
        bends[i] = bends[i] - bends[i + 1] * upper[i];
    }
    let point = |i: usize, s: f64| {
        let bend = bends[i] * ((1.0 - s).powi(3) - (1.0 - s)) + bends[i + 1] * (s.powi(3) - s);
        fit[i].lerp(&fit[i + 1], s) + bend * widths[i].powi(2) / 6.0
    };
    along_spans(last, point)
}
