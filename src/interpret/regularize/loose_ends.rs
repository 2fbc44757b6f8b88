//! Mends the lines that hidden line removal has ended in mid-air.
//!
//! CAD programs work out what is hidden on coarse copies of the curves. They drop a stretch of a
//! line that another mark runs close beside, and end the flat picture of a spline a little early or
//! late. The picture of an edge has no such end.

use crate::evidence::{Mark, Style};
use crate::geometry::{BoxIndex, Shape, Tolerance, V2, steps, tolerance};

/// No gap is closed that is longer than this share of the part's size.
const LONGEST_GAP: f64 = 0.05;

/// A gap is held against the other marks at the ends of this many steps.
const COMPARED_STEPS: usize = 12;

/// Closes such gaps and cuts such stubs off, among marks that have been merged. Says whether it
/// did.
pub fn mend(marks: &mut Vec<Mark>, tolerance: Tolerance) -> bool {
    let drawn = Drawn {
        index: BoxIndex::new(marks.iter().map(|mark| mark.shape.bounds())),
        marks,
        tolerance,
    };

    let mut bridges = Vec::new();
    let mut shortened = Vec::new();
    for (own, mark) in drawn.marks.iter().enumerate() {
        let Shape::Line(from, to) = mark.shape else {
            continue;
        };
        let mut ends = [from, to];
        for (side, way) in [from - to, to - from].into_iter().enumerate() {
            let end = End {
                own,
                at: ends[side],
                way: way.normalize(),
            };
            let is_loose = drawn.is_loose(end);
            if (is_loose || drawn.runs_under_a_spline(end))
                && let Some(bridge) = drawn.bridge_from(end)
            {
                bridges.push(bridge);
            } else if is_loose && let Some(crossing) = drawn.crossing_behind(end) {
                ends[side] = crossing;
            } else if is_loose {
                bridges.extend(drawn.corner_at(end));
            }
        }
        if ends != [from, to] {
            shortened.push((own, Shape::Line(ends[0], ends[1])));
        }
    }

    let has_changed = !bridges.is_empty() || !shortened.is_empty();
    for (own, shape) in shortened {
        marks[own].shape = shape;
    }
    marks.extend(bridges);
    has_changed
}

#[derive(Clone, Copy)]
struct End {
    /// The index of its line.
    own: usize,
    at: V2,
    /// The unit vector in which the line would go on.
    way: V2,
}

struct Drawn<'a> {
    marks: &'a [Mark],
    index: BoxIndex<2>,
    tolerance: Tolerance,
}

impl Drawn<'_> {
    fn others_near(&self, end: End, reach: f64) -> impl Iterator<Item = &Mark> {
        let near = self.index.near(end.at, reach).into_iter();
        near.filter(move |&other| other != end.own)
            .map(|other| &self.marks[other])
    }

    /// Whether no other mark crosses the line at this end, or carries on from it. A spline that
    /// runs alongside is too inexact to tell.
    fn is_loose(&self, end: End) -> bool {
        let holds = |other: &Mark| {
            let reach = other.reach(self.tolerance);
            let shape = &other.shape;
            let sine = || shape.direction(shape.locate(end.at)).perp(&end.way).abs();
            let ends_here = || shape.ends().iter().any(|own| (own - end.at).norm() < reach);
            shape.distance(end.at) < reach
                && (other.is_exact() || sine() > tolerance::CHORD_CROSSING || ends_here())
        };
        !self.others_near(end, self.tolerance.speck()).any(holds)
    }

    /// Whether the line is hidden, and meets only the middle of a visible spline at this end. It
    /// may have been dropped where that covers it.
    fn runs_under_a_spline(&self, end: End) -> bool {
        if self.marks[end.own].style != Style::Hidden {
            return false;
        }
        self.others_near(end, self.tolerance.speck()).all(|other| {
            let reach = other.reach(self.tolerance);
            let is_clear = |own: &V2| (own - end.at).norm() > reach;
            let covers = other.style == Style::Visible && !other.is_exact();
            other.shape.distance(end.at) > reach
                || (covers && other.shape.ends().iter().all(is_clear))
        })
    }

    /// The stretch up to the next line in line, if other marks run close beside all of it.
    fn bridge_from(&self, end: End) -> Option<Mark> {
        let longest = LONGEST_GAP * self.tolerance.size;
        let is_in_line = |at: &V2| (at - end.at).perp(&end.way).abs() < self.tolerance.merge;
        let gap_to = |other: &Mark| {
            let [first, last] = other.shape.ends().map(|at| (at - end.at).dot(&end.way));
            first.min(last)
        };
        let next = self
            .others_near(end, longest)
            .filter(|other| other.shape.is_line() && other.shape.ends().iter().all(is_in_line))
            .filter(|other| (0.0..longest).contains(&gap_to(other)))
            .min_by(|a, b| gap_to(a).total_cmp(&gap_to(b)))?;

        let bridge = Shape::Line(end.at, end.at + end.way * gap_to(next));
        let is_shadowed = |t: f64| {
            let reach = self.tolerance.on_stand_in();
            let mut near = self.index.near(bridge.at(t), reach).into_iter();
            near.any(|other| self.marks[other].shape.distance(bridge.at(t)) < reach)
        };
        let own = &self.marks[end.own];
        steps(0.0, 1.0, COMPARED_STEPS)
            .all(is_shadowed)
            .then(|| Mark {
                style: Style::max(own.style, next.style),
                ..own.with_shape(bridge)
            })
    }

    /// The rest of a line across this end, which points at it and stops just short. A very short
    /// edge is left out.
    fn corner_at(&self, end: End) -> Option<Mark> {
        let reach = self.tolerance.on_stand_in();
        let mut lines = self
            .others_near(end, reach)
            .filter(|other| other.shape.is_line());
        lines.find_map(|other| {
            let along = other.shape.direction(0.5);
            let last = other.shape.at(other.shape.locate(end.at));
            let gap = end.at - last;
            let points_at_it = gap.norm() < reach
                && gap.perp(&along).abs() < self.tolerance.merge
                && along.perp(&end.way).abs() > tolerance::CHORD_CROSSING;
            points_at_it.then(|| other.with_shape(Shape::Line(last, end.at)))
        })
    }

    /// Where the line passes the end of another, just before its own.
    fn crossing_behind(&self, end: End) -> Option<V2> {
        let reach = self.tolerance.on_stand_in();
        let own = &self.marks[end.own].shape;
        let overrun = |at: &V2| (end.at - at).dot(&end.way);
        let nearest = self
            .others_near(end, reach)
            .flat_map(|other| other.shape.ends())
            .filter(|at| own.distance(*at) < self.tolerance.on_line() && overrun(at) < reach)
            .min_by(|a, b| overrun(a).total_cmp(&overrun(b)))?;

        let is_a_stub = own.length() > self.tolerance.orientable() + overrun(&nearest);
        is_a_stub.then(|| end.at - end.way * overrun(&nearest))
    }
}
