//! The numbers of an arrangement's parts. Each has its own type, so that they cannot be mixed up.

index_vec::define_index_type! { pub struct SurfaceId = u32; }
index_vec::define_index_type! { pub struct VertexId = u32; }
index_vec::define_index_type! { pub struct EdgeId = u32; }
index_vec::define_index_type! { pub struct FaceId = u32; }
