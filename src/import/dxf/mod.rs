//! ASCII and binary DXF.

mod arrowheads;
mod curves;
mod document;
mod flatten;
mod hatch;
mod nurbs;
mod pairs;
mod pens;
mod text;

use super::{DxfError, MOST_BYTES};
use crate::sheet::Drawing;

/// Reads an ASCII or binary DXF file.
pub fn read(bytes: &[u8]) -> Result<Drawing, DxfError> {
    if bytes.len() as u64 > MOST_BYTES {
        return Err(DxfError::PastLimit(format!(
            "it is larger than {} MB",
            MOST_BYTES >> 20
        )));
    }
    let content = pairs::Content::decode(bytes)?;
    let pairs = content.pairs()?;
    flatten::flatten(&document::Document::parse(&pairs)?)
}
