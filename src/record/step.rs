//! The steps of a conversion, under which time and candidates are noted.

/// The steps of a conversion, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    Reading,
    Views,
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
    /// As a profile spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reading => "reading",
            Self::Views => "views",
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
