//! How far a drawing is taken at its word.

use super::ViewSet;

/// The default takes every view as complete and every line as right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Leniency {
    /// Edges between tangent faces may be drawn, some or all.
    pub tangent_edges: bool,
    /// A bit for each view in which an edge that is hidden need not be drawn.
    pub without_hidden: ViewSet,
    /// Hidden edges may be drawn like visible ones, all of them.
    pub one_pen: bool,
    /// A few lines may be of the wrong type or stray, and a few silhouettes missing.
    pub slips: bool,
    /// So may a few sharp edges, each from one view.
    pub missing_edges: bool,
}

/// What each kind of repair counts for. The repairs of one solid stay within [`Repair::BUDGET`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Repair {
    /// Hidden line removal gets these wrong often, and they say nothing about the shape.
    Retyped,
    AddedSilhouette,
    /// These two could be all that shows of a feature that was not built, so few are allowed.
    AddedEdge,
    Dropped,
}

impl Repair {
    pub const BUDGET: usize = 12;

    pub fn weight(self) -> usize {
        match self {
            Self::Retyped | Self::AddedSilhouette => 1,
            Self::AddedEdge => 5,
            Self::Dropped => 7,
        }
    }
}

impl Leniency {
    /// Whether something that the views `drawn` have to draw can be real with ink in only `inked`.
    pub fn allows(self, drawn: ViewSet, inked: ViewSet, sharp: bool) -> bool {
        let missing = (drawn & !inked & !self.without_hidden).count();
        if sharp {
            !inked.is_empty() && missing <= u32::from(self.missing_edges)
        } else {
            missing <= u32::from(self.slips)
        }
    }

    pub fn may_make(self, repair: Repair) -> bool {
        if repair == Repair::AddedEdge {
            self.missing_edges
        } else {
            self.slips
        }
    }

    /// Whether all that is sharp has ink in `view`.
    pub fn relies_on(self, view: usize) -> bool {
        !self.missing_edges && !self.without_hidden.contains(view)
    }
}
