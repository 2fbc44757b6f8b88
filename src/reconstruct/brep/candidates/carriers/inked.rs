//! Trims a curve to the stretches that the views draw.
//!
//! Each stretch runs a little past its ink, so that the vertices at its ends are on it.

use crate::evidence::{ViewSet, Views};
use crate::geometry::{Box3, Curve, Interval, Tolerance, TrimmedCurve};
use smallvec::{SmallVec, smallvec};
use std::f64::consts::{PI, TAU};

/// Some parameters of a curve that the views asked so far have not ruled out.
struct Stretch {
    span: Interval,
    /// The views that have ink along it, or have not been asked yet.
    inked: ViewSet,
}

type Stretches = SmallVec<[Stretch; 4]>;

/// The stretches of `curve` that are under ink in enough of the `witnesses`. How many are enough
/// depends on the leniency, and on whether the curve must be drawn as a `sharp` edge is.
pub fn stretches(
    curve: &TrimmedCurve,
    witnesses: ViewSet,
    sharp: bool,
    views: &Views,
) -> Vec<TrimmedCurve> {
    let drawn = drawn_stretches(curve, witnesses, sharp, views);
    if drawn.is_empty() {
        return Vec::new();
    }

    let overrun = overrun(&curve.curve, views.tolerance);
    let grown = drawn.iter().map(|stretch| stretch.span.grown(overrun));
    let mut spans = Interval::union(grown.collect(), 0.0);

    // A line goes on for ever, but other curves have ends or come round.
    if curve.is_whole_conic() {
        join_round_the_conic(&mut spans);
    } else if !curve.is_straight() {
        for span in &mut spans {
            span.from = span.from.max(curve.from);
            span.to = span.to.min(curve.to);
        }
    }

    let parts = spans.into_iter().map(|span| curve.part(span.from, span.to));
    parts.collect()
}

/// Whether a conic has no such stretch inside a box that holds little of it. Most conics are ghosts
/// that reach far beyond their candidates, and this spares following them all round.
pub fn is_blank_within(
    within: &Box3,
    curve: &TrimmedCurve,
    witnesses: ViewSet,
    sharp: bool,
    views: &Views,
) -> bool {
    if !curve.is_whole_conic() || witnesses.is_empty() {
        return false;
    }

    let arcs = curve.curve.arcs_within(within);
    let is_blank = |arc: &Interval| {
        drawn_stretches(&curve.part(arc.from, arc.to), witnesses, sharp, views).is_empty()
    };
    let turn: f64 = arcs.iter().map(|arc| arc.length()).sum();
    turn < PI && arcs.iter().all(is_blank)
}

/// Asks one witness after another, each only about what the earlier ones have left.
fn drawn_stretches(
    curve: &TrimmedCurve,
    witnesses: ViewSet,
    sharp: bool,
    views: &Views,
) -> Stretches {
    let mut stretches: Stretches = smallvec![Stretch {
        span: Interval::new(curve.from, curve.to),
        inked: witnesses,
    }];

    for (index, view) in views.views.iter().enumerate() {
        if !witnesses.contains(index) {
            continue;
        }

        let first = &stretches[0];
        let last = &stretches[stretches.len() - 1];
        let remaining = curve.part(first.span.from, last.span.to);
        let coverage = view.picture.ink.coverage_of_curve(&remaining, &view.frame);
        let may_be_blank = || {
            views
                .leniency
                .allows(witnesses, witnesses.without(index), sharp)
        };
        if coverage.inked.is_empty() && !may_be_blank() {
            return Stretches::new();
        }

        let mut limits: SmallVec<[f64; 16]> = smallvec![f64::NEG_INFINITY];
        limits.extend(coverage.inked.iter().flat_map(|span| [span.from, span.to]));
        limits.push(f64::INFINITY);

        stretches = stretches
            .iter()
            .flat_map(|stretch| split(stretch, &limits, index))
            .filter(|stretch| views.leniency.allows(witnesses, stretch.inked, sharp))
            .collect();
        if stretches.is_empty() {
            break;
        }
    }
    stretches
}

/// Cuts a stretch at the `limits`, between which `view` has blank paper and ink by turns.
fn split(stretch: &Stretch, limits: &[f64], view: usize) -> impl Iterator<Item = Stretch> {
    limits.windows(2).enumerate().filter_map(move |(i, pair)| {
        let span = stretch.span.overlap(Interval::new(pair[0], pair[1]))?;
        let is_blank = i % 2 == 0;
        let inked = if is_blank {
            stretch.inked.without(view)
        } else {
            stretch.inked
        };
        Some(Stretch { span, inked })
    })
}

/// How far a carrier runs past its ink, in the curve's own parameter.
fn overrun(curve: &Curve, tolerance: Tolerance) -> f64 {
    match curve {
        Curve::Line { .. } => tolerance.line_overrun(),
        Curve::Conic { major, .. } => tolerance.conic_overrun(major.norm()),
        Curve::Spline(_) => tolerance.spline_overrun(),
    }
}

/// Joins the last span to the first if they meet a turn later, and keeps each to one turn.
fn join_round_the_conic(spans: &mut Vec<Interval>) {
    if let [first, .., last] = &mut spans[..]
        && last.to - TAU >= first.from
    {
        first.from = last.from - TAU;
        spans.pop();
    }

    for span in spans {
        span.to = span.to.min(span.from + TAU);
    }
}
