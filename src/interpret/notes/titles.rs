//! The titles of sections, details and other pictures.

use crate::sheet::Text;

/// The letter of a title such as "A-A" or "SECTION A - A".
pub fn title_letter(text: &Text) -> Option<&str> {
    let (before, after) = text.words.split_once(['-', '–', '—'])?;
    let is_gap = |letter: char| !letter.is_alphanumeric();
    let letter = before.trim_end().rsplit(is_gap).next()?;
    (!letter.is_empty() && after.trim_start().split(is_gap).next() == Some(letter))
        .then_some(letter)
}

/// The letter of a detail's title.
pub fn detail_letter(text: &Text) -> Option<&str> {
    let is_label = |word: &&str| {
        let is_roman = word.chars().all(|letter| "IVX".contains(letter));
        let is_capital = word.chars().count() == 1 && word.chars().all(char::is_uppercase);
        !word.is_empty() && (is_roman || is_capital)
    };
    let mut words = text.words.split(|letter: char| !letter.is_alphanumeric());
    words.find(is_label).filter(|_| is_detail_title(text))
}

/// Whether it is the title of a detail, such as "DETAIL B" or "B (5:1)".
pub fn is_detail_title(text: &Text) -> bool {
    let is_enlarged = text
        .words
        .split_once('(')
        .is_some_and(|(letter, scale)| letter.trim().chars().count() == 1 && scale.contains(':'));
    is_enlarged
        || starts_with_any(
            text,
            &[
                "DETAIL",
                "DÉTAIL",
                "DETALLE",
                "EINZELHEIT",
                "局部放大",
                "詳細",
            ],
        )
}

/// Whether it is the title of any picture.
pub fn is_title(text: &Text) -> bool {
    is_detail_title(text)
        || title_letter(text).is_some()
        || starts_with_any(
            text,
            &["VIEW", "AUX", "PARTIAL", "ANSICHT", "VUE", "VISTA", "ВИД"],
        )
        || text
            .words
            .trim()
            .strip_suffix('向')
            .is_some_and(|letter| letter.chars().count() == 1)
}

fn starts_with_any(text: &Text, words: &[&str]) -> bool {
    let upper = text.words.trim().to_uppercase();
    words.iter().any(|word| upper.starts_with(word))
}
