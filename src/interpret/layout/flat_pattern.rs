//! The flat pattern of a bent part. It often stands in line with the views, and is none of them.

use super::Layout;
use super::figures::Figure;
use crate::evidence::{Purpose, Topic};
use crate::interpret::ReadingError;
use crate::interpret::notes::{Notes, distance_to};
use crate::sheet::Text;
use regex::Regex;
use std::collections::BTreeSet;
use std::sync::LazyLock;

/// A title stands within this many of its heights of its figure.
const TITLE_REACH: f64 = 12.0;

/// What CAD programs write along a bend line, such as `UP 90° R 1.5`.
static BEND_NOTE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(
        r"(?i)^\s*(UP|DOWN|(NACH )?(OBEN|UNTEN)|ВВЕРХ|ВНИЗ|向?[上下]\S{0,2})\s*\d+([.,]\d+)?\s*°",
    )
    .expect("the pattern is fixed")
});

static TITLE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(concat!(
        r"(?i)^\s*(FLAT[ -](PATTERN|BLANK)( VIEW)?|ABWICKLUNG|РАЗВ[ЕЁ]РТКА",
        r"|展[开開][图図]?)\s*(\(.*\))?\s*$",
    ))
    .expect("the pattern is fixed")
});

impl<'a> Layout<'a> {
    pub(super) fn set_flat_patterns_aside(
        &mut self,
        figures: &mut Vec<Figure<'a>>,
        notes: &Notes,
    ) -> Result<(), ReadingError> {
        let places: BTreeSet<usize> = notes
            .drawing
            .texts
            .iter()
            .filter_map(|text| named_by(text, figures))
            .collect();
        for place in places.into_iter().rev() {
            let figure = figures.remove(place);
            if figures.is_empty() {
                return Err(ReadingError::NoViews(format!(
                    "{}, are the flat pattern of a bent part, and no view shows it bent",
                    figure.in_words()
                )));
            }
            self.findings
                .push(figure.finding(Topic::Illustration, "are a flat pattern, which is no view"));
            self.flat_patterns.push(figure.clone());
            self.other_figures.push(figure.bounds);
            self.set_aside.push((figure.strokes, Purpose::Illustration));
        }
        Ok(())
    }
}

/// The figure that a bend note stands on, or that a title stands by.
fn named_by(text: &Text, figures: &[Figure]) -> Option<usize> {
    let reach = if BEND_NOTE.is_match(&text.words) {
        text.height
    } else {
        TITLE
            .is_match(&text.words)
            .then_some(text.height * TITLE_REACH)?
    };
    let distance = |place: &usize| distance_to(&figures[*place].bounds, text.middle());
    (0..figures.len())
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .filter(|place| distance(place) < reach)
}
