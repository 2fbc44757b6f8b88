//! Rolls one ball between two supports for as long as the views allow, and finds its junctions.

use super::cliffs::Cliffs;
use super::junctions::{self, glides_on};
use super::spines::Tube;
use crate::evidence::{View, Views};
use crate::geometry::{
    Ball, Box3, BoxIndex, CANAL_MARGIN, Frame, Pose, RollEnd, Station, V3, across, tolerance,
};
use crate::kernel::arrangement::Candidate;
use std::ops::Range;

/// Where the views stop showing a fillet, the ball rolls on by this many radii. A face that cuts it
/// off aslant ends one rail later than the other.
const OVERRUN: f64 = 1.5;

/// A ball that a curve vouches for may roll this many radii without the silhouette that it should
/// have. Another face may have cut that part of the fillet away.
const LONGEST_BLANK: f64 = 3.0;

/// All that a ball may roll on.
pub struct Ground {
    /// The surfaces, and after them the cliffs.
    pub candidates: Vec<Candidate>,
    /// The boxes of the surfaces alone.
    pub index: BoxIndex<3>,
    /// The places of the cliffs that have lost a face to their fillet.
    pub bare_cliffs: Range<usize>,
    /// The surfaces that no ball has been rolled on yet. Each starts on one of them.
    untried: Range<usize>,
}

impl Ground {
    /// Balls have been rolled among the first `tried` surfaces already.
    pub fn new(surfaces: &[Candidate], cliffs: Cliffs, tried: usize) -> Self {
        let candidates = [surfaces, &cliffs.carried, &cliffs.bare].concat();
        Self {
            index: BoxIndex::new(surfaces.iter().map(|candidate| candidate.extent)),
            bare_cliffs: candidates.len() - cliffs.bare.len()..candidates.len(),
            untried: tried..surfaces.len(),
            candidates,
        }
    }

    pub fn is_untried(&self, supports: [usize; 2]) -> bool {
        supports.iter().any(|id| self.untried.contains(id))
    }

    /// Whether a ball at `centre` fills a cylinder or a torus.
    pub fn has_tube_about(&self, centre: V3, radius: f64, reach: f64) -> bool {
        let near = self.index.near(centre, radius).into_iter();
        near.filter_map(|id| Tube::of(&self.candidates[id]))
            .any(|tube| (tube.radius - radius).abs() < reach && tube.spine.distance(centre) < reach)
    }

    /// The surfaces that a ball glides on, in order.
    pub fn touched(&self, centre: Station, radius: f64, reach: f64) -> Vec<usize> {
        let mut near = self.index.near(centre.point, radius);
        near.retain(|&id| glides_on(&self.candidates[id], centre, radius, reach));
        near
    }

    /// The surfaces that a ball touches, whichever way it goes, in order.
    pub fn touched_at_rest(&self, centre: V3, radius: f64, reach: f64) -> Vec<usize> {
        let mut near = self.index.near(centre, radius);
        near.retain(|&id| {
            let candidate = &self.candidates[id];
            let along = Frame::about(centre, candidate.surface.normal(centre)).x;
            let at_rest = Station {
                point: centre,
                tangent: along,
            };
            glides_on(candidate, at_rest, radius, reach)
        });
        near
    }
}

/// A roll from a seed in one direction.
pub struct Leg {
    steps: Vec<Pose>,
    /// From the last step on, as far as the fillet may run past what the views show of it.
    beyond: Vec<Pose>,
    pub end: RollEnd,
}

impl Leg {
    pub fn ends_in_a_tip(&self) -> bool {
        self.steps[self.steps.len() - 1].half_angle() < tolerance::GRAZING
    }

    /// Its poses, with no junctions among them.
    pub fn rough_poses(&self) -> Vec<Pose> {
        [&self.steps[..], &self.beyond[1..]].concat()
    }
}

pub struct Run<'a> {
    pub ball: Ball<'a>,
    /// The places of the ball's supports in the ground.
    pub supports: [usize; 2],
    pub ground: &'a Ground,
    pub views: &'a Views,
    /// A drawn curve vouches for this ball between these supports.
    pub is_shown: bool,
}

