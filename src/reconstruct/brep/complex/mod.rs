//! The candidate faces that survive pruning, and the virtual blocks between them.
//!
//! `outlook` tells from the wireframe alone which edges a solid may have.
//!
//! The wireframe cuts each surface into faces. `fans` sorts the faces round each edge, `prune`
//! removes those that no solid can have, `crossings` finds those that exclude each other, and
//! `blocks` finds the regions of space between them. `structure` runs these steps and holds the
//! result. `boundary`, `flaws` and `independence` judge a choice of faces, and make none.

pub mod blocks;
mod borders;
mod boundary;
pub mod crossings;
pub mod fans;
pub mod flaws;
pub mod ids;
mod independence;
mod outlook;
pub mod passages;
pub mod prune;
mod skeleton;
mod structure;
pub mod thinning;

pub use skeleton::Skeleton;
pub use structure::Complex;
