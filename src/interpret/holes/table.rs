//! Hole tables. A row has a tag such as A1, the hole's place and its size; the tag stands by the
//! hole too.

use super::callouts::Callout;
use crate::geometry::{Shape, V2};
use crate::interpret::drawing::{Drawing, Role};
use crate::interpret::notes::numbers::size_in;
use crate::sheet::Text;

/// A tag stands within this many of its heights of its hole.
const TAG_REACH: f64 = 4.0;
/// From a row's place to the next text of the row, it is at most this many heights.
const WIDEST_CELL: f64 = 30.0;
const MOST_TAGS: usize = 1000;

pub fn callouts(drawing: &Drawing) -> Vec<Callout> {
    let tags: Vec<&Text> = drawing
        .texts
        .iter()
        .filter(|text| is_tag(&text.words))
        .take(MOST_TAGS)
        .collect();
    let mut callouts = Vec::new();
    // Holes of one letter are alike, and share one cell for their size.
    let sizes: Vec<(&Text, String)> = tags
        .iter()
        .filter_map(|&tag| Some((tag, size_in_row(tag, &drawing.texts)?)))
        .collect();
    for tag in &tags {
        let is_its_row = |row: &&(&Text, String)| row.0.words.trim()[..1] == tag.words.trim()[..1];
        let is_in_table = sizes.iter().any(|(row, _)| {
            (row.at.x - tag.at.x).abs() < tag.height
                && (row.at.y - tag.at.y).abs() < 2.0 * tag.height
        });
        if let Some((_, words)) = sizes.iter().find(is_its_row).filter(|_| !is_in_table) {
            callouts.extend(nearest_rim(tag, drawing).map(|tip| Callout {
                tip,
                words: words.clone(),
            }));
        }
    }
    callouts
}

fn is_tag(words: &str) -> bool {
    let [b'A'..=b'Z', digits @ ..] = words.trim().as_bytes() else {
        return false;
    };
    (1..=3).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit)
}

/// What follows the two coordinates in the row that `tag` starts.
fn size_in_row(tag: &Text, texts: &[Text]) -> Option<String> {
    let mut row: Vec<&Text> = texts
        .iter()
        .filter(|text| (text.at.y - tag.at.y).abs() < tag.height && text.at.x > tag.at.x)
        .collect();
    row.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
    let cells = row
        .chunk_by(|a, b| b.at.x - a.at.x < WIDEST_CELL * tag.height)
        .next()?;

    let ([x, y], size) = cells.split_first_chunk()?;
    let is_coordinate = |cell: &Text| {
        cell.words.trim() == "0" || size_in(cell.words.trim_start_matches('-')).is_some()
    };
    let words: Vec<&str> = size.iter().map(|cell| cell.words.as_str()).collect();
    (is_coordinate(x) && is_coordinate(y) && !words.is_empty()).then(|| words.join(" "))
}

fn nearest_rim(tag: &Text, drawing: &Drawing) -> Option<V2> {
    let circles = drawing.strokes.iter().filter(|stroke| {
        stroke.role == Role::Visible && matches!(stroke.shape, Shape::Arc { sweep: 3.0.., .. })
    });
    let gap = |rim: &V2| (rim - tag.middle()).norm();
    let rims = circles.map(|circle| circle.shape.at(circle.shape.locate(tag.middle())));
    rims.filter(|rim| gap(rim) < TAG_REACH * tag.height)
        .min_by(|a, b| gap(a).total_cmp(&gap(b)))
}
