//! The balls that a drawn curve gives away.
//!
//! A fillet's silhouette, or the edge at which a face cuts it off, ends on one of its rails. There
//! it runs smoothly into a silhouette or an edge of the face that the ball rolls on. That end fixes
//! the ball's radius for each second face, and the rest of the curve says which is right.

use super::evidence;
use super::run::Ground;
use crate::evidence::View;
use crate::geometry::{
    Ball, Box3, BoxIndex, CANAL_MARGIN, Pose, Shape, Station, Surface, Tolerance, V2, V3, across,
    bisect,
};
use crate::kernel::arrangement::{Carrier, SurfaceId};
use crate::limits::TimedOut;
use crate::reconstruct::brep::candidates::known::Known;
use crate::reconstruct::brep::candidates::lift;
use rayon::prelude::*;

/// No fillet's radius is more than this share of the part's size. Raised, the walls themselves are
/// taken for fillets, which costs time.
pub const LARGEST_RADIUS: f64 = 0.2;

/// A curve runs on from a carrier if they meet at a sine of less than this. Its direction is that
/// of its last chord, which leans.
const RUNS_ON: f64 = 0.2;

/// Where a curve is held against a ball's path, as shares of its length from the end in hand.
const SAMPLES: [f64; 4] = [0.25, 0.5, 0.75, 0.95];

/// A curve falls away from the face that it leaves by this many times what it misses a fillet by.
/// Lowered, a short or flat curve is explained by balls of any size.
const LEAST_FALL: f64 = 12.0;

/// A radius that is known already is tried if it differs by less than this share. A silhouette is
/// often not drawn as far as the rail.
const RADIUS_ERROR: f64 = 0.5;

/// No more of those than this are tried, the nearest first.
const MOST_RADII: usize = 2;

/// A distance from a swept surface costs as much as this many from an analytic one.
const SWEPT_EFFORT: usize = 6;

/// A ball gets this many moves to come abreast of a point.
const MOST_MOVES: usize = 10;

/// A ball that touches two candidates, and whose fillet has a drawn curve on it.
#[derive(Clone, Copy)]
pub struct Rest {
    pub supports: [usize; 2],
    pub centre: Station,
    pub radius: f64,
    /// How far the curve is from the fillet at most.
    pub miss: f64,
}

pub struct Found {
    pub rests: Vec<Rest>,
    /// About how many pairs of analytic surfaces could have been tried in the time.
    pub effort: usize,
}

/// What a curve is taken for. The end of an edge is more exact than that of a silhouette.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Edge,
    Silhouette,
}

/// Finds them for the curves of one view.
pub struct Finder<'a> {
    known: &'a Known<'a>,
    ground: &'a Ground,
    view: &'a View,
    /// The boxes round the pictures of the carriers.
    pictures: BoxIndex<2>,
    tolerance: Tolerance,
}

/// A point at which a curve may leave a face for a fillet.
#[derive(Clone, Copy)]
struct Foothold {
    point: V3,
    support: SurfaceId,
    /// The face that the curve is an edge of. A silhouette has none.
    cut_by: Option<SurfaceId>,
}

impl<'a> Finder<'a> {
    pub fn new(view: &'a View, ground: &'a Ground, known: &'a Known<'a>) -> Self {
        let tolerance = known.views.tolerance;
        let picture = |carrier: &Carrier| {
            let bounds = carrier.trimmed.bounds(tolerance.coarse_sag());
            view.frame.project_box(&bounds)
        };
        Self {
            known,
            ground,
            view,
            pictures: BoxIndex::new(known.carriers.iter().map(picture)),
            tolerance,
        }
    }

    /// The balls that fit `curve` as well as any does, those on the most exact surfaces first. A
    /// part has few `radii`, so a ball has one of them if that fits too.
    pub fn under(&self, curve: &Shape, role: Role, radii: &[f64]) -> Result<Found, TimedOut> {
        let mut rests = Vec::new();
        let mut effort = 0;
        for end in [0.0, 1.0] {
            let samples = SAMPLES.map(|share| curve.at((end - share).abs()));
            let mut footholds = self.footholds(curve.at(end), curve.direction(end));
            footholds.retain(|foothold| {
                foothold.cut_by.is_some() == (role == Role::Edge)
                    && !self.is_drawn_as(foothold.support.index(), curve)
            });

            let on = |foothold: Foothold| {
                self.known.deadline.check()?;
                let targets = self.targets(foothold, &samples);
                Ok(targets.map(|targets| self.on(foothold, &targets, radii)))
            };
            let found: Vec<_> = footholds
                .into_par_iter()
                .map(on)
                .collect::<Result<_, _>>()?;
            for one in found.into_iter().flatten() {
                rests.extend(one.rests);
                effort += one.effort;
            }
        }
        rests.retain(|rest| !rest.supports.iter().any(|&id| self.is_drawn_as(id, curve)));

        let least = rests.iter().map(|rest| rest.miss).fold(f64::MAX, f64::min);
        rests.retain(|rest| rest.miss < least + self.tolerance.fitted_section());
        rests.sort_by_key(|rest| {
            (
                !radii.contains(&rest.radius),
                rest.supports[1],
                rest.supports[0],
            )
        });

        let mut distinct: Vec<Rest> = Vec::new();
        for rest in rests {
            let is_same = |other: &Rest| {
                other.supports == rest.supports
                    && (other.centre.point - rest.centre.point).norm() < rest.radius
            };
            if !distinct.iter().any(is_same) {
                distinct.push(rest);
            }
        }
        Ok(Found {
            rests: distinct,
            effort,
        })
    }

