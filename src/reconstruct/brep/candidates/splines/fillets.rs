//! Fillets of constant radius along any edge, found by rolling a ball.
//!
//! Few drawings show a fillet's tangent edges, so little of it is drawn. But it nearly always runs
//! on from a cylinder or a torus that is known, or has one for its profile in some view. The ball
//! starts at the junctions of those, rolls for as long as the views allow, and is handed on at
//! every junction that it passes.

use super::junctions::{self, glides_on};
use super::spines::{self, Tube};
use super::unexplained::Unexplained;
use crate::evidence::View;
use crate::geometry::{
    Ball, Box3, BoxIndex, Form, Pose, RollEnd, Shape, Station, Tolerance, V3, across,
    segment_fraction, tolerance,
};
use crate::kernel::arrangement::Candidate;
use crate::limits::TimedOut;
use crate::reconstruct::brep::candidates::known::Known;
use crate::reconstruct::brep::candidates::lift;
use std::collections::VecDeque;

/// No fillet's radius is more than this share of the part's size. Raised, the walls themselves are
/// taken for fillets, which costs time.
const LARGEST_RADIUS: f64 = 0.2;

/// No more paths than this are followed in one drawing.
const MOST_PATHS: usize = 2000;

/// Where the views stop showing a fillet, the ball rolls on by this many radii. A face that cuts it
/// off aslant ends one rail later than the other.
const OVERRUN: f64 = 1.5;

/// Where a drawn curve is compared with a canal's silhouettes.
const OUTLINE_SAMPLES: [f64; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];

/// So many of those must be on them. With all, a curve that runs on to the next face is missed.
const LEAST_ON_OUTLINE: usize = 4;

/// The canals, and the cylinders and tori that link them.
pub fn rolled_fillets(curves: &Unexplained, known: &Known) -> Result<Vec<Candidate>, TimedOut> {
    let candidates = &known.candidates.raw[..];
    let mut roller = Roller {
        known,
        curves,
        candidates,
        index: BoxIndex::new(candidates.iter().map(|candidate| candidate.extent)),
        tolerance: known.views.tolerance,
        seeds: VecDeque::new(),
        paths: Vec::new(),
    };

    // The exact tubes come first, because the first ball on a path settles its radius.
    let tolerance = roller.tolerance;
    let mut tubes: Vec<Tube> = candidates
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

    let mut found = Vec::new();
    while let Some(seed) = roller.seeds.pop_front()
        && roller.paths.len() < MOST_PATHS
    {
        known.deadline.check()?;
        found.extend(roller.follow(&seed));
    }
    Ok(found)
}

/// A ball at rest between two candidates.
#[derive(Clone, Copy)]
struct Seed {
    supports: [usize; 2],
    centre: Station,
    radius: f64,
    /// It was handed on by a canal, so its path is wanted even if it is analytic.
    follows_canal: bool,
}

/// Where a ball has been.
struct Path {
    seed: Seed,
    centres: Vec<V3>,
}

struct Roller<'a> {
    known: &'a Known<'a>,
    curves: &'a Unexplained,
    candidates: &'a [Candidate],
    index: BoxIndex<3>,
    tolerance: Tolerance,
    seeds: VecDeque<Seed>,
    paths: Vec<Path>,
}

