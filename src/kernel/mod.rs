//! Arrangements of surfaces, solids, meshes and feature trees. Nothing here knows of a drawing.

pub mod arrangement;
pub mod carve;
pub mod features;
pub mod solid;
