//! Ties each dimension to the view that it measures.

use super::drawing::Drawing;
use super::notes::distance_to;
use super::notes::size::is_on;
use crate::evidence::{Extent, Measure, Size, View};
use crate::geometry::Box2;
use crate::sheet::{Dimension, Span};

/// Dimensions on the `other_figures` measure no view.
pub fn all(drawing: &Drawing, views: &[View], other_figures: &[Box2], size: &Size) -> Vec<Measure> {
    let areas: Vec<Box2> = views
        .iter()
        .map(|view| {
            Box2::of(
                view.picture
                    .bounds
                    .corners()
                    .map(|corner| view.placement().on_sheet(corner)),
            )
        })
        .collect();
    let unit = size.units.millimetres();
    let measure = |dimension: &Dimension| {
        let distance = |view: &usize| distance_to(&areas[*view], dimension.at);
        let view = (0..views.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let placement = views[view].placement();
        let radii = if matches!(dimension.span, Span::Diameter { .. }) {
            2.0
        } else {
            1.0
        };
        let extent = match dimension.span {
            Span::Linear { ends, along } => Extent::Between {
                ends: ends.map(|end| placement.point(end)),
                along,
            },
            Span::Diameter { centre } | Span::Radius { centre } => Extent::Radius {
                centre: placement.point(centre),
                drawn: dimension.measured * placement.scale / radii,
            },
        };
        Some(Measure {
            view,
            extent,
            stated: dimension.shown? * unit / radii,
            allowance: dimension.rounding * unit / radii,
        })
    };

    let on_views = drawing
        .dimensions
        .iter()
        .filter(|dimension| !other_figures.iter().any(|figure| is_on(dimension, figure)));
    on_views.filter_map(measure).collect()
}
