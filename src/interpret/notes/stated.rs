//! The units and the scale that a sheet's notes state.

use super::is_title;
use super::numbers::with_point_or_comma;
use crate::evidence::Units;
use crate::sheet::Text;
use regex::Regex;
use std::cell::LazyCell;
use std::ops::{Range, RangeInclusive};
use std::sync::{LazyLock, OnceLock};

/// Outside these, a number by the label is something else, such as a part number. Thicknesses are
/// in millimetres.
const SANE_THICKNESS: Range<f64> = 1e-3..1e4;
const SANE_SCALE: RangeInclusive<f64> = 1e-6..=1e6;

/// A value that is a text of its own starts within this many heights of its label.
const LABEL_REACH: f64 = 9.0;
/// A scale this many heights from a title, or fewer, is that picture's and not the sheet's.
const TITLE_REACH: f64 = 4.0;

const RATIO: &str = r"(?<sheet>[0-9]+(?:[.,][0-9]+)?)\s*[:：=]\s*(?<part>[0-9]+(?:[.,][0-9]+)?)";
const SCALE_LABEL: &str = concat!(
    r"\b(?:SCALE|MA(?:SS|ß)STAB|ESCALA|[ÉE]CHELLE|SCALA|SCHAAL|SKALA|МАСШТАБ)|比例|尺度",
    r"|縮尺|척도|^\s*[MМ]\b",
);
const UNITS_LABEL: &str = concat!(
    r"\b(?:UNITS?|DIMENSIONS?|DIMS?|MEASUREMENTS|MA(?:SS|ß)E|EINHEIT|COTES|COTAS",
    r"|UNITÉS?|UNIDADES|РАЗМЕРЫ)\b|单位|単位|單位",
);
const THICKNESS_LABEL: &str = concat!(
    r"^\s*(?:[0-9]+[.)]\s*)?(?:(?:MATERIAL|MAT'?L|PLATE|SHEET|STOCK)\s*)?(?:THICKNESS",
    r"|THICK|THK)|\b(?:(?:BLECH|MATERIAL)?(?:DICKE|STÄRKE)|[ÉE]PAISSEUR|ESPESOR",
    r"|SPESSORE|ТОЛЩИНА)|板厚|厚度|厚さ|料厚|(?:^|\s)(?:(?-i:t)|[TSδ]\s*=)",
);
const LENGTH: &str = concat!(
    r"(?<number>[0-9]*[.,]?[0-9]+)(?:/(?<below>[0-9]+))?\s*(?:(?<mm>MM|ММ)\b|",
    r#"(?<inch>"|IN(?:CH)?\b)|\b)"#,
);
const UNIT: &str = concat!(
    r"\b(?:(?<mm>MM|ММ|MILLIM[EÈ]T(?:ER|RE)[SN]?)|(?<inch>INCH|INCHES|ZOLL|IN\W*$)|",
    r"(?<cm>CM|CENTIMET(?:ER|RE)S?))(?:\b|$)|(?<hanzi>毫米)",
);

fn pattern(source: String) -> Regex {
    Regex::new(&format!("(?mi){source}")).expect("the pattern is valid")
}

/// A pattern that is compiled when there is first a text for it. Compiling them all takes longer
/// than converting a small drawing.
struct Deferred {
    source: String,
    compiled: OnceLock<Regex>,
}

impl Deferred {
    fn new(source: String) -> Self {
        let compiled = OnceLock::new();
        Self { source, compiled }
    }

    fn get(&self) -> &Regex {
        self.compiled.get_or_init(|| pattern(self.source.clone()))
    }
}

/// A label and its value, in one text or in two.
struct Statement {
    whole: Deferred,
    label: Deferred,
    value: Deferred,
}

static SCALE: LazyLock<Statement> =
    LazyLock::new(|| Statement::new(SCALE_LABEL, r"[\s:：=.]*", RATIO));
static UNITS: LazyLock<Statement> =
    LazyLock::new(|| Statement::new(UNITS_LABEL, r"[^.;]{0,40}?", UNIT));

static THICKNESS: LazyLock<Statement> =
    LazyLock::new(|| Statement::new(THICKNESS_LABEL, r"[\s:：=]*(?:\.\s+)?", LENGTH));

impl Statement {
    fn new(label: &str, between: &str, value: &str) -> Self {
        Self {
            whole: Deferred::new(format!("(?:{label}){between}(?:{value})")),
            label: Deferred::new(format!(r"\A\s*(?:{label})[\s:：.]*\z")),
            value: Deferred::new(format!(r"\A\s*(?:{value})\s*\z")),
        }
    }

