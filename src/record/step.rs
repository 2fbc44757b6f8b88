//! The steps of a conversion, under which time and candidates are noted.

/// The steps of a conversion, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    Reading,
    Views,
    Curves,
    Lines,
    Notes,
    Layout,
    Regularize,
    Sections,
    Holes,
    Surfaces,
    Wireframe,
    Faces,
    Blocks,
    Evidence,
    Rules,
    Search,
    Features,
    Validation,
    Diagnosis,
}

impl Step {
    /// The step that this one runs within, and whose time includes its own.
    pub fn whole(self) -> Option<Self> {
        (Self::Curves..=Self::Holes)
            .contains(&self)
            .then_some(Self::Views)
    }

    /// As a profile spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reading => "reading",
            Self::Views => "views",
            Self::Curves => "curves",
            Self::Lines => "lines",
            Self::Notes => "notes",
            Self::Layout => "layout",
            Self::Regularize => "regularize",
            Self::Sections => "sections",
            Self::Holes => "holes",
            Self::Surfaces => "surfaces",
            Self::Wireframe => "wireframe",
            Self::Faces => "faces",
            Self::Blocks => "blocks",
            Self::Evidence => "evidence",
            Self::Rules => "rules",
            Self::Search => "search",
            Self::Features => "features",
            Self::Validation => "validation",
            Self::Diagnosis => "diagnosis",
        }
    }
}
