//! The reasons for which a set of faces is refused as a solid.

use crate::geometry::V3;

/// Why some faces are not a solid, with a point at which that shows.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Defect {
    #[error("an edge does not have exactly two faces")]
    Open(V3),
    #[error("the faces have no inside and outside")]
    OneSided(V3),
    #[error("the solid touches itself at a point")]
    Pinched(V3),
    #[error("the solid is in several pieces")]
    Apart(V3),
    #[error("an edge is off its surface")]
    Gap(V3),
    #[error("a face has no proper boundary")]
    Unbounded(V3),
    #[error("a face or an edge is too small to be told from the drawing's inexactness")]
    Sliver(V3),
    #[error("two edges that should only touch cross each other")]
    Crossed(V3),
}

impl Defect {
    pub fn place(&self) -> V3 {
        match *self {
            Self::Open(place)
            | Self::OneSided(place)
            | Self::Pinched(place)
            | Self::Apart(place)
            | Self::Gap(place)
            | Self::Unbounded(place)
            | Self::Sliver(place)
            | Self::Crossed(place) => place,
        }
    }
}
