//! Each way of failing, with its status and a hint.

use orthosolid::{DxfError, Error};
use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Conversion(#[from] Error),
    #[error("cannot write {}: {}", .0.display(), .1)]
    Write(PathBuf, std::io::Error),
    #[error("{0}")]
    Usage(String),
}

impl Failure {
    pub fn status(&self) -> u8 {
        match self {
            Self::Write(..) | Self::Conversion(Error::Io { .. } | Error::Dxf(_)) => 1,
            Self::Usage(_) | Self::Conversion(Error::InvalidOption(_)) => 2,
            Self::Conversion(Error::TimedOut) => 4,
            Self::Conversion(_) => 3,
        }
    }

    pub fn hint(&self) -> &'static str {
        match self {
            Self::Write(..) => "check that the folder exists and may be written to",
            Self::Conversion(Error::Io { .. }) => "check the drawing's path",
            Self::Conversion(Error::Dxf(DxfError::NotDxf(_))) => {
                "open the drawing in a CAD program and save or export it as DXF"
            }
            Self::Conversion(Error::Dxf(DxfError::PastLimit(_))) => "export only the views of the part",
            Self::Conversion(Error::Dxf(_)) => "copy or export the drawing again",
            Self::Conversion(Error::NoViews(_)) => {
                "`orthosolid inspect DRAWING --stage strokes -o strokes.svg` shows what was read"
            }
            Self::Conversion(Error::NoSolid(_)) => {
                "look at the drawing there; `orthosolid inspect DRAWING --stage wireframe -o edges.svg` shows the edges found"
            }
            Self::Conversion(Error::OneView) => "if it is a flat plate, give its thickness with --thickness MM",
            Self::Conversion(Error::Unsettled(_)) => "give the number with --holes N, or add a note such as \"6x Ø9\"",
            Self::Conversion(Error::TimedOut) => "allow more with --time-limit SECONDS",
            Self::Usage(_) | Self::Conversion(_) => "see `orthosolid help`",
        }
    }
}
