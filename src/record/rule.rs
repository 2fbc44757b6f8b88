//! The kinds of clause in the block search, by which its conflicts are counted.

/// Why a clause is there. A conflict is charged to the clause that could not be met.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rule {
    /// A face is on the boundary exactly when its blocks differ.
    #[default]
    Boundary,
    /// An edge has no face or two.
    Manifold,
    /// A regular profile has all its sides or none.
    RegularProfile,
    /// Of two faces that cross, one at most is on the boundary.
    Crossing,
    /// Each stroke is the picture of a real edge or silhouette.
    Stroke,
    /// The nearest boundary breaks at a visible stroke, and not at a hidden one.
    Visibility,
    /// An edge that a view does not draw is hidden there.
    BlankPaper,
    /// A section has material where it is hatched, and nowhere else.
    Hatching,
    /// Holes that a callout counts together are alike.
    EqualHoles,
    /// The repairs to the drawing stay within their budget.
    Repairs,
    /// The solid has no pinch, no sliver and no detached part.
    Flaw,
    /// The next solution differs from those found.
    Novelty,
    /// The solver derived it from a conflict.
    Learnt,
}

impl Rule {
    /// As a profile spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Boundary => "boundary",
            Self::Manifold => "manifold",
            Self::RegularProfile => "figure",
            Self::Crossing => "crossing",
            Self::Stroke => "stroke",
            Self::Visibility => "visibility",
            Self::BlankPaper => "blank-paper",
            Self::Hatching => "hatching",
            Self::EqualHoles => "equal-holes",
            Self::Repairs => "repairs",
            Self::Flaw => "flaw",
            Self::Novelty => "novelty",
            Self::Learnt => "learnt",
        }
    }
}
