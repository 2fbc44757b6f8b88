//! Brings sections that are drawn at a scale of their own to the scale of the sheet.

use super::cutting::{Notes, title_letter};
use super::{Size, hatching, layout, sheet};
use crate::drawing::{Drawing, Text};
use crate::geometry::{Box2, Shape};
use crate::limits::Deadline;
use crate::{Error, Options};
use nalgebra::Matrix2;

/// `None` if no section's title, such as "A-A (2:1)", gives a scale.
pub fn evened(drawing: &Drawing, options: &Options, deadline: Deadline) -> Result<Option<Drawing>, Error> {
    let titles: Vec<(&Text, f64)> = drawing
        .texts
        .iter()
        .filter(|text| title_letter(text).is_some())
        .filter_map(|text| Some((text, ratio_in(&text.words)?)))
        .collect();
    if titles.is_empty() {
        return Ok(None);
    }
    let (hatched, strokes) = hatching::separate(drawing, deadline)?;
    let notes = Notes { strokes: &strokes, texts: &drawing.texts, hatched: &hatched };
    let pictures: Vec<Box2> = sheet::groups(&notes, deadline)?.iter().map(|group| group.bounds).collect();
    let mut sections: Vec<usize> =
        (0..pictures.len()).filter(|&i| !notes.hatched_in(&pictures[i]).is_empty()).collect();
    let (mut evened, sheet_scale) = (drawing.clone(), Size::of(drawing, options).scale);
    for (title, own_scale) in titles {
        let distance = |bounds: &Box2| (title.at - title.at.sup(&bounds.low).inf(&bounds.high)).norm();
        sections.sort_by(|a, b| distance(&pictures[*b]).total_cmp(&distance(&pictures[*a])));
        // One that lines up with a view is at that view's scale, whatever its title says.
        let Some(bounds) = sections.pop().filter(|&i| !layout::is_in_line(&pictures, i)).map(|i| pictures[i]) else {
            continue;
        };
        // Centre lines stand a little proud of the outline.
        let (area, factor) = (bounds.grown(bounds.diagonal() / 8.0), sheet_scale / own_scale);
        let shift = bounds.centre() * (1.0 - factor);
        let shapes = evened
            .strokes
            .iter_mut()
            .map(|stroke| &mut stroke.shape)
            .chain(evened.hatches.iter_mut().flat_map(|hatch| &mut hatch.boundary));
        shapes
            .filter(|shape| area.encloses(&shape.bounds()))
            .for_each(|shape: &mut Shape| *shape = shape.mapped(&(Matrix2::identity() * factor), shift));
        evened.texts.iter_mut().filter(|text| text.at == title.at).for_each(|text| text.at = text.at * factor + shift);
    }
    Ok(Some(evened))
}

fn ratio_in(words: &str) -> Option<f64> {
    let is_numeral = |letter: char| letter.is_ascii_digit() || ".,".contains(letter);
    let (before, after) = words.rsplit_once(':')?;
    let numbers = [
        before.trim_end().rsplit(|letter| !is_numeral(letter)).next()?,
        after.trim_start().split(|letter| !is_numeral(letter)).next()?,
    ];
    let [sheet, part] = numbers.map(|number| number.replace(',', ".").parse::<f64>().ok());
    Some(sheet? / part?).filter(|ratio| (1e-3..=1e3).contains(ratio))
}
