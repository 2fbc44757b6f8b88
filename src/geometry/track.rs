//! A trimmed curve with what it takes to find others near it.
//!
//! Most curves meet few others, so each part is worked out only when it is first asked for.

use super::vectors::in_radii;
use super::{Box3, Curve, Surface, Tolerance, TrimmedCurve, V3, steps};
use std::sync::OnceLock;

/// A spline's sleeve has one box for each stretch of this share of the part's size. Raised, more
/// pairs of curves have to be searched for meetings.
const BOX_SHARE: f64 = 1.0 / 40.0;

/// A sleeve has at most this many boxes. More cost more to look up than they save.
const MOST_BOXES: f64 = 12.0;

/// A curve is where two surfaces meet, and more say little else. This changes only the speed.
const MOST_WALLS: usize = 2;

/// So many samples in a row share a box. This changes only the speed.
pub(super) const SAMPLES_IN_LEG: usize = 6;

/// A point of a curve, with its parameter.
pub(super) struct Sample {
    pub parameter: f64,
    pub point: V3,
}

pub struct Track<'a> {
    pub trimmed: &'a TrimmedCurve,
    pub tolerance: Tolerance,
    /// Surfaces that it lies on. A point that is clear of one is clear of the curve, and that is
    /// far quicker to tell.
    walls: Vec<Surface>,
    samples: OnceLock<Vec<Sample>>,
    legs: OnceLock<Vec<Box3>>,
    sleeve: OnceLock<Vec<Box3>>,
}

impl<'a> Track<'a> {
    pub fn new(trimmed: &'a TrimmedCurve, tolerance: Tolerance) -> Self {
        Self {
            trimmed,
            tolerance,
            walls: Vec::new(),
            samples: OnceLock::new(),
            legs: OnceLock::new(),
            sleeve: OnceLock::new(),
        }
    }

    /// Tells it of surfaces that it may lie on. That changes only the speed of what is asked of it.
    pub fn lay_on<'s>(&mut self, surfaces: impl Iterator<Item = &'s Surface>) {
        if self.trimmed.is_straight() {
            return;
        }
        let mut walls = Vec::new();
        if let Curve::Conic {
            centre,
            major,
            minor,
        } = self.trimmed.curve
        {
            walls.push(Surface::plane(centre, major.cross(&minor).normalize()));
        }

        let is_wall = |surface: &&Surface| {
            let is_on =
                |sample: &Sample| surface.distance(sample.point).abs() < self.tolerance.merge;
            surface.guide().is_none() && self.samples().iter().all(is_on)
        };
        walls.extend(surfaces.filter(is_wall).take(MOST_WALLS).cloned());
        self.walls = walls;
    }

    /// The wall that `point` is farthest from, unless it is on them all.
    pub(super) fn wall_beside(&self, point: V3) -> Option<&Surface> {
        let mut farthest = None;
        let mut greatest = self.tolerance.merge;
        for wall in &self.walls {
            let distance = wall.distance(point).abs();
            if distance > greatest {
                greatest = distance;
                farthest = Some(wall);
            }
        }
        farthest
    }

    /// Whether what is known of it already shows that `point` is farther from it than `reach`.
    pub fn is_plainly_beyond(&self, point: V3, reach: f64) -> bool {
        let reach = reach + self.tolerance.weld();
        let around = Box3::at(point).grown(reach);
        let is_outside = |sleeve: &Vec<Box3>| !sleeve.iter().any(|one| one.overlaps(&around));
        self.sleeve.get().is_some_and(is_outside)
            || is_off_conic(&self.trimmed.curve, point, reach)
            || self
                .walls
                .iter()
                .any(|wall| wall.distance(point).abs() > reach)
    }

    /// For each [`SAMPLES_IN_LEG`] samples, a box round the chords that end at them.
    pub(super) fn legs(&self) -> &[Box3] {
        self.legs.get_or_init(|| {
            let samples = self.samples();
            let leg = |first: usize| {
                let end = (first + SAMPLES_IN_LEG + 1).min(samples.len());
                let with_neighbours = &samples[first.saturating_sub(1)..end];
                let points = with_neighbours.iter().map(|sample| sample.point);
                Box3::of(points).grown(self.tolerance.sag())
            };
            (0..samples.len())
                .step_by(SAMPLES_IN_LEG)
                .map(leg)
                .collect()
        })
    }

    /// The ends of its chords.
    pub(super) fn samples(&self) -> &[Sample] {
        self.samples.get_or_init(|| {
            let sample = |parameter: f64| Sample {
                parameter,
                point: self.trimmed.curve.point(parameter),
            };
            let parameters = self.trimmed.chords(self.tolerance.sag());
            parameters.into_iter().map(sample).collect()
        })
    }

    /// Boxes that hold every vertex on it. One box round a long curve would hold much else.
    pub fn sleeve(&self) -> &[Box3] {
        self.sleeve.get_or_init(|| {
            let trimmed = self.trimmed;
            let sag = self.tolerance.sag();
            let margin = sag + self.tolerance.same_vertex();

            let cuts: Vec<f64> = steps(trimmed.from, trimmed.to, self.box_count()).collect();
            cuts.windows(2)
                .map(|pair| trimmed.part(pair[0], pair[1]).bounds(sag).grown(margin))
                .collect()
        })
    }

    fn box_count(&self) -> usize {
        // Lines and conics meet in closed form, which costs less than looking up more boxes.
        let most = match self.trimmed.curve {
            Curve::Spline(_) => MOST_BOXES,
            Curve::Line { .. } | Curve::Conic { .. } => 1.0,
        };
        let wanted = self.trimmed.length() / self.tolerance.size / BOX_SHARE;
        wanted.clamp(1.0, most) as usize
    }
}

/// Whether a conic is plainly farther than `reach` from `point`. This takes no angle to tell.
fn is_off_conic(curve: &Curve, point: V3, reach: f64) -> bool {
    let Curve::Conic {
        centre,
        major,
        minor,
    } = *curve
    else {
        return false;
    };

    let at = in_radii(point - centre, major, minor);
    let off_plane = point - centre - major * at.x - minor * at.y;
    let off_rim_squared = (at.norm() - 1.0).powi(2) * minor.norm_squared();
    off_plane.norm_squared() + off_rim_squared > reach * reach
}
