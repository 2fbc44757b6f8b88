//! Builds an attempt only as far as a solid may still come of it.
//!
//! Most pools that give no solid lack an edge for some stroke. That shows in the carriers, the
//! wireframe, its borders or the pruned faces, each of which costs far less than all that follows.

use crate::evidence::{Reading, Views};
use crate::limits::TimedOut;
use crate::reconstruct::brep::attempt::{Attempt, Outcome, Refusal};
use crate::reconstruct::brep::candidates::Pool;
use crate::reconstruct::brep::complex::prune::Survivors;
use crate::reconstruct::brep::complex::{Complex, Skeleton, thinning};
use crate::reconstruct::brep::constraints::diagnose;
use crate::reconstruct::brep::constraints::obstacle::Obstacles;
use crate::reconstruct::brep::constraints::shortfall::Demands;
use crate::reconstruct::brep::job::Job;
use crate::record::Step;
use crate::verify::{Mismatch, Rejection};
use std::collections::HashSet;

/// Where this many lines lack even a carrier, no wireframe is built to find more: a refusal names
/// only a few. Lowered, a drawing that lacks many edges is blamed for a slip.
const ENOUGH_LINES: usize = 8;

/// Without hidden lines nothing prunes the ghosts, and they multiply with the surfaces. Beyond so
/// many carriers or edges, the search could only guess among them, and takes minutes to.
const MOST_BARE_CARRIERS: usize = 5000;
const MOST_BARE_EDGES: usize = 16_000;

/// In a wireframe of more edges than this, those lines may also be ones whose edges bound no face.
/// It then takes seconds to find the conflicts among the rest. Lowered, a small drawing is blamed
/// for the longest of its lines, and not for the first that is at fault.
const MANY_EDGES: usize = 5000;

/// The borders of fewer edges are as quickly found as the edges are compared with the strokes. This
/// changes only the speed.
const FEW_EDGES: usize = 300;

pub enum Prospect<'a> {
    Open(Box<Attempt<'a>>),
    /// The pool as it is gives no solid, but may once it is thinned.
    Thinned(Box<Attempt<'a>>, Box<Abandoned<'a>>),
    Hopeless(Box<Abandoned<'a>>),
    /// Too large to be searched.
    Overgrown(Job<'a>),
}

/// What it takes to go on, should this turn out to be the failure that is reported.
pub struct Abandoned<'a> {
    job: Job<'a>,
    pool: Pool<'a>,
    progress: Progress,
}

enum Progress {
    Carriers,
    /// Only the neighbourhood of an obstacle was built.
    Obstacle,
    Wireframe(Skeleton),
    Pruned(Skeleton, Survivors),
}

impl<'a> Prospect<'a> {
    /// The `obstacles` are those of earlier pools, and gain any that this one shows.
    pub fn new(pool: &Pool<'a>, obstacles: &mut Obstacles, job: Job<'a>) -> Result<Self, TimedOut> {
        let abandoned = |progress: Progress| {
            Box::new(Abandoned {
                job,
                pool: pool.clone(),
                progress,
            })
        };

        let demands = Demands::of(pool.views);
        if !demands.may_be_met_by_carriers(pool) {
            return Ok(Self::Hopeless(abandoned(Progress::Carriers)));
        }

        let is_bounded =
            pool.views.leniency.without_hidden == pool.views.all() && !job.settings.widest;
        if is_bounded && pool.carriers.len() > MOST_BARE_CARRIERS {
            return Ok(Self::Overgrown(job));
        }

        if obstacles.block(&demands, pool, job.deadline)? {
            return Ok(Self::Hopeless(abandoned(Progress::Obstacle)));
        }

        let mut skeleton = Skeleton::of(pool, job.deadline)?;
        let mut unmet = Vec::new();
        if skeleton.wireframe.edges.len() > FEW_EDGES {
            unmet = demands.unmet_by(|view| skeleton.drawn_in(view).map(|(_, curve)| curve));
        }
        if unmet.is_empty() {
            if is_bounded && skeleton.wireframe.edges.len() > MOST_BARE_EDGES {
                return Ok(Self::Overgrown(job));
            }

            let outlook = &skeleton.outlook(pool);
            unmet = demands.unmet_by(|view| skeleton.on_borders(view, outlook));
        }
        if !unmet.is_empty() {
            obstacles.learn(&unmet, &skeleton, &demands, pool, job.deadline)?;
            return Ok(Self::Hopeless(abandoned(Progress::Wireframe(skeleton))));
        }

        let survivors = skeleton.prune(pool, job.deadline)?;
        if !demands.may_be_met_by(|view| skeleton.on_faces(view, &survivors)) {
            let thinned = thinned_attempt(&skeleton, &survivors, pool, job)?;
            let abandoned = abandoned(Progress::Pruned(skeleton, survivors));
            return Ok(match thinned {
                Some(attempt) => Self::Thinned(Box::new(attempt), abandoned),
                None => Self::Hopeless(abandoned),
            });
        }

        let complex = Complex::of_survivors(skeleton.wireframe, survivors, pool, job.deadline)?;
        let attempt = Attempt::of_complex(complex, pool, job)?;
        Ok(Self::Open(Box::new(attempt)))
    }

    /// Whether it fails where an earlier pool did, and nothing else is known of it.
    pub fn fails_as_before(&self) -> bool {
        matches!(self, Self::Hopeless(one) if matches!(one.progress, Progress::Obstacle))
    }

    /// `None` if no set of blocks meets the rules.
    pub fn search(&self, views: &Views, readings: &[Reading]) -> Result<Option<Outcome>, TimedOut> {
        match self {
            Self::Open(attempt) => attempt.search(views, readings),
            Self::Thinned(attempt, _) => {
                let outcome = attempt.search(views, readings)?;
                Ok(outcome.filter(|outcome| matches!(outcome, Outcome::Solved(_))))
            }
            Self::Hopeless(_) => Ok(None),
            Self::Overgrown(job) => Ok(Some(Outcome::Stuck(given_up(job)))),
        }
    }

    /// Where the drawing, taken at its word, cannot be met.
    pub fn diagnose(&self, views: &Views) -> Result<Refusal, TimedOut> {
        match self {
            Self::Open(attempt) => attempt.diagnose(views),
            Self::Thinned(_, abandoned) | Self::Hopeless(abandoned) => abandoned.diagnose(views),
            Self::Overgrown(job) => Ok(given_up(job)),
        }
    }
}

fn thinned_attempt<'a>(
    pruned: &Skeleton,
    survivors: &Survivors,
    pool: &Pool<'a>,
    job: Job<'a>,
) -> Result<Option<Attempt<'a>>, TimedOut> {
    let Skeleton { wireframe, inked } = pruned;
    let unpruned = survivors.unpruned.as_ref();
    if !thinning::may_help(wireframe, unpruned, pool) {
        return Ok(None);
    }
    let thinned = thinning::thinned(wireframe, unpruned, inked, pool, job.deadline)?;
    let attempt = thinned.map(|thinned| Attempt::of_thinned(&thinned, job));
    attempt.transpose()
}

