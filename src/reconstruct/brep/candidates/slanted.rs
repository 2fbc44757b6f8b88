//! Axes that no view sees end-on, from the silhouettes and the ellipses of their cylinders.
//!
//! Either clue alone would fit many cylinders, so each axis needs a second one: a curve that lies
//! on its cylinder, or a line that runs along it.

use super::axis::Axis;
use super::known::Known;
use super::{drawn, lift, revolved, twin_rims};
use crate::evidence::{View, Views};
use crate::geometry::{
    Curve, Frame, Interval, Shape, Tolerance, V2, V3, left_of, parallel, tolerance,
};
use crate::kernel::arrangement::Candidate;
use crate::limits::TimedOut;
use rayon::prelude::*;

/// Where a silhouette, or an ellipse that is lifted onto a plane, must be under ink.
const INK_SAMPLES: [f64; 4] = [0.1, 0.4, 0.6, 0.9];

/// A cylinder reaches this many radii past its silhouettes. Lowered, one that is cut off at a
/// shallow angle loses its tip; raised, it cuts more of the part into blocks.
const OVERRUN_RADII: f64 = 2.0;

pub fn axes(known: &Known) -> Result<Vec<Axis>, TimedOut> {
    let curves = clear_curves(known.views);
    let mut found = Vec::new();
    for view in &known.views.views {
        found.extend(from_silhouettes(view, &curves, known)?);
    }
    for (view, shape) in drawn::all_shapes(known.views) {
        known.deadline.check()?;
        found.extend(from_ellipse(view, shape, known));
    }
    found.extend(twin_rims::axes(known)?);
    Ok(found)
}

/// Whether a direction follows no model axis.
fn is_slanted(direction: V3) -> bool {
    let parts = direction.iter();
    parts.filter(|part| part.abs() > tolerance::SMOOTH).count() > 1
}

/// All that two parallel lines say of a cylinder: everything but its depth.
struct Silhouettes {
    /// A point of the view on the picture of the axis. Heights are counted from it.
    origin: V2,
    along: V2,
    radius: f64,
    heights: Interval,
    /// Those at which the first line is drawn.
    drawn: Interval,
}

impl Silhouettes {
    /// Pairs two lines, if they are parallel and lie more or less side by side.
    fn of([start, end]: [V2; 2], other: [V2; 2], tolerance: Tolerance) -> Option<Self> {
        let along = (end - start).normalize();
        let is_parallel = (other[1] - other[0]).perp(&along).abs() < tolerance.weld();
        if !is_parallel {
            return None;
        }

        let gap = (other[0] - start).dot(&left_of(along));
        let radius = gap.abs() / 2.0;
        let length = (end - start).norm();
        let height = |point: V2| (point - start).dot(&along);
        let beside = Interval::between(height(other[0]), height(other[1]));
        if radius < tolerance.speck() || beside.from > length + radius || beside.to < -radius {
            return None;
        }

        let both = Interval::new(beside.from.min(0.0), beside.to.max(length));
        Some(Self {
            origin: start + left_of(along) * gap / 2.0,
            along,
            radius,
            heights: both.grown(radius * OVERRUN_RADII),
            drawn: Interval::new(0.0, length),
        })
    }

    /// Whether the views across `eye` draw both silhouettes of the cylinder about `axis`.
    fn are_seen_across(&self, axis: &Frame, eye: V3, views: &Views) -> bool {
        let reach = views.tolerance.on_line();
        [self.radius, -self.radius].into_iter().all(|depth| {
            INK_SAMPLES.into_iter().all(|share| {
                let point = axis.origin + axis.z * self.drawn.at(share) + eye * depth;
                drawn::views_across(eye, views).all(|view| view.has_ink_over(point, reach))
            })
        })
    }
}

/// The axes between two slanted lines of `view`, at the depths that the other views' curves tell.
fn from_silhouettes(
    view: &View,
    curves: &[DrawnCurve],
    known: &Known,
) -> Result<Vec<Axis>, TimedOut> {
    let views = known.views;
    let lines = slanted_lines(view);
    let levels = Levels::along(view.frame.eye(), views);

    let with_earlier = |(i, &line): (usize, &[V2; 2])| {
        known.deadline.check()?;
        let mut found = Vec::new();
        for &other in &lines[..i] {
            let Some(pair) = Silhouettes::of(line, other, views.tolerance) else {
                continue;
            };

            for depth in levels.axis_depths(pair.radius) {
                let origin = lift::at_depth(&view.frame, pair.origin, depth);
                let frame = Frame::about(origin, view.frame.raise(pair.along));
                let cylinder = revolved::cylinder(&frame, pair.radius, pair.heights);
                if holds_a_curve(&cylinder, curves, views) {
                    found.push(Axis::of_cylinder(frame, pair.radius, pair.heights));
                }
            }
        }
        Ok(found)
    };
    let by_line = lines.par_iter().enumerate().map(with_earlier);
    let by_line: Vec<Vec<Axis>> = by_line.collect::<Result<_, TimedOut>>()?;
    Ok(by_line.into_iter().flatten().collect())
}

