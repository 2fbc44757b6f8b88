//! Builds an attempt only as far as a solid may still come of it.
//!
//! Most pools that give no solid lack an edge for some stroke. That shows in the carriers, the
//! wireframe or the pruned faces, each of which costs far less than all that follows it.

use crate::evidence::{Reading, Views};
use crate::limits::TimedOut;
use crate::reconstruct::brep::attempt::{Attempt, Outcome, Refusal};
use crate::reconstruct::brep::candidates::Pool;
use crate::reconstruct::brep::complex::{Complex, Skeleton, thinning};
use crate::reconstruct::brep::constraints::diagnose;
use crate::reconstruct::brep::constraints::shortfall::Demands;
use crate::reconstruct::brep::job::Job;
use crate::record::Step;
use crate::verify::{Mismatch, Rejection};

/// Where this many stretches of line lack even a carrier, no wireframe is built to find more: a
/// refusal names only a few. Lowered, a drawing that lacks many edges is blamed for a slip.
const ENOUGH_MISMATCHES: usize = 16;

/// Without hidden lines nothing prunes the ghosts, and they multiply with the surfaces. Beyond so
/// many carriers or edges, the search could only guess among them, and takes minutes to.
const MOST_BARE_CARRIERS: usize = 5000;
const MOST_BARE_EDGES: usize = 16_000;

pub enum Prospect<'a> {
    Open(Box<Attempt<'a>>),
    Hopeless(Box<Abandoned<'a>>),
    /// Too large to be searched.
    Overgrown(Job<'a>),
}

/// What it takes to go on, should this turn out to be the failure that is reported.
pub struct Abandoned<'a> {
    job: Job<'a>,
    pool: Pool<'a>,
    skeleton: Option<Skeleton>,
}

impl<'a> Prospect<'a> {
    pub fn new(pool: &Pool<'a>, job: Job<'a>) -> Result<Self, TimedOut> {
        let abandon = |skeleton: Option<Skeleton>| {
            let pool = pool.clone();
            Self::Hopeless(Box::new(Abandoned {
                job,
                pool,
                skeleton,
            }))
        };

        let demands = Demands::of(pool.views);
        if !demands.may_be_met_by(|_| pool.curves()) {
            return Ok(abandon(None));
        }

        let is_bounded =
            pool.views.leniency.without_hidden == pool.views.all() && !job.settings.widest;
        if is_bounded && pool.carriers.len() > MOST_BARE_CARRIERS {
            return Ok(Self::Overgrown(job));
        }

        let mut skeleton = Skeleton::of(pool, job.deadline)?;
        if !demands.may_be_met_by(|view| skeleton.drawn_in(view).map(|(_, curve)| curve)) {
            return Ok(abandon(Some(skeleton)));
        }

        if is_bounded && skeleton.wireframe.edges.len() > MOST_BARE_EDGES {
            return Ok(Self::Overgrown(job));
        }

        let survivors = skeleton.prune(pool, job.deadline)?;
        let edges_of_faces = |view: usize| {
            let edges = skeleton.drawn_in(view);
            edges.filter_map(|(id, curve)| (!survivors.fans[id].wings.is_empty()).then_some(curve))
        };
        let may_be_thinned =
            || thinning::may_help(&skeleton.wireframe, survivors.unpruned.as_ref(), pool);
        if !demands.may_be_met_by(edges_of_faces) && !may_be_thinned() {
            return Ok(abandon(Some(skeleton)));
        }

        let complex = Complex::of_survivors(skeleton.wireframe, survivors, pool, job.deadline)?;
        let attempt = Attempt::of_complex(complex, pool, job)?;
        Ok(Self::Open(Box::new(attempt)))
    }

    /// `None` if no set of blocks meets the rules.
    pub fn search(&self, views: &Views, readings: &[Reading]) -> Result<Option<Outcome>, TimedOut> {
        match self {
            Self::Open(attempt) => attempt.search(views, readings),
            Self::Hopeless(_) => Ok(None),
            Self::Overgrown(job) => Ok(Some(Outcome::Stuck(given_up(job)))),
        }
    }

    /// Where the drawing, taken at its word, cannot be met.
    pub fn diagnose(&self, views: &Views) -> Result<Refusal, TimedOut> {
        match self {
            Self::Open(attempt) => attempt.diagnose(views),
            Self::Hopeless(abandoned) => abandoned.diagnose(views),
            Self::Overgrown(job) => Ok(given_up(job)),
        }
    }
}

fn given_up(job: &Job) -> Refusal {
    Refusal {
        why: Rejection::GaveUp(Box::new(Rejection::Redrawn(Vec::new()))),
        reading: job.readings[0].clone(),
    }
}

impl Abandoned<'_> {
    fn diagnose(&self, views: &Views) -> Result<Refusal, TimedOut> {
        let job = self.job;
        let mismatches = self.strokes_without_edges(views)?;
        if mismatches.is_empty() {
            return Attempt::new(&self.pool, job)?.diagnose(views);
        }
        Ok(Refusal {
            why: Rejection::Redrawn(mismatches),
            reading: job.readings[0].clone(),
        })
    }

    fn strokes_without_edges(&self, views: &Views) -> Result<Vec<Mismatch>, TimedOut> {
        let recorder = self.job.recorder;
        let skeleton = match &self.skeleton {
            Some(built) => built,
            None => {
                let without_carriers = recorder.time(Step::Diagnosis, || {
                    diagnose::without_curves(views, |_| self.pool.curves())
                });
                if without_carriers.len() >= ENOUGH_MISMATCHES {
                    return Ok(without_carriers);
                }
                &Skeleton::of(&self.pool, self.job.deadline)?
            }
        };

        let edges = |view: usize| skeleton.drawn_in(view).map(|(_, curve)| curve);
        Ok(recorder.time(Step::Diagnosis, || diagnose::without_curves(views, edges)))
    }
}
