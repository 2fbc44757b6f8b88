//! Straightens a lone view that is drawn at a slant.

use crate::evidence::Views;
use crate::geometry::{Shape, V2, angle_of, tolerance};
use crate::interpret::drawing::Drawing;
use crate::sheet::Span;
use nalgebra::{Matrix2, Rotation2};

/// The drawing turned so that the view's axis of symmetry is level, if that is slanted.
pub fn straightened(drawing: &Drawing, views: &Views) -> Option<Drawing> {
    let picture = &views.views[0].picture;
    let along = picture.symmetry_axis()?.direction;
    if along.abs().min() <= tolerance::ANGLE {
        return None;
    }

    let turn: Matrix2<f64> = Rotation2::new(-angle_of(along * along.x.signum())).into_inner();
    let turned = |shape: &Shape| shape.mapped(&turn, V2::zeros());

    let mut straight = drawing.clone();
    for stroke in &mut straight.strokes {
        stroke.shape = turned(&stroke.shape);
    }
    for hatch in &mut straight.hatches {
        hatch.boundary = hatch.boundary.iter().map(turned).collect();
    }
    for text in &mut straight.texts {
        text.at = turn * text.at;
    }
    for head in &mut straight.arrowheads {
        head.tip = turn * head.tip;
        head.back = turn * head.back;
    }

    for dimension in &mut straight.dimensions {
        dimension.at = turn * dimension.at;
        match &mut dimension.span {
            Span::Linear { ends, along } => {
                *ends = ends.map(|end| turn * end);
                *along = turn * *along;
            }
            Span::Diameter { centre } | Span::Radius { centre } => *centre = turn * *centre,
        }
    }
    Some(straight)
}