impl Run<'_> {
    /// The roll from `start` on, and the other way too unless the first comes back to it.
    pub fn legs(&self, mut start: Pose) -> Vec<Leg> {
        start.is_break = true;
        let leg = |start: Pose| {
            let (steps, end) = self.as_far_as_drawn(start);

            let last = steps[steps.len() - 1];
            let overrun = self.ball.radius() * OVERRUN;
            let is_near = |pose: &Pose| (pose.centre.point - last.centre.point).norm() < overrun;
            let beyond = match end {
                RollEnd::Unwanted => self.ball.roll(last, is_near).0,
                RollEnd::Closed | RollEnd::Stuck => vec![last],
            };
            Leg { steps, beyond, end }
        };

        let mut legs = vec![leg(start)];
        if legs[0].end != RollEnd::Closed {
            legs.push(leg(start.reversed()));
        }
        legs
    }

    /// The poses from `start` on, up to and with the first that is not allowed for good.
    fn as_far_as_drawn(&self, start: Pose) -> (Vec<Pose>, RollEnd) {
        let mut last_drawn = start.centre.point;
        let mut blank_poses = 0;

        // Where a face cuts a fillet off aslant, its ball may start past the end of a support.
        let mut is_arriving = !self.is_supported(&start);
        let (mut steps, end) = self.ball.roll(start, |pose| {
            let is_supported = self.is_supported(pose);
            is_arriving &= !is_supported;
            if is_supported && self.is_drawn(pose) {
                last_drawn = pose.centre.point;
                blank_poses = 0;
                return true;
            }
            blank_poses += 1;
            let blank = (pose.centre.point - last_drawn).norm();
            self.is_shown
                && (is_supported || is_arriving)
                && blank < self.ball.radius() * LONGEST_BLANK
        });

        if end == RollEnd::Unwanted {
            steps.truncate(steps.len() + 1 - blank_poses);
        }
        (steps, end)
    }

    /// The poses of a leg with its junctions, as far as the fillet may go.
    pub fn finished(&self, leg: &Leg) -> Vec<Pose> {
        let steps = &leg.steps;
        let mut poses = self.with_junctions(steps);
        if leg.end != RollEnd::Unwanted {
            return poses;
        }
        let [allowed, last] = steps
            .last_chunk()
            .expect("the unwanted pose follows the start");

        // Past a junction, the ball leaves the drawn lines too slowly to be noticed at once.
        let noticed = self
            .ball
            .last_wanted(allowed, last, |pose| self.is_allowed(pose));
        let is_missed_turn = |&place: &usize| {
            let since = &poses[place..poses.len() - 1];
            poses[place].is_break && self.hands_on(&poses[place], since, &noticed)
        };
        if let Some(place) = (0..poses.len()).rev().find(is_missed_turn)
            && !self.is_shown
        {
            poses.truncate(place + 1);
            return poses;
        }

        poses.extend(&self.with_junctions(&leg.beyond)[1..]);
        poses
    }

    /// Whether a third surface takes over at `junction`, and stays beside the ball through the
    /// poses `since` then and the `last`.
    fn hands_on(&self, junction: &Pose, since: &[Pose], last: &Pose) -> bool {
        let is_beside = |candidate: &Candidate, contact: V3| {
            candidate.surface.distance(contact).abs() < self.ball.tolerance.legible()
                && candidate
                    .extent
                    .grown(self.ball.tolerance.legible())
                    .contains(contact)
        };

        let touched = self.ground.touched(
            junction.centre,
            self.ball.radius(),
            self.ball.tolerance.on_line(),
        );
        touched.into_iter().any(|id| {
            let stays_beside = |side: usize| {
                let mut poses = since.iter().chain([junction, last]);
                poses.all(|pose| is_beside(&self.ground.candidates[id], pose.contacts[side].point))
            };
            !self.supports.contains(&id) && (stays_beside(0) || stays_beside(1))
        })
    }

    fn is_allowed(&self, pose: &Pose) -> bool {
        self.is_supported(pose) && self.is_drawn(pose)
    }

    /// Whether it touches each support where that may have a face.
    fn is_supported(&self, pose: &Pose) -> bool {
        let mut contacts = self.supports.into_iter().zip(pose.contacts);
        contacts.all(|(id, contact)| {
            let support = &self.ground.candidates[id];
            support.extent.contains(contact.point) && support.surface.covers(contact.point, 0.0)
        })
    }

    /// Whether the views have all that they would draw of the fillet at this pose.
    fn is_drawn(&self, pose: &Pose) -> bool {
        let views = self.views;
        let reach = self.ball.tolerance.on_spline();

        let is_drawn = |(index, view): (usize, &View)| {
            let is_witness = view.section.is_none() && views.leniency.relies_on(index);
            let outline = self.outline_point(pose, view.frame.eye());
            !is_witness || outline.is_none_or(|point| view.has_ink_over(point, reach))
        };
        views.views.iter().enumerate().all(is_drawn)
    }

    /// The point of the strip's cross-section at which it is seen edge-on from `eye`, if there is
    /// one. Close to a rail it is often not drawn, unless the support there is seen edge-on.
    fn outline_point(&self, pose: &Pose, eye: V3) -> Option<V3> {
        let middle = pose.middle();
        let out = pose
            .centre
            .tangent
            .cross(&eye)
            .try_normalize(tolerance::ANGLE)?;
        let out = out * out.dot(&middle).signum();
        let angle = across(out, middle).norm().atan2(out.dot(&middle));

        let is_on_a_rail = self.ball.supports.iter().any(|one| one.is_edge_on(eye));
        let margin = if is_on_a_rail {
            tolerance::SMOOTH
        } else {
            -CANAL_MARGIN
        };
        (angle < pose.half_angle() + margin).then(|| pose.centre.point + out * self.ball.radius())
    }

    /// The `steps`, with the junctions and the turning points between them.
    fn with_junctions(&self, steps: &[Pose]) -> Vec<Pose> {
        let mut poses = vec![steps[0]];
        for pair in steps.windows(2) {
            let mut between = self.junctions_between(&pair[0], &pair[1]);
            between.extend(turning_points(&self.ball, &pair[0], &pair[1]));

            let from_start = |pose: &Pose| (pose.centre.point - pair[0].centre.point).norm();
            between.sort_by(|a, b| from_start(a).total_cmp(&from_start(b)));
            for pose in between {
                self.append(&mut poses, pose, true);
            }
            self.append(&mut poses, pair[1], false);
        }
        poses
    }

    /// Of two poses that all but coincide, a junction is kept, or else the one that `is_special`.
    fn append(&self, poses: &mut Vec<Pose>, new: Pose, is_special: bool) {
        let count = poses.len();
        let last = &mut poses[count - 1];
        if (last.centre.point - new.centre.point).norm() > self.ball.tolerance.same_vertex() {
            poses.push(new);
        } else if is_special && count > 1 && !last.is_break {
            *last = new;
        }
    }

    fn junctions_between(&self, from: &Pose, to: &Pose) -> Vec<Pose> {
        let around = Box3::of([from.centre.point, to.centre.point]).grown(self.ball.radius());

        let mut poses = Vec::new();
        for id in self.ground.index.overlapping(&around) {
            let candidate = &self.ground.candidates[id];
            if self.supports.contains(&id) {
                poses.extend(junctions::at_breaks(&self.ball, from, to, candidate));
            } else {
                poses.extend(junctions::between(&self.ball, from, to, candidate));
            }
        }
        for pose in &mut poses {
            pose.is_break = true;
        }
        poses
    }
}

/// One path of the leg ahead of a seed, and of that behind it if there is one.
pub fn joined(mut legs: impl Iterator<Item = Vec<Pose>>) -> Vec<Pose> {
    let ahead = legs.next().expect("a ball rolls at least one way");
    let behind = legs.next().unwrap_or_default();
    let up_to_seed = behind.into_iter().skip(1).rev().map(Pose::reversed);
    up_to_seed.chain(ahead).collect()
}

/// The poses at which the spine turns back along a model axis. A view may see it end-on there.
fn turning_points(ball: &Ball, from: &Pose, to: &Pose) -> Vec<Pose> {
    let mut poses = Vec::new();
    for axis in 0..3 {
        let rise = |pose: &Pose| pose.centre.tangent[axis];
        if rise(from) * rise(to) < 0.0 && (rise(from) - rise(to)).abs() > tolerance::ANGLE {
            poses.extend(ball.pose_where(from, to, rise));
        }
    }
    poses
}
