//! Ties each dimension to the view that it measures.

use super::drawing::Drawing;
use super::notes::distance_to;
use super::notes::size::is_on;
use crate::evidence::{Extent, Measure, SheetPoint, Size, View};
use crate::geometry::Box2;
use crate::sheet::{Dimension, Span};

/// Dimensions on the `other_figures` measure no view.
pub fn all(drawing: &Drawing, views: &[View], other_figures: &[Box2], size: &Size) -> Vec<Measure> {
    let areas: Vec<Box2> = views.iter().map(area_on_sheet).collect();

    let mut measures = Vec::new();
    for dimension in &drawing.dimensions {
        let distance = |view: usize| distance_to(&areas[view], dimension.at);
        let nearest = (0..views.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        if let Some(view) = nearest
            && !other_figures.iter().any(|figure| is_on(dimension, figure))
        {
            measures.extend(measure(dimension, view, views, size));
        }
    }
    measures
}

fn area_on_sheet(view: &View) -> Box2 {
    let corners = view.picture.bounds.corners();
    Box2::of(corners.map(|corner| view.placement().on_sheet(corner).0))
}

/// A diameter is restated as a radius. `None` if the dimension shows no number.
fn measure(dimension: &Dimension, view: usize, views: &[View], size: &Size) -> Option<Measure> {
    let unit = size.units.millimetres();
    let placement = views[view].placement();
    let radii = if matches!(dimension.span, Span::Diameter { .. }) {
        2.0
    } else {
        1.0
    };

    let extent = match dimension.span {
        Span::Linear { ends, along } => Extent::Between {
            ends: ends.map(|end| placement.point(SheetPoint(end))),
            along,
        },
        Span::Diameter { centre } | Span::Radius { centre } => Extent::Radius {
            centre: placement.point(SheetPoint(centre)),
            drawn: dimension.measured * placement.scale / radii,
        },
    };
    Some(Measure {
        view,
        extent,
        stated: dimension.shown? * unit / radii,
        allowance: dimension.rounding * unit / radii,
    })
}
