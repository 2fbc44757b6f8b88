//! Cylinders that stand square on a slanted plane, as the rounded corners of a slanted tab do.
//!
//! Such a face may have no silhouette, and its rim may be drawn only roughly. But the ends of that
//! mark are exact, and so is the line that it runs on into. Lifted onto the plane, they fix a
//! circle.

use super::axis::Axis;
use super::fitted;
use super::known::Known;
use super::lift;
use crate::evidence::{Mark, View};
use crate::geometry::{
    Circle, Frame, Interval, Shape, V2, V3, fit, left_of, parallel, steps, tolerance,
};
use crate::kernel::arrangement::Candidate;
use crate::limits::TimedOut;

/// An arc or an ellipse is lifted at the ends of this many steps. More cost time, and add nothing.
const STEPS: usize = 8;

/// Any three points are on a circle, and so are four that are symmetrical.
const FEWEST_TO_FIX_A_CIRCLE: usize = 5;

pub fn axes(known: &Known) -> Result<Vec<Axis>, TimedOut> {
    let is_slanted_plane = |one: &&Candidate| {
        one.surface.is_plane() && one.surface.frame.z.amax() < 1.0 - tolerance::ROOT_ROUNDING
    };

    let mut rims = Vec::new();
    for plane in known.candidates.iter().filter(is_slanted_plane) {
        known.deadline.check()?;
        for view in &known.views.views {
            let marks = view
                .picture
                .ink
                .marks
                .iter()
                .filter(|mark| may_be_rim(mark));
            rims.extend(marks.filter_map(|mark| Rim::lifted(mark, view, plane, known)));
        }
    }

    let own_circles: Vec<Option<Circle>> = rims.iter().map(Rim::own_circle).collect();
    let own_axes: Vec<Axis> = rims
        .iter()
        .zip(&own_circles)
        .filter_map(|(rim, &circle)| Some(rim.axis(circle?)))
        .collect();

    // The two walls of a curved slot or rib have one axis, though only one may show enough of it.
    let mut found = Vec::new();
    for (rim, own) in rims.iter().zip(own_circles) {
        known.deadline.check()?;
        let reach = known.views.tolerance.on_line();
        let is_new =
            |other: &Circle| own.is_none_or(|own| (own.centre - other.centre).norm() > reach);
        let concentric = own_axes
            .iter()
            .filter_map(|axis| rim.circle_about(&axis.frame));
        let nearest = rim.nearest_drawn(own.into_iter().chain(concentric.filter(is_new)));
        found.extend(nearest.map(|circle| rim.axis(circle)));
    }
    Ok(found)
}

/// No view sees a circle in a slanted plane as an arc.
fn may_be_rim(mark: &Mark) -> bool {
    match mark.shape {
        Shape::Line(..) => false,
        Shape::Arc { .. } => mark.leeway > 0.0,
        Shape::Ellipse { .. } | Shape::Path(_) => true,
    }
}

/// A mark, lifted onto a plane.
struct Rim<'a> {
    mark: &'a Mark,
    view: &'a View,
    plane: &'a Frame,
    /// From one end to the other, in the plane's coordinates.
    points: Vec<V2>,
    known: &'a Known<'a>,
}

impl<'a> Rim<'a> {
    fn lifted(
        mark: &'a Mark,
        view: &'a View,
        plane: &'a Candidate,
        known: &'a Known<'a>,
    ) -> Option<Self> {
        for end in mark.shape.ends() {
            lift::under_ink(plane, view, end, known.views).next()?;
        }

        let places = match &mark.shape {
            Shape::Path(points) => points.clone(),
            conic => steps(0.0, 1.0, STEPS).map(|t| conic.at(t)).collect(),
        };
        let lifted = places.iter().map(|&at| lift::onto(plane, view, at).next());
        let points: Vec<V3> = lifted.collect::<Option<_>>()?;

        // An arc always lies on the cylinder that it sweeps, so that does not explain it.
        let reach = mark.reach(known.views.tolerance);
        let holds_it = |other: &Candidate| {
            !other.surface.is_plane()
                && other.extent.contains(points[0])
                && fitted::holds(&other.surface, &points, reach)
        };
        if mark.shape.circle().is_none() && known.candidates.iter().any(holds_it) {
            return None;
        }

        let frame = &plane.surface.frame;
        Some(Self {
            mark,
            view,
            plane: frame,
            points: points.iter().map(|&at| frame.local(at).xy()).collect(),
            known,
        })
    }

    fn own_circle(&self) -> Option<Circle> {
        let tolerance = self.known.views.tolerance;
        if fit::line(&self.points).error < tolerance.on_line() {
            return None;
        }

        self.nearest_drawn(
            self.exact_circle()
                .into_iter()
                .chain(self.tangent_circles()),
        )
    }

