//! A place in the drawing at which one pool has failed, and the next is likely to.
//!
//! The pools of one drawing have most of their surfaces in common. If a stroke's edges come undone
//! within a short way of it, then that neighbourhood alone shows whether they do in another pool.

use super::shortfall::{Demands, Unmet};
use crate::evidence::Views;
use crate::geometry::{Box2, Box3, BoxIndex, V2};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::Pool;
use crate::reconstruct::brep::complex::Skeleton;
use rayon::prelude::*;

/// A pool with fewer carriers is as quickly built whole. Like the rest here, this changes only the
/// speed.
const FEWEST_CARRIERS: usize = 1200;

/// The neighbourhoods that are tried, in order.
const NEIGHBOURHOODS: [Neighbourhood; 5] = [
    Neighbourhood::OfPoint(0.005),
    Neighbourhood::OfPoint(0.015),
    Neighbourhood::OfStroke(0.015),
    Neighbourhood::OfStroke(0.04),
    Neighbourhood::OfStroke(0.1),
];

/// Those of each kind that are tried have this share of the edges at most, together.
const TRIED_SHARE: f64 = 0.6;

/// One that has more than this share of the edges saves too little.
const LARGEST_SHARE: f64 = 0.25;

/// So many of each kind are built afresh, to see whether they show the failure by themselves.
const MOST_BUILT: usize = 2;

/// Each has its reach, as a share of the part's size.
#[derive(Clone, Copy)]
enum Neighbourhood {
    OfPoint(f64),
    OfStroke(f64),
}

/// After this many pools that showed no obstacle, no more are searched for one.
const MOST_FRUITLESS: usize = 2;

/// Those of one drawing's pools so far.
#[derive(Default)]
pub struct Obstacles {
    found: Vec<Obstacle>,
    fruitless: usize,
}

impl Obstacles {
    /// Looks for another about the points that are `unmet` in the `skeleton` of a pool.
    pub fn learn(
        &mut self,
        unmet: &[Unmet],
        skeleton: &Skeleton,
        demands: &Demands,
        pool: &Pool,
        deadline: &Deadline,
    ) -> Result<(), TimedOut> {
        if pool.carriers.len() >= FEWEST_CARRIERS && self.fruitless < MOST_FRUITLESS {
            let found = Obstacle::among(unmet, skeleton, demands, pool, deadline)?;
            self.fruitless += usize::from(found.is_none());
            self.found.extend(found);
        }
        Ok(())
    }

    /// Whether one shows that no solid can come of `pool`.
    pub fn block(
        &self,
        demands: &Demands,
        pool: &Pool,
        deadline: &Deadline,
    ) -> Result<bool, TimedOut> {
        for obstacle in self.worth_trying(demands, pool) {
            if obstacle.blocks(demands, pool, deadline)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The same for the candidates of `pool` in another variant of the views, whose `demands` are
    /// given. Only the carriers of those near an obstacle are found.
    pub fn block_in(
        &self,
        views: &Views,
        demands: &Demands,
        pool: &Pool,
        deadline: &Deadline,
    ) -> Result<bool, TimedOut> {
        for obstacle in self.worth_trying(demands, pool) {
            let area = obstacle.area.grown(views.tolerance.contact());
            let mut near = pool.clone();
            for candidate in &mut near.candidates {
                if !candidate.extent.overlaps(&area) {
                    candidate.extent = Box3::empty();
                }
            }
            if obstacle.blocks(demands, &near.seen_in(views, deadline)?, deadline)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn worth_trying(&self, demands: &Demands, pool: &Pool) -> impl Iterator<Item = &Obstacle> {
        let is_large = pool.carriers.len() >= FEWEST_CARRIERS;
        let found = self.found.iter().rev();
        found.filter(move |one| is_large && demands.has(one.view, one.at))
    }
}

struct Obstacle {
    view: usize,
    /// A point of a stroke of that view.
    at: V2,
    /// All of the model that is drawn near it.
    area: Box3,
}

impl Obstacle {
    fn among(
        unmet: &[Unmet],
        skeleton: &Skeleton,
        demands: &Demands,
        pool: &Pool,
        deadline: &Deadline,
    ) -> Result<Option<Self>, TimedOut> {
        let edges = &skeleton.wireframe.edges.raw;
        let boxes: Vec<Box3> = edges
            .par_iter()
            .map(|edge| edge.trimmed.rough_bounds())
            .collect();
        let index = BoxIndex::new(boxes);
        let size = pool.views.tolerance.size;

        for kind in NEIGHBOURHOODS {
            deadline.check()?;
            let about = |&Unmet { view, at, stroke }: &Unmet| {
                let on_paper = match kind {
                    Neighbourhood::OfPoint(reach) => Box2::at(at).grown(reach * size),
                    Neighbourhood::OfStroke(reach) => stroke.grown(reach * size),
                };
                let area = pool.views.views[view].frame.lift_box(&on_paper, size);
                (Self { view, at, area }, index.overlapping(&area))
            };
            let mut trials: Vec<(Self, Vec<usize>)> = unmet.par_iter().map(about).collect();
            trials.sort_by_key(|(_, near)| near.len());

            let mut spent = 0.0;
            trials.retain(|(_, near)| {
                let share = near.len() as f64 / edges.len() as f64;
                spent += share;
                share < LARGEST_SHARE && spent < TRIED_SHARE
            });

            // The whole wireframe has lost edges for reasons that lie farther away, so a failure in
            // its part is only a hint.
            let seems_to_hold = |(trial, near): &(Self, Vec<usize>)| {
                trial.holds_in(&skeleton.part(near), demands, pool)
            };
            let likely: Vec<_> = trials.into_par_iter().filter(seems_to_hold).collect();
            for (trial, _) in likely.into_iter().take(MOST_BUILT) {
                if trial.blocks(demands, pool, deadline)? {
                    return Ok(Some(trial));
                }
            }
        }
        Ok(None)
    }

    fn blocks(
        &self,
        demands: &Demands,
        pool: &Pool,
        deadline: &Deadline,
    ) -> Result<bool, TimedOut> {
        let near = Skeleton::within(&self.area, pool, deadline)?;
        Ok(self.holds_in(&near, demands, pool))
    }

    fn holds_in(&self, near: &Skeleton, demands: &Demands, pool: &Pool) -> bool {
        let edges = near.explaining_within(&self.area, self.view, pool);
        demands.is_unmet(self.view, self.at, &edges)
    }
}
