//! Thread sizes in notes.

use std::ops::Range;

/// A thread is drawn at its named size to this share. Raised, a counterbore of nearly that size
/// becomes a thread.
const NAMED_SIZE: f64 = 5e-3;
/// The major diameter of the hole for a wire insert, over that of its screw.
const ROUND_AN_INSERT: Range<f64> = 1.1..1.4;
/// No screw of a whole inch or more has this many threads to the inch.
const FINE_THREADS_AN_INCH: f64 = 24.0;
const MILLIMETRES_AN_INCH: f64 = 25.4;

/// The major diameters that a sheet's notes name, in millimetres.
pub struct NamedSizes {
    all: Vec<f64>,
    /// Those that are for wire inserts.
    inserts: Vec<f64>,
}

impl NamedSizes {
    pub fn in_notes(notes: &[String]) -> Self {
        let for_inserts = notes.iter().filter(|note| is_for_inserts(note));
        Self {
            all: notes.iter().flat_map(|note| sizes_in(note)).collect(),
            inserts: for_inserts.flat_map(|note| sizes_in(note)).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Whether a thread of this major `radius` is one of them.
    pub fn names(&self, radius: f64) -> bool {
        let takes_insert = |size: &f64| ROUND_AN_INSERT.contains(&(2.0 * radius / size));
        let is_same = |size: &f64| (size / radius / 2.0 - 1.0).abs() < NAMED_SIZE;
        self.inserts.iter().any(takes_insert) || self.all.iter().any(is_same)
    }
}

/// The major diameters, in millimetres, of the threads in a note such as "6-M4x0.7", "1/4-20 UNC"
/// or "#10-32 UNF".
pub fn sizes_in(note: &str) -> Vec<f64> {
    let mut sizes = Vec::new();
    // The second letter is Cyrillic.
    for (start, sign) in note.match_indices(['M', 'М']) {
        if !ends_in_a_word(&note[..start]) {
            sizes.extend(leading_number(&note[start + sign.len()..]));
        }
    }

    for word in note.split_whitespace() {
        if (note.contains("UN") || word.starts_with('#'))
            && let Some(inches) = unified_size(word)
        {
            sizes.push(inches * MILLIMETRES_AN_INCH);
        }
    }
    sizes
}

/// The `x` of a count, as in "4xM6", is no word.
fn ends_in_a_word(text: &str) -> bool {
    text.ends_with(|letter: char| letter.is_alphabetic() && !"xX".contains(letter))
}

fn leading_number(text: &str) -> Option<f64> {
    let is_figure = |letter: char| letter.is_ascii_digit() || ".,".contains(letter);
    let figures = text.split(|letter| !is_figure(letter)).next()?;
    figures.replace(',', ".").parse().ok()
}

/// The major diameter, in inches, of a word such as "1/4-20" or "#10-32".
fn unified_size(word: &str) -> Option<f64> {
    let (size, pitch) = word.split_once('-')?;

    // The sign of a numbered size is often left out.
    let is_numbered = !size.contains(['.', '/']) && leading_number(pitch)? >= FINE_THREADS_AN_INCH;
    if let Some(gauge) = size.strip_prefix('#').or(is_numbered.then_some(size)) {
        return Some(0.06 + 0.013 * leading_number(gauge)?);
    }

    match size.split_once('/') {
        Some((above, below)) => Some(leading_number(above)? / leading_number(below)?),
        None => leading_number(size),
    }
}

/// Whether the threads of a note are those of wire inserts, whose holes are tapped wider.
fn is_for_inserts(note: &str) -> bool {
    let upper = note.to_uppercase().replace("HELI-COIL", "HELICOIL");
    let mut words = upper.split(|letter: char| !letter.is_alphabetic());
    words.any(|word| ["HELICOIL", "HELICOILS", "STI", "INSERT", "INSERTS"].contains(&word))
}
