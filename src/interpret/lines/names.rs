//! What the names of layers and line types say.

use crate::interpret::role::Role;
use crate::sheet::Source;

// A word that ends in a star is a stem, which any ending may follow.
const THREAD_LAYERS: &[&str] = &[
    "THREAD",
    "GEWINDE*",
    "FILETAGE",
    "ROSCA",
    "РЕЗЬБ*",
    "螺纹",
    "ねじ",
];
const BREAK_LAYERS: &[&str] = &["BREAK", "BRUCH*", "FREIHAND*", "ОБРЫВ*", "波浪", "破断"];
/// A name may run these on to its word, as in CENTERLINES.
const ENDINGS: [&str; 11] = [
    "", "S", "N", "E", "ES", "ING", "LINE", "LINES", "MARK", "MARKS", "BLOCK",
];

fn contains_any(name: &str, parts: &[&str]) -> bool {
    parts.iter().any(|part| name.contains(part))
}

/// Whether one of the whole words of a name is among `words`.
fn names_any(name: &str, words: &[&str]) -> bool {
    let is_form_of = |own: &str, word: &str| match word.strip_suffix('*') {
        Some(stem) => own.starts_with(stem),
        None => own
            .strip_prefix(word)
            .is_some_and(|ending| ENDINGS.contains(&ending)),
    };
    let mut own_words = name.split(|letter: char| !letter.is_alphabetic());

    // Chinese and Japanese put no spaces between words.
    let is_within =
        |word: &&str| word.starts_with(|letter| letter > '\u{2e7f}') && name.contains(word);
    own_words.any(|own| words.iter().any(|word| is_form_of(own, word)))
        || (!name.is_ascii() && words.iter().any(is_within))
}

fn first_named(
    name: &str,
    matches: fn(&str, &[&str]) -> bool,
    table: &[(Role, &[&str])],
) -> Option<Role> {
    table
        .iter()
        .find(|(_, words)| matches(name, words))
        .map(|(role, _)| *role)
}

pub fn by_line_type_name(name: &str) -> Option<Role> {
    first_named(
        name,
        contains_any,
        &[
            (
                Role::Phantom,
                &["PHANTOM", "DIVIDE", "ISO05", "ISO09", "ISO12"],
            ),
            (
                Role::Centre,
                &[
                    "CENTER", "CENTRE", "DASHDOT", "CHAIN", "ISO04", "ISO08", "ISO10",
                ],
            ),
            (Role::Hidden, &["HIDDEN", "DASH", "ISO02", "ISO03"]),
        ],
    )
}

pub fn by_layer_name(name: &str) -> Option<Role> {
    first_named(
        name,
        names_any,
        &[
            (
                Role::Hidden,
                &[
                    "HIDDEN",
                    "VERDECKT*",
                    "UNSICHTBAR*",
                    "CACHÉ*",
                    "OCULT*",
                    "НЕВИДИМ*",
                    "虚线",
                    "かくれ",
                    "隠れ",
                ],
            ),
            (
                Role::Centre,
                &[
                    "CENTER",
                    "CENTRE",
                    "AXIS",
                    "AXES",
                    "MITTEL",
                    "MITTELLINIE",
                    "ACHSE",
                    "ОСИ",
                    "ОСЕВ*",
                    "中心",
                ],
            ),
            (Role::Annotation, THREAD_LAYERS),
            (Role::Annotation, BREAK_LAYERS),
            (
                Role::Annotation,
                &[
                    "DIM",
                    "DIMENSION*",
                    "DIMTEXT",
                    "MTEXT",
                    "CROSSHATCH",
                    "DEFPOINTS",
                    "HATCH",
                    "TEXT",
                    "NOTE",
                    "ANNOT*",
                    "TITLE",
                    "BORDER",
                    "SYMBOL",
                    "CONSTRUCTION",
                    "HILFSLINIE*",
                    "BEMA*",
                    "SCHRAFF*",
                    "COTA",
                    "COTATION",
                    "РАЗМЕР*",
                    "ШТРИХОВК*",
                    "尺寸",
                    "标注",
                    "剖面线",
                    "寸法",
                ],
            ),
        ],
    )
}

/// Even dashes are hidden lines; a long dash with one short one is a centre line, with more a
/// phantom.
fn by_pattern(pattern: &[f64]) -> Option<Role> {
    let dashes = || pattern.iter().filter(|&&step| step >= 0.0);
    let longest = dashes().fold(0.0, |longest: f64, &dash| longest.max(dash));
    let short = dashes().filter(|&&dash| dash < longest * 0.6).count();
    pattern
        .iter()
        .any(|&step| step < 0.0)
        .then_some(match short {
            0 => Role::Hidden,
            1 => Role::Centre,
            _ => Role::Phantom,
        })
}

pub fn by_line_type(source: &Source) -> Option<Role> {
    by_pattern(&source.pattern).or_else(|| by_line_type_name(&source.line_type))
}

/// What a line is for, as far as its line type, its layer and its block tell.
pub fn declared_role(source: &Source) -> Role {
    if source
        .block
        .as_ref()
        .is_some_and(|name| contains_any(name, &["CENTERMARK", "CENTERLINE"]))
    {
        return Role::Centre;
    }
    match (by_line_type(source), by_layer_name(&source.drawn_on)) {
        (Some(Role::Hidden), Some(named)) => named,
        (typed, named) => typed.or(named).unwrap_or(Role::Visible),
    }
}

impl Source {
    /// Whether the name of its layer says what it is for.
    pub fn is_on_named_layer(&self) -> bool {
        by_layer_name(&self.layer.to_uppercase()).is_some()
    }

    pub fn is_on_thread_layer(&self) -> bool {
        names_any(&self.layer.to_uppercase(), THREAD_LAYERS)
    }

    pub fn is_on_break_layer(&self) -> bool {
        names_any(&self.layer.to_uppercase(), BREAK_LAYERS)
    }
}
