//! Recognises the picture of a helix, so that a modelled thread is refused before any search.
//!
//! From the side, a helix is a sine wave as wide as a circle that another view draws about its
//! axis. No plane cuts a cylinder in such a curve: an ellipse does not bend both ways.

use crate::evidence::{Mark, View, Views};
use crate::geometry::{Shape, Tolerance, V2, fit, perpendicular};
use crate::reconstruct::brep::attempt::Refusal;
use crate::reconstruct::brep::candidates::{Axis, drawn_axes};
use crate::reconstruct::brep::job::Job;
use crate::verify::{Fault, Mismatch, Rejection};

/// So many strokes of one pitch make a helix. Lowered, the mirror images of one curve may do.
const FEWEST_STROKES: usize = 5;

/// Their pitches differ by less than this share.
const SAME_PITCH: f64 = 0.02;

/// A stroke reaches this share of the radius on both sides of the axis. Lowered, it shows too
/// little of its bends to be told from other curves.
const LEAST_REACH: f64 = 0.85;

/// The wave is compared out to this share of the radius. Its crests are too sharp to be drawn well.
const FLANK: f64 = 0.95;

/// The wave fits this many times better than a line does. Lowered, any flat curve will do.
const BETTER_THAN_A_LINE: f64 = 4.0;

/// A stroke that is half a turn of a helix, or nearly.
struct HalfTurn<'a> {
    view: usize,
    mark: &'a Mark,
    /// Along the axis, for each radian.
    rise: f64,
}

/// A refusal that names the strokes of a helix, if the views have one.
pub fn refusal(job: Job) -> Option<Refusal> {
    let tolerance = job.views.tolerance;
    let mismatch = |turn: HalfTurn| {
        let at = turn.mark.shape.at(0.5);
        Mismatch::on_mark(Fault::Helix, turn.view, turn.mark, at, tolerance)
    };
    let turns = of_one_helix(job.views)?;
    Some(Refusal {
        why: Rejection::Redrawn(turns.into_iter().map(mismatch).collect()),
        reading: job.readings[0].clone(),
    })
}

fn of_one_helix(views: &Views) -> Option<Vec<HalfTurn<'_>>> {
    let mut splines = Vec::new();
    for (index, view) in views.views.iter().enumerate() {
        for mark in &view.picture.ink.marks {
            if matches!(mark.shape, Shape::Path(_)) && !view.excuses(mark.shape.at(0.5)) {
                splines.push((index, mark));
            }
        }
    }
    if splines.len() < FEWEST_STROKES {
        return None;
    }

    drawn_axes(views).iter().find_map(|axis| {
        let half_turn = |&(view, mark)| {
            let rise = rise_about(axis, mark, &views.views[view], views.tolerance)?;
            Some(HalfTurn { view, mark, rise })
        };
        with_the_middle_pitch(splines.iter().filter_map(half_turn).collect())
    })
}

fn with_the_middle_pitch(mut turns: Vec<HalfTurn>) -> Option<Vec<HalfTurn>> {
    turns.sort_by(|a, b| a.rise.total_cmp(&b.rise));
    let middle = turns.get(turns.len() / 2)?.rise;
    turns.retain(|turn| (turn.rise - middle).abs() < SAME_PITCH * middle);
    (turns.len() >= FEWEST_STROKES).then_some(turns)
}

/// How steeply a mark winds round `axis`, on one of its circles.
fn rise_about(axis: &Axis, mark: &Mark, view: &View, tolerance: Tolerance) -> Option<f64> {
    let Shape::Path(points) = &mark.shape else {
        return None;
    };
    if !perpendicular(view.frame.eye(), axis.frame.z) {
        return None;
    }

    // Each point becomes its distance from the picture of the axis, and its height along it.
    let origin = view.frame.project(axis.frame.origin);
    let up = view.frame.flatten(axis.frame.z);
    let beside_axis = |point: &V2| V2::new((point - origin).perp(&up), (point - origin).dot(&up));
    let points: Vec<V2> = points.iter().map(beside_axis).collect();

    let run = first_sweep_across(&points);
    let mut radii = axis.radii.iter();
    radii.find_map(|&radius| rise_of_wave(run, radius, tolerance))
}

/// The first run of points that passes from one side of the axis to the other, up to its turns.
fn first_sweep_across(points: &[V2]) -> &[V2] {
    let mut start = 0;
    for end in 1..points.len() {
        let step = points[end].x - points[end - 1].x;
        let turns_back = |next: &V2| (next.x - points[end].x) * step < 0.0;
        if points.get(end + 1).is_none_or(turns_back) {
            if points[start].x * points[end].x < 0.0 {
                return &points[start..=end];
            }
            start = end;
        }
    }
    &[]
}

fn rise_of_wave(run: &[V2], radius: f64, tolerance: Tolerance) -> Option<f64> {
    let [first, .., last] = run else {
        return None;
    };
    let reaches = radius * LEAST_REACH..radius + tolerance.on_spline();
    if !reaches.contains(&first.x.abs()) || !reaches.contains(&last.x.abs()) {
        return None;
    }

    // Unrolled, a helix is a line. Near the silhouettes a point says too little about its angle.
    let unrolled = |point: &V2| V2::new((point.x / radius).asin() * radius, point.y);
    let inner = run.iter().filter(|point| point.x.abs() < reaches.start);
    let inner: Vec<V2> = inner.map(unrolled).collect();
    if inner.len() < 3 {
        return None;
    }
    let [from, to] = fit::line(&inner).shape.ends();
    let slope = (to.y - from.y) / (to.x - from.x);

    let miss = |point: &V2| {
        let angle = (from.x + (point.y - from.y) / slope) / radius;
        let steepness = angle.cos() / slope;
        (point.x - radius * angle.sin()).abs() / steepness.hypot(1.0)
    };
    let allowed = tolerance
        .on_spline()
        .min(fit::line(run).error / BETTER_THAN_A_LINE);
    let mut flanks = run.iter().filter(|point| point.x.abs() < radius * FLANK);
    let fits = flanks.all(|point| miss(point) < allowed);
    fits.then(|| slope.abs() * radius)
}