/// The axes of cylinders that have no curve of their own, as when both their ends are rounded.
/// Their depth is told by their silhouettes in the other views.
pub fn between_silhouettes(known: &Known) -> Result<Vec<Axis>, TimedOut> {
    let views = known.views;
    let mut found = Vec::new();
    for view in &views.views {
        let lines = slanted_lines(view);
        let mut levels = views.levels(view.frame.eye());
        levels.sort_by(f64::total_cmp);
        levels.dedup_by(|next, kept| *next - *kept < views.tolerance.weld());

        for (i, &line) in lines.iter().enumerate() {
            known.deadline.check()?;
            let pairs = lines[..i]
                .iter()
                .map(|&other| Silhouettes::of(line, other, views.tolerance));
            for pair in pairs.flatten() {
                for level in &levels {
                    let origin = lift::at_depth(&view.frame, pair.origin, level + pair.radius);
                    let frame = Frame::about(origin, view.frame.raise(pair.along));
                    if pair.are_seen_across(&frame, view.frame.eye(), views) {
                        found.push(Axis::of_cylinder(frame, pair.radius, pair.heights));
                    }
                }
            }
        }
    }
    Ok(found)
}

fn slanted_lines(view: &View) -> Vec<[V2; 2]> {
    drawn::lines(view)
        .filter(|line| is_slanted(view.frame.raise(line.direction(0.5))))
        .map(Shape::ends)
        .collect()
}

/// The depths along one view's eye at which the marks of the other views begin and end.
struct Levels {
    /// Those of curves, sorted and each once. They are only as exact as a spline.
    of_curves: Vec<f64>,
    /// Those of lines and arcs, sorted and once for each mark.
    exact: Vec<f64>,
    tolerance: Tolerance,
}

impl Levels {
    fn along(eye: V3, views: &Views) -> Self {
        let mut of_curves = Vec::new();
        for view in drawn::views_across(eye, views) {
            for curve in drawn::shapes(view).filter(|shape| !shape.is_line()) {
                let bounds = curve.bounds();
                of_curves.push(view.frame.lift(bounds.low).dot(&eye));
                of_curves.push(view.frame.lift(bounds.high).dot(&eye));
            }
        }
        of_curves.sort_by(f64::total_cmp);
        of_curves.dedup_by(|next, kept| *next - *kept < views.tolerance.on_spline());

        let mut exact = views.levels(eye);
        exact.sort_by(f64::total_cmp);
        Self {
            of_curves,
            exact,
            tolerance: views.tolerance,
        }
    }

    /// The depths halfway between two levels of curves that are a diameter apart.
    fn axis_depths(&self, radius: f64) -> impl Iterator<Item = f64> {
        let has_opposite =
            move |level: &&f64| !self.near(*level + 2.0 * radius, &self.of_curves).is_empty();
        let far_sides = self.of_curves.iter().filter(has_opposite);
        far_sides.map(move |level| self.snapped(level + radius, radius))
    }

    /// Those of some sorted `levels` that are within a spline's error of `depth`.
    fn near<'a>(&self, depth: f64, levels: &'a [f64]) -> &'a [f64] {
        let reach = self.tolerance.on_spline();
        let rest = &levels[levels.partition_point(|&level| level <= depth - reach)..];
        &rest[..rest.partition_point(|&level| level < depth + reach)]
    }

    /// Makes a rough `depth` exact. Each exact level at it, or `radius` to either side, has a vote.
    fn snapped(&self, depth: f64, radius: f64) -> f64 {
        let mut votes = Vec::new();
        for shift in [0.0, -radius, radius] {
            let voters = self.near(depth - shift, &self.exact);
            votes.extend(voters.iter().map(|level| level + shift));
        }
        votes.sort_by(f64::total_cmp);

        // A cylinder need not touch any level, and then the rough depth is all there is.
        votes
            .chunk_by(|a, b| b - a < self.tolerance.same_vote())
            .max_by_key(|same| same.len())
            .map_or(depth, |same| same[0])
    }
}

/// A segment that is clearly curved.
struct DrawnCurve<'a> {
    view: &'a View,
    shape: &'a Shape,
    /// Where the view draws its middle.
    middle: V2,
}

