//! The sizes that dimensions show.

use crate::evidence::Units;
use regex::Regex;
use std::sync::LazyLock;

/// A size as it is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Numeral {
    pub value: f64,
    /// Half of its last decimal place.
    pub rounding: f64,
    pub is_radius: bool,
    /// No words follow it, and it is no tolerance.
    pub is_alone: bool,
    /// It is written like 3,000, where the comma may set off thousands.
    may_be_thousands: bool,
}

impl Numeral {
    /// The reading that is nearer to the length drawn. No scale is as far off as a misread comma.
    pub fn of_length(self, drawn: f64) -> Self {
        let miss = |value: f64| (drawn / value).ln().abs();
        if self.may_be_thousands && miss(self.value * 1e3) < miss(self.value) {
            return Self {
                value: self.value * 1e3,
                rounding: self.rounding * 1e3,
                ..self
            };
        }
        self
    }
}

/// Feet, whole inches and a fraction, as in `2'-6"`, `3 3/4` or `Ø5/16`.
static IMPERIAL: LazyLock<Regex> = LazyLock::new(|| {
    let feet = r"(?:(?<feet>[0-9]+)'[\s-]*)?";
    let inches = r"(?:(?<whole>[0-9]+)\b[\s-]*)??(?:(?<above>[0-9]+)/(?<below>2|4|8|16|32|64)\b)?";
    let lead = r"^[\s(\[]*(?:[0-9]+\s*[xX×]\s*)?(?<sign>R|[Øø⌀∅])?\s*";
    let rest = r#"(?<rest>$|["″)\]].*|\s+[\p{L}±].*)"#;
    let pattern = format!("{lead}{feet}{inches}{rest}");
    Regex::new(&pattern).expect("the pattern is valid")
});

static UNIT: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(concat!(
        r#"^[^\[\n]*?(?:[0-9]|<>)\s*(?:(?<inches>["″]|'|(?i:in|inch|inches)\b)|"#,
        r"(?<metric>(?i:mm|cm)|мм|m)\b)",
    ))
    .expect("the pattern is valid")
});

/// The unit that follows the first number of a dimension. A second value in brackets has no say.
pub fn unit_in(words: &str) -> Option<Units> {
    let parts = UNIT.captures(words)?;
    match parts
        .name("metric")
        .map(|unit| unit.as_str().to_lowercase())
        .as_deref()
    {
        None => Some(Units::Inches),
        Some("cm") => Some(Units::Centimetres),
        Some("m") => Some(Units::Metres),
        Some(_) => Some(Units::Millimetres),
    }
}

fn imperial_size_in(words: &str) -> Option<Numeral> {
    let parts = IMPERIAL
        .captures(words)
        .filter(|parts| parts.name("feet").or(parts.name("below")).is_some())?;
    let number = |name: &str| {
        parts
            .name(name)
            .and_then(|digits| digits.as_str().parse::<f64>().ok())
    };
    let fraction = number("above")
        .zip(number("below"))
        .map_or(0.0, |(above, below)| above / below);
    let value = 12.0 * number("feet").unwrap_or(0.0) + number("whole").unwrap_or(0.0) + fraction;
    value.is_normal().then(|| Numeral {
        value,
        rounding: 1.0 / 128.0,
        is_radius: parts.name("sign").is_some_and(|sign| sign.as_str() == "R"),
        is_alone: parts["rest"].is_empty(),
        may_be_thousands: false,
    })
}

/// A count such as `4X` or `6-`, a sign, and a number.
static SIZE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(concat!(
        r"^[\s(\[]*(?:[0-9]+\s*[xX×-]\s*)?(?<sign>S?R|S?[Øø⌀∅Φφ□\u{fffd}])?\s*",
        r"(?<number>[0-9]{1,3},[0-9]{3}\.[0-9]+|[0-9]*[.,]?[0-9]+)(?<rest>.*)$",
    ))
    .expect("the pattern is valid")
});

/// The size in a text such as "Ø12,5 H7" or "4X R.25".
pub fn size_in(words: &str) -> Option<Numeral> {
    let words = words.lines().next()?;
    if let Some(numeral) = imperial_size_in(words) {
        return Some(numeral);
    }
    let parts = SIZE.captures(words)?;
    let rest = parts["rest"].trim();
    if rest.starts_with(['°', 'º', ':', '/', '.'])
        || matches!(rest, "x" | "X" | "×")
        || (rest.starts_with("HOLE") && parts.name("sign").is_none())
    {
        return None;
    }

    let is_grouped = parts["number"].contains(',') && parts["number"].contains('.');
    let number = parts["number"].replace(',', if is_grouped { "" } else { "." });
    let decimals = number
        .split_once('.')
        .map_or(0, |(_, decimals)| decimals.len());
    Some(Numeral {
        value: number
            .parse()
            .ok()
            .filter(|&value: &f64| value > 0.0 && value.is_finite())?,
        rounding: 0.5 * 0.1_f64.powi(decimals as i32),
        is_radius: parts
            .name("sign")
            .is_some_and(|sign| sign.as_str().ends_with('R')),
        is_alone: rest.is_empty() && !number.starts_with("0."),
        may_be_thousands: decimals == 3
            && !is_grouped
            && parts["number"].contains(',')
            && !number.starts_with(['0', '.']),
    })
}

/// A number whose decimals follow a point or a comma.
pub fn with_point_or_comma(digits: &str) -> Option<f64> {
    digits.replace(',', ".").parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_past_counts_and_signs() {
        let value = |words| size_in(words).map(|numeral| numeral.value);
        assert_eq!(value("Ø12,5 H7"), Some(12.5));
        assert_eq!(value("4XØ3.2 THRU"), Some(3.2));
        assert_eq!(value("2 x R.25"), Some(0.25));
        assert_eq!(value("(40)"), Some(40.0));
        assert_eq!(value("3 3/4\""), Some(3.75));
        assert_eq!(value("Ø5/16 THRU"), Some(0.3125));
        assert_eq!(value("2'-6\""), Some(30.0));
        assert_eq!(value("1,250.5"), Some(1250.5));
        for no_size in ["45°", "6 x", "M4", "1:2", "14/06/19", "1/4-20 UNC", "A"] {
            assert_eq!(value(no_size), None, "{no_size}");
        }
    }
}
