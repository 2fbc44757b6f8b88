//! Turns a 2D engineering drawing (PDF, DWG or DXF) into the exact 3D solid (STEP).
//!
//! Every solid that this crate hands out is closed and manifold. Except from [`nearest`], it has
//! been redrawn and found to give the drawing. Nothing is printed.
//!
//! ```
//! let options = orthosolid::Options::default();
//! let mut conversion = orthosolid::convert_file("fixtures/bracket.dxf", &options)?;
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

// The Python package carries the command, which is written as a caller from outside.
#[cfg(feature = "python")]
extern crate self as orthosolid;
#[cfg(feature = "python")]
#[allow(clippy::field_reassign_with_default)]
mod cli;
#[cfg(feature = "python")]
#[path = "../python/native/mod.rs"]
mod python;

mod api;
mod evidence;
mod export;
mod geometry;
mod import;
mod interpret;
mod kernel;
mod limits;
mod reconstruct;
mod record;
mod sheet;
mod verify;

pub use api::ambiguity::Ambiguity;
#[cfg(feature = "census")]
#[doc(hidden)]
pub use api::census::census;
pub use api::certainty::Certainty;
pub use api::comparison::{Comparison, EngineRun, Verdict, compare, compare_file};
pub use api::conversion::{Conversion, Count};
pub use api::error::Error;
pub use api::inspect::{Stage, inspect, inspect_file};
pub use api::nearest::{Nearest, nearest, nearest_file};
pub use api::options::{Engine, Options};
pub use api::part::Part;
pub use api::pipeline::{convert, convert_file};
pub use api::problem::{Cause, Problem};
pub use api::profile::{Profile, StageProfile, profile, profile_file};
pub use api::report::{Report, report, report_file};
pub use evidence::{Assumption, Projection, Thread, Units};
pub use import::DxfError;
pub use interpret::{LineKind, NamedLine, ViewBox, ViewName};
pub use kernel::features::{Feature, Operation};
pub use kernel::solid::{Mesh, MeshError};
pub use limits::Cancel;
pub use reconstruct::Search;
pub use record::{Candidates, SearchCounters};
