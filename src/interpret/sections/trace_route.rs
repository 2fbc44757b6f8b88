//! The way of a cutting plane from one end stroke to the other, round its corners.

use crate::geometry::{Shape, V2};

/// A mark is drawn true to this share of its length.
pub const TRUE: f64 = 1e-3;
/// A search that has turned this often is following something else.
const MOST_LEGS: usize = 16;

pub struct Route {
    /// Its ends and corners, in order.
    pub points: Vec<V2>,
    /// The sides that mark its corners.
    pub corner_sides: Vec<usize>,
}

/// A straight mark, taken in one of its two directions.
#[derive(Clone, Copy)]
pub struct Directed {
    pub side: usize,
    pub from: V2,
    pub to: V2,
}

/// A leg whose end is not yet known.
struct Leg {
    from: V2,
    way: V2,
    reach: f64,
}

impl Leg {
    fn is_in_line(&self, point: V2) -> bool {
        (point - self.from).perp(&self.way).abs() < self.reach
    }

    fn is_ahead(&self, point: V2) -> bool {
        (point - self.from).dot(&self.way) > self.reach
    }

    /// The two marks that start at its nearest corner: one back along it, and one onward.
    fn next_corner(&self, marks: &[Directed]) -> Option<[Directed; 2]> {
        let turns_off = |mark: &&Directed| {
            self.is_in_line(mark.from) && !self.is_in_line(mark.to) && self.is_ahead(mark.from)
        };
        let corners = marks.iter().filter(turns_off).filter_map(|&onward| {
            let back = marks.iter().find(|mark| {
                (mark.from - onward.from).norm() < self.reach && self.is_in_line(mark.to)
            })?;
            Some([*back, onward])
        });

        let length = |[_, onward]: &[Directed; 2]| (onward.from - self.from).norm();
        corners.min_by(|a, b| length(a).total_cmp(&length(b)))
    }
}

/// Both end strokes are directed inwards. `corner_marks` holds each line that may mark a corner in
/// both directions, and `rounding` is how far rounding may have moved two points apart.
pub fn between(
    first: Directed,
    last: Directed,
    corner_marks: &[Directed],
    rounding: f64,
) -> Option<Route> {
    let span = (last.from - first.from).norm();
    let mut route = Route {
        points: vec![first.from],
        corner_sides: Vec::new(),
    };
    let mut leg = Leg {
        from: first.from,
        way: levelled(first.to - first.from, rounding),
        reach: span * TRUE + rounding,
    };

    while route.points.len() <= MOST_LEGS {
        if leg.is_in_line(last.from) && leg.is_in_line(last.to) && leg.is_ahead(last.from) {
            route.points.push(last.from);
            return Some(route);
        }
        let Some([back, onward]) = leg.next_corner(corner_marks) else {
            break;
        };
        route.points.push(onward.from);
        route.corner_sides.extend([back.side, onward.side]);
        leg.from = onward.from;
        leg.way = (onward.to - onward.from).normalize();
    }

    if !route.corner_sides.is_empty() {
        return None;
    }
    route
        .points
        .extend([unmarked_bend(first, last, span)?, last.from]);
    Some(route)
}

/// The bend of an aligned section need not be marked: it is where the end strokes point.
fn unmarked_bend(first: Directed, last: Directed, span: f64) -> Option<V2> {
    let reach = span * TRUE;
    let extended =
        |end: Directed| Shape::Line(end.from, end.from + (end.to - end.from).normalize() * span);
    let bend = *extended(first).crossings(&extended(last), reach).first()?;
    ((first.from - bend).norm() > reach && (last.from - bend).norm() > reach).then_some(bend)
}

/// The direction of a short stroke, laid along an axis if only rounding turns it away.
fn levelled(mut run: V2, rounding: f64) -> V2 {
    if run.amin() < rounding && run.amax() > rounding {
        let across = run.iamin();
        run[across] = 0.0;
    }
    run.normalize()
}
