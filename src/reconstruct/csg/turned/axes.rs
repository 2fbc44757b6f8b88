//! The axes that a part may be turned about, and what the views show about one.

use crate::evidence::{Mark, View, Views};
use crate::geometry::{Frame, V3, parallel, perpendicular};

/// The part's two widths across the axis may differ by this share, for flats that are milled on it.
const MOST_OVALITY: f64 = 0.2;

/// The part may be this many times as wide as its widest circle's radius. The corners of a hexagon
/// round that circle are 2.31 radii apart.
const MOST_WIDTH: f64 = 2.32;

/// Whether the drawing may be of a turned part.
pub fn looks_turned(views: &Views) -> bool {
    !axes(views).is_empty()
}

/// Those of the three axes through the middle of the part that it may be turned about.
pub fn axes(views: &Views) -> Vec<Frame> {
    (0..3)
        .map(|i| Frame::about(views.bounds.centre(), V3::ith(i, 1.0)))
        .filter(|axis| may_be_turned_about(axis, views))
        .collect()
}

/// The views that show the whole part from the side of the axis.
pub fn side_views<'a>(axis: &Frame, views: &'a Views) -> impl Iterator<Item = &'a View> + use<'a> {
    let along = axis.z;
    let is_side = move |view: &&View| perpendicular(view.frame.eye(), along) && !view.is_slice();
    views.views.iter().filter(is_side)
}

/// The radii of the arcs about the axis, in a view that looks along it.
pub fn radii(axis: &Frame, end_view: &View) -> Vec<f64> {
    let ink = &end_view.picture.ink;
    let centre = end_view.frame.project(axis.origin);
    let circles = ink.marks.iter().filter_map(|mark| mark.shape.circle());
    circles
        .filter(|circle| (circle.centre - centre).norm() < ink.tolerance.on_spline())
        .map(|circle| circle.radius)
        .collect()
}

fn may_be_turned_about(axis: &Frame, views: &Views) -> bool {
    if side_views(axis, views).next().is_none() {
        return false;
    }
    let size = views.bounds.size();
    let widths = [size[axis.x.iamax()], size[axis.y.iamax()]];
    let looks_along = |view: &View| parallel(view.frame.eye(), axis.z);

    // A lone view gives the part only one width.
    let is_plausible = if views.is_lone() {
        let mut slices = views.views.iter().filter(|view| view.is_slice());
        perpendicular(views.views[0].frame.eye(), axis.z) && slices.all(looks_along)
    } else {
        (widths[0] / widths[1] - 1.0).abs() < MOST_OVALITY
    };
    if !is_plausible {
        return false;
    }

    let mut all = views.views.iter();
    if let Some(end_view) = all.find(|view| looks_along(view) && !view.is_slice()) {
        let widest = radii(axis, end_view).into_iter().fold(0.0, f64::max);
        return widths.iter().all(|&width| width < widest * MOST_WIDTH);
    }
    side_views(axis, views).any(|view| is_side_of_turned_part(view, axis, views))
}

fn is_side_of_turned_part(view: &View, axis: &Frame, views: &Views) -> bool {
    let has_centre_line = view.has_centre_line(axis.origin, axis.z);
    if has_centre_line && views.views.len() > 1 {
        return true;
    }

    let is_symmetrical = view
        .picture
        .symmetry_axis()
        .is_some_and(|mirror| parallel(view.frame.raise(mirror.direction), axis.z));
    // With no centre line, only a line across the outline tells a shaft from a plate.
    is_symmetrical && (has_centre_line || has_step(view, axis, views))
}

/// Whether a line inside the view's outline crosses the axis.
fn has_step(view: &View, axis: &Frame, views: &Views) -> bool {
    let inside = view.picture.bounds.grown(-views.tolerance.speck());
    let is_step = |segment: &Mark| {
        let middle = segment.shape.at(0.5);
        let height = axis.meridian(view.frame.lift(middle)).y;
        let on_axis = view.frame.project(axis.origin + axis.z * height);
        segment.shape.distance(on_axis) < views.tolerance.on_spline() && inside.contains(middle)
    };
    view.picture.segments().any(is_step)
}
