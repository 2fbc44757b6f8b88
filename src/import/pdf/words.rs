//! Puts the glyphs of a page together into lines of text.

use crate::geometry::{Box2, BoxIndex, V2};
use crate::sheet::Text;

/// Capitals are about this share of a font's size.
const CAPITAL_HEIGHT: f64 = 0.7;
/// A gap wider than this share of the font's size parts two words, and one wider than `TEXT_GAP`
/// two texts.
const WORD_GAP: f64 = 0.22;
const TEXT_GAP: f64 = 0.75;
/// A glyph farther off the baseline than this share of the size is an index or a tolerance.
const OFF_BASELINE: f64 = 0.2;

/// One glyph on the paper.
pub struct Letter {
    pub text: String,
    pub at: V2,
    /// From its origin to that of the next glyph.
    pub advance: V2,
    pub size: f64,
}

/// `letters` are in the order of drawing, which is that of reading within a line.
pub fn lines(letters: &[Letter]) -> Vec<Text> {
    let mut texts: Vec<Text> = Vec::new();
    for letter in letters
        .iter()
        .filter(|letter| !letter.text.trim().is_empty())
    {
        let gap = texts.last().and_then(|text| gap_after(text, letter));
        match texts.last_mut().zip(gap) {
            Some((text, gap)) => {
                if gap > WORD_GAP * letter.size {
                    text.words.push(' ');
                }
                text.words.push_str(&letter.text);
                text.run = text.direction()
                    * (letter.at + letter.advance - text.at).dot(&text.direction());
            }
            None => texts.push(Text {
                words: letter.text.clone(),
                at: letter.at,
                height: letter.size * CAPITAL_HEIGHT,
                run: letter.advance,
            }),
        }
    }
    without_overprints(texts)
}

/// Some drivers make text bold by printing it several times.
fn without_overprints(texts: Vec<Text>) -> Vec<Text> {
    let index = BoxIndex::new(texts.iter().map(|text| Box2::at(text.at)));
    let is_first = |&(place, text): &(usize, &Text)| {
        !index.any(
            &Box2::at(text.at).grown(OFF_BASELINE * text.height),
            |other| other < place && texts[other].words == text.words,
        )
    };
    texts
        .iter()
        .enumerate()
        .filter(is_first)
        .map(|(_, text)| text.clone())
        .collect()
}

/// How far past the end of `text` the letter starts, if it goes on with that line.
fn gap_after(text: &Text, letter: &Letter) -> Option<f64> {
    let along = text.direction();
    let offset = letter.at - (text.at + text.run);
    let gap = offset.dot(&along);
    let goes_on = along.dot(&letter.advance) >= letter.advance.norm() * 0.99
        && offset.perp(&along).abs() < OFF_BASELINE * letter.size
        && (-TEXT_GAP / 2.0..TEXT_GAP).contains(&(gap / letter.size));
    goes_on.then_some(gap)
}
