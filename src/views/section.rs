//! What a sectional view cuts away, and what it says of the material at the cut.

use super::hatching::encloses;
use crate::geometry::{Box2, V2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SectionKind {
    Full,
    Half,
    Offset,
    BrokenOut,
    /// Shows the cut face alone, away from the other views.
    Removed,
    /// Shows the cut face alone, turned into the paper where it is cut.
    Revolved,
}

impl SectionKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Full => "full",
            Self::Half => "half",
            Self::Offset => "offset",
            Self::BrokenOut => "broken-out",
            Self::Removed => "removed",
            Self::Revolved => "revolved",
        }
    }
}

/// A part of the view's paper.
#[derive(Clone, Debug)]
pub enum Area {
    Band(Box2),
    /// A closed polygon.
    Window(Vec<V2>),
}

/// One plane of the cut.
#[derive(Clone, Debug)]
pub struct Cut {
    pub area: Area,
    /// Along the eye of the view's frame, from its origin.
    pub depth: f64,
}

#[derive(Clone, Debug)]
pub struct Section {
    pub label: Option<String>,
    pub kind: SectionKind,
    pub cuts: Vec<Cut>,
    /// Points of the paper, and whether each is hatched.
    pub samples: Vec<(V2, bool)>,
}

impl Area {
    pub fn contains(&self, point: V2) -> bool {
        match self {
            Self::Band(band) => band.contains(point),
            Self::Window(polygon) => encloses(std::slice::from_ref(polygon), point),
        }
    }
}

impl Section {
    /// How deep the view is cut at `point`, if it is.
    pub fn depth_at(&self, point: V2) -> Option<f64> {
        self.cuts.iter().find(|cut| cut.area.contains(point)).map(|cut| cut.depth)
    }

    /// The same planes, for a frame whose eye is `side` times the present one.
    pub fn seen_from(&self, side: f64) -> Self {
        Self {
            cuts: self.cuts.iter().map(|cut| Cut { area: cut.area.clone(), depth: cut.depth * side }).collect(),
            ..self.clone()
        }
    }
}
