//! Holes along the axis that neither of two views looks along.
//!
//! No view shows such a hole's circle. Each shows its two silhouettes, equally far apart.

use super::levels::in_order;
use crate::evidence::{Ink, View, Views};
use crate::geometry::{Interval, Shape, V2, V3, ViewFrame};
use crate::kernel::arrangement::Profile;

/// A view with more unexplained lines along the axis than this suggests no hole yet. The pairs of
/// pairs grow as the fourth power.
const MOST_LINES: usize = 16;

/// Circles as a view along the unseen axis would show them.
pub struct UnseenHoles {
    pub frame: ViewFrame,
    pub discs: Vec<Profile>,
}

/// `unexplained` has the lines left in each view.
pub fn holes(views: &Views, unexplained: &[Ink]) -> Option<UnseenHoles> {
    // Without a curve where it meets a round face, a square hole would fit as well, and is simpler.
    let mut marks = unexplained.iter().flat_map(|ink| &ink.marks);
    marks.find(|mark| matches!(mark.shape, Shape::Path(_) | Shape::Ellipse { .. }))?;

    let axis = views.unseen_axis()?;
    let right = views.views[0].frame.eye();
    let frame = ViewFrame {
        origin: views.bounds.centre(),
        right,
        up: axis.cross(&right),
    };
    let widths_along = |way: V3| {
        let mut places = Vec::new();
        for (view, ink) in views.views.iter().zip(unexplained) {
            if view.frame.eye().dot(&way) == 0.0 {
                places.extend(lines_across(view, ink, frame.origin, way));
            }
        }
        pairs(&in_order(places, views))
    };

    let heights = widths_along(frame.up);
    let mut discs = Vec::new();
    for width in widths_along(frame.right) {
        for height in &heights {
            if (width.length() - height.length()).abs() < views.tolerance.on_line() {
                let centre = V2::new(width.middle(), height.middle());
                discs.push(Profile::circle(centre, width.length() / 2.0));
            }
        }
    }
    Some(UnseenHoles { frame, discs })
}

/// How far along `way` from `origin` each line is that runs across it.
fn lines_across(view: &View, ink: &Ink, origin: V3, way: V3) -> Vec<f64> {
    let mut places = Vec::new();
    for line in ink.marks.iter().filter(|mark| mark.shape.is_line()) {
        let place_of = |end: V2| (view.frame.lift(end) - origin).dot(&way);
        let [start, end] = line.shape.ends().map(place_of);
        if (start - end).abs() < ink.tolerance.weld() {
            places.push(start);
        }
    }
    places
}

/// From each of some sorted places to each later one.
fn pairs(places: &[f64]) -> Vec<Interval> {
    let mut pairs = Vec::new();
    if places.len() <= MOST_LINES {
        for (index, &to) in places.iter().enumerate() {
            pairs.extend(places[..index].iter().map(|&from| Interval::new(from, to)));
        }
    }
    pairs
}
