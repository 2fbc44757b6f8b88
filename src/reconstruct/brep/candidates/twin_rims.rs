//! Axes that a view sees almost end-on.
//!
//! The two rims of such a cylinder are drawn as equal ellipses, one a little beside the other.
//! They are so nearly round that their shape does not tell the tilt, but the shift does.

use super::axis::Axis;
use super::known::Known;
use super::{drawn, lift};
use crate::evidence::{View, Views};
use crate::geometry::{Conic, Frame, Interval, Shape, Tolerance, V2};
use crate::limits::TimedOut;

pub fn axes(known: &Known) -> Result<Vec<Axis>, TimedOut> {
    let views = known.views;

    let mut found = Vec::new();
    for view in &views.views {
        let rims: Vec<Rim> = drawn::shapes(view)
            .filter_map(|shape| Rim::of(shape, views.tolerance))
            .collect();
        for (i, first) in rims.iter().enumerate() {
            known.deadline.check()?;
            for second in &rims[..i] {
                if first.is_twin_of(second, views.tolerance) {
                    // The view does not say which of the two is the nearer.
                    found.extend(axis_between(first, second, view, views));
                    found.extend(axis_between(second, first, view, views));
                }
            }
        }
    }
    Ok(found)
}

/// An ellipse that is all but a circle.
struct Rim<'a> {
    shape: &'a Shape,
    conic: Conic,
}

impl<'a> Rim<'a> {
    fn of(shape: &'a Shape, tolerance: Tolerance) -> Option<Self> {
        let conic = shape.as_conic().filter(|_| shape.circle().is_none())?;
        let is_nearly_round =
            (conic.major.norm() - conic.minor.norm()).abs() < tolerance.on_spline();
        is_nearly_round.then_some(Self { shape, conic })
    }

    fn radius(&self) -> f64 {
        self.conic.major.norm().min(self.conic.minor.norm())
    }

    /// Whether the one is the other, shifted by less than its radius.
    fn is_twin_of(&self, other: &Self, tolerance: Tolerance) -> bool {
        let shift = other.conic.centre - self.conic.centre;
        let is_shifted =
            |t: f64| other.shape.distance(self.shape.at(t) + shift) < tolerance.on_line();
        (tolerance.on_line()..self.radius()).contains(&shift.norm())
            && (self.shape.length() - other.shape.length()).abs() < tolerance.on_line()
            && [0.0, 0.5, 1.0].into_iter().all(is_shifted)
    }

    /// The depths at which the other views draw it.
    fn depths(&self, view: &View, views: &Views) -> impl Iterator<Item = f64> {
        let points: [V2; 3] = [0.0, 0.5, 1.0].map(|t| self.shape.at(t));
        let is_drawn = move |&depth: &f64| {
            let mut lifted = points
                .iter()
                .map(|&at| lift::at_depth(&view.frame, at, depth));
            lifted.all(|point| views.is_inked(point))
        };
        views.levels(view.frame.eye()).into_iter().filter(is_drawn)
    }
}

/// The axis from the least depth at which `far` is drawn to the greatest at which `near` is.
fn axis_between(far: &Rim, near: &Rim, view: &View, views: &Views) -> Option<Axis> {
    let from = far.depths(view, views).reduce(f64::min)?;
    let to = near.depths(view, views).reduce(f64::max)?;
    if to - from < views.tolerance.legible() {
        return None;
    }

    let start = lift::at_depth(&view.frame, far.conic.centre, from);
    let run = lift::at_depth(&view.frame, near.conic.centre, to) - start;
    let heights = Interval::new(0.0, run.norm()).grown(far.radius());
    Some(Axis::of_cylinder(
        Frame::about(start, run.normalize()),
        far.radius(),
        heights,
    ))
}
