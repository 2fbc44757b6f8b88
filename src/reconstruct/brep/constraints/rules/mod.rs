//! What a set of blocks must satisfy to be the part, as clauses.
//!
//! `encoding` gives blocks, faces and edges their literals. `solids` has the rules that hold for
//! any drawing, and `lines` those that one stroke or one undrawn edge adds.

mod encoding;
mod lines;
mod solids;

pub use encoding::Rules;
