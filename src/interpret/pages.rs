//! Drawings of several pages. Each page is read by itself, and all must be of one part.

use super::ReadingError;
use crate::evidence::{Finding, Topic, Views};
use crate::sheet::Sheet;
use std::sync::Arc;

/// Two pages agree on a length of the part to this share of its size.
const SAME_SIZE: f64 = 5e-3;

/// The readings of all pages, those of the page with the most lines in its views first.
pub fn of_one_part(
    sheets: &[Sheet],
    read: impl Fn(&Sheet) -> Result<Vec<Views>, ReadingError>,
) -> Result<Vec<Views>, ReadingError> {
    let mut pages = Vec::new();
    let mut first_error = None;
    for sheet in sheets {
        match read(sheet) {
            Ok(readings) => pages.push((sheet.page.unwrap_or(1), readings)),
            Err(ReadingError::TimedOut) => return Err(ReadingError::TimedOut),
            Err(error) => _ = first_error.get_or_insert(error),
        }
    }
    // A lone figure on a further page is a flat pattern, a picture or a detail.
    if pages.iter().any(|(_, readings)| !readings[0].is_lone()) {
        pages.retain(|(_, readings)| !readings[0].is_lone());
    }

    let Some((first_page, first)) = pages.first() else {
        return Err(first_error.unwrap_or_else(|| ReadingError::NoViews("it has no pages".into())));
    };
    if let Some((other_page, _)) = pages
        .iter()
        .find(|(_, other)| !are_one_size(&first[0], &other[0]))
    {
        return Err(ReadingError::NoViews(format!(
            "pages {first_page} and {other_page} show different parts; --page picks one"
        )));
    }

    let lines = |views: &Views| {
        views
            .views
            .iter()
            .map(|view| view.picture.ink.marks.len())
            .sum::<usize>()
    };
    pages.sort_by_key(|(_, readings)| std::cmp::Reverse(lines(&readings[0])));
    let mut all = Vec::new();
    for (page, readings) in pages {
        for mut views in readings {
            let words = format!(
                "page {page} was read, and the other {} not used; --page picks one",
                if sheets.len() == 2 {
                    "was"
                } else {
                    "pages were"
                }
            );
            Arc::make_mut(&mut views.ledger)
                .findings
                .push(Finding::new(Topic::Pages, words));
            all.push(views);
        }
    }
    Ok(all)
}

fn are_one_size(a: &Views, b: &Views) -> bool {
    let [first, second] = [a, b].map(|views| {
        let mut lengths: [f64; 3] = views.bounds.size().into();
        lengths.sort_by(f64::total_cmp);
        lengths
    });
    first
        .iter()
        .zip(second)
        .all(|(own, other)| (own - other).abs() < SAME_SIZE * a.bounds.diagonal())
}
