//! How a title says that its section is turned on the sheet.

use super::numbers::with_point_or_comma;
use crate::sheet::Text;
use regex::Regex;
use std::sync::LazyLock;

/// A further line of a title is within this many of its heights of the first.
const TITLE_REACH: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    /// So many quarter turns counter-clockwise.
    Quarters(u32),
    QuarterEitherWay,
    Other,
}

/// The words of a turn. The longer come first, as "clockwise" is part of its opposite.
static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(concat!(
        r"(?i)(?<left>\bCCW\b|(?:COUNTER|ANTI)[ -]?CLOCKWISE|GEGEN\s+DEN\s+UHRZEIGER|逆时针|反時計",
        r"|[↺↶⟲])|(?<right>\bCW\b|CLOCKWISE|IM\s+UHRZEIGER|顺时针|時計回|[↻↷⟳])",
        r"|(?<turned>ROTATED|GEDREHT|ПОВ[ЕЁ]РНУТ|旋转|回転)|(?<degrees>[0-9]+(?:[.,][0-9]+)?)\s*[°º˚]",
    ))
    .expect("the pattern is valid")
});

/// What `title` says, or else one of the `texts` that stands right by it.
pub fn stated_turn(title: &Text, texts: &[Text]) -> Option<Turn> {
    let gap = |text: &Text| {
        let by_start = (text.at - title.at).norm();
        by_start.min((text.middle() - title.middle()).norm())
    };
    let mut near = texts
        .iter()
        .filter(|text| gap(text) < TITLE_REACH * title.height);
    turn_in(&title.words).or_else(|| near.find_map(|text| turn_in(&text.words)))
}

fn turn_in(words: &str) -> Option<Turn> {
    let mut is_turned = false;
    let mut goes_left = None;
    let mut degrees = None;
    for token in TOKEN.captures_iter(words) {
        if let Some(number) = token.name("degrees") {
            degrees = with_point_or_comma(number.as_str());
            continue;
        }
        is_turned = true;
        if token.name("turned").is_none() {
            goes_left = Some(token.name("left").is_some());
        }
    }

    // A turn with no angle is a quarter turn, unless the plane is oblique, and then it is not read.
    is_turned.then_some(match (degrees.unwrap_or(90.0), goes_left) {
        (180.0, _) => Turn::Quarters(2),
        (90.0, Some(true)) | (270.0, Some(false)) => Turn::Quarters(1),
        (90.0, Some(false)) | (270.0, Some(true)) => Turn::Quarters(3),
        (90.0 | 270.0, None) => Turn::QuarterEitherWay,
        _ => Turn::Other,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turn_needs_a_word_or_a_sign() {
        for (words, turn) in [
            ("SECTION A-A ROTATED 90° CCW", Some(Turn::Quarters(1))),
            ("ROTATED 90° COUNTERCLOCKWISE", Some(Turn::Quarters(1))),
            ("A-A ↻ 90°", Some(Turn::Quarters(3))),
            ("um 180° gedreht", Some(Turn::Quarters(2))),
            ("A-A 旋转", Some(Turn::QuarterEitherWay)),
            ("ROTATED 30° CW", Some(Turn::Other)),
            ("90°", None),
        ] {
            assert_eq!(turn_in(words), turn, "{words}");
        }
    }
}
