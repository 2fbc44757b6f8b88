//! Rolls a ball between two surfaces, touching both.
//!
//! Its centre follows the intersection of the two offset surfaces. The poses are close enough for
//! cubics through the centres and the contacts to be within the merge distance of the truth.

use super::{Pose, Station, Surface, Tolerance, V3, bisect, tolerance};

/// Newton's method gets this many steps to settle the ball. Lowered, it fails in a narrow groove.
const NEWTON_STEPS: usize = 12;

/// The most that the centre or a contact may turn in one step, in radians. Raised, a step may land
/// on another branch.
const STEP_TURN: f64 = 0.2;

/// A roll in one direction ends at this many poses. Lowered, long fillets are cut short.
const MOST_POSES: usize = 1500;

/// The stride grows by this after a good step. Raised, more steps fail and are tried again.
const STRIDE_GROWTH: f64 = 1.4;

/// No stride is longer than this share of the part's size, so that the caller sees where it goes.
const LONGEST_STRIDE: f64 = 1.0 / 60.0;

/// A step goes at most this share of the way to where the strip narrows to a point.
const SHARE_TO_TIP: f64 = 0.6;

/// A contact that travels slower than this share of the centre's speed has all but stopped, and the
/// strip would fold over itself.
const LEAST_CONTACT_SPEED: f64 = 0.01;

pub struct Ball<'a> {
    pub supports: [&'a Surface; 2],
    /// The signed distance of its centre from each. Both are as long as its radius.
    pub heights: [f64; 2],
    pub tolerance: Tolerance,
}

/// Why a roll ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RollEnd {
    /// The last pose is not wanted.
    Unwanted,
    /// The last pose is the first again.
    Closed,
    /// The supports touch each other, or the ball can go no farther.
    Stuck,
}

