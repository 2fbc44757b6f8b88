//! The closed B-rep: topology, checks, mass properties and meshes.
//!
//! A [`Solid`] exists only if it is closed, oriented, manifold and in one piece, with every edge on
//! both its surfaces. Whether it is the part that was drawn is for `verify` to say.
//!
//! The only way to one is [`Solid::sew`], which takes a [`Skin`] through these steps:
//!
//! | module | does |
//! |---|---|
//! | `stitching` | pairs the two uses of each edge, and finds the shells |
//! | `refit` | moves edges and vertices to where their faces truly meet |
//! | `merge` | merges the patches on one surface into faces |
//! | `chains` | joins the edges that continue each other |
//! | `mend` | collapses tiny edges, and opens cusps |
//! | `soundness`, `measure` | refuses gaps, crossed edges and slivers |
//! | `sew` | orients the shells, and builds the topology |

mod chains;
mod closed;
mod congruence;
mod defect;
mod mass;
mod measure;
mod mend;
mod merge;
mod mesh;
mod rays;
mod refit;
mod sew;
mod skin;
mod soundness;
mod stitching;

pub use closed::{Edge, Face, Joint, Shell, Solid, Vertex, Wire};
pub use defect::Defect;
pub use measure::is_ledge;
pub use mesh::{Mesh, MeshError};
pub use rays::{Hit, ODD_RAYS};
pub use skin::Skin;
