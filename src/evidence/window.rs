//! The part of a view that break lines fence off.

use super::Picture;
use crate::geometry::{Box2, Shape, V2, left_of};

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
                let next = others
                    .flat_map(|(_, other)| [other[0], other[other.len() - 1]])
                    .chain([far_end]);
                match next.min_by(|a, b| (a - end).norm().total_cmp(&(b - end).norm())) {
                    Some(next) if (next - end).norm() < tolerance.speck() => {
                        fences.push([end, next])
                    }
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
        let clear = |point: &&V2| {
            fences
                .iter()
                .all(|&[a, b]| Shape::Line(a, b).distance(**point) > tolerance.speck())
        };
        let clear: Vec<V2> = hatched.iter().filter(clear).copied().collect();
        let window = Self {
            inside: *clear.first()?,
            fences,
            reach: tolerance.on_spline(),
        };
        clear
            .iter()
            .all(|&point| window.contains(point))
            .then_some(window)
    }

    pub fn contains(&self, point: V2) -> bool {
        let (way, length) = (point - self.inside, (point - self.inside).norm());
        let crossing = |&[a, b]: &[V2; 2]| {
            let [left, right] = [a, b].map(|end| (end - self.inside).dot(&left_of(way)));
            let at = ((left > 0.0) != (right > 0.0)).then(|| a.lerp(&b, left / (left - right)))?;
            Some((at - self.inside).dot(&way) / length)
                .filter(|along| (0.0..length).contains(along))
        };
        let mut crossings: Vec<f64> = self.fences.iter().filter_map(crossing).collect();
        crossings.sort_by(f64::total_cmp);
        crossings.dedup_by(|a, b| *a - *b < self.reach);
        crossings.len().is_multiple_of(2)
    }
}

/// The way perpendicular to the paper, nearest to `onward`, in which no line stands between `from` and the margin.
fn way_out(from: V2, onward: V2, picture: &Picture) -> Option<V2> {
    let (tolerance, ways) = (
        picture.ink.tolerance,
        [V2::x(), -V2::x(), V2::y(), -V2::y()],
    );
    let is_clear = |way: &V2| {
        let ray = Box2::of([
            from + way * tolerance.speck() * 2.0,
            from + way * tolerance.size,
        ]);
        // A segment turns back along neither axis, so it passes the ray's level once at most.
        let across = way.iamin();
        picture.segments_in(&ray).all(|segment| {
            let side = |t: f64| (segment.shape.at(t)[across] - from[across]).signum();
            side(0.0) == side(1.0)
                || !ray
                    .grown(tolerance.on_line())
                    .contains(segment.shape.at(crate::geometry::bisect(side, 0.0, 1.0)))
        })
    };
    ways.into_iter()
        .filter(is_clear)
        .max_by(|a, b| a.dot(&onward).total_cmp(&b.dot(&onward)))
}
