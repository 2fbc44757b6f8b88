//! Options, results and diagnostics: all that the library offers to its callers.

pub mod ambiguity;
mod assumptions;
mod blame;
#[cfg(feature = "census")]
pub mod census;
pub mod certainty;
pub mod comparison;
pub mod conversion;
pub mod error;
pub mod inspect;
mod legend;
pub mod nearest;
pub mod options;
pub mod part;
pub mod pipeline;
pub mod problem;
pub mod profile;
pub mod report;
