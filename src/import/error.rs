//! Why a file is not a drawing that can be read.

/// Why a file is not a drawing that can be read. Despite its name, it serves DWG and PDF too.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DxfError {
    /// The file has nothing in it.
    #[error("the file is empty")]
    Empty,
    /// The file is of some other kind.
    #[error(
        "this is not a DXF, DWG or PDF file{}",
        .0.map(|kind| format!(" but {kind}")).unwrap_or_default()
    )]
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
    /// The PDF holds a picture of the drawing, and not its lines.
    #[error("the PDF is a scan: it holds a picture of the drawing, and not its lines")]
    Scanned,
    /// The file cannot be opened without a password.
    #[error("the file is protected by a password")]
    Password,
    /// The file is of a version or a kind that is not read.
    #[error("the file cannot be read: {0}")]
    Unsupported(String),
    /// The page that was asked for is not in the file.
    #[error("there is no page {page}: the file has {pages}")]
    #[non_exhaustive]
    NoSuchPage {
        /// The page that was asked for, counting from 1.
        page: usize,
        /// How many there are.
        pages: usize,
    },
}