    fn footholds(&self, at: V2, direction: V2) -> Vec<Foothold> {
        let frame = &self.view.frame;
        let reach = self.tolerance.fitted_surface();

        let mut found: Vec<Foothold> = Vec::new();
        for place in self.pictures.near(at, self.tolerance.speck()) {
            let Carrier {
                trimmed, surfaces, ..
            } = &self.known.carriers[place];
            for t in frame.passes(trimmed, at, reach, self.tolerance) {
                let along = frame.flatten(trimmed.curve.tangent(t));
                if along.perp(&direction).abs() >= RUNS_ON * along.norm() {
                    continue;
                }

                let point = trimmed.curve.point(t);
                for [support, other] in [*surfaces, [surfaces[1], surfaces[0]]] {
                    let normal = self.surface(support.index()).normal(point);
                    let is_grazed = normal.dot(&frame.eye()).abs() < RUNS_ON;
                    let outline = is_grazed.then_some(None);
                    let edge = (other != support).then_some(Some(other));
                    for cut_by in outline.into_iter().chain(edge) {
                        let is_same = |earlier: &Foothold| {
                            earlier.support == support
                                && earlier.cut_by == cut_by
                                && (earlier.point - point).norm() < reach
                        };
                        if !found.iter().any(is_same) {
                            found.push(Foothold {
                                point,
                                support,
                                cut_by,
                            });
                        }
                    }
                }
            }
        }
        found
    }

