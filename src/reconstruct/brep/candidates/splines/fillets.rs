//! Fillets of constant radius along any edge, found by rolling a ball.
//!
//! Few drawings show a fillet's tangent edges, so little of it is drawn. But it nearly always runs
//! on from a cylinder or a torus that is known, or has one for its profile in some view. The ball
//! starts at the junctions of those, rolls for as long as the views allow, and is handed on at
//! every junction that it passes.

use super::junctions;
use super::run::{Ground, Leg, Run, joined};
use super::spines::{self, Tube};
use super::unexplained::Unexplained;
use super::{cliffs, evidence};
use crate::geometry::{
    Ball, BoxIndex, Pose, RollEnd, Station, Tolerance, V3, segment_fraction, tolerance,
};
use crate::kernel::arrangement::{Candidate, SurfaceId};
use crate::limits::TimedOut;
use crate::reconstruct::brep::candidates::known::Known;
use rayon::prelude::*;
use std::collections::VecDeque;

/// No fillet's radius is more than this share of the part's size. Raised, the walls themselves are
/// taken for fillets, which costs time.
const LARGEST_RADIUS: f64 = 0.2;

/// No more paths than this are followed in one drawing.
const MOST_PATHS: usize = 2000;

/// So many balls are rolled side by side. This changes only the speed.
const SEEDS_AT_ONCE: usize = 128;

#[derive(Default)]
pub struct Fillets {
    /// The canals, and the cylinders and tori that link them.
    pub candidates: Vec<Candidate>,
    /// The candidates that they were rolled on.
    pub supports: Vec<SurfaceId>,
}

