//! Texts of all kinds: their words without formatting, and where they stand.

use super::document::Record;
use super::pairs::Pair;
use super::placement::{point_on, stretch};
use crate::geometry::{V2, heading, left_of};
use crate::sheet::Text;
use nalgebra::Affine2;

/// The file does not hold a text's width. A letter is about this many heights wide.
const LETTER_WIDTH: f64 = 0.8;
/// From one baseline to the next, in heights.
const LINE_PITCH: f64 = 5.0 / 3.0;

/// `None` if it is invisible or empty.
pub fn of(entity: Record, placement: &Affine2<f64>) -> Option<Text> {
    const INVISIBLE: i64 = 1;
    let text = match entity.kind() {
        "ATTRIB" | "ATTDEF" if entity.integer(70) & INVISIBLE != 0 => return None,
        "MTEXT" => {
            let chunks: String = entity.all(3).chain(entity.all(1)).map(Pair::text).collect();
            let along = entity
                .point(11)
                .try_normalize(0.0)
                .unwrap_or_else(|| turned(entity));
            attached(
                plain(&chunks),
                entity.point(10),
                along,
                entity.number_or(40, 0.0),
                entity.integer(71),
            )
        }
        "MULTILEADER" | "MLEADER" => {
            let words = entity.text(304).filter(|words| *words != "LEADER_LINE{")?;
            let along = entity.point(13).try_normalize(0.0).unwrap_or(V2::x());
            attached(
                plain(words),
                entity.point(12),
                along,
                entity.number_or(41, 0.0),
                entity.integer(171),
            )
        }
        _ => {
            let words = plain(entity.text(1)?);
            let height = entity.number_or(40, 0.0);
            Text {
                run: turned(entity) * width(&words) * height,
                at: entity.point(10),
                words,
                height,
            }
        }
    };

    let placed = Text {
        at: point_on(placement, text.at),
        run: placement * text.run,
        height: text.height * stretch(placement),
        words: text.words,
    };
    let is_sound = (placed.at + placed.run).norm().is_finite() && placed.height.is_finite();
    (is_sound && !placed.words.trim().is_empty()).then_some(placed)
}

fn turned(entity: Record) -> V2 {
    heading(entity.number_or(50, 0.0).to_radians())
}

/// That of the longest line, in heights.
fn width(words: &str) -> f64 {
    words
        .lines()
        .map(|line| line.chars().count())
        .max()
        .unwrap_or(0) as f64
        * LETTER_WIDTH
}

/// `attachment` says which point of the text's box `at` is: 1 to 9, in rows from the top left.
fn attached(words: String, at: V2, along: V2, height: f64, attachment: i64) -> Text {
    let place = attachment.clamp(1, 9) - 1;
    let run = along * width(&words) * height;
    let depth = (1.0 + words.matches('\n').count() as f64 * LINE_PITCH) * height;
    let top_left =
        at - run * (place % 3) as f64 / 2.0 + left_of(along) * depth * (place / 3) as f64 / 2.0;
    Text {
        at: top_left - left_of(along) * height,
        words,
        height,
        run,
    }
}

/// Each paragraph becomes a line.
pub fn plain(formatted: &str) -> String {
    let mut words = String::new();
    let mut rest = formatted.chars();
    while let Some(next) = rest.next() {
        match next {
            '{' | '}' => {}
            '\\' => match rest.next() {
                Some('P' | 'X') => words.push('\n'),
                Some('~') => words.push(' '),
                Some('S') => {
                    // A stack is a fraction, unless a caret makes it a pair of tolerances.
                    let stack: String = rest.by_ref().take_while(|&end| end != ';').collect();
                    if !stack.contains('^') {
                        words.push(' ');
                        words.push_str(&stack.replace('#', "/"));
                    }
                }
                Some('A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'Q' | 'T' | 'W' | 'p') => {
                    _ = rest.find(|&end| end == ';')
                }
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some(literal) => words.push(literal),
            },
            letter => words.push(letter),
        }
    }

    for (code, sign) in [
        ("%%c", "Ø"),
        ("%%d", "°"),
        ("%%p", "±"),
        ("%%u", ""),
        ("%%o", ""),
    ] {
        words = words
            .replace(code, sign)
            .replace(&code.to_uppercase(), sign);
    }
    words
}
