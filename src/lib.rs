//! Turns a 2D engineering drawing (DXF) into the exact 3D solid (STEP).
//!
//! Every solid that this crate hands out is closed and manifold. Except from [`nearest`], it has been
//! redrawn and found to give the drawing. Nothing is printed.
//!
//! ```
//! let mut conversion = orthosolid::convert_file("fixtures/bracket.dxf", &orthosolid::Options::default())?;
//! let part = conversion.best();
//! assert!(part.volume() > 0.0);
//! assert!(part.to_step("bracket").starts_with("ISO-10303-21;"));
//!
//! // An ambiguous drawing has more solutions, in rank order. This one has none.
//! assert!(conversion.solution(1).is_none());
//! # Ok::<(), orthosolid::Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
mod library_manual {}

mod ambiguity;
mod arrangement;
mod brep;
mod comparison;
mod conversion;
mod csg;
mod drawing;
mod error;
mod export;
mod geometry;
mod inspect;
mod limits;
mod nearest;
mod options;
mod part;
mod profile;
mod record;
mod report;
mod reproject;
mod solid;
mod views;

pub use ambiguity::Ambiguity;
pub use comparison::{Comparison, EngineRun, Verdict, compare, compare_file};
pub use conversion::{Conversion, Count, convert, convert_file};
pub use csg::{Feature, Operation};
pub use drawing::DxfError;
pub use error::{Error, Problem};
pub use inspect::{Stage, inspect, inspect_file};
pub use nearest::{Nearest, nearest, nearest_file};
pub use options::{Engine, Options, Search, ViewBox, ViewName};
pub use part::Part;
pub use profile::{Profile, StageProfile, profile, profile_file};
pub use record::{Candidates, SearchCounters};
pub use report::{Report, report, report_file};
pub use solid::{Mesh, MeshError};
pub use views::{Projection, Units};
