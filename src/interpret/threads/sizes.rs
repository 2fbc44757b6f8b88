//! Thread sizes in notes.

const FINE_THREADS_AN_INCH: f64 = 24.0;

/// The major diameters, in millimetres, of the threads in a note such as "6-M4x0.7", "1/4-20 UNC"
/// or "#10-32 UNF".
pub fn sizes_in(note: &str) -> Vec<f64> {
    let number = |text: &str| {
        text.split(|letter: char| !(letter.is_ascii_digit() || ".,".contains(letter)))
            .next()?
            .replace(',', ".")
            .parse::<f64>()
            .ok()
    };
    let is_word = |before: &str| {
        before.ends_with(|letter: char| letter.is_alphabetic() && !"xX".contains(letter))
    };
    let metric = note
        .match_indices(['M', 'М'])
        .filter(|(i, _)| !is_word(&note[..*i]))
        .filter_map(|(i, sign)| number(&note[i + sign.len()..]));
    let unified = note
        .split_whitespace()
        .filter(|word| note.contains("UN") || word.starts_with('#'))
        .filter_map(|word| {
            let (size, pitch) = word.split_once('-')?;
            // The sign of a numbered size is often left out. No screw of a whole inch is that fine.
            let is_numbered = !size.contains(['.', '/']) && number(pitch)? >= FINE_THREADS_AN_INCH;
            match (
                size.strip_prefix('#').or(is_numbered.then_some(size)),
                size.split_once('/'),
            ) {
                (Some(gauge), _) => Some(0.06 + 0.013 * number(gauge)?),
                (_, Some((above, below))) => Some(number(above)? / number(below)?),
                _ => number(size),
            }
        });
    metric.chain(unified.map(|inches| inches * 25.4)).collect()
}

/// Whether the threads of a note are those of wire inserts, whose holes are tapped wider.
pub fn is_for_inserts(note: &str) -> bool {
    let upper = note.to_uppercase().replace("HELI-COIL", "HELICOIL");
    let mut words = upper.split(|letter: char| !letter.is_alphabetic());
    words.any(|word| ["HELICOIL", "HELICOILS", "STI", "INSERT", "INSERTS"].contains(&word))
}
