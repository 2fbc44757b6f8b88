//! Fillets of constant radius along any edge, found by rolling a ball.
//!
//! Few drawings show a fillet's tangent edges, so little of it is drawn. But it nearly always runs
//! on from a fillet that is known, or has a silhouette or an edge in some view. The ball starts
//! from those, rolls for as long as the views allow, and is handed on at every junction that it
//! passes.

use super::cliffs;
use super::corners::Corner;
use super::paths::Paths;
use super::rests::{Finder, Found, Role};
use super::run::Ground;
use super::seeds::{self, Origin, Seed};
use super::spines;
use super::trial::{Rolled, Trail, Trial, Witness};
use super::unexplained::Unexplained;
use crate::geometry::{Form, Pose, Tolerance, V3, tolerance};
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

/// A chain has no more than this many fillets in a row that nothing shows. Raised, a ball finds its
/// way to a known fillet over edges that are not rounded.
const LONGEST_UNSHOWN: usize = 3;

/// No more of those are followed in one drawing. Raised, a part with many false candidates takes
/// longer to refuse.
const MOST_UNSHOWN: usize = 64;

/// Once so many fillets are kept, no chain or corner is looked for. Most are then false, and such
/// guesses would find each other. Lowered, a part with many fillets loses those that nothing shows.
const CROWD: usize = 48;

/// So many balls are rolled side by side. This changes only the speed.
const SEEDS_AT_ONCE: usize = 128;

/// A path that runs along a known one for this share of its length needs a curve of its own.
/// Raised, balls on false surfaces that hug a true one are kept too.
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
    let ground = &Ground::new(&known.candidates.raw, cliffs::near(curves, known), tried);
    let trial = Trial::new(curves, ground, known.views);
    let mut roller = Roller {
        known,
        ground,
        is_explained: vec![false; trial.witnesses.len()],
        trial,
        tolerance: known.views.tolerance,
        seeds: seeds::of_fillets(ground, known)?.into(),
        paths: Paths::new(known.views.tolerance),
        unshown: Vec::new(),
        found: Fillets::default(),
    };

    // The known fillets come first, because the first ball on a path settles its radius.
    roller.roll_on()?;
    roller.roll_from_curves()?;
    roller.follow_unshown()?;
    Ok(roller.found)
}

/// A fillet that runs on from another, and that nothing shows. It is kept only if the chain of them
/// leads to one that is known.
struct Unshown {
    seed: Seed,
    trail: Trail,
    /// How many there are up to it since the last that was kept.
    depth: usize,
    is_kept: bool,
}

struct Roller<'a> {
    known: &'a Known<'a>,
    ground: &'a Ground,
    trial: Trial<'a>,
    /// For each witness of the trial, whether a fillet has been found for it.
    is_explained: Vec<bool>,
    tolerance: Tolerance,
    seeds: VecDeque<Seed>,
    paths: Paths,
    unshown: Vec<Unshown>,
    found: Fillets,
}