fn clear_curves(views: &Views) -> Vec<DrawnCurve<'_>> {
    let mut curves = Vec::new();
    for view in &views.views {
        for shape in view.picture.segments().map(|segment| &segment.shape) {
            if !shape.is_line() && shape.bounds().size().min() > views.tolerance.legible() {
                curves.push(DrawnCurve {
                    view,
                    shape,
                    middle: shape.at(0.5),
                });
            }
        }
    }
    curves
}

/// Whether one of the `curves` lies on the cylinder in every view.
fn holds_a_curve(cylinder: &Candidate, curves: &[DrawnCurve], views: &Views) -> bool {
    let mut by_view = curves.chunk_by(|a, b| std::ptr::eq(a.view, b.view));
    by_view.any(|of_view| {
        let area = of_view[0].view.frame.project_box(&cylinder.extent);
        let mut within = of_view.iter().filter(|curve| area.contains(curve.middle));
        within.any(|curve| lift::lies_on(cylinder, curve.view, curve.shape, views))
    })
}

/// An ellipse in the model, by its centre and its two radii.
struct Ellipse {
    centre: V3,
    major: V3,
    minor: V3,
}

/// The axes of the cylinders that a candidate plane would cut in `shape`, if that is an ellipse.
fn from_ellipse(view: &View, shape: &Shape, known: &Known) -> Vec<Axis> {
    if !matches!(shape, Shape::Ellipse { .. }) {
        return Vec::new();
    }
    let views = known.views;
    let through_part = Interval::new(-views.tolerance.size, views.tolerance.size);

    let mut found = Vec::new();
    for plane in known.candidates {
        if !plane.surface.is_plane() {
            continue;
        }
        let Some(ellipse) = lift_ellipse(plane, view, shape, views) else {
            continue;
        };

        for direction in tilted_axes(&ellipse, plane.surface.frame.z, views.tolerance) {
            if is_slanted(direction) {
                let frame = Frame::about(ellipse.centre, direction);
                found.push(Axis::of_cylinder(frame, ellipse.minor.norm(), through_part));
            }
        }
    }
    found.retain(|axis| runs_along_a_line(axis.frame.z, views));
    found
}

/// The ellipse on `plane` that `view` draws as `shape`, if the other views draw it too.
fn lift_ellipse(plane: &Candidate, view: &View, shape: &Shape, views: &Views) -> Option<Ellipse> {
    // The centre and the ends of the radii need not be on the face, so its extent is not asked.
    let onto_plane = |at: V2| {
        let start = view.frame.lift(at);
        let eye = view.frame.eye();
        let depths = plane.surface.ray_intersections(start, eye);
        depths.first().map(|&depth| start + eye * depth)
    };
    let picture = shape.as_conic()?;
    let centre = onto_plane(picture.centre)?;
    let first_radius = onto_plane(picture.centre + picture.major)? - centre;
    let second_radius = onto_plane(picture.centre + picture.minor)? - centre;

    let is_drawn = |t: f64| {
        let point = onto_plane(shape.at(t));
        point.is_some_and(|point| plane.extent.contains(point) && views.is_inked(point))
    };
    if !INK_SAMPLES.into_iter().all(is_drawn) {
        return None;
    }

    // The lifted radii are conjugate, but no longer the longest and the shortest.
    let Curve::Conic { major, minor, .. } = Curve::conic(centre, first_radius, second_radius)
    else {
        return None;
    };
    Some(Ellipse {
        centre,
        major,
        minor,
    })
}

/// An ellipse is a section of two cylinders, tilted opposite ways about its short axis.
fn tilted_axes(ellipse: &Ellipse, normal: V3, tolerance: Tolerance) -> [V3; 2] {
    let major = ellipse.major.norm();
    let minor = ellipse.minor.norm();

    // Near a circle, the least noise would be a large tilt.
    let is_circle = major - minor < tolerance.merge;
    let cos = if is_circle { 1.0 } else { minor / major };
    let tilt = ellipse.major.normalize() * (1.0 - cos * cos).sqrt();
    [normal * cos + tilt, normal * cos - tilt]
}

/// Silhouettes and the edges of fillets run along a cylinder's axis.
fn runs_along_a_line(direction: V3, views: &Views) -> bool {
    views.views.iter().any(|view| {
        let frame = &view.frame;
        let picture = frame.raise(frame.flatten(direction)).normalize();
        let follows_it = |line: &Shape| parallel(frame.raise(line.direction(0.5)), picture);
        is_slanted(picture) && drawn::lines(view).any(follows_it)
    })
}