impl<'a> Ball<'a> {
    /// The ball that is on the same side of each support as `centre` is.
    pub fn between(
        supports: [&'a Surface; 2],
        centre: V3,
        radius: f64,
        tolerance: Tolerance,
    ) -> Self {
        Self {
            supports,
            heights: supports.map(|support| radius.copysign(support.distance(centre))),
            tolerance,
        }
    }

    pub fn radius(&self) -> f64 {
        self.heights[0].abs()
    }

    /// The pose nearest to `near`, travelling the way of `heading` rather than against it.
    pub fn pose(&self, near: V3, heading: V3) -> Option<Pose> {
        let point = self.settled(near)?;
        let [first, second] = self.supports.map(|support| support.normal(point));
        let along = first.cross(&second).try_normalize(tolerance::SMOOTH)?;
        let centre = Station {
            point,
            tangent: along * along.dot(&heading).signum(),
        };
        Some(Pose {
            centre,
            contacts: [self.contact(0, centre)?, self.contact(1, centre)?],
            is_break: false,
        })
    }

    /// The pose between two neighbouring ones at which `value` changes sign.
    pub fn pose_where(&self, from: &Pose, to: &Pose, value: impl Fn(&Pose) -> f64) -> Option<Pose> {
        let at = |share: f64| {
            let near = from.centre.point.lerp(&to.centre.point, share);
            self.pose(near, from.centre.tangent)
        };
        at(bisect(|share| value(&at(share).unwrap_or(*from)), 0.0, 1.0))
    }

    /// Roughly the last pose that is `wanted`, between one that is and its neighbour that is not.
    pub fn last_wanted(&self, from: &Pose, to: &Pose, wanted: impl Fn(&Pose) -> bool) -> Pose {
        let mut last = *from;
        let mut beyond = to.centre.point;
        while (beyond - last.centre.point).norm() > self.tolerance.on_line() {
            let middle = (last.centre.point + beyond) / 2.0;
            let is_nearer =
                |pose: &Pose| (pose.centre.point - middle).norm() < (beyond - middle).norm() / 2.0;
            match self.pose(middle, last.centre.tangent).filter(is_nearer) {
                Some(pose) if wanted(&pose) => last = pose,
                _ => beyond = middle,
            }
        }
        last
    }

    /// The poses from `start` on, up to and with the first that is not `wanted`.
    pub fn roll(&self, start: Pose, mut wanted: impl FnMut(&Pose) -> bool) -> (Vec<Pose>, RollEnd) {
        let mut poses = vec![start];
        let mut stride = self.tolerance.first_stride();

        while poses.len() < MOST_POSES && stride > self.tolerance.same_vertex() {
            let here = poses[poses.len() - 1];
            let home = start.centre.point - here.centre.point;
            let is_home_ahead = home.norm() < stride / SHARE_TO_TIP
                && home.dot(&here.centre.tangent) > (1.0 - STEP_TURN) * home.norm();
            if is_home_ahead && self.is_one_step(&here, &start) {
                poses.push(start);
                return (poses, RollEnd::Closed);
            }

            let guess = here.centre.point + here.centre.tangent * stride;
            let next = self.pose(guess, here.centre.tangent);
            let Some(next) = next.filter(|next| self.is_one_step(&here, next)) else {
                stride /= 2.0;
                continue;
            };
            poses.push(next);
            if !wanted(&next) {
                return (poses, RollEnd::Unwanted);
            }

            let narrowing = here.half_angle() - next.half_angle();
            let to_tip = stride * next.half_angle() / narrowing.max(0.0);
            if narrowing > 0.0 && next.half_angle() < tolerance::GRAZING {
                poses.extend(self.tip(&next, to_tip));
                break;
            }
            stride = (stride * STRIDE_GROWTH)
                .min(to_tip * SHARE_TO_TIP)
                .min(self.tolerance.size * LONGEST_STRIDE);
        }
        (poses, RollEnd::Stuck)
    }

    /// The centre nearest to `point`, by Newton's method.
    fn settled(&self, mut point: V3) -> Option<V3> {
        for _ in 0..NEWTON_STEPS {
            let (first_height, first) = self.supports[0].distance_and_normal(point);
            let (second_height, second) = self.supports[1].distance_and_normal(point);
            let first_miss = first_height - self.heights[0];
            let second_miss = second_height - self.heights[1];
            if first_miss.abs().max(second_miss.abs()) < self.tolerance.converged() {
                return Some(point);
            }

            let cos = first.dot(&second);
            let sin_squared = 1.0 - cos * cos;
            if sin_squared < tolerance::ROUNDING {
                return None;
            }
            let shift = first * (first_miss - cos * second_miss)
                + second * (second_miss - cos * first_miss);
            point -= shift / sin_squared;
        }
        None
    }

    fn foot(&self, side: usize, centre: V3) -> V3 {
        centre - self.supports[side].normal(centre) * self.heights[side]
    }

    fn contact(&self, side: usize, centre: Station) -> Option<Station> {
        let nudge = centre.tangent * self.tolerance.merge;
        let travel = self.foot(side, centre.point + nudge) - self.foot(side, centre.point - nudge);
        let speed = travel.dot(&centre.tangent) / (2.0 * self.tolerance.merge);
        (speed > LEAST_CONTACT_SPEED).then(|| Station {
            point: self.foot(side, centre.point),
            tangent: travel.normalize(),
        })
    }

    /// Whether cubics from one pose to the next follow the centre and both contacts.
    fn is_one_step(&self, from: &Pose, to: &Pose) -> bool {
        let is_gentle = |from: Station, to: Station| {
            let chord = (to.point - from.point).normalize();
            (chord - from.tangent).norm() + (chord - to.tangent).norm() < STEP_TURN
        };

        let allowed = self.tolerance.rolling_error();
        let centre = from.centre.midway_to(to.centre);
        let follows = |side: usize| {
            let support = self.supports[side];
            let contact = from.contacts[side].midway_to(to.contacts[side]);
            is_gentle(from.contacts[side], to.contacts[side])
                && (support.distance(centre) - self.heights[side]).abs() < allowed
                && support.distance(contact).abs() < allowed
        };
        is_gentle(from.centre, to.centre) && follows(0) && follows(1)
    }

    /// The pose `distance` past `last`, where the two contacts come together.
    fn tip(&self, last: &Pose, distance: f64) -> Option<Pose> {
        let mut point = last.centre.point + last.centre.tangent * distance;
        let (height, normal) = self.supports[0].distance_and_normal(point);
        point -= normal * (height - self.heights[0]);

        let onwards = |from: Station, point: V3| Station {
            point,
            tangent: ((point - from.point).normalize() * 2.0 - from.tangent).normalize(),
        };
        let contact = self.foot(0, point);
        let tip = Pose {
            centre: onwards(last.centre, point),
            contacts: last.contacts.map(|from| onwards(from, contact)),
            is_break: false,
        };
        let is_on_both = self.supports[1].distance(contact).abs() < self.tolerance.merge;
        (is_on_both && distance > self.tolerance.same_vertex()).then_some(tip)
    }
}
