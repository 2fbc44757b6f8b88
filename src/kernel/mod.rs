//! Arrangements of surfaces, solids, meshes and feature trees. Nothing here knows of a drawing.
//!
//! `arrangement` cuts surfaces into faces, and `solid` sews a choice of those faces together.
//! `features` describes a part as a list of bodies, and `carve` uses the other two to build it.

pub mod arrangement;
pub mod carve;
pub mod features;
pub mod solid;
