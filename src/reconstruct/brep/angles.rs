//! Solves each projection angle by itself, where a section that stands apart is folded differently in the two.

use crate::limits::TimedOut;
use crate::reconstruct::brep::Job;
use crate::reconstruct::brep::Outcome;
use crate::reconstruct::brep::Ranked;

pub fn solve_apart(job: &Job) -> Result<Outcome, TimedOut> {
    let (mut solved, mut stuck, mut is_late) = (Vec::<Ranked>::new(), None, false);
    for (i, reading) in job.readings.iter().enumerate() {
        // Once one angle fits as drawn, repairs to the other are of no interest.
        let mut settings = *job.settings;
        settings.strict |= solved.iter().any(|ranked| {
            ranked.leniency.without_hidden == job.views.leniency.without_hidden
                && !ranked.leniency.slips
        });
        let deadline = if i + 1 < job.readings.len() || !solved.is_empty() {
            &job.deadline.halved()
        } else {
            job.deadline
        };
        let (views, readings) = (job.views.folded_for(reading), std::slice::from_ref(reading));
        match (Job {
            views: &views,
            readings,
            settings: &settings,
            deadline,
            ..*job
        })
        .solve()
        {
            Ok(Outcome::Solved(found)) => solved.extend(found),
            Ok(outcome) => stuck = stuck.or(Some(outcome)),
            Err(TimedOut) => is_late = true,
        }
    }
    // Retyping lines can make the mirror image fit, so it counts only if the other angle is known not to.
    solved.retain(|ranked| !(ranked.leniency.slips && is_late));
    let repairs = |ranked: &Ranked| {
        (
            ranked.leniency.missing_edges,
            ranked.leniency.slips,
            ranked.leniency.without_hidden.count(),
        )
    };
    let Some(fewest) = solved.iter().map(repairs).min() else {
        return stuck.filter(|_| !is_late).ok_or(TimedOut);
    };
    solved.retain(|ranked| repairs(ranked) == fewest);
    solved[0].has_unsearched_rival |= is_late;
    Ok(Outcome::Solved(solved))
}
