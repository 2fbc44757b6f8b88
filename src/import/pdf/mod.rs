//! Vector PDF. Each page becomes a sheet in millimetres of paper, the right way up.
//!
//! Pictures are not decoded, so a scan is refused.

mod clip;
mod inflation;
mod plotter;
mod words;

use super::DxfError;
use crate::sheet::Sheet;
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use hayro_interpret::kurbo::{Affine, Rect};
use hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, RenderContent, TransformExt, interpret_page,
};
use plotter::{Budget, Plotter};

/// A file with more pages is read only one page at a time.
const MOST_PAGES: usize = 50;
/// The drawing instructions of one page, in bytes.
const MOST_INSTRUCTIONS: usize = 48 << 20;
const MILLIMETRES_A_POINT: f64 = 25.4 / 72.0;
/// A page with a picture and fewer lines than this has only a border or a stamp drawn over its
/// scan.
const FEWEST_LINES_OVER_A_PICTURE: usize = 8;

/// The header may follow a line or two that a mailer or a web server put in front.
pub fn is_pdf(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(1024)];
    let position = |word: &[u8]| start.windows(word.len()).position(|window| window == word);
    position(b"%PDF-")
        .is_some_and(|header| position(b"SECTION").is_none_or(|section| header < section))
}

pub fn read(bytes: &[u8], page: Option<usize>) -> Result<Vec<Sheet>, DxfError> {
    inflation::check_index(bytes)?;
    let pdf = Pdf::new(bytes.to_vec()).map_err(unopened)?;
    let pages = pdf.pages();
    let wanted = match page {
        Some(page) if (1..=pages.len()).contains(&page) => page..=page,
        Some(page) => {
            return Err(DxfError::NoSuchPage {
                page,
                pages: pages.len(),
            });
        }
        None if pages.len() > MOST_PAGES => {
            return Err(DxfError::PastLimit(format!(
                "it has over {MOST_PAGES} pages; --page picks one"
            )));
        }
        None => 1..=pages.len(),
    };
    inflation::check_streams(&pdf)?;

    let cache = InterpreterCache::new();
    let mut budget = Budget::default();
    let mut sheets = Vec::new();
    for number in wanted {
        let mut sheet = plot(&pages[number - 1], &cache, &mut budget)?;
        sheet.page = Some(number);
        sheets.push(sheet);
    }

    let is_scan =
        |sheet: &Sheet| !sheet.images.is_empty() && sheet.paths.len() < FEWEST_LINES_OVER_A_PICTURE;
    let has_scan = sheets.iter().any(is_scan);
    sheets.retain(|sheet| !sheet.paths.is_empty() && !is_scan(sheet));
    if !sheets.is_empty() {
        Ok(sheets)
    } else if has_scan {
        Err(DxfError::Scanned)
    } else {
        Err(DxfError::Unsupported(
            "no page of the PDF has any lines, so it is blank or damaged".into(),
        ))
    }
}

fn unopened(error: LoadPdfError) -> DxfError {
    match error {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => DxfError::Password,
        LoadPdfError::Decryption(_) => {
            DxfError::Unsupported("it is encrypted in a way that is not known".into())
        }
        LoadPdfError::Invalid => DxfError::Damaged("its list of PDF objects and pages".into()),
    }
}

fn plot<'a>(
    page: &Page<'a>,
    cache: &InterpreterCache<'a>,
    budget: &mut Budget,
) -> Result<Sheet, DxfError> {
    if page
        .page_stream()
        .is_some_and(|instructions| instructions.len() > MOST_INSTRUCTIONS)
    {
        let limit = format!(
            "a page has over {} MB of drawing instructions",
            MOST_INSTRUCTIONS >> 20
        );
        return Err(DxfError::PastLimit(limit));
    }

    let user_unit = page
        .raw()
        .get::<f64>(b"UserUnit")
        .filter(|unit| *unit > 0.0)
        .unwrap_or(1.0);
    let scale = MILLIMETRES_A_POINT * user_unit;
    let (width, height) = page.render_dimensions();
    let paper = Rect::new(
        0.0,
        0.0,
        f64::from(width) * scale,
        f64::from(height) * scale,
    );
    // The reader turns the page upright for a screen, where y runs down.
    let y_up = Affine::new([scale, 0.0, 0.0, -scale, 0.0, paper.y1]);
    let placement = y_up * page.initial_transform(true).to_kurbo();

    // Comments and stamps were added by readers of the drawing, and are no part of it.
    let settings = InterpreterSettings {
        render_content: RenderContent::PAGE,
        ..InterpreterSettings::default()
    };
    let mut context = Context::new(placement, paper, cache, page.xref(), settings);
    let mut plotter = Plotter::new(paper, budget);
    interpret_page(page, &mut context, &mut plotter);
    Ok(plotter.finish())
}
