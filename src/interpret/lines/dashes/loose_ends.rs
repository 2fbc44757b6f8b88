//! Draws out the straight hidden lines that stop in a gap between two dashes.

use crate::evidence::{Mark, Style};
use crate::geometry::{BoxIndex, Shape, V2};
use crate::limits::{Deadline, TimedOut};

/// An end in mid-air goes on to the next dash of its line, or else to the next line across it,
/// within `widest`.
pub fn draw_out(
    marks: &mut [Mark],
    widest: f64,
    reach: f64,
    deadline: &Deadline,
) -> Result<(), TimedOut> {
    let index = BoxIndex::new(marks.iter().map(|mark| mark.shape.bounds()));
    let drawn = marks.to_vec();
    for mark in marks
        .iter_mut()
        .filter(|mark| mark.style == Style::Hidden && widest > 0.0)
    {
        deadline.check()?;
        let Shape::Line(first, last) = mark.shape else {
            continue;
        };
        let [first, last] = [[last, first], [first, last]].map(|[from, end]| {
            let near: Vec<&Mark> = index
                .near(end, widest)
                .into_iter()
                .map(|other| &drawn[other])
                .collect();
            let way = (end - from).normalize();
            end + way * shortfall(end, way, &near, widest, reach).unwrap_or(0.0)
        });
        mark.shape = Shape::Line(first, last);
    }
    Ok(())
}

fn shortfall(end: V2, way: V2, near: &[&Mark], widest: f64, reach: f64) -> Option<f64> {
    let is_in_line = |mark: &Mark| {
        matches!(mark.shape, Shape::Line(..))
            && mark
                .shape
                .ends()
                .iter()
                .all(|point| (point - end).perp(&way).abs() < reach)
    };
    let (in_line, across): (Vec<&Mark>, Vec<&Mark>) =
        near.iter().partition(|mark| is_in_line(mark));
    let goes_on = in_line
        .iter()
        .any(|mark| mark.shape.distance(end + way * 2.0 * reach) < reach);
    if goes_on || across.iter().any(|mark| mark.shape.distance(end) < reach) {
        return None;
    }

    let nearest = |points: Vec<V2>| {
        points
            .into_iter()
            .map(|point| (point - end).dot(&way))
            .filter(|gap| (reach..widest).contains(gap))
            .min_by(f64::total_cmp)
    };
    let onward = Shape::Line(end, end + way * widest);
    nearest(in_line.iter().flat_map(|mark| mark.shape.ends()).collect()).or_else(|| {
        nearest(
            across
                .iter()
                .flat_map(|mark| onward.crossings(&mark.shape, reach))
                .collect(),
        )
    })
}
