//! Each way of failing, with its status and a hint.

use orthosolid::{Assumption, Cause, Certainty, DxfError, Error, MeshError, Problem};
use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Conversion(#[from] Error),
    #[error(
        "{refusal}\nthe nearest solid, NOT VERIFIED, is in {}; \
         lines that differ from the drawing: {}",
        .files[0],
        .differences.len()
    )]
    BestEffort {
        refusal: Error,
        files: Vec<String>,
        differences: Vec<Problem>,
    },
    #[error(
        "the solid is {certainty}, which is less than --require asks{}",
        first_few(.assumptions)
    )]
    Uncertain {
        certainty: Certainty,
        assumptions: Vec<Assumption>,
    },
    #[error("cannot write {}: {}", .0.display(), .1)]
    Write(PathBuf, std::io::Error),
    #[error(transparent)]
    Mesh(#[from] MeshError),
    #[error("cannot list the folder: {0}")]
    Unlisted(walkdir::Error),
    #[error("there is no DXF, DWG or PDF file in the folders")]
    NoDrawings,
    #[error("cannot tell the format of {}", .0.display())]
    UnknownFormat(PathBuf),
    #[error("{} is a drawing that is being read", .0.display())]
    OverInput(PathBuf),
    #[error("{} and {} would be written to the same place", .0.display(), .1.display())]
    SameOutput(PathBuf, PathBuf),
    #[error("only the CSG engine gives a tree to write as a script")]
    NoTree,
    #[error("internal error: {0}")]
    Crash(String),
    /// With its hint.
    #[error("{0}")]
    Misuse(String, &'static str),
}

impl Failure {
    pub fn status(&self) -> u8 {
        match self {
            Self::Write(..) | Self::Conversion(Error::Io { .. } | Error::Dxf(_)) => 1,
            Self::Mesh(_) | Self::Unlisted(_) | Self::NoDrawings => 1,
            Self::Misuse(..) | Self::Conversion(Error::InvalidOption(_)) => 2,
            Self::UnknownFormat(_) | Self::OverInput(_) | Self::SameOutput(..) | Self::NoTree => 2,
            // As for any Rust program that panics.
            Self::Crash(_) => 101,
            Self::Conversion(Error::TimedOut) => 4,
            Self::Conversion(_) | Self::BestEffort { .. } | Self::Uncertain { .. } => 3,
        }
    }

    pub fn hint(&self) -> &'static str {
        match self {
            Self::Write(..) => "check that the folder exists and may be written to",
            Self::Conversion(Error::Io { .. }) => "check the drawing's path",
            Self::Conversion(Error::Dxf(DxfError::NotDxf(_))) => {
                "open the drawing in a CAD program and save or export it as DXF, DWG or PDF"
            }
            Self::Conversion(Error::Dxf(DxfError::PastLimit(_))) => {
                "export only the views of the part"
            }
            Self::Conversion(Error::Dxf(DxfError::Scanned)) => {
                "export the drawing from its CAD program, or trace the scan into a DXF file"
            }
            Self::Conversion(Error::Dxf(DxfError::Password)) => {
                "open it with its password, and save a copy that has none"
            }
            Self::Conversion(Error::Dxf(DxfError::NoSuchPage { .. })) => {
                "pages and layouts count from 1"
            }
            Self::Conversion(Error::Dxf(_)) => "copy or export the drawing again",
            Self::Conversion(Error::NoViews(_)) => {
                "`orthosolid inspect DRAWING --stage strokes -o strokes.svg` shows what was read"
            }
            Self::Conversion(Error::NoSolid(problems))
            | Self::BestEffort {
                refusal: Error::NoSolid(problems),
                ..
            } => advice(problems.first().map(|problem| problem.cause)),
            Self::Uncertain { .. } => {
                "settle it in the drawing or with an option, \
                 or leave out --require and check the solid"
            }
            Self::Conversion(Error::Denied(_)) => {
                "show it in the drawing, or leave out that --assume"
            }
            Self::Conversion(Error::OneView) => {
                "if it is a flat plate, give its thickness with --thickness MM"
            }
            Self::Conversion(Error::Unsettled(_)) => {
                "give the number with --holes N, or add a note such as \"6x Ø9\""
            }
            Self::Conversion(Error::TimedOut) => "allow more with --time-limit SECONDS",
            Self::Mesh(MeshError::Unsound(_)) => {
                "try a larger --mesh-tolerance, or write STEP, which is exact"
            }
            Self::Mesh(_) => "give a larger --mesh-tolerance",
            Self::Unlisted(_) => "check that the folder may be read",
            Self::NoDrawings => "only names that end in .dxf, .dwg or .pdf are converted",
            Self::UnknownFormat(_) => {
                "end its name in .step, .stp, .stl, .obj, .3mf, .glb, .svg, .dxf, .scad or .py, \
                 or in / for a folder"
            }
            Self::OverInput(_) => "choose another name for the output",
            Self::SameOutput(..) => "rename one of them, or convert them to separate folders",
            Self::NoTree => "leave out --engine brep, or write another format",
            Self::Crash(_) => "this is a fault in orthosolid: please report it with the drawing",
            Self::Misuse(_, hint) => hint,
            Self::Conversion(_) | Self::BestEffort { .. } => {
                "`--help` lists the options and their values"
            }
        }
    }
}

fn first_few(assumptions: &[Assumption]) -> String {
    let line = |assumption| format!("\n  {assumption}");
    assumptions.iter().take(3).map(line).collect()
}

fn advice(cause: Option<Cause>) -> &'static str {
    match cause {
        Some(Cause::Drawing) => {
            "check the lines named, or set a layer aside with --ignore-layer NAME; \
             `convert --report FILE.html` shows them"
        }
        Some(Cause::NotRead) => "bind or explode what was not read, and save the drawing again",
        Some(Cause::Reading) => {
            "`convert --report FILE.html` shows what each line was taken for; \
             --view and --ignore-layer correct that"
        }
        _ => {
            "the drawing need not be at fault; --best-effort writes the nearest solid, \
             and `convert --report FILE.html` shows the places"
        }
    }
}
