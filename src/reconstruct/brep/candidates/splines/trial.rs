//! Rolls the ball of one seed, and holds its fillet against the drawn curves.
//!
//! Nothing here depends on where other balls have been, so many may roll side by side.

use super::rests::Rest;
use super::run::{Ground, Leg, Run, joined};
use super::seeds::{Origin, Seed};
use super::unexplained::Unexplained;
use super::{evidence, spines};
use crate::evidence::Views;
use crate::geometry::{Ball, Pose, RollEnd, Shape, parallel};
use rayon::prelude::*;
use std::cmp::Reverse;

/// Of the balls that fit one curve, no more than this are rolled.
const MOST_RESTS: usize = 6;

/// A curve that is long enough to vouch for a fillet.
pub struct Witness<'a> {
    pub view: usize,
    pub shape: &'a Shape,
}

/// What comes of rolling a ball from a seed.
pub enum Rolled {
    Nowhere,
    /// No view shows a fillet along these rough poses.
    Unseen(Vec<Pose>),
    Finished(Trail),
}

#[derive(Clone)]
pub struct Trail {
    /// At least two.
    pub poses: Vec<Pose>,
    pub is_closed: bool,
    /// It starts where a drawn line ends, and tapers to a point.
    pub runs_out: bool,
    /// The places of the witnesses that its fillet explains.
    pub explained: Vec<usize>,
}

pub struct Trial<'a> {
    pub ground: &'a Ground,
    pub views: &'a Views,
    /// The longest come first.
    pub witnesses: Vec<Witness<'a>>,
}

impl<'a> Trial<'a> {
    pub fn new(curves: &'a Unexplained, ground: &'a Ground, views: &'a Views) -> Self {
        let mut witnesses = Vec::new();
        for view in 0..views.views.len() {
            witnesses.extend(
                curves
                    .in_view(view)
                    .iter()
                    .map(|shape| Witness { view, shape }),
            );
        }
        witnesses.retain(|curve| curve.shape.length() > views.tolerance.orientable());
        witnesses.sort_by(|a, b| b.shape.length().total_cmp(&a.shape.length()));
        Self {
            ground,
            views,
            witnesses,
        }
    }

    /// Rolls the ball from a seed, both ways.
    pub fn roll(&self, seed: &Seed) -> Rolled {
        let Some((run, start)) = self.run_from(seed) else {
            return Rolled::Nowhere;
        };

        // The earlier rounds find the cylinders and tori, but for those beside a swept surface.
        let is_routine = seed.origin == Origin::Analytic;
        if is_routine && spines::is_analytic_between(run.ball.supports, self.views.tolerance) {
            return Rolled::Nowhere;
        }

        // Most balls roll where there is no fillet. That is found out before their junctions are.
        let legs = run.legs(start);
        let steps = joined(legs.iter().map(Leg::rough_poses));
        if steps.len() < 2 {
            return Rolled::Nowhere;
        }
        let tapers = |leg: &Leg| leg.end == RollEnd::Stuck && leg.ends_in_a_tip();
        let runs_out = legs.iter().any(tapers) && evidence::ends_a_line(&start, self.views);
        if is_routine && !runs_out && self.explained_by(&steps, seed).is_empty() {
            return Rolled::Unseen(steps);
        }

        let poses = joined(legs.iter().map(|leg| run.finished(leg)));
        if poses.len() < 2 {
            return Rolled::Nowhere;
        }
        Rolled::Finished(Trail {
            explained: self.explained_by(&poses, seed),
            is_closed: legs[0].end == RollEnd::Closed,
            runs_out,
            poses,
        })
    }

    /// The seeds whose fillets explain the witness at `place`. The first explains the most others
    /// too. The rest have its radius and lie elsewhere, as one fillet may hide another.
    pub fn best_of(&self, rests: &[Rest], place: usize) -> Vec<Seed> {
        let scored = |rest: &Rest| {
            let seed = Seed::from(rest);
            let (run, start) = self.run_from(&seed)?;
            let steps = joined(run.legs(start).iter().map(Leg::rough_poses));

            // A cylinder that is seen end-on would have been drawn as an arc.
            let eye = self.views.views[self.witnesses[place].view].frame.eye();
            if steps.len() < 2 || steps.iter().all(|pose| parallel(pose.centre.tangent, eye)) {
                return None;
            }
            let explained = self.explained_by(&steps, &seed);
            explained
                .contains(&place)
                .then_some((seed, explained.len()))
        };
        let mut seeds: Vec<_> = rests
            .par_iter()
            .take(MOST_RESTS)
            .filter_map(scored)
            .collect();
        seeds.sort_by_key(|&(_, count)| Reverse(count));

        let mut best: Vec<Seed> = Vec::new();
        for (seed, _) in seeds {
            let is_twin = |other: &Seed| {
                (other.radius - seed.radius).abs() < self.views.tolerance.on_spline()
                    && (other.centre.point - seed.centre.point).norm() > seed.radius
            };
            if best.iter().all(is_twin) {
                let radius = best.first().map_or(seed.radius, |first| first.radius);
                best.push(Seed { radius, ..seed });
            }
        }
        best
    }

    /// The run of a seed's ball, and its first pose.
    fn run_from(&self, seed: &Seed) -> Option<(Run<'a>, Pose)> {
        let supports = seed.supports.map(|id| &self.ground.candidates[id].surface);
        let ball = Ball::between(
            supports,
            seed.centre.point,
            seed.radius,
            self.views.tolerance,
        );
        let start = ball.pose(seed.centre.point, seed.centre.tangent)?;
        let run = Run {
            ball,
            supports: seed.supports,
            ground: self.ground,
            views: self.views,
            is_shown: seed.origin == Origin::Curve,
        };
        Some((run, start))
    }

    fn explained_by(&self, poses: &[Pose], seed: &Seed) -> Vec<usize> {
        let canal = spines::canal(poses, seed.radius);
        let supports = seed.supports.map(|id| &self.ground.candidates[id].surface);
        let explains = |&place: &usize| {
            let Witness { view, shape } = self.witnesses[place];
            evidence::explains(&canal, supports, shape, &self.views.views[view], self.views)
        };
        (0..self.witnesses.len()).filter(explains).collect()
    }
}
