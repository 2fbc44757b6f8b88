//! One index type for each kind of candidate, so that a mix-up does not compile.

index_vec::define_index_type! { pub struct SurfaceId = u32; }
index_vec::define_index_type! { pub struct VertexId = u32; }
index_vec::define_index_type! { pub struct EdgeId = u32; }
index_vec::define_index_type! { pub struct FaceId = u32; }
index_vec::define_index_type! { pub struct BlockId = u32; }
