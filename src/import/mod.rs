//! Bytes to sheets. The format is known by the content. Blocks and forms are expanded, and every
//! number is checked here, once.

mod caps;
#[cfg(feature = "dwg")]
mod dwg;
mod dxf;
mod error;
mod pdf;

pub use caps::MOST_BYTES;
pub use error::DxfError;

use crate::sheet::Sheet;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The sheets of a drawing: one for a CAD file, and one for each page of a PDF that has lines.
/// `page` picks one page or layout, counting from 1.
pub fn read(bytes: &[u8], page: Option<usize>) -> Result<Vec<Sheet>, DxfError> {
    if bytes.len() as u64 > MOST_BYTES {
        let limit = format!("it is larger than {} MB", MOST_BYTES >> 20);
        return Err(DxfError::PastLimit(limit));
    }
    if pdf::is_pdf(bytes) {
        return without_panics("PDF", || pdf::read(bytes, page));
    }
    let sheet = if is_dwg(bytes) {
        read_dwg(bytes, page)?
    } else {
        dxf::read(bytes, page)?
    };
    Ok(vec![sheet])
}

/// A DWG file starts with its version, such as `AC1032`.
fn is_dwg(bytes: &[u8]) -> bool {
    bytes.starts_with(b"AC10")
        && bytes
            .get(4..6)
            .is_some_and(|release| release.iter().all(u8::is_ascii_digit))
}

#[cfg(feature = "dwg")]
fn read_dwg(bytes: &[u8], page: Option<usize>) -> Result<Sheet, DxfError> {
    without_panics("DWG", || dwg::read(bytes, page))
}

#[cfg(not(feature = "dwg"))]
fn read_dwg(_: &[u8], _: Option<usize>) -> Result<Sheet, DxfError> {
    Err(DxfError::Unsupported(
        "it is a DWG file, and this build lacks the feature \"dwg\"".into(),
    ))
}

/// Runs a reader that uses another crate. A panic there means that the file broke its assumptions.
///
/// A callback that has no way to return an error unwinds with it, and that error is handed on.
fn without_panics<T>(
    format: &str,
    reader: impl FnOnce() -> Result<T, DxfError>,
) -> Result<T, DxfError> {
    catch_unwind(AssertUnwindSafe(reader)).unwrap_or_else(|payload| {
        Err(match payload.downcast::<DxfError>() {
            Ok(error) => *error,
            Err(_) => {
                DxfError::Damaged(format!("a place that the {format} reader cannot get past"))
            }
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_a_reader_is_an_error() {
        let outcome: Result<(), _> = without_panics("PDF", || panic!("index out of bounds"));
        assert!(matches!(outcome, Err(DxfError::Damaged(why)) if why.contains("PDF reader")));
    }
}
