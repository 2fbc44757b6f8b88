//! How far a drawing is taken at its word.

use super::view_set::ViewSet;

/// The default takes every view as complete and every line as right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Leniency {
    /// Edges between tangent faces may be drawn, some or all.
    pub tangent_edges: bool,
    /// The views in which an edge that is hidden need not be drawn.
    pub without_hidden: ViewSet,
    /// Hidden edges may be drawn like visible ones, all of them.
    pub one_pen: bool,
    /// A few lines may be of the wrong type or stray, and a few silhouettes missing.
    pub slips: bool,
    /// So may a few sharp edges, each from one view.
    pub missing_edges: bool,
    /// No view looks along some axis, so a slip counts for more.
    pub lacks_an_axis: bool,
}

/// A change to one line of the drawing. The repairs of one solid stay within [`Repair::BUDGET`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Repair {
    /// A visible line is made hidden, or a hidden one visible.
    Retyped,
    AddedSilhouette,
    AddedEdge,
    /// A line that ends in mid-air is taken out.
    Dropped,
}

impl Repair {
    /// What the repairs of one solid may weigh in all. Raised, a solid that lacks a small feature
    /// passes for the part; lowered, drawings with a few slips are refused.
    pub const BUDGET: usize = 12;

    pub fn weight(self, leniency: Leniency) -> usize {
        match self {
            // Two views bear each other out so little that a few changes can buy another part.
            Self::Retyped if leniency.lacks_an_axis => 4,
            Self::AddedEdge if leniency.lacks_an_axis => 7,
            // Hidden line removal often gets these wrong, and they say nothing of the shape.
            Self::Retyped | Self::AddedSilhouette => 1,
            // These could be all that shows of a feature that was not built, so few are allowed.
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
            // A sharp edge is drawn somewhere, whereas a smooth one may show in no view at all.
            !inked.is_empty() && missing <= u32::from(self.missing_edges)
        } else {
            missing <= u32::from(self.slips)
        }
    }

    pub fn may_make(self, repair: Repair) -> bool {
        match repair {
            Repair::AddedEdge => self.missing_edges,
            Repair::Retyped | Repair::AddedSilhouette | Repair::Dropped => self.slips,
        }
    }

    /// Whether all that is sharp has ink in `view`.
    pub fn relies_on(self, view: usize) -> bool {
        !self.missing_edges && !self.without_hidden.contains(view)
    }
}
