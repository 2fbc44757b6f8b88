//! Countersinks and drill points: a slanted line of one view, turned about the centre of a circle
//! in another.

use super::circles::{EqualCircles, equal_circles};
use super::levels::sees_depth;
use crate::evidence::{Ink, View, Views};
use crate::geometry::{Frame, Shape, V2};
use crate::kernel::arrangement::Profile;
use crate::kernel::features::Body;

/// Sets of equal cones that `view` sees end-on. `unexplained` has the lines left in each view.
pub fn cones(view: &View, views: &Views, unexplained: &[Ink]) -> Vec<Vec<Body>> {
    let reach = views.tolerance.on_spline();
    let mut found = Vec::new();
    for circles in equal_circles(&view.picture.ink.marks, views.tolerance.on_line()) {
        for (other, ink) in views.views.iter().zip(unexplained) {
            if !sees_depth(other, &view.frame) {
                continue;
            }
            for line in ink.marks.iter().filter(|mark| mark.shape.is_line()) {
                let Some(profile) = profile_under(&line.shape, other, &circles, view, reach) else {
                    continue;
                };
                let cone = |&centre: &V2| Body::Lathe {
                    axis: Frame::about(view.frame.lift(centre), view.frame.eye()),
                    profile: profile.clone(),
                };
                found.push(circles.centres.iter().map(cone).collect());
            }
        }
    }
    found
}

/// The area between a line of `side_view` and the axis of one of the circles of `end_view`, if the
/// line is slanted and its wide end lies on that circle.
fn profile_under(
    line: &Shape,
    side_view: &View,
    circles: &EqualCircles,
    end_view: &View,
    reach: f64,
) -> Option<Profile> {
    let along = end_view.frame.eye();
    let across = along.cross(&side_view.frame.eye());
    // Each end as its height along the axis and its distance from it.
    let ends_about = |&centre: &V2| {
        line.ends().map(|end| {
            let offset = side_view.frame.lift(end) - end_view.frame.lift(centre);
            V2::new(offset.dot(&along), offset.dot(&across).abs())
        })
    };
    let fits = |[a, b]: &[V2; 2]| {
        let is_slanted = (a - b).abs().min() > reach;
        is_slanted && (a.y.max(b.y) - circles.radius).abs() < reach
    };

    let [a, b] = circles.centres.iter().map(ends_about).find(fits)?;
    let [low, high] = if a.x < b.x { [a, b] } else { [b, a] };
    let mut corners = vec![V2::new(low.x, 0.0), V2::new(high.x, 0.0)];
    // The tip of a drill point is on the axis, and so is a corner already.
    corners.extend([high, low].into_iter().filter(|rim| rim.y > reach));
    Some(Profile::polygon(corners))
}