impl Roller<'_> {
    fn seed_from(&mut self, tube: &Tube) {
        if tube.radius > self.tolerance.size * LARGEST_RADIUS {
            return;
        }

        for other in self.index.overlapping(&tube.extent) {
            for centre in junctions::along_tube(tube, &self.candidates[other]) {
                self.add_seeds(centre, tube.radius, tube.error, false);
            }
        }
    }

    /// The candidates that a ball glides on, in order.
    fn touched(&self, centre: Station, radius: f64, reach: f64) -> Vec<usize> {
        let mut near = self.index.near(centre.point, radius);
        near.retain(|&id| glides_on(&self.candidates[id], centre, radius, reach));
        near
    }

    /// Adds a seed for each pair of the candidates that the ball glides on.
    fn add_seeds(&mut self, centre: Station, radius: f64, reach: f64, follows_canal: bool) {
        let touched = self.touched(centre, radius, reach);
        for (place, &second) in touched.iter().enumerate() {
            for &first in &touched[..place] {
                self.seeds.push_back(Seed {
                    supports: [first, second],
                    centre,
                    radius,
                    follows_canal,
                });
            }
        }
    }

    fn is_on_a_path(&self, seed: &Seed) -> bool {
        let point = seed.centre.point;
        let passes = |ends: &[V3]| {
            let nearest = ends[0].lerp(&ends[1], segment_fraction(ends[0], ends[1], point));
            (nearest - point).norm() < self.tolerance.legible()
        };
        self.paths.iter().any(|path| {
            path.seed.supports == seed.supports
                && (path.seed.radius - seed.radius).abs() < self.tolerance.on_spline()
                && (path.seed.follows_canal || !seed.follows_canal)
                && path.centres.windows(2).any(passes)
        })
    }

    /// The surfaces that the ball sweeps from a seed, both ways.
    fn follow(&mut self, seed: &Seed) -> Vec<Candidate> {
        let supports = seed.supports.map(|id| &self.candidates[id].surface);
        let ball = Ball {
            supports,
            heights: supports
                .map(|support| seed.radius.copysign(support.distance(seed.centre.point))),
            tolerance: self.tolerance,
        };
        let start = ball.pose(seed.centre.point, seed.centre.tangent);
        let Some(start) = start.filter(|_| !self.is_on_a_path(seed)) else {
            return Vec::new();
        };

        // The earlier rounds find the cylinders and tori, but for those that a canal leads on to.
        if !seed.follows_canal && spines::is_analytic_between(supports, self.tolerance) {
            return Vec::new();
        }

        let (ahead, is_closed) = self.roll(&ball, seed, start);
        let mut poses = Vec::new();
        if !is_closed {
            let (behind, _) = self.roll(&ball, seed, start.reversed());
            poses.extend(behind[1..].iter().rev().map(|pose| pose.reversed()));
        }
        poses.extend(ahead);
        if poses.len() < 2 {
            return Vec::new();
        }

        let is_canal = spines::analytic(&poses, seed.radius, self.tolerance).is_none();
        let follows_canal = is_canal || seed.follows_canal;
        self.paths.push(Path {
            seed: Seed {
                follows_canal,
                ..*seed
            },
            centres: poses.iter().map(|pose| pose.centre.point).collect(),
        });
        if !follows_canal {
            return Vec::new();
        }

        let parts = if is_closed && is_canal {
            halves(&poses)
        } else {
            vec![&poses[..]]
        };
        let swept = |poses: &[Pose]| spines::swept_by(poses, seed.radius, self.tolerance);
        let found: Vec<Candidate> = parts.into_iter().map(swept).collect();

        // Balls fit in many places, so a canal needs a reason.
        let is_wanted = !is_canal
            || self.links_fillets(&poses, seed)
            || found.iter().any(|canal| self.explains_a_curve(canal));
        if !is_wanted {
            return Vec::new();
        }

        for pose in poses.iter().filter(|pose| pose.is_break) {
            self.add_seeds(pose.centre, seed.radius, self.tolerance.on_line(), true);
        }
        found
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

    /// Whether an unexplained curve is the canal's silhouette, or an edge that lies on it.
    fn explains_a_curve(&self, candidate: &Candidate) -> bool {
        let Form::Canal(canal) = &candidate.surface.form else {
            return false;
        };
        let views = self.known.views;
        views.views.iter().enumerate().any(|(index, view)| {
            let area = view.frame.project_box(&candidate.extent);
            let is_outline = |curve: &Shape| {
                let is_on_outline = |&t: &f64| {
                    let at = curve.at(t);
                    let reach = self.tolerance.fitted_surface();
                    area.contains(at)
                        && canal.is_grazed(view.frame.lift(at), view.frame.eye(), reach)
                };
                OUTLINE_SAMPLES.into_iter().filter(is_on_outline).count() >= LEAST_ON_OUTLINE
            };
            self.curves.in_view(index).iter().any(|curve| {
                area.contains(curve.at(0.5))
                    && curve.length() > self.tolerance.orientable()
                    && (is_outline(curve) || lift::lies_on(candidate, view, curve, views))
            })
        })
    }

    /// The poses from `start` on, and whether they come back to it.
    fn roll(&self, ball: &Ball, seed: &Seed, mut start: Pose) -> (Vec<Pose>, bool) {
        start.is_break = true;
        let (steps, end) = ball.roll(start, |pose| self.is_allowed(pose, seed));
        let mut poses = self.with_junctions(ball, seed, &steps);
        if end != RollEnd::Unwanted {
            return (poses, end == RollEnd::Closed);
        }
        let [allowed, last] = steps
            .last_chunk()
            .expect("the unwanted pose follows the start");

        // Past a junction, the ball leaves the drawn lines too slowly to be noticed at once.
        let noticed = ball.last_wanted(allowed, last, |pose| self.is_allowed(pose, seed));
        let is_missed_turn = |pose: &Pose| pose.is_break && self.hands_on(pose, &noticed, seed);
        if let Some(place) = poses.iter().rposition(is_missed_turn) {
            poses.truncate(place + 1);
            return (poses, false);
        }

        let overrun = seed.radius * OVERRUN;
        let is_near = |pose: &Pose| (pose.centre.point - last.centre.point).norm() < overrun;
        let (beyond, _) = ball.roll(*last, is_near);
        poses.extend(&self.with_junctions(ball, seed, &beyond)[1..]);
        (poses, false)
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
