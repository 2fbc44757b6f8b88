//! One index type for each kind of candidate, so that a mix-up does not compile.

pub use crate::kernel::arrangement::{EdgeId, FaceId, SurfaceId, VertexId};

index_vec::define_index_type! { pub struct BlockId = u32; }
