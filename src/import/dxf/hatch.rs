//! The boundary of a HATCH entity.

use super::curves;
use super::document::Record;
use super::polyline::polyline;
use crate::geometry::{Shape, left_of};

/// All the curves of all its loops, in the entity's own plane.
pub fn boundary(hatch: Record) -> Vec<Shape> {
    let loops_end = hatch
        .0
        .iter()
        .position(|pair| pair.code == 75)
        .unwrap_or(hatch.0.len());
    let loops = hatch.0[..loops_end]
        .chunk_by(|_, next| next.code != 92)
        .skip(1)
        .map(Record);
    loops.flat_map(one_loop).collect()
}

fn one_loop(path: Record) -> Vec<Shape> {
    if path.integer(92) & 2 == 2 {
        return polyline(&curves::bulged_corners(path), true)
            .into_iter()
            .map(|(shape, _)| shape)
            .collect();
    }
    path.0
        .chunk_by(|_, next| next.code != 72)
        .skip(1)
        .map(Record)
        .filter_map(edge)
        .collect()
}

fn edge(edge: Record) -> Option<Shape> {
    let first = edge.number_or(50, 0.0);
    let last = edge.number_or(51, 360.0);
    // A clockwise edge stores its angles clockwise too.
    let (start, end) = if edge.number_or(73, 1.0) == 0.0 {
        (-last, -first)
    } else {
        (first, last)
    };
    match edge.integer(72) {
        1 => Some(Shape::Line(edge.point(10), edge.point(11))),
        2 => Some(curves::arc(edge.point(10), edge.number(40)?, start, end)),
        3 => {
            let major = edge.point(11);
            let ratio = edge.number(40)?;
            let [start, end] = [start, end].map(|angle| {
                angle
                    .to_radians()
                    .sin()
                    .atan2(ratio * angle.to_radians().cos())
            });
            Some(Shape::conic(
                edge.point(10),
                major,
                left_of(major) * ratio,
                start,
                curves::sweep(start, end),
            ))
        }
        4 => {
            let pieces = curves::spline(edge, edge.integer(94), 42)?;
            Some(Shape::Path(
                pieces
                    .iter()
                    .flat_map(|(shape, _)| shape.points(f64::INFINITY))
                    .collect(),
            ))
        }
        _ => None,
    }
}
