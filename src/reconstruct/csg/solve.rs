//! Tries each way of seeing the part in each reading, until one gives the drawing.
//!
//! Most sheets allow both projection angles, and one of them is wrong. So both are first tried
//! quickly, and neither is tried thoroughly once it cannot give the shorter tree.

use super::attempt::{Attempt, Tree};
use super::lane::Lane;
use super::refusal::Refusal;
use crate::evidence::{Reading, Views};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::Settings;
use crate::verify::Rejection;

/// Where an approach ended in one lane.
struct Run {
    attempt: Attempt,
    lane: usize,
}

/// A tree that does not give the drawing.
struct Failure<'a> {
    shortfall: f64,
    rejection: Rejection,
    reading: &'a Reading,
}

/// One tree for each reading that has one.
pub fn solve(
    folded: &Views,
    readings: &[Reading],
    settings: &Settings,
    deadline: &Deadline,
) -> Result<Vec<(Tree, Reading)>, Refusal> {
    let mut lanes = Vec::new();
    for reading in readings {
        lanes.push(Lane::new(folded, reading, settings, deadline)?);
    }

    let mut nearest: Option<Failure> = None;
    // Each approach is tried in both readings before the next.
    while lanes.iter().any(Lane::has_untried) {
        let mut found = Vec::new();
        for Run { attempt, lane } in next_runs(&mut lanes)? {
            let shortfall = attempt.shortfall;
            let is_nearest = nearest.as_ref().is_none_or(|old| shortfall < old.shortfall);
            let reading = &readings[lane];
            match attempt.outcome {
                Ok(verified) => found.push(((attempt.features, verified), reading.clone())),
                Err(rejection) if is_nearest => {
                    nearest = Some(Failure {
                        shortfall,
                        rejection,
                        reading,
                    });
                }
                Err(_) => {}
            }
        }
        if !found.is_empty() {
            return Ok(found);
        }
    }
    Err(refusal(nearest, folded))
}

/// Takes the next approach as far as it goes in each lane.
fn next_runs(lanes: &mut [Lane]) -> Result<Vec<Run>, TimedOut> {
    let first_reading = lanes[0].reading;
    let mut quick: Vec<Result<Option<Attempt>, TimedOut>> = Vec::new();
    for lane in lanes.iter_mut() {
        let first = quick.first().into_iter().flatten().flatten().next();
        let attempt = lane.run_quickly(first, first_reading);
        quick.push(attempt);
    }
    let mut shortest = quick
        .iter()
        .flatten()
        .flatten()
        .filter_map(verified_length)
        .min();

    let mut runs = Vec::new();
    for (lane, attempt) in quick.into_iter().enumerate() {
        let attempt = match attempt {
            Ok(None) => continue,
            Ok(Some(attempt)) if is_worth_more(&attempt, shortest) => {
                lanes[lane].run_thoroughly(attempt)
            }
            Ok(Some(attempt)) => Ok(attempt),
            Err(TimedOut) => Err(TimedOut),
        };
        match attempt {
            Ok(attempt) => {
                shortest = shortest.into_iter().chain(verified_length(&attempt)).min();
                runs.push(Run { attempt, lane });
            }
            // The time that one reading takes must not cost the other its solid.
            Err(TimedOut) if shortest.is_some() => {}
            Err(TimedOut) => return Err(TimedOut),
        }
    }
    Ok(runs)
}

/// How many features it has, if they give the drawing.
fn verified_length(attempt: &Attempt) -> Option<usize> {
    attempt.outcome.is_ok().then_some(attempt.features.len())
}

/// Whether to go on with a tree, when the `shortest` that is verified has so many features.
fn is_worth_more(attempt: &Attempt, shortest: Option<usize>) -> bool {
    // The wrong projection angle gives the right lines, and hides the wrong ones.
    let may_rival =
        |length: usize| attempt.features.len() < length && !attempt.has_only_wrong_types();
    attempt.mismatches().is_some() && shortest.is_none_or(may_rival)
}

fn refusal(nearest: Option<Failure>, folded: &Views) -> Refusal {
    // That a plain lone view fits no turned part is no fault of its lines.
    let shows_depth =
        folded.views.len() > 1 || folded.thickness.is_some() || folded.views[0].section.is_some();
    match nearest {
        Some(failure) if shows_depth => {
            Refusal::Stuck(failure.rejection, Box::new(failure.reading.clone()))
        }
        _ if folded.is_lone() => Refusal::OneView,
        _ => Refusal::NoOutline,
    }
}
