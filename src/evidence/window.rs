//! The part of a view that break lines fence off. All points are in view coordinates.
//!
//! Break lines are freehand, and seldom close. Each free end is therefore joined to another, or
//! led out of the view, so that the fences part the whole plane into two sides.

use super::picture::Picture;
use crate::geometry::{Box2, Shape, V2, bisect, left_of};

/// A fence that leads out of the view is this many times as long as the part. Lowered, a point
/// beside the view could be reached round its end.
const WAY_OUT_LENGTH: f64 = 4.0;

/// One side of some break lines.
#[derive(Clone, Debug)]
pub struct Window {
    /// The break lines, and lines that close them or lead them out of the view.
    fences: Vec<Fence>,
    /// A point on the window's side of the fences.
    inside: V2,
    /// Fences closer than this are one, drawn twice.
    reach: f64,
}

#[derive(Clone, Copy, Debug)]
struct Fence {
    from: V2,
    to: V2,
}

impl Window {
    /// The side of `breaks` that the `hatched` points are on, unless they are on both.
    pub fn new(breaks: &[Vec<V2>], hatched: &[V2], picture: &Picture) -> Option<Self> {
        let tolerance = picture.ink.tolerance;
        let fences = fences_along(breaks, picture)?;

        // Hatching ends at the break lines, so a point close to one may be on either side.
        let is_clear = |&at: &V2| {
            fences
                .iter()
                .all(|fence| fence.distance(at) > tolerance.speck())
        };
        let clear: Vec<V2> = hatched.iter().copied().filter(is_clear).collect();

        let window = Self {
            fences,
            inside: *clear.first()?,
            reach: tolerance.on_spline(),
        };
        clear
            .iter()
            .all(|&at| window.contains(at))
            .then_some(window)
    }

    /// A point is inside if an even number of fences stand between it and one that is.
    pub fn contains(&self, point: V2) -> bool {
        let mut crossings: Vec<f64> = self
            .fences
            .iter()
            .filter_map(|fence| fence.crossing(self.inside, point))
            .collect();
        crossings.sort_by(f64::total_cmp);
        crossings.dedup_by(|later, earlier| *later - *earlier < self.reach);
        crossings.len().is_multiple_of(2)
    }
}

impl Fence {
    fn new(from: V2, to: V2) -> Self {
        Self { from, to }
    }

    fn distance(&self, point: V2) -> f64 {
        Shape::Line(self.from, self.to).distance(point)
    }

    /// How far from `start` the straight way to `goal` crosses the fence, if it does.
    fn crossing(&self, start: V2, goal: V2) -> Option<f64> {
        let way = goal - start;
        let from_side = (self.from - start).dot(&left_of(way));
        let to_side = (self.to - start).dot(&left_of(way));
        if (from_side > 0.0) == (to_side > 0.0) {
            return None;
        }

        let at = self.from.lerp(&self.to, from_side / (from_side - to_side));
        let length = way.norm();
        let along = (at - start).dot(&way) / length;
        (0.0..length).contains(&along).then_some(along)
    }
}

/// The break lines with all their ends closed, or `None` if one end is left over.
fn fences_along(breaks: &[Vec<V2>], picture: &Picture) -> Option<Vec<Fence>> {
    let tolerance = picture.ink.tolerance;
    let mut fences = Vec::new();
    let mut stranded = Vec::new();

    for (own, path) in breaks.iter().enumerate() {
        fences.extend(path.windows(2).map(|side| Fence::new(side[0], side[1])));

        let [first, last] = ends_of(path);
        for (end, far_end) in [(first, last), (last, first)] {
            let next = nearest_end(end, far_end, own, breaks);
            if (next - end).norm() < tolerance.speck() {
                fences.push(Fence::new(end, next));
            } else if let Some(way) = way_out(end, end - far_end, picture) {
                fences.push(Fence::new(end, end + way * tolerance.size * WAY_OUT_LENGTH));
            } else {
                stranded.push(end);
            }
        }
    }

    // A break line stops at a hole and goes on beyond it, so each end is joined to the nearest.
    while let Some(end) = stranded.pop() {
        stranded.sort_by(|a, b| (b - end).norm().total_cmp(&(a - end).norm()));
        fences.push(Fence::new(end, stranded.pop()?));
    }
    Some(fences)
}

fn ends_of(path: &[V2]) -> [V2; 2] {
    [path[0], path[path.len() - 1]]
}

/// The nearest end to `end` of the break line `own`: one of another line, or its own `far_end`.
fn nearest_end(end: V2, far_end: V2, own: usize, breaks: &[Vec<V2>]) -> V2 {
    (0..breaks.len())
        .filter(|&other| other != own)
        .flat_map(|other| ends_of(&breaks[other]))
        .chain([far_end])
        .min_by(|a, b| (a - end).norm().total_cmp(&(b - end).norm()))
        .expect("the line's own far end is among them")
}

/// The level or upright direction, nearest to `onward`, that leads from a point out of the view
/// without crossing a line.
fn way_out(from: V2, onward: V2, picture: &Picture) -> Option<V2> {
    [V2::x(), -V2::x(), V2::y(), -V2::y()]
        .into_iter()
        .filter(|&way| is_way_clear(from, way, picture))
        .max_by(|a, b| a.dot(&onward).total_cmp(&b.dot(&onward)))
}

fn is_way_clear(from: V2, way: V2, picture: &Picture) -> bool {
    // The ray starts beyond the outline that the break line ends on.
    let tolerance = picture.ink.tolerance;
    let ray = Box2::of([
        from + way * tolerance.clearance(),
        from + way * tolerance.size,
    ]);
    let across = way.iamin();

    picture.segments_in(&ray).all(|segment| {
        // A segment turns back along neither axis, so it passes the ray's level once at most.
        let side = |t: f64| (segment.shape.at(t)[across] - from[across]).signum();
        if side(0.0) == side(1.0) {
            return true;
        }

        let at_level = segment.shape.at(bisect(side, 0.0, 1.0));
        !ray.grown(tolerance.on_line()).contains(at_level)
    })
}