pub fn rolled_fillets(curves: &Unexplained, known: &Known) -> Result<Fillets, TimedOut> {
    let ground = &Ground {
        candidates: [known.candidates.raw.clone(), cliffs::near(curves, known)].concat(),
        index: BoxIndex::new(known.candidates.iter().map(|candidate| candidate.extent)),
    };
    let mut roller = Roller {
        known,
        curves,
        ground,
        index_with_cliffs: BoxIndex::new(
            ground.candidates.iter().map(|candidate| candidate.extent),
        ),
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
    let seeds_from = |tube| known.deadline.check().map(|()| roller.seeds_from(tube));
    let seeds: Vec<Vec<Seed>> = tubes.par_iter().map(seeds_from).collect::<Result<_, _>>()?;
    roller.seeds = seeds.concat().into();

    let mut found = Fillets::default();
    while !roller.seeds.is_empty() && roller.paths.len() < MOST_PATHS {
        let count = roller.seeds.len().min(SEEDS_AT_ONCE);
        let seeds: Vec<Seed> = roller.seeds.drain(..count).collect();
        for (seed, rolled) in seeds.iter().zip(roller.roll_ahead(&seeds)?) {
            known.deadline.check()?;
            if roller.paths.len() >= MOST_PATHS || roller.is_on_a_path(seed) {
                continue;
            }
            let rolled = rolled.unwrap_or_else(|| roller.roll(seed));
            let swept = roller.follow(seed, rolled);
            if !swept.is_empty() {
                found.supports.extend(seed.supports.map(SurfaceId::new));
                found.candidates.extend(swept);
            }
        }
    }
    Ok(found)
}

/// What comes of rolling a ball from a seed. It does not depend on where other balls have been.
enum Rolled {
    Nowhere,
    /// No view shows a fillet along these rough poses.
    Unseen(Vec<Pose>),
    Finished {
        poses: Vec<Pose>,
        is_closed: bool,
    },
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
    ground: &'a Ground,
    index_with_cliffs: BoxIndex<3>,
    tolerance: Tolerance,
    seeds: VecDeque<Seed>,
    paths: Vec<Path>,
}

impl Roller<'_> {
    fn seeds_from(&self, tube: &Tube) -> Vec<Seed> {
        if tube.radius > self.tolerance.size * LARGEST_RADIUS {
            return Vec::new();
        }

        let mut seeds = Vec::new();
        for other in self.index_with_cliffs.overlapping(&tube.extent) {
            let candidate = &self.ground.candidates[other];
            let is_cliff = cliffs::is_edge(&candidate.surface);
            if is_cliff && tube.fitted_to.is_some() {
                continue;
            }

            for centre in junctions::along_tube(tube, candidate) {
                let touched = self.ground.touched(centre, tube.radius, tube.error);
                let pairs = if is_cliff {
                    touched.into_iter().map(|id| [id, other]).collect()
                } else {
                    pairs_among(&touched)
                };
                for supports in pairs {
                    let surfaces = supports.map(|id| &self.ground.candidates[id].surface);
                    let radius = tube.fitted_to.map_or(tube.radius, |section| {
                        section.radius(surfaces, centre, tube.radius, self.known.views)
                    });
                    seeds.push(Seed {
                        supports,
                        centre,
                        radius,
                        is_on_a_sweep: surfaces.iter().any(|one| one.guide().is_some()),
                    });
                }
            }
        }
        seeds
    }

    /// Hands the ball of a canal on to each pair of the candidates that it glides on.
    fn hand_on(&mut self, centre: Station, radius: f64) {
        let touched = self
            .ground
            .touched(centre, radius, self.tolerance.on_line());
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

    /// Whether a fillet has been found all along the poses. Several candidates often touch a ball
    /// at one point, and each gives nearly the same canal. The first is on the most exact of them.
    fn is_retraced(&self, poses: &[Pose], radius: f64) -> bool {
        poses.iter().all(|pose| {
            let mut kept = self.paths.iter().filter(|path| path.is_kept);
            kept.any(|path| path.passes(pose.centre.point, radius, self.tolerance))
        })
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
            Ok((is_first && !self.is_on_a_path(seed)).then(|| self.roll(seed)))
        };
        seeds
            .par_iter()
            .with_max_len(1)
            .enumerate()
            .map(roll)
            .collect()
    }

    /// Rolls the ball from a seed, both ways.
    fn roll(&self, seed: &Seed) -> Rolled {
        let supports = seed.supports.map(|id| &self.ground.candidates[id].surface);
        let ball = Ball::between(supports, seed.centre.point, seed.radius, self.tolerance);
        let start = ball.pose(seed.centre.point, seed.centre.tangent);
        let Some(start) = start else {
            return Rolled::Nowhere;
        };

        // The earlier rounds find the cylinders and tori, but for those beside a swept surface.
        if !seed.is_on_a_sweep && spines::is_analytic_between(supports, self.tolerance) {
            return Rolled::Nowhere;
        }

        // Most balls roll where there is no fillet. That is found out before their junctions are.
        let run = Run {
            ball,
            supports: seed.supports,
            ground: self.ground,
            views: self.known.views,
        };
        let legs = run.legs(start);
        let steps = joined(legs.iter().map(Leg::rough_poses));
        let is_closed = legs[0].end == RollEnd::Closed;
        if steps.len() < 2 {
            return Rolled::Nowhere;
        }
        if !seed.is_on_a_sweep && !self.is_shown(&self.swept_by(&steps, is_closed, seed)) {
            return Rolled::Unseen(steps);
        }

        let poses = joined(legs.iter().map(|leg| run.finished(leg)));
        if poses.len() < 2 {
            return Rolled::Nowhere;
        }
        Rolled::Finished { poses, is_closed }
    }

    /// The surfaces that the ball of a seed has swept, if they are wanted.
    fn follow(&mut self, seed: &Seed, rolled: Rolled) -> Vec<Candidate> {
        let (poses, is_closed) = match rolled {
            Rolled::Nowhere => return Vec::new(),
            Rolled::Unseen(steps) => {
                self.note_path(*seed, &steps);
                return Vec::new();
            }
            Rolled::Finished { poses, is_closed } => (poses, is_closed),
        };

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
                Tube::of(&self.ground.candidates[id], self.tolerance).is_some_and(|tube| {
                    (tube.radius - seed.radius).abs() < tube.error
                        && tube.spine.distance(centre) < tube.error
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

fn pairs_among(ids: &[usize]) -> Vec<[usize; 2]> {
    let with_earlier =
        |(place, &second): (usize, &usize)| ids[..place].iter().map(move |&first| [first, second]);
    ids.iter().enumerate().flat_map(with_earlier).collect()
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
