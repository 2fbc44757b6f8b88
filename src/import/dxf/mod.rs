//! ASCII and binary DXF. The sheet holds what a CAD program would print.

mod arrowheads;
mod curves;
mod dimensions;
mod document;
mod escapes;
mod flatten;
mod hatch;
mod layouts;
mod leaders;
mod mask;
mod nurbs;
mod pairs;
mod pens;
mod placement;
mod plane;
mod polyline;
mod text;

use super::DxfError;
use crate::sheet::Sheet;

/// `page` picks one of the layouts, counting from 1.
pub fn read(bytes: &[u8], page: Option<usize>) -> Result<Sheet, DxfError> {
    let content = pairs::Content::decode(bytes)?;
    let mut pairs = content.pairs()?;
    pairs.retain(|pair| pair.code != pairs::COMMENT);
    escapes::decode(&mut pairs);
    plane::lay_flat(&mut pairs);
    layouts::sheet(&document::Document::parse(&pairs)?, page)
}