impl Roller<'_> {
    /// Follows the seeds, and those that they hand on.
    fn roll_on(&mut self) -> Result<(), TimedOut> {
        while !self.seeds.is_empty() && self.paths.count() < MOST_PATHS {
            let count = self.seeds.len().min(SEEDS_AT_ONCE);
            let seeds: Vec<Seed> = self.seeds.drain(..count).collect();
            for (seed, rolled) in seeds.iter().zip(self.roll_ahead(&seeds)?) {
                self.known.deadline.check()?;
                if self.paths.count() >= MOST_PATHS || self.paths.has(seed) {
                    continue;
                }
                match rolled.unwrap_or_else(|| self.trial.roll(seed)) {
                    Rolled::Nowhere => {}
                    Rolled::Unseen(steps) => self.paths.note(*seed, &steps, false),
                    Rolled::Finished(trail) => self.judge(*seed, trail),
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
            Ok((is_first && !self.paths.has(seed)).then(|| self.trial.roll(seed)))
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
                if self.is_explained[place] || effort_left == 0 || self.paths.count() >= MOST_PATHS
                {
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

    /// Follows the fillets that nothing shows, the shortest chains first.
    fn follow_unshown(&mut self) -> Result<(), TimedOut> {
        let mut place = 0;
        while place < self.unshown.len() && !self.is_crowded() {
            if self.arrives(place) {
                self.keep_chain(Some(place));
            }
            if self.unshown[place].depth < LONGEST_UNSHOWN {
                let Unshown { seed, trail, .. } = &self.unshown[place];
                let next = self.handed_on(trail, seed.radius);
                let parent = Some(place);
                self.seeds
                    .extend(next.into_iter().map(|next| Seed { parent, ..next }));
            }
            self.roll_on()?;
            place += 1;
        }
        Ok(())
    }

    fn is_crowded(&self) -> bool {
        self.found.strips.len() >= CROWD
    }

    /// Whether an unshown fillet reaches a known one.
    fn arrives(&self, place: usize) -> bool {
        let Unshown { seed, trail, .. } = &self.unshown[place];
        let is_elsewhere =
            |pose: &Pose| (pose.centre.point - seed.centre.point).norm() > self.tolerance.legible();
        let mut far_poses = trail.poses.iter().filter(|pose| is_elsewhere(pose));
        let is_taken_over = |pose: &Pose| {
            self.is_at_a_tube(pose, seed.radius)
                || (pose.is_break && self.paths.has_break_at(pose.centre.point, seed.radius))
        };
        far_poses.any(is_taken_over) || self.corner_on(&trail.poses, seed).is_some()
    }

    fn corner_on(&self, poses: &[Pose], seed: &Seed) -> Option<Corner> {
        Corner::on(poses, seed, &self.paths, self.ground, self.tolerance)
    }

    fn keep_chain(&mut self, mut last: Option<usize>) {
        while let Some(link) = last.map(|place| &mut self.unshown[place])
            && !link.is_kept
        {
            link.is_kept = true;
            link.depth = 0;
            let seed = link.seed;
            let trail = link.trail.clone();
            self.keep(seed, trail);
            last = seed.parent;
        }
    }

    /// Keeps the fillet along a trail if it is wanted, or else sets it aside if it may prove to be.
    fn judge(&mut self, mut seed: Seed, trail: Trail) {
        let poses = &trail.poses;
        let is_canal = spines::analytic(poses, seed.radius, self.tolerance).is_none();

        // A canal is rolled on past its junctions, and stays beside a short cylinder that follows.
        let reach = if is_canal {
            self.tolerance.legible()
        } else {
            self.tolerance.on_spline()
        };
        let retraced = self.paths.share_retraced(poses, seed.radius, reach);
        let is_wanted = self.is_wanted(&seed, &trail, is_canal, retraced);
        let may_lead_on = seed.is_at_an_end && retraced < MOST_RETRACED;
        if is_canal && seed.origin == Origin::Analytic {
            seed.origin = Origin::Sweep;
        }

        if is_wanted {
            let links = if is_canal { 0 } else { seed.links + 1 };
            if links <= MOST_LINKS {
                let next = self.handed_on(&trail, seed.radius);
                self.seeds
                    .extend(next.into_iter().map(|next| Seed { links, ..next }));
            }
            self.keep_chain(seed.parent);
            self.keep(seed, trail);
            return;
        }
        self.paths.note(seed, poses, false);
        if may_lead_on && self.unshown.len() < MOST_UNSHOWN {
            self.unshown.push(Unshown {
                depth: seed.parent.map_or(0, |parent| self.unshown[parent].depth) + 1,
                seed,
                trail,
                is_kept: false,
            });
        }
    }

    fn handed_on(&self, trail: &Trail, radius: f64) -> Vec<Seed> {
        let breaks: Vec<&Pose> = trail.poses.iter().filter(|pose| pose.is_break).collect();

        let mut all = Vec::new();
        for (place, pose) in breaks.iter().enumerate() {
            let is_at_an_end = !trail.is_closed && (place == 0 || place == breaks.len() - 1);
            let next = seeds::handed_on(pose, radius, self.ground, self.tolerance);
            all.extend(next.into_iter().map(|next| Seed {
                is_at_an_end,
                ..next
            }));
        }
        all
    }

    /// Makes candidates of the fillet along a trail, and of a corner on it.
    fn keep(&mut self, seed: Seed, mut trail: Trail) {
        let is_canal = spines::analytic(&trail.poses, seed.radius, self.tolerance).is_none();
        if is_canal
            && !self.is_crowded()
            && let Some(corner) = self.corner_on(&trail.poses, &seed)
        {
            corner.insert_into(&mut trail.poses, self.tolerance);
            self.found.candidates.push(corner.sphere());
            self.seeds.extend(corner.onwards);
        }

        let poses = &trail.poses;
        self.paths.note(seed, poses, true);
        for &place in &trail.explained {
            self.is_explained[place] = true;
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
    fn is_wanted(&self, seed: &Seed, trail: &Trail, is_canal: bool, retraced: f64) -> bool {
        let is_news = |&place: &usize| !self.is_explained[place] || retraced < MOST_RETRACED;
        let is_shown = trail.explained.iter().any(is_news);
        match seed.origin {
            _ if retraced == 1.0 => false,
            Origin::Analytic => {
                is_canal && (is_shown || (trail.runs_out && retraced < MOST_RETRACED))
            }
            Origin::Sweep if seed.parent.is_some() => is_shown,
            Origin::Sweep => !is_canal || is_shown || self.links_fillets(&trail.poses, seed),
            Origin::Curve => is_shown,
        }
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

    /// Whether a cylinder or a torus among the candidates may take over at a pose.
    fn is_at_a_tube(&self, pose: &Pose, radius: f64) -> bool {
        let reach = self.tolerance.on_line();
        pose.is_break && self.ground.has_tube_about(pose.centre.point, radius, reach)
    }

    /// Whether a path runs from one known fillet of its radius to another, or tapers to a point.
    fn links_fillets(&self, poses: &[Pose], seed: &Seed) -> bool {
        let is_anchored = |pose: &Pose| {
            pose.half_angle() < tolerance::GRAZING || self.is_at_a_tube(pose, seed.radius)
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
