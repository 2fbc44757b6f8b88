//! Where balls have been, so that none goes the same way twice.

use super::seeds::{Origin, Seed};
use crate::geometry::{Box3, Pose, Tolerance, V3, segment_fraction};

pub struct Path {
    pub seed: Seed,
    centres: Vec<V3>,
    /// The centres at which another fillet may take over.
    breaks: Vec<V3>,
    /// All that it passes is in this box.
    bounds: Box3,
    /// It gave a candidate.
    is_kept: bool,
}

impl Path {
    /// Whether it comes within `reach` of a centre.
    pub fn passes(&self, centre: V3, reach: f64) -> bool {
        let is_beside = |ends: &[V3]| {
            let nearest = ends[0].lerp(&ends[1], segment_fraction(ends[0], ends[1], centre));
            (nearest - centre).norm() < reach
        };
        self.bounds.contains(centre) && self.centres.windows(2).any(is_beside)
    }
}

pub struct Paths {
    all: Vec<Path>,
    tolerance: Tolerance,
}

impl Paths {
    pub fn new(tolerance: Tolerance) -> Self {
        Self {
            all: Vec::new(),
            tolerance,
        }
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn note(&mut self, seed: Seed, poses: &[Pose], is_kept: bool) {
        let centres: Vec<V3> = poses.iter().map(|pose| pose.centre.point).collect();
        let breaks = poses.iter().filter(|pose| pose.is_break);
        self.all.push(Path {
            seed,
            breaks: breaks.map(|pose| pose.centre.point).collect(),
            bounds: Box3::of(centres.iter().copied()).grown(self.tolerance.legible()),
            centres,
            is_kept,
        });
    }

    /// Those that gave a candidate of this radius.
    pub fn kept(&self, radius: f64) -> impl Iterator<Item = &Path> {
        self.of_radius(radius).filter(|path| path.is_kept)
    }

    fn of_radius(&self, radius: f64) -> impl Iterator<Item = &Path> {
        let reach = self.tolerance.on_spline();
        let all = self.all.iter();
        all.filter(move |path| (path.seed.radius - radius).abs() < reach)
    }

    /// Whether the ball of a seed has been rolled already, and for as good a reason.
    pub fn has(&self, seed: &Seed) -> bool {
        self.of_radius(seed.radius).any(|path| {
            path.seed.supports == seed.supports
                && (path.seed.origin != Origin::Analytic || seed.origin == Origin::Analytic)
                && path.passes(seed.centre.point, self.tolerance.legible())
        })
    }

    /// Whether a fillet that was kept hands its ball on at `centre`.
    pub fn has_break_at(&self, centre: V3, radius: f64) -> bool {
        let mut breaks = self.kept(radius).flat_map(|path| &path.breaks);
        breaks.any(|other| (other - centre).norm() < self.tolerance.on_line())
    }

    /// The share of a path along which a fillet has been found. Several candidates often touch a
    /// ball at one point, and each gives nearly the same canal. The first is on the most exact.
    pub fn share_retraced(&self, poses: &[Pose], radius: f64, reach: f64) -> f64 {
        let is_retraced = |pose: &Pose| {
            let mut kept = self.kept(radius);
            kept.any(|path| path.passes(pose.centre.point, reach))
        };
        let flags: Vec<bool> = poses.iter().map(is_retraced).collect();

        // The poses crowd where a ball starts, so they are not just counted.
        let mut retraced = 0.0;
        let mut length = 0.0;
        for (pair, flags) in poses.windows(2).zip(flags.windows(2)) {
            let step = (pair[1].centre.point - pair[0].centre.point).norm();
            length += step;
            if flags == [true; 2] {
                retraced += step;
            }
        }
        retraced / length
    }
}
