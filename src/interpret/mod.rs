//! From a sheet to its views. All knowledge of drafting lives here.
//!
//! ```text
//! curves -> lines (with annotation) -> shortened -> notes -> layout -> threads -> regularize -> sections -> holes
//! ```
//!
//! A sheet may have a few whole readings. They are scored by how much they explain, and the engines choose among the best.

mod account;
mod annotation;
mod curves;
mod drawing;
mod error;
mod hints;
mod holes;
mod layout;
mod lines;
mod measures;
mod notes;
mod pages;
mod regularize;
mod sections;
mod shortened;
mod threads;
mod views;

pub use error::ReadingError;
pub use hints::{Hints, ViewBox, ViewName};

use crate::evidence::{Ledger, Views};
use crate::limits::Deadline;
use crate::sheet::Sheet;
use drawing::Drawing;
use notes::Notes;

/// The readings of a drawing, the likeliest first. There is at least one.
pub fn readings(
    sheets: &[Sheet],
    hints: &Hints,
    deadline: Deadline,
) -> Result<Vec<Views>, ReadingError> {
    match sheets {
        [sheet] => of_sheet(sheet, hints, deadline),
        _ => pages::of_one_part(sheets, |sheet| of_sheet(sheet, hints, deadline)),
    }
}

/// What can be said of a sheet's lines when no views are found in it.
pub fn ledger_without_views(
    sheet: &Sheet,
    hints: &Hints,
    deadline: Deadline,
) -> Result<Ledger, ReadingError> {
    let drawing = lines::with_roles(sheet, hints, deadline)?;
    Ok(account::Account::new(&Notes::of(&drawing, deadline)?).close(drawing.findings.clone()))
}

fn of_sheet(sheet: &Sheet, hints: &Hints, deadline: Deadline) -> Result<Vec<Views>, ReadingError> {
    let mut drawing = lines::with_roles(sheet, hints, deadline)?;
    shortened::stretch(&mut drawing, hints, deadline)?;
    let readings = of_drawing(&drawing, hints, deadline)
        .map_err(|error| error.with_omissions(&sheet.omissions))?;

    let is_lone =
        readings[0].views.len() == 1 && hints.thickness.is_none() && hints.views.is_empty();
    match is_lone
        .then(|| layout::slant::straightened(&drawing, &readings[0]))
        .flatten()
    {
        Some(straight) => of_drawing(&straight, hints, deadline),
        None => Ok(readings),
    }
}

fn of_drawing(
    drawing: &Drawing,
    hints: &Hints,
    deadline: Deadline,
) -> Result<Vec<Views>, ReadingError> {
    let notes = Notes::of(drawing, deadline)?;
    let mut readings = Vec::new();
    for layout in layout::layouts(&notes, hints)? {
        match views::of_layout(&layout, &notes, hints) {
            Ok(views) => readings.push(views),
            Err(error) if readings.is_empty() => return Err(error),
            Err(_) => {}
        }
    }
    Ok(readings)
}
