//! Fillets of constant radius along any edge, found by rolling a ball.
//!
//! Few drawings show a fillet's tangent edges, so little of it is drawn. But it nearly always runs
//! on from a fillet that is known, or has a silhouette or an edge in some view. The ball starts
//! from those, rolls for as long as the views allow, and is handed on at every junction that it
//! passes.

use super::cliffs;
use super::rests::{Finder, Found, Role};
use super::run::Ground;
use super::seeds::{self, Origin, Seed};
use super::spines::{self, Tube};
use super::trial::{Rolled, Trail, Trial, Witness};
use super::unexplained::Unexplained;
use crate::geometry::{Box3, BoxIndex, Form, Pose, Tolerance, V3, segment_fraction, tolerance};
use crate::kernel::arrangement::{Candidate, SurfaceId};
use crate::limits::TimedOut;
use crate::reconstruct::brep::candidates::drawn;
use crate::reconstruct::brep::candidates::known::Known;
use rayon::prelude::*;
use std::cell::OnceCell;
use std::collections::VecDeque;

/// No more paths than this are followed in one drawing.
const MOST_PATHS: usize = 2000;

/// No more curves are tried in one role once this much effort has found no ball. Raised, a part
/// with lofted faces takes longer to refuse; lowered, long profiles use it up before a fillet.
const MOST_EFFORT: usize = 6000;

/// A ball is handed on by no more than this many cylinders and tori in a row. Raised, it runs over
/// all the plain edges of the part, and most of those are not rounded.
const MOST_LINKS: usize = 2;

/// So many balls are rolled side by side. This changes only the speed.
const SEEDS_AT_ONCE: usize = 128;

/// A path that runs along a known one for this share of its poses needs a curve of its own. Raised,
/// balls on false surfaces that hug a true one are kept too.
const MOST_RETRACED: f64 = 0.25;

#[derive(Default)]
pub struct Fillets {
    /// The canals, and the cylinders and tori that link them.
    pub candidates: Vec<Candidate>,
    /// Each of them as a canal, which is no wider than the fillet.
    pub strips: Vec<Candidate>,
    /// The candidates that they were rolled on.
    pub supports: Vec<SurfaceId>,
}

/// No ball starts among the first `tried` candidates alone.
pub fn rolled_fillets(
    curves: &Unexplained,
    tried: usize,
    known: &Known,
) -> Result<Fillets, TimedOut> {
    let ground = &Ground {
        candidates: [known.candidates.raw.clone(), cliffs::near(curves, known)].concat(),
        index: BoxIndex::new(known.candidates.iter().map(|candidate| candidate.extent)),
        untried: tried..known.candidates.len(),
    };
    let trial = Trial::new(curves, ground, known.views);
    let mut roller = Roller {
        known,
        ground,
        is_explained: vec![false; trial.witnesses.len()],
        trial,
        tolerance: known.views.tolerance,
        seeds: seeds::of_fillets(ground, known)?.into(),
        paths: Vec::new(),
        found: Fillets::default(),
    };

    // The known fillets come first, because the first ball on a path settles its radius.
    roller.roll_on()?;
    roller.roll_from_curves()?;
    Ok(roller.found)
}

/// Where a ball has been.
struct Path {
    seed: Seed,
    centres: Vec<V3>,
    /// All that it passes is in this box.
    bounds: Box3,
    /// It gave a candidate.
    is_kept: bool,
}

impl Path {
    fn passes(&self, centre: V3, radius: f64, tolerance: Tolerance) -> bool {
        let is_beside = |ends: &[V3]| {
            let nearest = ends[0].lerp(&ends[1], segment_fraction(ends[0], ends[1], centre));
            (nearest - centre).norm() < tolerance.legible()
        };
        self.bounds.contains(centre)
            && (self.seed.radius - radius).abs() < tolerance.on_spline()
            && self.centres.windows(2).any(is_beside)
    }
}

struct Roller<'a> {
    known: &'a Known<'a>,
    ground: &'a Ground,
    trial: Trial<'a>,
    /// For each witness of the trial, whether a fillet has been found for it.
    is_explained: Vec<bool>,
    tolerance: Tolerance,
    seeds: VecDeque<Seed>,
    paths: Vec<Path>,
    found: Fillets,
}

