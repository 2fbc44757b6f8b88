//! What a file holds that was not put on the sheet.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Omission {
    /// A block, by its name, that is inserted and never defined.
    MissingBlock(String),
    /// The path of another drawing that this one only refers to.
    External(String),
    /// A kind of entity that may draw edges.
    Unread(String),
    /// The name of a layer that is shown, but not printed.
    Unplotted(String),
    FrozenInViewport(String),
    /// The name of a block that is shown only in part.
    Clipped(String),
    WipedOut,
    OtherLayouts,
    /// Objects that the reader had to skip, and what it said of the first.
    #[cfg_attr(not(feature = "dwg"), allow(dead_code))]
    DamagedObjects {
        count: usize,
        first: String,
    },
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::MissingBlock(name) => write!(
                f,
                "the file inserts a block {name:?} that it does not contain"
            ),
            Self::External(path) => write!(
                f,
                "the file refers to the drawing {path:?} (XREF), whose lines it does not contain"
            ),
            Self::Unread(kind) => write!(
                f,
                "the file has entities of the kind {kind:?}, which are not read; explode them to \
                 lines and arcs"
            ),
            Self::Unplotted(layer) => write!(
                f,
                "layer {layer:?} is set not to plot, and its lines were left out"
            ),
            Self::FrozenInViewport(layer) => write!(
                f,
                "layer {layer:?} is frozen in the viewport, and its lines were left out"
            ),
            Self::Clipped(block) => write!(
                f,
                "block {block:?} is clipped, and the lines outside the clip were left out"
            ),
            Self::WipedOut => write!(f, "lines that a WIPEOUT covers were left out"),
            Self::OtherLayouts => write!(
                f,
                "only the layout with the most lines was read; --page picks another"
            ),
            Self::DamagedObjects { count, first } => write!(
                f,
                "{count} objects of the file could not be read, and were skipped; the \
                 first: {first:?}"
            ),
        }
    }
}
