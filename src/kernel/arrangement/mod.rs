//! Cuts surfaces into faces along given curves. Both engines do this; they differ in which curves
//! they give, and in which faces they keep.
//!
//! [`Candidate`] surfaces and [`Carrier`] curves go in. [`Wireframe::of`] cuts the carriers into
//! edges, and [`cut_surfaces`] the surfaces into faces. [`Regions`] does the same for lines on
//! paper. Everything is numbered the same way whatever the number of threads.

mod candidate;
mod edges;
mod faces;
mod ids;
mod legs;
mod loops;
mod profile;
mod regions;
mod shared;
mod spokes;
mod tracks;
mod vertices;
mod wireframe;

pub use candidate::{Candidate, Carrier};
pub use edges::{Edge, Surfaces};
pub use faces::{Face, cut_some, cut_surfaces};
pub use ids::{EdgeId, FaceId, SurfaceId, VertexId};
pub use profile::{Profile, Side};
pub use regions::{Curves, Regions};
pub use shared::shared_curves;
pub use wireframe::Wireframe;
