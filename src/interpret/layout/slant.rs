//! Straightens a lone view that is drawn at a slant.

use crate::evidence::Views;
use crate::geometry::{Shape, angle_of, tolerance};
use crate::interpret::drawing::Drawing;
use crate::sheet::Span;
use nalgebra::{Matrix2, Rotation2};

/// The drawing turned so that the view's axis of symmetry is level, if that is slanted.
pub fn straightened(drawing: &Drawing, views: &Views) -> Option<Drawing> {
    let picture = &views.views[0].picture;
    let (_, along) = picture
        .mirror_line()
        .filter(|(_, along)| along.abs().min() > tolerance::ANGLE)?;
    let turn: Matrix2<f64> = Rotation2::new(-angle_of(along * along.x.signum())).into_inner();
    let mut straight = drawing.clone();
    let shapes = straight
        .strokes
        .iter_mut()
        .map(|stroke| &mut stroke.shape)
        .chain(
            straight
                .hatches
                .iter_mut()
                .flat_map(|hatch| &mut hatch.boundary),
        );
    shapes.for_each(|shape: &mut Shape| *shape = shape.mapped(&turn, Default::default()));
    straight
        .texts
        .iter_mut()
        .for_each(|text| text.at = turn * text.at);
    straight
        .arrowheads
        .iter_mut()
        .for_each(|head| (head.tip, head.back) = (turn * head.tip, turn * head.back));
    straight.dimensions.iter_mut().for_each(|dimension| {
        dimension.at = turn * dimension.at;
        dimension.span = match dimension.span {
            Span::Linear { ends, along } => Span::Linear {
                ends: ends.map(|end| turn * end),
                along: turn * along,
            },
            Span::Diameter { centre } => Span::Diameter {
                centre: turn * centre,
            },
            Span::Radius { centre } => Span::Radius {
                centre: turn * centre,
            },
        };
    });
    Some(straight)
}
