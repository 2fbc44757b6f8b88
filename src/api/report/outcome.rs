//! What a conversion came to, kept for the page after the caller has taken the conversion itself.

use crate::evidence::Views;
use crate::{Conversion, Error, Part, Problem};

/// More solutions than this do not fit side by side.
pub const MOST_SHOWN: usize = 6;

pub enum Outcome {
    /// The best part first.
    Solved { views: Box<Views>, parts: Vec<Part> },
    Refused {
        reason: String,
        problems: Vec<Problem>,
    },
}

impl Outcome {
    pub fn of(conversion: &mut Result<Conversion, Error>) -> Self {
        match conversion {
            Ok(conversion) => Self::Solved {
                parts: (0..MOST_SHOWN)
                    .map_while(|rank| conversion.solution(rank).cloned())
                    .collect(),
                views: Box::new(conversion.views.clone()),
            },
            Err(error) => Self::Refused {
                reason: error.to_string().lines().next().unwrap_or_default().into(),
                problems: match error {
                    Error::NoSolid(problems) => problems.clone(),
                    _ => Vec::new(),
                },
            },
        }
    }

    pub fn parts(&self) -> &[Part] {
        match self {
            Self::Solved { parts, .. } => parts,
            Self::Refused { .. } => &[],
        }
    }
}
