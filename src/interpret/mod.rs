//! From a sheet to its views. All knowledge of drafting lives here.
//!
//! ```text
//! curves -> lines (with annotation) -> shortened -> notes -> layout -> threads -> regularize ->
//! sections -> holes
//! ```
//!
//! A sheet may have a few whole readings. They are scored by how much they explain, and the engines
//! choose among the best.

mod account;
mod annotation;
mod bent;
mod careless;
mod chamfer_notes;
mod curves;
mod details;
mod drawing;
mod error;
mod floors;
mod hints;
mod holes;
mod layout;
mod leader;
mod lines;
mod measures;
mod notes;
mod pages;
mod regularize;
mod role;
mod sections;
mod shortened;
mod thread_list;
mod threads;
mod views;

pub use error::ReadingError;
pub use hints::{Hints, LineKind, NamedLine, ViewBox, ViewName};

use crate::evidence::{Assumption, Ledger, SheetPoint, Size, Views};
use crate::limits::Deadline;
use crate::record::{Recorder, Step};
use crate::sheet::Sheet;
use drawing::Drawing;
use notes::Notes;

/// The readings of a drawing, the likeliest first. There is at least one.
pub fn readings(
    sheets: &[Sheet],
    hints: &Hints,
    recorder: &Recorder,
    deadline: &Deadline,
) -> Result<Vec<Views>, ReadingError> {
    match sheets {
        [sheet] => of_sheet(sheet, hints, recorder, deadline),
        _ => pages::of_one_part(sheets, |sheet| of_sheet(sheet, hints, recorder, deadline)),
    }
}

/// What can be said of a sheet's lines when no views are found in it.
pub fn ledger_without_views(
    sheet: &Sheet,
    hints: &Hints,
    deadline: &Deadline,
) -> Result<Ledger, ReadingError> {
    let drawing = lines::with_roles(Drawing::as_declared(sheet), hints, deadline)?;
    Ok(account::Account::new(&Notes::of(&drawing, deadline)?).close(drawing.findings.clone()))
}

fn of_sheet(
    sheet: &Sheet,
    hints: &Hints,
    recorder: &Recorder,
    deadline: &Deadline,
) -> Result<Vec<Views>, ReadingError> {
    deadline.check()?;
    let declared = recorder.time(Step::Curves, || Drawing::as_declared(sheet));
    let mut drawing =
        recorder.time(Step::Lines, || lines::with_roles(declared, hints, deadline))?;
    shortened::stretch(&mut drawing, hints, deadline)?;
    layout::rings::set_aside(&mut drawing);
    let readings = of_drawing(&drawing, hints, recorder, deadline);
    let has_a_second_view = readings.as_ref().is_ok_and(|readings| {
        readings[0].views.len() > 1 || readings[0].views[0].section.is_some()
    });
    if !has_a_second_view && let Some(plate) = as_noted_plate(&drawing, hints, recorder, deadline) {
        return Ok(vec![plate]);
    }
    let readings = readings.map_err(|error| error.with_omissions(&sheet.omissions))?;

    let is_lone =
        readings[0].views.len() == 1 && hints.thickness.is_none() && hints.views.is_empty();
    match is_lone
        .then(|| layout::slant::straightened(&drawing, &readings[0]))
        .flatten()
    {
        Some(straight) => of_drawing(&straight, hints, recorder, deadline),
        None => Ok(readings),
    }
}

/// The sheet as the outline of a plate, if a note gives a thickness and the caller does not.
fn as_noted_plate(
    drawing: &Drawing,
    hints: &Hints,
    recorder: &Recorder,
    deadline: &Deadline,
) -> Option<Views> {
    if hints.thickness.is_some() || drawing.texts.is_empty() {
        return None;
    }
    let unit = Size::of(drawing, &[], hints).units.millimetres();
    let (thickness, note) = notes::thickness(&drawing.texts, unit)?;
    let hints = Hints {
        thickness: Some(thickness),
        ..hints.clone()
    };
    let mut plate = of_drawing(drawing, &hints, recorder, deadline)
        .ok()?
        .swap_remove(0);

    let what = format!(
        "the note {:?} gives the thickness of a flat plate",
        note.words.trim()
    );
    plate.size.assumptions.push(Assumption::new(
        "thickness",
        thickness,
        Some(SheetPoint(note.at)),
        what,
    ));
    (plate.views.len() == 1).then_some(plate)
}

fn of_drawing(
    drawing: &Drawing,
    hints: &Hints,
    recorder: &Recorder,
    deadline: &Deadline,
) -> Result<Vec<Views>, ReadingError> {
    let notes = recorder.time(Step::Notes, || Notes::of(drawing, deadline))?;
    let mut readings = Vec::new();
    let mut mended = Vec::new();
    for layout in recorder.time(Step::Layout, || layout::layouts(&notes, hints))? {
        match views::of_layout(&layout, &notes, hints, recorder) {
            Ok(found) => {
                readings.push(found.as_drawn);
                mended.extend(found.mended);
            }
            Err(error) if readings.is_empty() => return Err(error),
            Err(_) => {}
        }
    }
    readings.extend(mended);
    Ok(readings)
}
