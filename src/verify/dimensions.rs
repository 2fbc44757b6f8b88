//! Measures a solid where the drawing's dimensions do.

use super::view_curves;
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
        let all = view_curves(solid, view.frame.eye(), true);
        let cut = super::cut::sectioned(all.clone(), solid, view)
            .into_iter()
            .filter(|_| view.section.is_some());
        let redrawn: Vec<Mark> = all
            .into_iter()
            .chain(cut)
            .filter_map(|trace| Mark::of_curve(&trace.trimmed, &view.frame, solid.tolerance))
            .collect();
        let gauge = Gauge {
            redrawn: &redrawn,
            drawn: &view.picture.ink.marks,
            reach: solid.tolerance.speck(),
        };

        for &measure in own {
            let found = gauge.length(measure.extent);
            if found.is_none_or(|found| {
                (found - measure.stated).abs() > measure.allowance + gauge.reach
            }) {
                unmet.push(Unmet { measure, found });
            }
        }
    }
    unmet
}

struct Gauge<'a> {
    redrawn: &'a [Mark],
    drawn: &'a [Mark],
    reach: f64,
}

impl Gauge<'_> {
    fn length(&self, extent: Extent) -> Option<f64> {
        match extent {
            Extent::Between { ends, along } => {
                let [from, to] =
                    ends.map(|end| self.on_solid(end.dot(&along), |shape| levels(shape, along)));
                Some((to? - from?).abs())
            }
            Extent::Radius { centre, drawn } => self.on_solid(drawn, |shape| match *shape {
                Shape::Arc {
                    centre: own,
                    radius,
                    ..
                } if (own - centre).norm() < self.reach => vec![radius],
                _ => Vec::new(),
            }),
        }
    }

    /// The solid's value that is nearest to `wanted`. What no edge of the drawing has either, such as
    /// a centre line or a thread, is taken as it is drawn.
    fn on_solid(&self, wanted: f64, values: impl Fn(&Shape) -> Vec<f64>) -> Option<f64> {
        let nearest = |marks: &[Mark]| {
            let near = marks
                .iter()
                .flat_map(|mark| values(&mark.shape))
                .filter(|value| (value - wanted).abs() < self.reach);
            near.min_by(|a, b| (a - wanted).abs().total_cmp(&(b - wanted).abs()))
        };
        nearest(self.redrawn).or_else(|| nearest(self.drawn).is_none().then_some(wanted))
    }
}

/// How far along a direction a shape has its ends, its extremes and its centre.
fn levels(shape: &Shape, along: V2) -> Vec<f64> {
    let extremes = shape.extremes().into_iter().map(|t| shape.at(t));
    let centre = shape.old_as_conic().map(|conic| conic.0);
    shape
        .ends()
        .into_iter()
        .chain(extremes)
        .chain(centre)
        .map(|point| point.dot(&along))
        .collect()
}
