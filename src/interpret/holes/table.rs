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
/// Each tag is compared with every text, so only this many are tried.
const MOST_TAGS: usize = 1000;
/// An arc that sweeps this much (radians) is the rim of a hole, or half of it.
const LEAST_SWEEP: f64 = 3.0;

struct Row<'a> {
    tag: &'a Text,
    size: String,
}

impl Row<'_> {
    /// Holes of one letter are alike, and share one cell for their size.
    fn gives_size_of(&self, tag: &Text) -> bool {
        let letter = |tag: &Text| tag.words.trim().chars().next();
        letter(self.tag) == letter(tag)
    }

    /// Whether `tag` starts this row or the next, and so stands by no hole.
    fn adjoins(&self, tag: &Text) -> bool {
        let offset = (self.tag.at - tag.at).abs();
        offset.x < tag.height && offset.y < 2.0 * tag.height
    }
}

pub fn callouts(drawing: &Drawing) -> Vec<Callout> {
    let tags = drawing.texts.iter().filter(|text| is_tag(&text.words));
    let tags: Vec<&Text> = tags.take(MOST_TAGS).collect();

    let mut rows = Vec::new();
    for &tag in &tags {
        if let Some(size) = size_in_row(tag, &drawing.texts) {
            rows.push(Row { tag, size });
        }
    }

    let mut callouts = Vec::new();
    for tag in tags {
        if !rows.iter().any(|row| row.adjoins(tag))
            && let Some(row) = rows.iter().find(|row| row.gives_size_of(tag))
            && let Some(tip) = nearest_rim(tag, drawing)
        {
            callouts.push(Callout {
                tip,
                words: row.size.clone(),
            });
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
        stroke.role == Role::Visible
            && matches!(
                stroke.shape,
                Shape::Arc {
                    sweep: LEAST_SWEEP..,
                    ..
                }
            )
    });
    let gap = |rim: &V2| (rim - tag.middle()).norm();
    let rims = circles.map(|circle| circle.shape.at(circle.shape.locate(tag.middle())));
    rims.filter(|rim| gap(rim) < TAG_REACH * tag.height)
        .min_by(|a, b| gap(a).total_cmp(&gap(b)))
}
