//! Tries each way of seeing the part in each reading, until one gives the drawing.

use super::attempt::{Attempt, Tree};
use super::improve::improved;
use super::refusal::Refusal;
use super::starts::{Approach, approaches};
use super::tidy::tidied;
use crate::evidence::{Reading, Views};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::Settings;
use crate::verify::Rejection;

/// One reading of the views, and the approaches that have not yet been tried in it.
struct Lane<'a> {
    reading: &'a Reading,
    views: Views,
    untried: std::vec::IntoIter<Approach>,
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
        let views = folded.as_read(reading);
        lanes.push(Lane {
            reading,
            untried: approaches(&views, settings, deadline)?.into_iter(),
            views,
        });
    }

    let mut found = Vec::new();
    let mut nearest: Option<Failure> = None;
    // Each approach is tried in both readings before the next.
    while found.is_empty() && lanes.iter().any(|lane| lane.untried.len() > 0) {
        for lane in &mut lanes {
            let Some(start) = lane.next_start(deadline)? else {
                continue;
            };
            let mut attempt = match completed(start, &lane.views, deadline) {
                // The time that a second reading takes must not cost the first its solid.
                Err(TimedOut) if !found.is_empty() => break,
                attempt => attempt?,
            };
            if !settings.strict {
                attempt = attempt.without_stray_lines(&lane.views, deadline)?;
            }

            let shortfall = attempt.shortfall;
            let is_nearest = nearest.as_ref().is_none_or(|old| shortfall < old.shortfall);
            match attempt.outcome {
                Ok(verified) => found.push(((attempt.features, verified), lane.reading.clone())),
                Err(rejection) if is_nearest => {
                    nearest = Some(Failure {
                        shortfall,
                        rejection,
                        reading: lane.reading,
                    });
                }
                Err(_) => {}
            }
        }
    }

    if found.is_empty() {
        return Err(refusal(nearest, folded));
    }
    Ok(found)
}

impl Lane<'_> {
    /// The tree of the next approach that is nearest to the drawing.
    fn next_start(&mut self, deadline: &Deadline) -> Result<Option<Attempt>, TimedOut> {
        let mut attempts = Vec::new();
        for features in self.untried.next().into_iter().flatten() {
            attempts.push(Attempt::new(features, &self.views, deadline)?);
        }
        Ok(Attempt::nearest(attempts))
    }
}

fn completed(start: Attempt, views: &Views, deadline: &Deadline) -> Result<Attempt, TimedOut> {
    // One view gives no cut a depth.
    if views.views.len() == 1 {
        return Ok(start);
    }
    Ok(tidied(improved(start, views, deadline)?, views, deadline))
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