    fn nearest_drawn(&self, circles: impl Iterator<Item = Circle>) -> Option<Circle> {
        circles
            .filter(|&circle| self.is_drawn(circle))
            .min_by(|&a, &b| self.miss(a).total_cmp(&self.miss(b)))
    }

    /// The circle about a known axis, if both ends are on it.
    fn circle_about(&self, axis: &Frame) -> Option<Circle> {
        if !parallel(axis.z, self.plane.z) {
            return None;
        }

        let centre = self.plane.local(axis.origin).xy();
        let ends = [self.points[0], self.points[self.points.len() - 1]];
        let [radius, at_end] = ends.map(|end| (end - centre).norm());
        let has_both_ends = (at_end - radius).abs() < self.known.views.tolerance.same_vertex();
        has_both_ends.then_some(Circle { centre, radius })
    }

    fn axis(&self, circle: Circle) -> Axis {
        let size = self.known.views.tolerance.size;
        let frame = Frame::about(self.plane.in_plane(circle.centre), self.plane.z);
        Axis::of_cylinder(frame, circle.radius, Interval::new(-size, size))
    }

    /// The circle that all the points are exactly on.
    fn exact_circle(&self) -> Option<Circle> {
        let arc = fit::arc(&self.points)?;
        let is_exact = arc.error < self.known.views.tolerance.merge;
        let is_fixed = self.points.len() >= FEWEST_TO_FIX_A_CIRCLE;
        arc.shape.circle().filter(|_| is_exact && is_fixed)
    }

    /// The circles through both ends that touch an exact mark at one of them.
    fn tangent_circles(&self) -> Vec<Circle> {
        let [first, last] = self.mark.shape.ends();

        let mut found = Vec::new();
        for [end, other_end] in [[first, last], [last, first]] {
            let from = self.exact_point(end);
            let to = self.exact_point(other_end);
            for neighbour in self.neighbours(end) {
                let direction = neighbour.direction(neighbour.locate(end));
                found.extend(touching(from, self.in_plane(direction), to));
            }
        }
        found
    }

    /// The exact lines and arcs that pass an `end` of the mark.
    fn neighbours(&self, end: V2) -> impl Iterator<Item = &'a Shape> {
        let ink = &self.view.picture.ink;
        let near = ink.marks_at(end, ink.tolerance.on_line()).into_iter();
        near.map(|index| &ink.marks[index])
            .filter(|other| other.is_exact() && other.leeway == 0.0)
            .filter(|&other| !std::ptr::eq(other, self.mark))
            .map(|other| &other.shape)
    }

    /// The point of the plane at an `end` of the mark. A line that ends there too knows it better.
    fn exact_point(&self, end: V2) -> V2 {
        let reach = self.known.views.tolerance.on_line();
        let lines = self.neighbours(end).filter(|shape| shape.is_line());
        let mut ends = lines.flat_map(Shape::ends);
        let at = ends.find(|own| (own - end).norm() < reach).unwrap_or(end);

        let eye = self.view.frame.eye();
        let start = self.view.frame.lift(at);
        let depth = -self.plane.local(start).z / eye.dot(&self.plane.z);
        self.plane.local(start + eye * depth).xy()
    }

    /// The direction in the plane that the view draws as `direction`.
    fn in_plane(&self, direction: V2) -> V2 {
        let frame = &self.view.frame;
        let along = frame.raise(left_of(direction)).cross(&self.plane.z);
        V2::new(along.dot(&self.plane.x), along.dot(&self.plane.y)).normalize()
    }

    /// The points of the circle that are nearest to the lifted ones.
    fn on_circle(&self, circle: Circle) -> impl Iterator<Item = V3> {
        self.points.iter().map(move |point| {
            let outward = (point - circle.centre).normalize();
            self.plane.in_plane(circle.centre + outward * circle.radius)
        })
    }

    /// How far the circle's picture strays from the mark.
    fn miss(&self, circle: Circle) -> f64 {
        let pictures = self.on_circle(circle).map(|at| self.view.frame.project(at));
        let misses = pictures.map(|at| self.mark.shape.distance(at));
        misses.fold(0.0, f64::max)
    }

    fn is_drawn(&self, circle: Circle) -> bool {
        let views = self.known.views;
        let reach = self.mark.reach(views.tolerance).max(self.mark.leeway);
        self.miss(circle) < reach && self.on_circle(circle).all(|point| views.is_inked(point))
    }
}

/// The circle that leaves `from` along the unit vector `direction`, and passes through `to`.
fn touching(from: V2, direction: V2, to: V2) -> Option<Circle> {
    let chord = to - from;
    let sideways = chord.dot(&left_of(direction));
    let radius = chord.norm_squared() / (2.0 * sideways);
    (sideways.abs() > chord.norm() * tolerance::TOUCHING).then(|| Circle {
        centre: from + left_of(direction) * radius,
        radius: radius.abs(),
    })
}
