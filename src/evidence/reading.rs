//! The two projection angles, and how each turns the folded views into views of the part.

use super::view::View;
use crate::geometry::{Box3, Motion, ViewFrame};
use nalgebra::Matrix3;

/// Where the views stand around the front view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Projection {
    /// The view from above stands below the front view, as is usual in Europe.
    First,
    /// The view from above stands above it, as is usual in America and Japan.
    Third,
}

impl Projection {
    /// 1 where each folded view is seen from its frame's eye, -1 where it is seen from behind.
    pub(crate) fn side(self) -> f64 {
        match self {
            Self::First => -1.0,
            Self::Third => 1.0,
        }
    }
}

/// One projection angle's way of looking at the folded views.
#[derive(Clone, Debug)]
pub struct Reading {
    pub projection: Projection,
    /// 1 where each view is seen from its frame's eye, -1 where it is seen from behind.
    pub side: f64,
    /// From the folded views' space to the part's own, whose bounding box starts at the origin.
    pub motion: Motion,
    /// The views in the part's own space.
    pub views: Vec<View>,
}

impl Reading {
    /// The frame of the `front` view, the part's `bounds` and the views are in the folded space.
    pub(super) fn new(
        projection: Projection,
        front: ViewFrame,
        bounds: &Box3,
        folded: &[View],
    ) -> Self {
        // The part's x runs to the right in the front view, its y away from the viewer and its z
        // upwards. In first angle that is a reflection.
        let side = projection.side();
        let axes = [front.right, -front.eye() * side, front.up];
        let turn = Matrix3::from_columns(&axes).transpose();

        // The folded box is centred on the origin, so its high corner is half of its size.
        let shift = (turn * bounds.high).abs();
        let motion = Motion { turn, shift };

        let views = folded
            .iter()
            .map(|view| view.folded_for(side).moved(&motion))
            .collect();
        Self {
            projection,
            side,
            motion,
            views,
        }
    }
}