    /// Each text that holds a value, with that value's parts.
    fn find<'a>(&self, texts: &'a [Text]) -> Vec<(&'a Text, regex::Captures<'a>)> {
        let mut found: Vec<_> = texts
            .iter()
            .filter_map(|text| Some((text, self.whole.get().captures(&text.words)?)))
            .collect();
        let values = LazyCell::new(|| {
            let is_value = |text: &&Text| self.value.get().is_match(&text.words);
            Vec::from_iter(texts.iter().filter(is_value).take(MOST_APART))
        });
        for label in texts
            .iter()
            .filter(|text| self.label.get().is_match(&text.words))
            .take(MOST_APART)
        {
            let gap = |value: &&&Text| {
                (value.at - label.middle()).norm() / value.height.max(label.height)
            };
            let nearest = values
                .iter()
                .filter(|value| gap(value) < LABEL_REACH)
                .min_by(|a, b| gap(a).total_cmp(&gap(b)));
            found.extend(
                nearest.and_then(|&value| Some((value, self.value.get().captures(&value.words)?))),
            );
        }
        found
    }
}

/// No title block has more labels or values of one kind than this.
const MOST_APART: usize = 64;

/// The first unit named, so "IN MM [INCHES]" gives millimetres.
pub fn units(texts: &[Text]) -> Option<Units> {
    let (_, parts) = UNITS.find(texts).into_iter().next()?;
    Some(if parts.name("inch").is_some() {
        Units::Inches
    } else if parts.name("cm").is_some() {
        Units::Centimetres
    } else {
        Units::Millimetres
    })
}

/// The scale of the whole sheet, with the text that gives it.
pub fn scale(texts: &[Text]) -> Option<(f64, &Text)> {
    let is_by_a_title = |note: &Text| {
        texts.iter().any(|text| {
            (text.middle() - note.middle()).norm() < TITLE_REACH * text.height && is_title(text)
        })
    };
    let mut notes = SCALE
        .find(texts)
        .into_iter()
        .take(MOST_APART)
        .filter(|(note, _)| !is_by_a_title(note));
    notes.find_map(|(note, parts)| Some((ratio(&parts)?, note)))
}

/// The thickness of a plate in millimetres, with the text that gives it. `unit` is what a bare 1
/// stands for.
pub fn thickness(texts: &[Text], unit: f64) -> Option<(f64, &Text)> {
    static NUMBER_FIRST: LazyLock<Regex> =
        LazyLock::new(|| pattern(format!(r"{LENGTH}\s*(?:THICK|THK|DICK|STARK)\b")));
    // A wall or a coating has a thickness too.
    static OTHER_THINGS: LazyLock<Regex> = LazyLock::new(|| {
        pattern("WALL|COAT|PLATING|ANODI|PAINT|WAND|SCHICHT|СТЕНК|ПОКРЫТ|壁|膜|层".into())
    });

    let number_first = texts
        .iter()
        .filter_map(|text| Some((text, NUMBER_FIRST.captures(&text.words)?)));
    let mut notes = THICKNESS.find(texts).into_iter().chain(number_first);
    let (note, parts) = notes.find(|(note, _)| !OTHER_THINGS.is_match(&note.words))?;
    let number = |name: &str| with_point_or_comma(parts.name(name)?.as_str());
    let unit = match (parts.name("mm"), parts.name("inch")) {
        (Some(_), _) => 1.0,
        (_, Some(_)) => Units::Inches.millimetres(),
        _ => unit,
    };
    let millimetres = number("number")? / number("below").unwrap_or(1.0) * unit;
    SANE_THICKNESS
        .contains(&millimetres)
        .then_some((millimetres, note))
}

/// The last ratio such as 2:1 in some words.
pub fn ratio_in(words: &str) -> Option<f64> {
    static ANYWHERE: LazyLock<Regex> = LazyLock::new(|| pattern(RATIO.into()));
    ratio(&ANYWHERE.captures_iter(words).last()?)
}

fn ratio(parts: &regex::Captures) -> Option<f64> {
    let [sheet, part] = ["sheet", "part"].map(|name| with_point_or_comma(&parts[name]));
    Some(sheet? / part?).filter(|ratio| SANE_SCALE.contains(ratio))
}
