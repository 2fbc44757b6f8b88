//! Solves each projection angle by itself.
//!
//! The two angles usually share their candidates. They cannot when a section stands apart from the
//! other views, because it then folds differently in each.

use crate::limits::TimedOut;
use crate::reconstruct::brep::attempt::Outcome;
use crate::reconstruct::brep::course;
use crate::reconstruct::brep::job::Job;
use crate::reconstruct::brep::search::ranked::Ranked;

pub fn solve_apart(job: Job) -> Result<Outcome, TimedOut> {
    let mut solved: Vec<Ranked> = Vec::new();
    let mut first_refusal = None;
    let mut is_late = false;

    for (index, reading) in job.readings.iter().enumerate() {
        // Once one angle fits as drawn, repairs to the other are of no interest.
        let mut settings = *job.settings;
        settings.strict |= solved.iter().any(|ranked| fits_as_drawn(ranked, job));

        // Time is kept for the angle that follows, or for handing out what has been found.
        let is_all_that_is_left = index + 1 == job.readings.len() && solved.is_empty();
        let deadline = if is_all_that_is_left {
            job.deadline
        } else {
            &job.deadline.halved()
        };

        let one_angle = Job {
            views: &job.views.folded_for(reading),
            readings: std::slice::from_ref(reading),
            settings: &settings,
            deadline,
            ..job
        };
        match course::follow(one_angle) {
            Ok(Outcome::Solved(found)) => solved.extend(found),
            Ok(Outcome::Stuck(refusal)) => first_refusal = first_refusal.or(Some(refusal)),
            Err(TimedOut) => is_late = true,
        }
    }

    // Retyping lines can make the mirror image fit, so it counts only if the other angle does not.
    if is_late {
        solved.retain(|ranked| !ranked.leniency.slips);
    }
    let Some(least) = solved.iter().map(Liberties::of).min() else {
        return match first_refusal {
            Some(refusal) if !is_late => Ok(Outcome::Stuck(refusal)),
            _ => Err(TimedOut),
        };
    };
    solved.retain(|ranked| Liberties::of(ranked) == least);
    solved[0].has_unsearched_rival |= is_late;
    Ok(Outcome::Solved(solved))
}

fn fits_as_drawn(ranked: &Ranked, job: Job) -> bool {
    ranked.leniency.without_hidden == job.views.leniency.without_hidden && !ranked.leniency.slips
}

/// What a solution had to assume about the drawing, the gravest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Liberties {
    missing_edges: bool,
    slips: bool,
    views_without_hidden: u32,
}

impl Liberties {
    fn of(ranked: &Ranked) -> Self {
        Self {
            missing_edges: ranked.leniency.missing_edges,
            slips: ranked.leniency.slips,
            views_without_hidden: ranked.leniency.without_hidden.count(),
        }
    }
}
