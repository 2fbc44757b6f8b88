//! Works out whose fault a refusal is, and picks the few places that matter.

use crate::evidence::{Reading, SheetPoint, Topic, Views};
use crate::geometry::{Shape, V2};
use crate::verify::{Fault, Mismatch, Rejection};
use crate::{Cause, Problem};

const MOST_PLACES: usize = 8;
/// Places closer than this share of the part's size are reported as one.
const SAME_PLACE: f64 = 0.05;
/// A drawing has a slip or two. With more lines at fault than this, the fault is likelier ours.
const MOST_SLIPS: usize = 4;
/// A surface is lacking if splines are this share of the unexplained lines.
const SPLINES: f64 = 0.3;

pub fn problems(rejection: &Rejection, views: &Views, reading: &Reading) -> Vec<Problem> {
    let front = &reading.views[0].frame;
    let in_front = |what: String, at: SheetPoint, cause: Cause| Problem {
        what,
        view: front.name(),
        at: at.into(),
        entity: None,
        cause,
    };
    let middle = views.on_sheet(0, V2::zeros());

    let mut problems = Vec::new();
    for finding in &views.ledger.findings {
        if finding.topic == Topic::Omission {
            problems.push(in_front(finding.words.clone(), middle, Cause::NotRead));
        }
    }

    let gave_up = matches!(rejection, Rejection::GaveUp(_));
    let rejection = match rejection {
        Rejection::GaveUp(nearest) => nearest,
        other => other,
    };
    let unless_given_up = |cause: Cause| if gave_up { Cause::Budget } else { cause };
    match rejection {
        Rejection::Defect(defect) => {
            let at = views.on_sheet(0, front.project(defect.place()));
            problems.push(in_front(
                defect.to_string(),
                at,
                unless_given_up(Cause::Engine),
            ));
        }
        Rejection::Redrawn(mismatches) if gave_up && mismatches.is_empty() => {
            let what = "too many sets of faces fit here".into();
            problems.push(in_front(what, middle, Cause::Budget));
        }
        Rejection::Redrawn(mismatches) => {
            let cause = unless_given_up(cause_of(mismatches, views, reading));
            let places = distinct_places(mismatches, views.tolerance.size * SAME_PLACE);
            problems.extend(places.into_iter().map(|mismatch| Problem {
                cause,
                ..Problem::unsolved(mismatch, views, reading)
            }));
        }
        Rejection::GaveUp(_) => {}
    }
    problems
}

fn cause_of(mismatches: &[Mismatch], views: &Views, reading: &Reading) -> Cause {
    let is_spline = |mismatch: &&Mismatch| {
        let ink = &reading.views[mismatch.view].picture.ink;
        let marks = ink.marks_at(mismatch.at, ink.tolerance.weld());
        matches!(mismatch.fault, Fault::Unexplained | Fault::Helix)
            && marks
                .iter()
                .any(|&mark| matches!(ink.marks[mark].shape, Shape::Path(_)))
    };
    let mut lines: Vec<_> = mismatches
        .iter()
        .map(|mismatch| (mismatch.view, mismatch.line))
        .collect();
    lines.sort_unstable();
    lines.dedup();
    let is_plainly_read = views.ledger.assumptions().is_empty()
        && (!views.are_all_bare() || !views.tolerance.is_rough());

    if mismatches.iter().filter(is_spline).count() as f64 > SPLINES * mismatches.len() as f64 {
        Cause::Surface
    } else if !is_plainly_read {
        Cause::Reading
    } else if lines.len() <= MOST_SLIPS {
        Cause::Drawing
    } else {
        Cause::Engine
    }
}

/// The likeliest causes come first among the `mismatches`, and stand for those near them.
fn distinct_places(mismatches: &[Mismatch], reach: f64) -> Vec<&Mismatch> {
    let mut places: Vec<&Mismatch> = Vec::new();
    for mismatch in mismatches {
        let is_near = |known: &&Mismatch| {
            known.view == mismatch.view && (known.at - mismatch.at).norm() < reach
        };
        if places.len() < MOST_PLACES && !places.iter().any(is_near) {
            places.push(mismatch);
        }
    }
    places
}
