//! Planes and cylinders along the unseen axis, from the curves that they cut in other faces.
//!
//! Two views give each point of an edge: its height along the axis pairs a point of the one with a
//! point of the other. So they also give the edge's picture in the view that is missing. Where that
//! is a line or an arc, it is a surface seen edge-on.

use super::known::Known;
use super::{drawn, revolved, unexplained};
use crate::evidence::{View, Views};
use crate::geometry::fit::{self, Fit};
use crate::geometry::{
    Circle, Frame, Interval, PointSet, Shape, Surface, Tolerance, V2, V3, across, bisect, steps,
};
use crate::kernel::arrangement::Candidate;
use crate::limits::TimedOut;

/// A conic is traced at the ends of this many steps.
const STEPS: usize = 16;

/// An arc goes through any three points, so one more is needed to bear it out.
const FEWEST_POINTS: usize = 4;

/// This share of an edge's heights is left out at each end.
const MARGIN: f64 = 0.08;

/// Two pictures of one edge share at least this much of the curve's heights. Lowered, a short
/// stretch of any two curves passes for a line.
const LEAST_SHARED: f64 = 0.5;

/// A line or an arc fits this many times better than the picture is long or bent. Lowered, any
/// gentle curve gives a cylinder.
const SIGNIFICANCE: f64 = 100.0;

/// A stretch of a mark that never turns back along the unseen axis, and does not lie across it.
struct Climb<'a> {
    view: &'a View,
    shape: Shape,
    along: V3,
    /// Both its ends, but not one at which a spline only turns back.
    exact_ends: Vec<V3>,
}

/// An edge as the missing view would draw it, in the coordinates of a frame about the axis.
struct Picture {
    /// A line or an arc.
    fit: Fit,
    /// The points at which its curves end. They are exact, even on a spline.
    ends: Vec<V2>,
}

pub fn surfaces(known: &Known) -> Result<Vec<Candidate>, TimedOut> {
    let views = known.views;
    let Some(along) = views.unseen_axis() else {
        return Ok(Vec::new());
    };

    let mut partners = Vec::new();
    for (view, shape) in drawn::all_shapes(views) {
        partners.extend(Climb::all(view, shape, along, views));
    }

    let mut pictures = Vec::new();
    for (view, curve) in curves(known) {
        known.deadline.check()?;
        for climb in Climb::all(view, curve, along, views) {
            let others = partners
                .iter()
                .filter(|other| !std::ptr::eq(other.view, view));
            pictures.extend(others.filter_map(|other| Picture::of(&climb, other, views)));
        }
    }

    let joined = joined(pictures, views.tolerance).into_iter();
    let shapes = joined.map(|picture| picture.refitted(views.tolerance));
    Ok(shapes.map(|shape| swept(&shape, along, views)).collect())
}

/// The splines and ellipses that no carrier explains, and the arcs. A cut at 45° through a cylinder
/// is drawn as an arc.
fn curves<'a>(known: &Known<'a>) -> Vec<(&'a View, &'a Shape)> {
    let views = known.views;
    let is_open_arc = |shape: &Shape| {
        let [from, to] = shape.ends();
        shape.circle().is_some() && (to - from).norm() > views.tolerance.speck()
    };

    let mut curves = Vec::new();
    if views.have_free_curves() {
        let marks = unexplained::curved_marks(&unexplained::strokes(views, known));
        curves.extend(marks.into_iter().map(|(view, mark)| (view, &mark.shape)));
        curves.retain(|(_, shape)| shape.is_free());
    }
    curves.extend(drawn::all_shapes(views).filter(|(_, shape)| is_open_arc(shape)));
    curves
}

impl<'a> Climb<'a> {
    fn all(view: &'a View, shape: &Shape, along: V3, views: &Views) -> Vec<Self> {
        let mut cuts = [vec![0.0, 1.0], shape.extremes()].concat();
        cuts.sort_by(f64::total_cmp);

        let legible = views.tolerance.legible();
        let is_exact = |t: &&f64| !matches!(shape, Shape::Path(..)) || [0.0, 1.0].contains(t);
        let lifted = |&t: &f64| view.frame.lift(shape.at(t));
        let climbs = cuts.windows(2).map(|ends| Self {
            view,
            shape: shape.part(ends[0], ends[1]),
            along,
            exact_ends: ends.iter().filter(is_exact).map(lifted).collect(),
        });
        climbs
            .filter(|climb| climb.shape.bounds().size().min() > legible)
            .collect()
    }

    fn is_spline(&self) -> bool {
        matches!(self.shape, Shape::Path(_))
    }

    fn point(&self, t: f64) -> V3 {
        self.view.frame.lift(self.shape.at(t))
    }

    /// Those of a spline are the ones that it was read as. Between them it is less exact.
    fn points(&self) -> Vec<V3> {
        match &self.shape {
            Shape::Path(points) => points.iter().map(|&at| self.view.frame.lift(at)).collect(),
            _ => steps(0.0, 1.0, STEPS).map(|t| self.point(t)).collect(),
        }
    }