fn given_up(job: &Job) -> Refusal {
    Refusal {
        why: Rejection::GaveUp(Box::new(Rejection::Redrawn(Vec::new()))),
        reading: job.readings[0].clone(),
    }
}

impl Abandoned<'_> {
    fn diagnose(&self, views: &Views) -> Result<Refusal, TimedOut> {
        let Self { job, pool, .. } = self;
        let refusal = |mismatches: Vec<Mismatch>| Refusal {
            why: Rejection::Redrawn(mismatches),
            reading: job.readings[0].clone(),
        };

        let skeleton = match &self.progress {
            Progress::Wireframe(built) | Progress::Pruned(built, _) => built,
            Progress::Carriers | Progress::Obstacle => {
                let without_carriers = job.recorder.time(Step::Diagnosis, || {
                    Demands::of(views).without_carriers(pool)
                });
                if are_enough(&without_carriers) {
                    return Ok(refusal(without_carriers));
                }
                &Skeleton::of(pool, job.deadline)?
            }
        };

        let edges = |view: usize| skeleton.drawn_in(view).map(|(_, curve)| curve);
        let without_edges = job
            .recorder
            .time(Step::Diagnosis, || diagnose::without_curves(views, edges));
        if !without_edges.is_empty() {
            return Ok(refusal(without_edges));
        }

        if skeleton.wireframe.edges.len() > MANY_EDGES {
            let without_faces = self.without_faces(skeleton, views);
            if are_enough(&without_faces) {
                return Ok(refusal(without_faces));
            }
        }

        let (wireframe, survivors) = match &self.progress {
            Progress::Pruned(_, survivors) => (skeleton.wireframe.clone(), survivors.clone()),
            Progress::Carriers | Progress::Obstacle | Progress::Wireframe(_) => {
                let mut skeleton = skeleton.without_idle_surfaces(pool);
                let survivors = skeleton.prune(pool, job.deadline)?;
                (skeleton.wireframe, survivors)
            }
        };
        let complex = Complex::of_survivors(wireframe, survivors, pool, job.deadline)?;
        Attempt::of_complex(complex, pool, *job)?.diagnose(views)
    }

    /// The stretches of strokes whose edges are already known to bound no face.
    fn without_faces(&self, skeleton: &Skeleton, views: &Views) -> Vec<Mismatch> {
        self.job.recorder.time(Step::Diagnosis, || {
            if let Progress::Pruned(_, survivors) = &self.progress {
                return diagnose::without_curves(views, |view| skeleton.on_faces(view, survivors));
            }
            let outlook = skeleton.outlook(&self.pool);
            diagnose::without_curves(views, |view| skeleton.on_borders(view, &outlook))
        })
    }
}

fn are_enough(mismatches: &[Mismatch]) -> bool {
    let lines = mismatches.iter().map(|one| (one.view, one.line));
    lines.collect::<HashSet<_>>().len() >= ENOUGH_LINES
}
