//! The ways in which the rules go through what is drawn. All keep the order of views and marks.

use crate::evidence::{View, Views};
use crate::geometry::{Shape, V3};

/// The shapes of a view's marks.
pub fn shapes(view: &View) -> impl Iterator<Item = &Shape> + Clone {
    view.picture.ink.marks.iter().map(|mark| &mark.shape)
}

/// Those that are straight.
pub fn lines(view: &View) -> impl Iterator<Item = &Shape> {
    shapes(view).filter(|shape| shape.is_line())
}

/// Every shape of the drawing, with its view.
pub fn all_shapes(views: &Views) -> impl Iterator<Item = (&View, &Shape)> {
    let views = views.views.iter();
    views.flat_map(|view| shapes(view).map(move |shape| (view, shape)))
}

/// The views that look exactly across `direction`, and so show distances along it in true length.
pub fn views_across(direction: V3, views: &Views) -> impl Iterator<Item = &View> + Clone {
    let views = views.views.iter();
    views.filter(move |view| view.frame.eye().dot(&direction) == 0.0)
}
