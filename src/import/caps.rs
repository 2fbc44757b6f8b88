//! How large a file may be, in any format.

/// The largest file that is read, in bytes.
pub const MOST_BYTES: u64 = 256 << 20;

/// What the compressed parts of a file may inflate to, in bytes.
pub const MOST_INFLATED: usize = 256 << 20;
