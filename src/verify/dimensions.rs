//! Measures a solid where the drawing's dimensions do.
//!
//! The solid is measured on its own redrawn views, in view coordinates. So a dimension is unmet
//! when the lines that it stands between are drawn out of scale, or the solid lacks one of them.

use super::cut::sectioned;
use super::outline::view_curves;
use crate::evidence::{Extent, Mark, Measure, View};
use crate::geometry::{Shape, V2};
use crate::kernel::solid::Solid;

/// A dimension that the solid does not have.
#[derive(Clone, Copy, Debug)]
pub struct Unmet {
    pub measure: Measure,
    /// `None` if the solid has nothing there to measure.
    pub found: Option<f64>,
}

/// The dimensions that the solid does not have, view by view.
pub fn unmet_dimensions(solid: &Solid, views: &[View], measures: &[Measure]) -> Vec<Unmet> {
    let mut unmet = Vec::new();
    for (index, view) in views.iter().enumerate() {
        let mut own = measures
            .iter()
            .filter(|measure| measure.view == index)
            .peekable();
        if own.peek().is_none() {
            continue;
        }

        let gauge = Gauge::new(solid, view);
        unmet.extend(own.filter_map(|&measure| gauge.check(measure)));
    }
    unmet
}

/// Measures the solid in one view.
struct Gauge<'a> {
    /// All that a dimension may stand on: tangent edges, and in a section what is cut away too.
    redrawn: Vec<Mark>,
    drawn: &'a [Mark],
    /// How far a dimension may stand from the line that it means.
    reach: f64,
}

impl<'a> Gauge<'a> {
    fn new(solid: &Solid, view: &'a View) -> Self {
        let mut curves = view_curves(solid, view.frame.eye(), true);
        if view.section.is_some() {
            curves.extend(sectioned(curves.clone(), solid, view));
        }

        let redrawn = curves
            .iter()
            .filter_map(|curve| Mark::of_curve(&curve.trimmed, &view.frame, solid.tolerance))
            .collect();
        Self {
            redrawn,
            drawn: &view.picture.ink.marks,
            reach: solid.tolerance.speck(),
        }
    }

    fn check(&self, measure: Measure) -> Option<Unmet> {
        let found = self.length(measure.extent);
        let allowed = measure.allowance + self.reach;
        let is_unmet = found.is_none_or(|found| (found - measure.stated).abs() > allowed);
        is_unmet.then_some(Unmet { measure, found })
    }

    fn length(&self, extent: Extent) -> Option<f64> {
        match extent {
            Extent::Between { ends, along } => {
                let level = |end: V2| self.on_solid(end.dot(&along), |shape| levels(shape, along));
                let from = level(ends[0])?;
                let to = level(ends[1])?;
                Some((to - from).abs())
            }
            Extent::Radius { centre, drawn } => {
                self.on_solid(drawn, |shape| self.radius_about(centre, shape))
            }
        }
    }

    /// The solid's value that is nearest to `wanted`, of those that `values` reads off its lines.
    fn on_solid<Values: IntoIterator<Item = f64>>(
        &self,
        wanted: f64,
        values: impl Fn(&Shape) -> Values,
    ) -> Option<f64> {
        let error = |value: f64| (value - wanted).abs();
        let nearest = |marks: &[Mark]| {
            marks
                .iter()
                .flat_map(|mark| values(&mark.shape))
                .filter(|&value| error(value) < self.reach)
                .min_by(|&a, &b| error(a).total_cmp(&error(b)))
        };

        if let Some(value) = nearest(&self.redrawn) {
            return Some(value);
        }

        // What no edge of the drawing has either, such as a centre line or a thread, is taken as
        // it is drawn.
        nearest(self.drawn).is_none().then_some(wanted)
    }

    /// The radius of a shape, if it is an arc about `centre`.
    fn radius_about(&self, centre: V2, shape: &Shape) -> Option<f64> {
        let circle = shape.circle()?;
        ((circle.centre - centre).norm() < self.reach).then_some(circle.radius)
    }
}

/// How far along a direction a shape has its ends, its extremes and its centre.
fn levels(shape: &Shape, along: V2) -> Vec<f64> {
    let extremes = shape.extremes().into_iter().map(|t| shape.at(t));
    let centre = shape.as_conic().map(|conic| conic.centre);

    let points = shape.ends().into_iter().chain(extremes).chain(centre);
    points.map(|point| point.dot(&along)).collect()
}
