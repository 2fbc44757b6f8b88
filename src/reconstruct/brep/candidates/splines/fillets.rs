//! Fillets of constant radius along any edge, found by rolling a ball.
//!
//! Few drawings show a fillet's tangent edges, so little of it is drawn. But it nearly always runs
//! on from a cylinder or a torus that is known, or has one for its profile in some view. The ball
//! starts at the junctions of those, rolls for as long as the views allow, and is handed on at
//! every junction that it passes.

use super::junctions::{self, glides_on};
use super::spines::{self, Tube};
use super::unexplained::Unexplained;
use super::{cliffs, evidence};
use crate::evidence::View;
use crate::geometry::{
    Ball, Box3, BoxIndex, Pose, RollEnd, Station, Tolerance, V3, across, segment_fraction,
    tolerance,
};
use crate::kernel::arrangement::{Candidate, SurfaceId};
use crate::limits::TimedOut;
use crate::reconstruct::brep::candidates::known::Known;
use std::collections::VecDeque;

/// No fillet's radius is more than this share of the part's size. Raised, the walls themselves are
/// taken for fillets, which costs time.
const LARGEST_RADIUS: f64 = 0.2;

/// No more paths than this are followed in one drawing.
const MOST_PATHS: usize = 2000;

/// Where the views stop showing a fillet, the ball rolls on by this many radii. A face that cuts it
/// off aslant ends one rail later than the other.
const OVERRUN: f64 = 1.5;

#[derive(Default)]
pub struct Fillets {
    /// The canals, and the cylinders and tori that link them.
    pub candidates: Vec<Candidate>,
    /// The candidates that they were rolled on.
    pub supports: Vec<SurfaceId>,
}

pub fn rolled_fillets(curves: &Unexplained, known: &Known) -> Result<Fillets, TimedOut> {
    let candidates = &[known.candidates.raw.clone(), cliffs::near(curves, known)].concat();
    let mut roller = Roller {
        known,
        curves,
        candidates,
        index: BoxIndex::new(known.candidates.iter().map(|candidate| candidate.extent)),
        index_with_cliffs: BoxIndex::new(candidates.iter().map(|candidate| candidate.extent)),
        tolerance: known.views.tolerance,
        seeds: VecDeque::new(),
        paths: Vec::new(),
    };

    // The exact tubes come first, because the first ball on a path settles its radius.
    let tolerance = roller.tolerance;
    let mut tubes: Vec<Tube> = known
        .candidates
        .iter()
        .filter_map(|candidate| Tube::of(candidate, tolerance))
        .collect();
    for (index, view) in known.views.views.iter().enumerate() {
        let in_view = curves.in_view(index).iter();
        tubes.extend(in_view.filter_map(|curve| Tube::of_profile(curve, view, tolerance)));
    }
    for tube in &tubes {
        known.deadline.check()?;
        roller.seed_from(tube);
    }

    let mut found = Fillets::default();
    while let Some(seed) = roller.seeds.pop_front()
        && roller.paths.len() < MOST_PATHS
    {
        known.deadline.check()?;
        let swept = roller.follow(&seed);
        if !swept.is_empty() {
            found.supports.extend(seed.supports.map(SurfaceId::new));
            found.candidates.extend(swept);
        }
    }
    Ok(found)
}

/// A ball at rest between two candidates.
#[derive(Clone, Copy)]
struct Seed {
    supports: [usize; 2],
    centre: Station,
    radius: f64,
    /// It was handed on by a canal, or rests on a swept surface. No earlier round knows such a
    /// path, so it is wanted even if it is analytic.
    is_on_a_sweep: bool,
}

/// A roll from a seed in one direction.
struct Leg {
    steps: Vec<Pose>,
    /// From the last step on, as far as the fillet may run past what the views show of it.
    beyond: Vec<Pose>,
    end: RollEnd,
}

/// Where a ball has been.
struct Path {
    seed: Seed,
    centres: Vec<V3>,
    /// It gave a candidate.
    is_kept: bool,
}

impl Path {
    fn passes(&self, centre: V3, radius: f64, tolerance: Tolerance) -> bool {
        let is_beside = |ends: &[V3]| {
            let nearest = ends[0].lerp(&ends[1], segment_fraction(ends[0], ends[1], centre));
            (nearest - centre).norm() < tolerance.legible()
        };
        (self.seed.radius - radius).abs() < tolerance.on_spline()
            && self.centres.windows(2).any(is_beside)
    }
}

