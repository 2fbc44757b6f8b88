//! Freehand lines, and the part of a view that they fence off.

use super::hatching::Hatched;
use crate::drawing::{Role, Stroke};
use crate::geometry::{Box2, BoxIndex, Shape, V2, left_of, steps};
use crate::limits::{Deadline, TimedOut};
use crate::views::Picture;

/// A thin line with fewer corners than this is a leader or a symbol, unless it ends some hatching.
const LEAST_POINTS: usize = 8;
/// A swing to one side turns by at least this (radians). Lowered, rounding makes waves.
const SWING: f64 = 0.15;

/// Takes the break lines out of `strokes`.
pub fn take_out<'a>(
    strokes: &mut Vec<&'a Stroke>,
    hatched: &[Hatched],
    deadline: Deadline,
) -> Result<Vec<&'a Stroke>, TimedOut> {
    let edges: Vec<&Stroke> = strokes.iter().copied().filter(|stroke| stroke.role == Role::Visible).collect();
    let (index, hatching) = (
        BoxIndex::new(edges.iter().map(|edge| edge.shape.bounds())),
        Box2::around(hatched.iter().map(|hatched| hatched.bounds)),
    );
    let is_break = |stroke: &mut &Stroke| {
        let points = || steps(0.13, 0.87, 6).map(|t| stroke.shape.at(t));
        let borders = || points().any(|point| hatched.iter().any(|hatched| hatched.borders(point)));
        let is_on_edges = || {
            let reach = stroke.shape.length() * 1e-3;
            points().all(|at| index.any(&Box2::at(at).grown(reach), |i| edges[i].shape.distance(at) < reach))
        };
        match (&stroke.shape, stroke.role) {
            _ if deadline.check().is_err() => false,
            (_, Role::Annotation) if stroke.source.is_on_break_layer() => true,
            (Shape::Path(path), Role::Annotation) => (path.len() >= LEAST_POINTS || borders()) && !is_on_edges(),
            // The curve where two round faces meet swings three times at most, and where it is cut, not at all.
            (Shape::Path(path), Role::Visible) if path.len() >= LEAST_POINTS * 2 && path[0] != path[path.len() - 1] => {
                match swings(path) {
                    0..=2 => false,
                    3 => borders(),
                    _ => hatching.grown(hatching.diagonal()).overlaps(&stroke.shape.bounds()),
                }
            }
            _ => false,
        }
    };
    let breaks = strokes.extract_if(.., is_break).collect();
    deadline.check().map(|()| breaks)
}

/// How often a smooth path bends to the left or to the right, in turn. None if it has a corner.
fn swings(path: &[V2]) -> usize {
    let turn = |three: &[V2]| {
        let (before, after) = (three[1] - three[0], three[2] - three[1]);
        before.perp(&after).atan2(before.dot(&after))
    };
    let turns: Vec<f64> = path.windows(3).map(turn).collect();
    let runs = turns.chunk_by(|a, b| a * b >= 0.0).map(|run| run.iter().sum::<f64>());
    let mut sides: Vec<bool> = runs.filter(|sum| sum.abs() > SWING).map(|sum| sum > 0.0).collect();
    sides.dedup();
    if turns.iter().any(|turn| turn.abs() > 0.75) { 0 } else { sides.len() }
}

/// One side of some break lines.
#[derive(Clone, Debug)]
pub struct Window {
    /// The break lines, and lines that close them or lead them off the paper.
    fences: Vec<[V2; 2]>,
    inside: V2,
    /// Fences closer than this are one, drawn twice.
    reach: f64,
}

impl Window {
    /// The side of `breaks` that the `hatched` points are on, unless they are on both.
    pub fn new(breaks: &[Vec<V2>], hatched: &[V2], picture: &Picture) -> Option<Self> {
        let tolerance = picture.ink.tolerance;
        let (mut fences, mut stranded): (Vec<[V2; 2]>, Vec<V2>) = Default::default();
        for (own, path) in breaks.iter().enumerate() {
            fences.extend(path.windows(2).map(|side| [side[0], side[1]]));
            let ends = [path[0], path[path.len() - 1]];
            for (end, far_end) in [(ends[0], ends[1]), (ends[1], ends[0])] {
                let others = breaks.iter().enumerate().filter(|(i, _)| *i != own);
                let next = others.flat_map(|(_, other)| [other[0], other[other.len() - 1]]).chain([far_end]);
                match next.min_by(|a, b| (a - end).norm().total_cmp(&(b - end).norm())) {
                    Some(next) if (next - end).norm() < tolerance.speck() => fences.push([end, next]),
                    _ => match way_out(end, end - far_end, picture) {
                        Some(way) => fences.push([end, end + way * tolerance.size * 4.0]),
                        None => stranded.push(end),
                    },
                }
            }
        }
        // A break line stops at a hole, and goes on beyond it.
        while let Some(end) = stranded.pop() {
            stranded.sort_by(|a, b| (b - end).norm().total_cmp(&(a - end).norm()));
            fences.push([end, stranded.pop()?]);
        }
        let clear = |point: &&V2| fences.iter().all(|&[a, b]| Shape::Line(a, b).distance(**point) > tolerance.speck());
        let clear: Vec<V2> = hatched.iter().filter(clear).copied().collect();
        let window = Self { inside: *clear.first()?, fences, reach: tolerance.loose() };
        clear.iter().all(|&point| window.contains(point)).then_some(window)
    }

    pub fn contains(&self, point: V2) -> bool {
        let (way, length) = (point - self.inside, (point - self.inside).norm());
        let crossing = |&[a, b]: &[V2; 2]| {
            let [left, right] = [a, b].map(|end| (end - self.inside).dot(&left_of(way)));
            let at = ((left > 0.0) != (right > 0.0)).then(|| a.lerp(&b, left / (left - right)))?;
            Some((at - self.inside).dot(&way) / length).filter(|along| (0.0..length).contains(along))
        };
        let mut crossings: Vec<f64> = self.fences.iter().filter_map(crossing).collect();
        crossings.sort_by(f64::total_cmp);
        crossings.dedup_by(|a, b| *a - *b < self.reach);
        crossings.len().is_multiple_of(2)
    }
}

/// The way square to the paper, nearest to `onward`, in which no line stands between `from` and the margin.
fn way_out(from: V2, onward: V2, picture: &Picture) -> Option<V2> {
    let (tolerance, ways) = (picture.ink.tolerance, [V2::x(), -V2::x(), V2::y(), -V2::y()]);
    let is_clear = |way: &V2| {
        let ray = Box2::of([from + way * tolerance.speck() * 2.0, from + way * tolerance.size]);
        // A segment turns back along neither axis, so it passes the ray's level once at most.
        let across = way.iamin();
        picture.segments_in(&ray).all(|segment| {
            let side = |t: f64| (segment.shape.at(t)[across] - from[across]).signum();
            side(0.0) == side(1.0)
                || !ray.grown(tolerance.ink()).contains(segment.shape.at(crate::geometry::bisect(side, 0.0, 1.0)))
        })
    };
    ways.into_iter().filter(is_clear).max_by(|a, b| a.dot(&onward).total_cmp(&b.dot(&onward)))
}
