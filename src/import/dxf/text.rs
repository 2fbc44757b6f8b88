//! The words of texts, and the numbers that dimensions show.

use super::document::{Document, Record};
use super::flatten::{point_on, stretch};
use super::pairs::Pair;
use crate::geometry::heading;
use crate::sheet::Dimension;
use crate::sheet::Span;
use nalgebra::Affine2;

/// A text's words, without formatting.
pub fn words(entity: Record) -> String {
    let chunks = entity
        .all(3)
        .filter(|_| entity.kind() == "MTEXT")
        .chain(entity.all(1));
    plain(&chunks.map(Pair::text).collect::<String>())
}

fn plain(formatted: &str) -> String {
    let (mut words, mut rest) = (String::new(), formatted.chars());
    while let Some(next) = rest.next() {
        match next {
            '{' | '}' => {}
            '\\' => match rest.next() {
                Some('P' | '~' | 'X') => words.push(' '),
                Some('U') => {
                    let digits: String = rest.by_ref().skip(1).take(4).collect();
                    words.extend(
                        u32::from_str_radix(&digits, 16)
                            .ok()
                            .and_then(char::from_u32),
                    );
                }
                Some('A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'Q' | 'S' | 'T' | 'W' | 'p') => {
                    _ = rest.find(|&end| end == ';')
                }
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some(literal) => words.push(literal),
            },
            letter => words.push(letter),
        }
    }
    [
        ("%%c", "Ø"),
        ("%%C", "Ø"),
        ("%%d", "°"),
        ("%%D", "°"),
        ("%%p", "±"),
        ("%%P", "±"),
    ]
    .iter()
    .fold(words, |words, (code, sign)| words.replace(code, sign))
}

/// The size in a text such as "Ø12,5 H7", where it holds nothing else before it.
pub fn size_in(words: &str) -> Option<f64> {
    let rest = words.trim_start_matches([' ', '(', 'Ø', 'ø', '⌀', '∅', 'Φ', 'φ', 'R']);
    let end = rest
        .find(|letter: char| !(letter.is_ascii_digit() || ".,".contains(letter)))
        .unwrap_or(rest.len());
    let counts_things = rest[end..]
        .trim_start()
        .starts_with(['x', 'X', '×', '-', '°', '/', '*'])
        || rest[end..].contains("HOLE");
    rest[..end]
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|&size| size > 0.0 && !counts_things)
}

/// `placement` is that of the blocks that the entity is in.
pub fn dimension(
    entity: Record,
    placement: &Affine2<f64>,
    document: &Document,
) -> Option<Dimension> {
    let span = entity.point(14) - entity.point(13);
    let (own, from) = match entity.integer(70) & 7 {
        0 => (
            span.dot(&heading(entity.number_or(50, 0.0).to_radians()))
                .abs(),
            13,
        ),
        1 => (span.norm(), 13),
        3 | 4 => ((entity.point(15) - entity.point(10)).norm(), 15),
        _ => return None,
    };
    let typed = plain(entity.text(1).unwrap_or_default());
    let shown = if typed.is_empty() || typed.contains("<>") {
        Some(own * length_factor(entity, document))
    } else {
        size_in(&typed)
    };
    (own > 0.0).then_some(Dimension {
        at: point_on(placement, entity.point(from)),
        span: match entity.integer(70) & 7 {
            0 => Span::Linear {
                ends: [13, 14].map(|code| point_on(placement, entity.point(code))),
                along: (placement * heading(entity.number_or(50, 0.0).to_radians())).normalize(),
            },
            1 => Span::Linear {
                ends: [13, 14].map(|code| point_on(placement, entity.point(code))),
                along: (placement * span).normalize(),
            },
            3 => Span::Diameter {
                centre: point_on(placement, (entity.point(10) + entity.point(15)) / 2.0),
            },
            _ => Span::Radius {
                centre: point_on(placement, entity.point(10)),
            },
        },
        measured: own * stretch(placement),
        shown,
        rounding: 0.0,
        is_stored: true,
        words: typed,
    })
}

/// DIMLFAC: the entity's own override, or else its style's.
fn length_factor(entity: Record, document: &Document) -> f64 {
    const DIMLFAC: i32 = 144;
    let names_it = |pair: &[Pair]| {
        pair[0].code == 1070 && pair[0].number() == Some(DIMLFAC.into()) && pair[1].code == 1040
    };
    let own = entity
        .0
        .windows(2)
        .find(|pair| names_it(pair))
        .and_then(|pair| pair[1].number());
    let styled = || document.entry("DIMSTYLE", &entity.name(3))?.number(DIMLFAC);
    own.or_else(styled)
        .filter(|factor| factor.is_normal() && *factor > 0.0)
        .unwrap_or(1.0)
}
