//! The sizes that dimensions show.

use regex::Regex;
use std::sync::LazyLock;

/// A size as it is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figures {
    pub value: f64,
    /// Half of its last decimal place.
    pub rounding: f64,
    pub is_radius: bool,
    /// No words follow it, and it is no tolerance.
    pub is_alone: bool,
}

/// A count such as `4X` or `6-`, a sign, and a number.
static SIZE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^[\s(\[]*(?:[0-9]+\s*[xX×-]\s*)?(?<sign>S?R|S?[Øø⌀∅Φφ□\u{fffd}])?\s*(?<number>[0-9]*[.,]?[0-9]+)(?<rest>.*)$").expect("the pattern is valid")
});

/// The size in a text such as "Ø12,5 H7" or "4X R.25".
pub fn size_in(words: &str) -> Option<Figures> {
    let parts = SIZE.captures(words)?;
    let rest = parts["rest"].trim();
    if rest.starts_with(['°', 'º', ':', '/', '.']) || matches!(rest, "x" | "X" | "×") {
        return None;
    }

    let number = parts["number"].replace(',', ".");
    let decimals = number
        .split_once('.')
        .map_or(0, |(_, decimals)| decimals.len());
    Some(Figures {
        value: number
            .parse()
            .ok()
            .filter(|&value: &f64| value > 0.0 && value.is_finite())?,
        rounding: 0.5 * 0.1_f64.powi(decimals as i32),
        is_radius: parts
            .name("sign")
            .is_some_and(|sign| sign.as_str().ends_with('R')),
        is_alone: rest.is_empty() && !number.starts_with("0."),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_past_counts_and_signs() {
        let value = |words| size_in(words).map(|figures| figures.value);
        assert_eq!(value("Ø12,5 H7"), Some(12.5));
        assert_eq!(value("4XØ3.2 THRU"), Some(3.2));
        assert_eq!(value("2 x R.25"), Some(0.25));
        assert_eq!(value("(40)"), Some(40.0));
        for no_size in ["45°", "6 x", "M4", "1:2", "14/06/19", "A"] {
            assert_eq!(value(no_size), None, "{no_size}");
        }
    }
}