impl Roller<'_> {
    /// Follows the seeds, and those that they hand on.
    fn roll_on(&mut self) -> Result<(), TimedOut> {
        while !self.seeds.is_empty() && self.paths.len() < MOST_PATHS {
            let count = self.seeds.len().min(SEEDS_AT_ONCE);
            let seeds: Vec<Seed> = self.seeds.drain(..count).collect();
            for (seed, rolled) in seeds.iter().zip(self.roll_ahead(&seeds)?) {
                self.known.deadline.check()?;
                if self.paths.len() >= MOST_PATHS || self.is_on_a_path(seed) {
                    continue;
                }
                match rolled.unwrap_or_else(|| self.trial.roll(seed)) {
                    Rolled::Nowhere => {}
                    Rolled::Unseen(steps) => self.note_path(*seed, &steps, false),
                    Rolled::Finished(trail) => self.judge(*seed, &trail),
                }
            }
        }
        Ok(())
    }

    /// Rolls the balls that are sure to be wanted: those that are on no path yet, and that follow
    /// no other ball between the same supports, on whose path they may prove to be.
    fn roll_ahead(&self, seeds: &[Seed]) -> Result<Vec<Option<Rolled>>, TimedOut> {
        let roll = |(place, seed): (usize, &Seed)| {
            self.known.deadline.check()?;
            let is_rival = |other: &Seed| {
                other.supports == seed.supports
                    && (other.radius - seed.radius).abs() < self.tolerance.on_spline()
            };
            let is_first = !seeds[..place].iter().any(is_rival);
            Ok((is_first && !self.is_on_a_path(seed)).then(|| self.trial.roll(seed)))
        };
        seeds
            .par_iter()
            .with_max_len(1)
            .enumerate()
            .map(roll)
            .collect()
    }

    /// Looks for the ball of each curve that no fillet so far explains.
    fn roll_from_curves(&mut self) -> Result<(), TimedOut> {
        let Self { known, ground, .. } = *self;
        let views = &known.views.views;
        let finders: Vec<OnceCell<Finder>> = views.iter().map(|_| OnceCell::new()).collect();

        let circles = drawn::all_shapes(known.views).filter_map(|(_, shape)| shape.circle());
        let mut radii: Vec<f64> = circles.map(|circle| circle.radius).collect();
        radii.sort_by(f64::total_cmp);
        radii.dedup_by(|next, kept| *next - *kept < self.tolerance.on_line());

        for role in [Role::Edge, Role::Silhouette] {
            let mut effort_left = MOST_EFFORT;
            for place in 0..self.is_explained.len() {
                if self.is_explained[place] || effort_left == 0 || self.paths.len() >= MOST_PATHS {
                    continue;
                }

                let Witness { view, shape } = self.trial.witnesses[place];
                let finder = finders[view].get_or_init(|| Finder::new(&views[view], ground, known));
                let Found { rests, effort } = finder.under(shape, role, &radii)?;
                let seeds = self.trial.best_of(&rests, place);
                if seeds.is_empty() {
                    effort_left = effort_left.saturating_sub(effort);
                }
                if let Some(best) = seeds.first().filter(|best| !radii.contains(&best.radius)) {
                    radii.push(best.radius);
                }
                self.seeds.extend(seeds);
                self.roll_on()?;
            }
        }
        Ok(())
    }

    fn is_on_a_path(&self, seed: &Seed) -> bool {
        self.paths.iter().any(|path| {
            path.seed.supports == seed.supports
                && (path.seed.origin != Origin::Analytic || seed.origin == Origin::Analytic)
                && path.passes(seed.centre.point, seed.radius, self.tolerance)
        })
    }

    /// Keeps the fillet along a trail if it is wanted, and then hands its ball on.
    fn judge(&mut self, mut seed: Seed, trail: &Trail) {
        let poses = &trail.poses;
        let is_canal = spines::analytic(poses, seed.radius, self.tolerance).is_none();
        let is_wanted = self.is_wanted(&seed, trail, is_canal);
        if is_canal && seed.origin == Origin::Analytic {
            seed.origin = Origin::Sweep;
        }
        self.note_path(seed, poses, is_wanted);
        if !is_wanted {
            return;
        }

        for &place in &trail.explained {
            self.is_explained[place] = true;
        }
        let links = if is_canal { 0 } else { seed.links + 1 };
        if links <= MOST_LINKS {
            for pose in poses.iter().filter(|pose| pose.is_break) {
                let handed_on = seeds::handed_on(pose, seed.radius, self.ground, self.tolerance);
                self.seeds
                    .extend(handed_on.into_iter().map(|next| Seed { links, ..next }));
            }
        }
        self.found.strips.push(spines::canal(poses, seed.radius));
        if seed.origin == Origin::Curve && self.is_known(poses, seed.radius) {
            return;
        }

        // A canal is open, so a closed path gives two.
        let parts = if trail.is_closed && is_canal {
            halves(poses)
        } else {
            vec![&poses[..]]
        };
        let swept = |poses| spines::swept_by(poses, seed.radius, self.tolerance);
        self.found.candidates.extend(parts.into_iter().map(swept));
        self.found
            .supports
            .extend(seed.supports.map(SurfaceId::new));
    }

    /// Balls fit in many places, so a fillet needs a curve that it explains, or fillets to link.
    fn is_wanted(&self, seed: &Seed, trail: &Trail, is_canal: bool) -> bool {
        let retraced = self.share_retraced(&trail.poses, seed.radius);
        let is_news = |&place: &usize| !self.is_explained[place] || retraced < MOST_RETRACED;
        let is_shown = trail.explained.iter().any(is_news);
        match seed.origin {
            _ if retraced == 1.0 => false,
            Origin::Analytic => is_canal && is_shown,
            Origin::Sweep => !is_canal || is_shown || self.links_fillets(&trail.poses, seed),
            Origin::Curve => is_shown,
        }
    }

    /// The share of the poses along which a fillet has been found. Several candidates often touch a
    /// ball at one point, and each gives nearly the same canal. The first is on the most exact.
    fn share_retraced(&self, poses: &[Pose], radius: f64) -> f64 {
        let is_retraced = |pose: &&Pose| {
            let mut kept = self.paths.iter().filter(|path| path.is_kept);
            kept.any(|path| path.passes(pose.centre.point, radius, self.tolerance))
        };
        poses.iter().filter(is_retraced).count() as f64 / poses.len() as f64
    }

    /// Whether a known fillet runs so close to the poses that no drawing could tell the two apart.
    fn is_known(&self, poses: &[Pose], radius: f64) -> bool {
        let reach = self.tolerance.on_spline();
        let middle = &poses[poses.len() / 2];
        let holds = |id: usize| {
            let surface = &self.ground.candidates[id].surface;
            let is_on = |point: V3| surface.distance(point).abs() < reach;
            let is_extruded = matches!(surface.form, Form::Extruded(_));
            !is_extruded
                && poses.iter().all(|pose| {
                    is_on(pose.centre.point + pose.middle() * radius)
                        && pose.contacts.iter().all(|contact| is_on(contact.point))
                })
        };
        let mut near = self
            .ground
            .index
            .near(middle.centre.point, radius)
            .into_iter();
        near.any(holds)
    }

    fn note_path(&mut self, seed: Seed, poses: &[Pose], is_kept: bool) {
        let centres: Vec<V3> = poses.iter().map(|pose| pose.centre.point).collect();
        self.paths.push(Path {
            seed,
            bounds: Box3::of(centres.iter().copied()).grown(self.tolerance.legible()),
            centres,
            is_kept,
        });
    }

    /// Whether a path runs from one known fillet of its radius to another, or tapers to a point.
    fn links_fillets(&self, poses: &[Pose], seed: &Seed) -> bool {
        let is_anchored = |pose: &Pose| {
            let centre = pose.centre.point;
            let is_on_spine = |id: usize| {
                Tube::of(&self.ground.candidates[id]).is_some_and(|tube| {
                    (tube.radius - seed.radius).abs() < self.tolerance.on_line()
                        && tube.spine.distance(centre) < self.tolerance.on_line()
                })
            };
            pose.half_angle() < tolerance::GRAZING
                || (pose.is_break
                    && self
                        .ground
                        .index
                        .near(centre, seed.radius)
                        .into_iter()
                        .any(is_on_spine))
        };

        let [first, last] = [&poses[0], &poses[poses.len() - 1]];
        let length = (first.centre.point - last.centre.point).norm();
        length > self.tolerance.legible() && is_anchored(first) && is_anchored(last)
    }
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
