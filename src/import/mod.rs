//! Bytes to a sheet. Blocks are expanded and every number is checked here, once.

pub mod dxf;

/// The largest file that is read, in bytes.
pub const MOST_BYTES: u64 = 256 << 20;

/// Why a file is not a drawing that can be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DxfError {
    /// The file has nothing in it.
    #[error("the file is empty")]
    Empty,
    /// The file is of some other kind.
    #[error("this is not a DXF file{}", .0.map(|kind| format!(" but {kind}")).unwrap_or_default())]
    NotDxf(Option<&'static str>),
    /// The file ends before its last section does.
    #[error("the file is cut off: it ends inside its {0} section")]
    CutOff(String),
    /// The file breaks the format, or holds a value that cannot be drawn.
    #[error("the file is damaged at {0}")]
    Damaged(String),
    /// The drawing is past one of the stated limits.
    #[error("the drawing is past a limit: {0}")]
    PastLimit(String),
}
