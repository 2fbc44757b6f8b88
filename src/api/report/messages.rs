//! What the page has to say of the drawing, and where.

use super::outcome::Outcome;
use crate::Problem;

/// A free-form part can leave thousands of strokes unexplained, and the first few say as much.
const MOST_PLACES: usize = 200;

pub struct Message<'a> {
    /// Also its class in the style sheet.
    pub kind: &'static str,
    pub words: String,
    pub place: Option<&'a Problem>,
}

impl<'a> Message<'a> {
    /// Those that have a place come first, so that their numbers on the sheet run from 1.
    pub fn all(outcome: &'a Outcome, warnings: &[String]) -> Vec<Self> {
        let (kind, places) = match outcome {
            Outcome::Solved { parts, .. } => ("repair", parts[0].repairs()),
            Outcome::Refused { problems, .. } => ("problem", &problems[..]),
        };
        let placed = places.iter().map(|place| Self {
            kind,
            words: place.to_string(),
            place: Some(place),
        });
        let rest = (places.len() > MOST_PLACES).then(|| Self {
            kind,
            words: format!("and {} more", places.len() - MOST_PLACES),
            place: None,
        });
        let warnings = warnings.iter().map(|words| Self {
            kind: "warning",
            words: words.clone(),
            place: None,
        });
        placed
            .take(MOST_PLACES)
            .chain(rest)
            .chain(warnings)
            .collect()
    }
}