struct Roller<'a> {
    known: &'a Known<'a>,
    curves: &'a Unexplained,
    /// The known ones, and after them the cliffs.
    candidates: &'a [Candidate],
    index: BoxIndex<3>,
    index_with_cliffs: BoxIndex<3>,
    tolerance: Tolerance,
    seeds: VecDeque<Seed>,
    paths: Vec<Path>,
}

impl Roller<'_> {
    fn seed_from(&mut self, tube: &Tube) {
        if tube.radius > self.tolerance.size * LARGEST_RADIUS {
            return;
        }

        for other in self.index_with_cliffs.overlapping(&tube.extent) {
            let candidate = &self.candidates[other];
            let is_cliff = cliffs::is_edge(&candidate.surface);
            if is_cliff && tube.fitted_to.is_some() {
                continue;
            }

            for centre in junctions::along_tube(tube, candidate) {
                let touched = self.touched(centre, tube.radius, tube.error);
                let pairs = match is_cliff {
                    true => touched.into_iter().map(|id| [id, other]).collect(),
                    false => pairs_among(&touched),
                };
                for supports in pairs {
                    let surfaces = supports.map(|id| &self.candidates[id].surface);
                    let radius = tube.fitted_to.map_or(tube.radius, |section| {
                        section.radius(surfaces, centre, tube.radius, self.known.views)
                    });
                    self.seeds.push_back(Seed {
                        supports,
                        centre,
                        radius,
                        is_on_a_sweep: surfaces.iter().any(|one| one.guide().is_some()),
                    });
                }
            }
        }
    }

    /// The candidates that a ball glides on, in order.
    fn touched(&self, centre: Station, radius: f64, reach: f64) -> Vec<usize> {
        let mut near = self.index.near(centre.point, radius);
        near.retain(|&id| glides_on(&self.candidates[id], centre, radius, reach));
        near
    }

    /// Hands the ball of a canal on to each pair of the candidates that it glides on.
    fn hand_on(&mut self, centre: Station, radius: f64) {
        let touched = self.touched(centre, radius, self.tolerance.on_line());
        self.seeds
            .extend(pairs_among(&touched).into_iter().map(|supports| Seed {
                supports,
                centre,
                radius,
                is_on_a_sweep: true,
            }));
    }

    fn is_on_a_path(&self, seed: &Seed) -> bool {
        self.paths.iter().any(|path| {
            path.seed.supports == seed.supports
                && (path.seed.is_on_a_sweep || !seed.is_on_a_sweep)
                && path.passes(seed.centre.point, seed.radius, self.tolerance)
        })
    }

    /// Whether a fillet has been found all along the poses. Several candidates often touch a ball at
    /// one point, and each gives nearly the same canal. The first is on the most exact of them.
    fn is_retraced(&self, poses: &[Pose], radius: f64) -> bool {
        poses.iter().all(|pose| {
            let mut kept = self.paths.iter().filter(|path| path.is_kept);
            kept.any(|path| path.passes(pose.centre.point, radius, self.tolerance))
        })
    }

    /// The surfaces that the ball sweeps from a seed, both ways.
    fn follow(&mut self, seed: &Seed) -> Vec<Candidate> {
        let supports = seed.supports.map(|id| &self.candidates[id].surface);
        let ball = Ball::between(supports, seed.centre.point, seed.radius, self.tolerance);
        let start = ball.pose(seed.centre.point, seed.centre.tangent);
        let Some(start) = start.filter(|_| !self.is_on_a_path(seed)) else {
            return Vec::new();
        };

        // The earlier rounds find the cylinders and tori, but for those beside a swept surface.
        if !seed.is_on_a_sweep && spines::is_analytic_between(supports, self.tolerance) {
            return Vec::new();
        }

        // Most balls roll where there is no fillet. That is found out before their junctions are.
        let legs = self.legs(&ball, seed, start);
        let steps = joined(
            legs.iter()
                .map(|leg| [&leg.steps[..], &leg.beyond[1..]].concat()),
        );
        let is_closed = legs[0].end == RollEnd::Closed;
        if steps.len() < 2 {
            return Vec::new();
        }
        if !seed.is_on_a_sweep && !self.is_shown(&self.swept_by(&steps, is_closed, seed)) {
            self.note_path(*seed, &steps);
            return Vec::new();
        }

        let poses = joined(legs.iter().map(|leg| self.finished(&ball, seed, leg)));
        if poses.len() < 2 {
            return Vec::new();
        }
        let is_canal = spines::analytic(&poses, seed.radius, self.tolerance).is_none();
        let is_on_a_sweep = is_canal || seed.is_on_a_sweep;
        self.note_path(
            Seed {
                is_on_a_sweep,
                ..*seed
            },
            &poses,
        );
        if !is_on_a_sweep || (is_canal && self.is_retraced(&poses, seed.radius)) {
            return Vec::new();
        }

        let found = self.swept_by(&poses, is_closed, seed);
        let is_wanted = !is_canal
            || (seed.is_on_a_sweep && self.links_fillets(&poses, seed))
            || self.is_shown(&found);
        if !is_wanted {
            return Vec::new();
        }

        self.paths
            .last_mut()
            .expect("it has just been noted")
            .is_kept = true;
        for pose in poses.iter().filter(|pose| pose.is_break) {
            self.hand_on(pose.centre, seed.radius);
        }
        found
    }

    fn note_path(&mut self, seed: Seed, poses: &[Pose]) {
        let centres = poses.iter().map(|pose| pose.centre.point).collect();
        self.paths.push(Path {
            seed,
            centres,
            is_kept: false,
        });
    }

    /// A canal is open, so a closed path gives two.
    fn swept_by(&self, poses: &[Pose], is_closed: bool, seed: &Seed) -> Vec<Candidate> {
        let is_canal = || spines::analytic(poses, seed.radius, self.tolerance).is_none();
        let parts = if is_closed && is_canal() {
            halves(poses)
        } else {
            vec![poses]
        };
        let swept = |poses: &[Pose]| spines::swept_by(poses, seed.radius, self.tolerance);
        parts.into_iter().map(swept).collect()
    }

    fn is_shown(&self, canals: &[Candidate]) -> bool {
        let explains = |canal| evidence::explains_a_curve(canal, self.curves, self.known.views);
        canals.iter().any(explains)
    }

    /// Whether a path runs from one known fillet of its radius to another, or tapers to a point.
    fn links_fillets(&self, poses: &[Pose], seed: &Seed) -> bool {
        let is_anchored = |pose: &Pose| {
            let centre = pose.centre.point;
            let is_on_spine = |id: usize| {
                Tube::of(&self.candidates[id], self.tolerance).is_some_and(|tube| {
                    (tube.radius - seed.radius).abs() < tube.error
                        && tube.spine.distance(centre) < tube.error
                })
            };
            pose.half_angle() < tolerance::GRAZING
                || (pose.is_break
                    && self
                        .index
                        .near(centre, seed.radius)
                        .into_iter()
                        .any(is_on_spine))
        };

        let [first, last] = [&poses[0], &poses[poses.len() - 1]];
        let length = (first.centre.point - last.centre.point).norm();
        length > self.tolerance.legible() && is_anchored(first) && is_anchored(last)
    }

    /// The roll from `start` on, and the other way too unless the first comes back to it.
    fn legs(&self, ball: &Ball, seed: &Seed, mut start: Pose) -> Vec<Leg> {
        start.is_break = true;
        let leg = |start: Pose| {
            let (steps, end) = ball.roll(start, |pose| self.is_allowed(pose, seed));

            let last = steps[steps.len() - 1];
            let overrun = seed.radius * OVERRUN;
            let is_near = |pose: &Pose| (pose.centre.point - last.centre.point).norm() < overrun;
            let beyond = match end {
                RollEnd::Unwanted => ball.roll(last, is_near).0,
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

    /// The poses of a leg with its junctions, as far as the fillet may go.
    fn finished(&self, ball: &Ball, seed: &Seed, leg: &Leg) -> Vec<Pose> {
        let steps = &leg.steps;
        let mut poses = self.with_junctions(ball, seed, steps);
        if leg.end != RollEnd::Unwanted {
            return poses;
        }
        let [allowed, last] = steps
            .last_chunk()
            .expect("the unwanted pose follows the start");

        // Past a junction, the ball leaves the drawn lines too slowly to be noticed at once.
        let noticed = ball.last_wanted(allowed, last, |pose| self.is_allowed(pose, seed));
        let is_missed_turn = |pose: &Pose| pose.is_break && self.hands_on(pose, &noticed, seed);
        if let Some(place) = poses.iter().rposition(is_missed_turn) {
            poses.truncate(place + 1);
            return poses;
        }

        poses.extend(&self.with_junctions(ball, seed, &leg.beyond)[1..]);
        poses
    }

    /// Whether a third surface takes over at `junction`, and is still beside the ball at `last`.
    fn hands_on(&self, junction: &Pose, last: &Pose, seed: &Seed) -> bool {
        let is_beside = |candidate: &Candidate, contact: V3| {
            candidate.surface.distance(contact).abs() < self.tolerance.legible()
                && candidate
                    .extent
                    .grown(self.tolerance.legible())
                    .contains(contact)
        };

        let touched = self.touched(junction.centre, seed.radius, self.tolerance.on_line());
        touched.into_iter().any(|id| {
            let mut contacts = last.contacts.iter();
            !seed.supports.contains(&id)
                && contacts.any(|contact| is_beside(&self.candidates[id], contact.point))
        })
    }

    /// Whether the views have all that they would draw of the fillet at this pose.
    fn is_allowed(&self, pose: &Pose, seed: &Seed) -> bool {
        let views = self.known.views;
        let reach = self.tolerance.on_spline();

        for (id, contact) in seed.supports.into_iter().zip(pose.contacts) {
            let support = &self.candidates[id];
            if !support.extent.contains(contact.point)
                || !support.surface.covers(contact.point, 0.0)
            {
                return false;
            }
        }

        let is_drawn = |(index, view): (usize, &View)| {
            let is_witness = view.section.is_none() && views.leniency.relies_on(index);
            let outline = outline_point(pose, seed.radius, view.frame.eye());
            !is_witness || outline.is_none_or(|point| view.has_ink_over(point, reach))
        };
        views.views.iter().enumerate().all(is_drawn)
    }

    /// The `steps`, with the junctions and the turning points between them.
    fn with_junctions(&self, ball: &Ball, seed: &Seed, steps: &[Pose]) -> Vec<Pose> {
        let mut poses = vec![steps[0]];
        for pair in steps.windows(2) {
            let mut between = self.junctions_between(ball, seed, &pair[0], &pair[1]);
            between.extend(turning_points(ball, &pair[0], &pair[1]));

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
        if (last.centre.point - new.centre.point).norm() > self.tolerance.same_vertex() {
            poses.push(new);
        } else if is_special && count > 1 && !last.is_break {
            *last = new;
        }
    }

    fn junctions_between(&self, ball: &Ball, seed: &Seed, from: &Pose, to: &Pose) -> Vec<Pose> {
        let around = Box3::of([from.centre.point, to.centre.point]).grown(seed.radius);

        let mut poses = Vec::new();
        for id in self.index.overlapping(&around) {
            let candidate = &self.candidates[id];
            if seed.supports.contains(&id) {
                poses.extend(junctions::at_breaks(ball, from, to, candidate));
            } else {
                poses.extend(junctions::between(ball, from, to, candidate));
            }
        }
        for pose in &mut poses {
            pose.is_break = true;
        }
        poses
    }
}

fn pairs_among(ids: &[usize]) -> Vec<[usize; 2]> {
    let with_earlier =
        |(place, &second): (usize, &usize)| ids[..place].iter().map(move |&first| [first, second]);
    ids.iter().enumerate().flat_map(with_earlier).collect()
}

/// One path of the leg ahead of a seed, and of that behind it if there is one.
fn joined(mut legs: impl Iterator<Item = Vec<Pose>>) -> Vec<Pose> {
    let ahead = legs.next().expect("a ball rolls at least one way");
    let behind = legs.next().unwrap_or_default();
    let up_to_seed = behind.into_iter().skip(1).rev().map(Pose::reversed);
    up_to_seed.chain(ahead).collect()
}

/// The point of the strip's cross-section at which it is seen edge-on from `eye`, if there is one.
fn outline_point(pose: &Pose, radius: f64, eye: V3) -> Option<V3> {
    let middle = pose.middle();
    let out = pose
        .centre
        .tangent
        .cross(&eye)
        .try_normalize(tolerance::ANGLE)?;
    let out = out * out.dot(&middle).signum();
    let angle = across(out, middle).norm().atan2(out.dot(&middle));
    (angle < pose.half_angle() + tolerance::SMOOTH).then(|| pose.centre.point + out * radius)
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

/// A closed path as two open ones, parted at the break nearest to its middle if it has one.
fn halves(poses: &[Pose]) -> Vec<&[Pose]> {
    let middle = poses.len() / 2;
    let inner_breaks = (1..poses.len() - 1).filter(|&i| poses[i].is_break);
    let cut = inner_breaks
        .min_by_key(|i| i.abs_diff(middle))
        .unwrap_or(middle);
    vec![&poses[..=cut], &poses[cut..]]
}
