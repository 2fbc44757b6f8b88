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

use super::DxfError;
use crate::sheet::Sheet;

/// Reads an ASCII or binary DXF file.
pub fn read(bytes: &[u8]) -> Result<Sheet, DxfError> {
    let content = pairs::Content::decode(bytes)?;
    let pairs = content.pairs()?;
    flatten::flatten(&document::Document::parse(&pairs)?)
}
