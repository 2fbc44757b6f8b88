//! DWG files. `acadrust` reads them and restates them as DXF, so both formats mean the same to us.

use super::caps::MOST_INFLATED;
use super::{DxfError, dxf};
use crate::sheet::{Omission, Sheet};
use acadrust::notification::NotificationType;
use acadrust::{CadDocument, DwgReadOptions, DwgReader, DxfWriter};
use std::io::Cursor;

pub fn read(bytes: &[u8], page: Option<usize>) -> Result<Sheet, DxfError> {
    // Sound files often hold an object of some add-on that only the forgiving reader gets past.
    let options = DwgReadOptions::failsafe().with_max_decompressed_bytes(MOST_INFLATED);
    let document = DwgReader::from_stream_with_options(Cursor::new(bytes), options)
        .read()
        .map_err(damaged)?;
    let skipped = skipped_objects(&document);

    let restated = DxfWriter::new(&document).write_to_vec().map_err(damaged)?;
    let mut sheet = dxf::read(&restated, page)?;
    if let Some(Omission::DamagedObjects { first, .. }) = &skipped
        && sheet.paths.is_empty()
    {
        return Err(damaged(first));
    }
    sheet.omissions.extend(skipped);
    Ok(sheet)
}

fn damaged(cause: impl ToString) -> DxfError {
    DxfError::Damaged(format!(
        "its DWG structure: {}",
        cause.to_string().escape_debug()
    ))
}

fn skipped_objects(document: &CadDocument) -> Option<Omission> {
    let errors = document.notifications.of_type(NotificationType::Error);
    Some(Omission::DamagedObjects {
        first: errors.first()?.message.clone(),
        count: errors.len(),
    })
}
