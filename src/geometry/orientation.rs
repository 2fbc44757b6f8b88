//! Which side of a line a point is on, decided exactly.
//!
//! The answers are those of real arithmetic on the coordinates as given, so they never contradict
//! each other. They know no tolerance: whether a point is *near* a line is another question.

use super::V2;

/// The way that a path through three points turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Orientation {
    CounterClockwise,
    Collinear,
    Clockwise,
}

/// It is counter-clockwise if `point` is on the left of the line from `from` to `to`.
pub fn orientation(from: V2, to: V2, point: V2) -> Orientation {
    let coordinates = |v: V2| robust::Coord { x: v.x, y: v.y };
    let turn = robust::orient2d(coordinates(from), coordinates(to), coordinates(point));

    if turn > 0.0 {
        Orientation::CounterClockwise
    } else if turn < 0.0 {
        Orientation::Clockwise
    } else {
        Orientation::Collinear
    }
}

/// Whether the side from `from` to `to` crosses the ray that leaves `point` along the first axis.
///
/// A point is inside a polygon if an odd number of its sides do. A corner on the ray counts as
/// below it, and a side through the point as behind it. So of polygons that tile the plane,
/// exactly one has each point.
#[inline]
pub fn crosses_ray(from: V2, to: V2, point: V2) -> bool {
    let rises = to.y > point.y;
    if (from.y > point.y) == rises {
        return false;
    }

    let side_of_start = if rises {
        Orientation::CounterClockwise
    } else {
        Orientation::Clockwise
    };
    orientation(from, to, point) == side_of_start
}