    fn height(&self, t: f64) -> f64 {
        self.point(t).dot(&self.along)
    }

    fn heights(&self) -> Interval {
        Interval::between(self.height(0.0), self.height(1.0))
    }

    /// This view's half of the offset from the axis.
    fn offset_at(&self, height: f64) -> V3 {
        let t = bisect(|t| self.height(t) - height, 0.0, 1.0);
        across(self.point(t), self.along)
    }
}

impl Picture {
    /// That of the edge which both would be, if it is a line or an arc.
    fn of(curve: &Climb, other: &Climb, views: &Views) -> Option<Self> {
        let tolerance = views.tolerance;
        let shared = curve.heights().overlap(other.heights())?;
        if shared.length() < curve.heights().length() * LEAST_SHARED {
            return None;
        }
        if other.is_spline() && !curve.is_spline() {
            return Self::of(other, curve, views);
        }
        let frame = Frame::about(V3::zeros(), curve.along);
        let flat = |offset: V3| V2::new(offset.dot(&frame.x), offset.dot(&frame.y));

        // Close to where a mark turns back, its height hardly fixes its offset.
        let inside = shared.grown(-shared.length() * MARGIN);
        let mut points = Vec::new();
        for point in curve.points() {
            let height = point.dot(&curve.along);
            if inside.from < height && height < inside.to {
                points.push(flat(point + other.offset_at(height)));
            }
        }
        let fit = line_or_arc(&points, tolerance)?;

        let mut ends = Vec::new();
        for &end in &curve.exact_ends {
            let height = end.dot(&curve.along);
            let is_level =
                |point: &&V3| (point.dot(&curve.along) - height).abs() < tolerance.on_line();
            let Interval { from, to } = other.heights();
            if let Some(partner) = other.exact_ends.iter().find(is_level) {
                ends.push(flat(end + partner));
            } else if !other.is_spline() && from < height && height < to {
                ends.push(flat(end + other.offset_at(height)));
            }
        }
        Some(Self { fit, ends })
    }

    /// How far a point is from its whole line or circle.
    fn distance(&self, point: V2) -> f64 {
        let shape = &self.fit.shape;
        match shape.circle() {
            Some(circle) => ((point - circle.centre).norm() - circle.radius).abs(),
            None => shape.direction(0.5).perp(&(point - shape.at(0.5))).abs(),
        }
    }

    /// Its shape, through its exact ends if they are enough to fix it.
    fn refitted(self, tolerance: Tolerance) -> Shape {
        let mut distinct = PointSet::new(tolerance.orientable());
        let count = self.ends.iter().map(|&end| distinct.insert(end) + 1).max();
        let exact = match count {
            Some(2..) if self.fit.shape.is_line() => Some(fit::line(&self.ends)),
            Some(3..) => fit::arc(&self.ends),
            _ => None,
        };
        let exact = exact.filter(|fit| fit.error < tolerance.on_line());
        exact.unwrap_or(self.fit).shape
    }
}

fn line_or_arc(points: &[V2], tolerance: Tolerance) -> Option<Fit> {
    if points.len() < FEWEST_POINTS {
        return None;
    }
    let line = fit::line(points);
    if line.error < tolerance.fitted_surface() {
        let slant = line.shape.bounds().size().min();
        let is_clear = slant > tolerance.legible() && slant > line.error * SIGNIFICANCE;
        return is_clear.then_some(line);
    }

    let arc = fit::arc(points)?;
    let is_clear = arc.error < tolerance.fitted_surface() && line.error > arc.error * SIGNIFICANCE;
    is_clear.then_some(arc)
}

/// One picture for each line or circle. It has the shape that fits best, and the ends of all.
fn joined(mut pictures: Vec<Picture>, tolerance: Tolerance) -> Vec<Picture> {
    pictures.sort_by(|a, b| a.fit.error.total_cmp(&b.fit.error));

    let mut joined: Vec<Picture> = Vec::new();
    for picture in pictures {
        let is_continued = |better: &&mut Picture| {
            let mut points = steps(0.0, 1.0, 2).map(|t| picture.fit.shape.at(t));
            points.all(|point| better.distance(point) < tolerance.orientable())
        };
        match joined.iter_mut().find(is_continued) {
            Some(better) => better.ends.extend(picture.ends),
            None => joined.push(picture),
        }
    }
    joined
}

fn swept(picture: &Shape, along: V3, views: &Views) -> Candidate {
    let frame = Frame::about(V3::zeros(), along);
    let in_space = |point: V2| frame.x * point.x + frame.y * point.y;
    let Some(Circle { centre, radius }) = picture.circle() else {
        let normal = along.cross(&in_space(picture.direction(0.5)));
        return Candidate {
            surface: Surface::plane(in_space(picture.at(0.5)), normal),
            extent: views.bounds,
        };
    };

    let heights = Interval::between(views.bounds.low.dot(&along), views.bounds.high.dot(&along));
    revolved::cylinder(&Frame::about(in_space(centre), along), radius, heights)
}
