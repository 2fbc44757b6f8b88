//! What a file holds that was not put on the sheet.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Omission {
    /// A block, by its name, that is inserted and never defined.
    MissingBlock(String),
    /// Objects that the reader had to skip, and what it said of the first.
    #[cfg_attr(not(feature = "dwg"), allow(dead_code))]
    DamagedObjects { count: usize, first: String },
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::MissingBlock(name) => write!(
                f,
                "the file inserts a block {name:?} that it does not contain"
            ),
            Self::DamagedObjects { count, first } => write!(
                f,
                "{count} objects of the file could not be read, and were skipped; the first: {first:?}"
            ),
        }
    }
}