    fn surface(&self, id: usize) -> &'a Surface {
        &self.ground.candidates[id].surface
    }

    /// The balls that stand on a foothold, and pass the `targets`.
    fn on(&self, foothold: Foothold, targets: &[Target], radii: &[f64]) -> Found {
        let own = foothold.support.index();
        let largest = self.tolerance.size * LARGEST_RADIUS;
        let (height, normal) = self.surface(own).distance_and_normal(foothold.point);
        let foot = foothold.point - normal * height;

        // A fillet falls away from its support towards its ball.
        let fall = |target: &Target| self.surface(own).distance(foot + target.seen_from(foot));
        let deepest = targets
            .iter()
            .map(|target| fall(target).abs())
            .fold(0.0, f64::max);
        let allowed = self.tolerance.on_spline().min(deepest / LEAST_FALL);
        let way = normal * fall(&targets[1]).signum();

        let mut found = Vec::new();
        let mut effort = 0;
        let room = Box3::at(foot + way * largest).grown(largest);
        let surfaces = self.ground.index.overlapping(&room).into_iter();
        for other in surfaces.chain(self.ground.bare_cliffs.clone()) {
            let supports = [own.min(other), own.max(other)];
            let is_cutter = Some(SurfaceId::new(other)) == foothold.cut_by;
            if other == own || is_cutter || !self.ground.is_untried(supports) {
                continue;
            }

            let is_swept = supports
                .iter()
                .any(|&id| self.surface(id).guide().is_some());
            effort += if is_swept { SWEPT_EFFORT } else { 1 };
            let Some(radius) = self.radius_to(other, foot, way) else {
                continue;
            };
            let tried =
                |radius: f64| self.tried(supports, foot + way * radius, radius, targets, allowed);

            let gap = |known: &f64| (known - radius).abs();
            let mut known = radii.to_vec();
            known.retain(|known| gap(known) < radius * RADIUS_ERROR);
            known.sort_by(|a, b| gap(a).total_cmp(&gap(b)));
            found.extend(known.into_iter().take(MOST_RADII).filter_map(tried));
            found.extend(tried(radius));
        }
        Found {
            rests: found,
            effort,
        }
    }

    fn is_drawn_as(&self, id: usize, curve: &Shape) -> bool {
        evidence::is_drawn_as(self.surface(id), curve, self.view, self.tolerance)
    }

    /// What the samples are in the model. Those of an edge must be drawn in the other views too.
    fn targets(&self, foothold: Foothold, samples: &[V2]) -> Option<Vec<Target>> {
        let frame = &self.view.frame;
        let Some(cut_by) = foothold.cut_by else {
            let ray = |&at: &V2| Target::Ray(frame.lift(at), frame.eye());
            return Some(samples.iter().map(ray).collect());
        };

        let cutter = &self.known.candidates[cut_by];
        if cutter.surface.is_edge_on(frame.eye()) {
            return None;
        }
        let mut last = foothold.point;
        let mut targets = Vec::new();
        for &at in samples {
            let points = lift::under_ink(cutter, self.view, at, self.known.views);
            last = points.min_by(|a, b| (a - last).norm().total_cmp(&(b - last).norm()))?;
            targets.push(Target::Point(last));
        }
        Some(targets)
    }

    /// The radius of the ball on `foot` that has its centre along `way`, and touches `other`.
    fn radius_to(&self, other: usize, foot: V3, way: V3) -> Option<f64> {
        let candidate = &self.ground.candidates[other];
        let surface = &candidate.surface;
        let side = surface.distance(foot).signum();

        // The gap only closes as the ball grows.
        let gap = |radius: f64| surface.distance(foot + way * radius) * side - radius;
        let smallest = self.tolerance.legible();
        let largest = self.tolerance.size * LARGEST_RADIUS;
        if gap(smallest) <= 0.0 || gap(largest) > 0.0 {
            return None;
        }

        let radius = bisect(gap, smallest, largest);
        let centre = foot + way * radius;
        let contact = centre - surface.normal(centre) * radius * side;
        (candidate.extent.contains(contact) && surface.covers(contact, smallest)).then_some(radius)
    }

    /// The ball at `centre`, if its fillet misses no target by more than is `allowed`.
    fn tried(
        &self,
        supports: [usize; 2],
        centre: V3,
        radius: f64,
        targets: &[Target],
        allowed: f64,
    ) -> Option<Rest> {
        let surfaces = supports.map(|id| self.surface(id));
        let ball = Ball::between(surfaces, centre, radius, self.tolerance);
        let heading = surfaces[0]
            .normal(centre)
            .cross(&surfaces[1].normal(centre));
        let mut pose = ball.pose(centre, heading)?;

        let mut miss: f64 = 0.0;
        let mut poses = Vec::new();
        for target in targets {
            pose = abreast(&ball, pose, target);
            let out = target.seen_from(pose.centre.point);
            miss = miss.max((out.norm() - radius).abs());

            let is_on_strip = out.angle(&pose.middle()) < pose.half_angle() + CANAL_MARGIN;
            if miss > allowed || !is_on_strip {
                return None;
            }
            poses.push(pose);
        }

        // At the end of its curve, a ball may be at the end of its supports too.
        Some(Rest {
            supports,
            centre: poses[1].centre,
            radius,
            miss,
        })
    }
}

/// What a fillet has to pass.
#[derive(Clone, Copy)]
enum Target {
    /// A point of an edge.
    Point(V3),
    /// The line of sight through a point of a silhouette, and its direction.
    Ray(V3, V3),
}

impl Target {
    /// The part of a vector that takes a point nearer to it or farther.
    fn counted(&self, vector: V3) -> V3 {
        match *self {
            Self::Point(_) => vector,
            Self::Ray(_, eye) => across(vector, eye),
        }
    }

    /// The shortest way to it from `centre`.
    fn seen_from(&self, centre: V3) -> V3 {
        let (Self::Point(point) | Self::Ray(point, _)) = *self;
        self.counted(point - centre)
    }
}

/// The pose near `pose` in which the ball comes nearest to `target`.
fn abreast(ball: &Ball, mut pose: Pose, target: &Target) -> Pose {
    let gap = |pose: &Pose| target.seen_from(pose.centre.point).norm();

    let mut damping = 1.0;
    for _ in 0..MOST_MOVES {
        let Station { point, tangent } = pose.centre;
        let travel = target.counted(tangent);
        let lead = target.seen_from(point).dot(&travel);
        if lead.abs() <= ball.tolerance.on_line() * travel.norm() {
            break;
        }

        // Where the ball rolls along the line of sight, the step would have no bound.
        let longest = gap(&pose) * 2.0;
        let step = (lead / travel.norm_squared()).clamp(-longest, longest) * damping;
        match ball.pose(point + tangent * step, tangent) {
            Some(next) if gap(&next) < gap(&pose) => pose = next,
            _ => damping /= 3.0,
        }
    }
    pose
}
