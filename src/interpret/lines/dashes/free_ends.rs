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
    let drawn_out = |end: V2, other_end: V2| {
        let near = index
            .near(end, widest)
            .into_iter()
            .map(|other| &drawn[other].shape);
        let way = (end - other_end).normalize();
        match shortfall(end, way, near, widest, reach) {
            Some(gap) => end + way * gap,
            None => end,
        }
    };

    for mark in marks {
        if widest > 0.0
            && mark.style == Style::Hidden
            && let Shape::Line(first, last) = mark.shape
        {
            deadline.check()?;
            mark.shape = Shape::Line(drawn_out(first, last), drawn_out(last, first));
        }
    }
    Ok(())
}

/// How far a line that stops at `end` falls short, going on along `way`. `None` if the end is not
/// in mid-air, or nothing lies ahead.
fn shortfall<'a>(
    end: V2,
    way: V2,
    near: impl Iterator<Item = &'a Shape>,
    widest: f64,
    reach: f64,
) -> Option<f64> {
    let is_on_its_line = |point: V2| (point - end).perp(&way).abs() < reach;
    let is_in_line =
        |shape: &&Shape| shape.is_line() && shape.ends().into_iter().all(is_on_its_line);
    let (in_line, across): (Vec<&Shape>, Vec<&Shape>) = near.partition(is_in_line);

    // The line itself is among those in line, so they are probed beyond its own reach.
    let just_ahead = end + way * 2.0 * reach;
    let goes_on = in_line
        .iter()
        .any(|shape| shape.distance(just_ahead) < reach);
    if goes_on || across.iter().any(|shape| shape.distance(end) < reach) {
        return None;
    }

    let nearest = |points: Vec<V2>| {
        let gaps = points.into_iter().map(|point| (point - end).dot(&way));
        gaps.filter(|gap| (reach..widest).contains(gap))
            .min_by(f64::total_cmp)
    };
    let dash_ends = in_line.iter().flat_map(|shape| shape.ends());
    let onward = Shape::Line(end, end + way * widest);
    let crossings = across
        .iter()
        .flat_map(|shape| onward.crossings(shape, reach));
    nearest(dash_ends.collect()).or_else(|| nearest(crossings.collect()))
}
