//! How a recess ends, and how that is spelt in an assumption.
//!
//! What is written can be read back, to three decimal places.

use std::fmt;
use std::str::FromStr;

/// What an error says is expected.
const SPELLINGS: &str =
    "through, wall, a depth in millimetres or per cent, drill:DEPTH or cone:DEGREES";

/// How a recess ends. Depths are millimetres from the face that it enters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bottom {
    /// It goes through the whole part.
    Through,
    /// It goes through the first wall only.
    Wall,
    /// It is flat, at this depth.
    Flat(f64),
    /// It is flat, and goes this share of the way through the first wall.
    Share(f64),
    /// A drill's point follows this depth.
    Drilled(f64),
    /// It is a countersink of this many degrees.
    Cone(f64),
}

impl fmt::Display for Bottom {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rounded = |value: f64| (value * 1e3).round() / 1e3;
        match *self {
            Self::Through => write!(f, "through"),
            Self::Wall => write!(f, "wall"),
            Self::Flat(depth) => write!(f, "{}", rounded(depth)),
            Self::Share(share) => write!(f, "{}%", rounded(share * 100.0)),
            Self::Drilled(depth) => write!(f, "drill:{}", rounded(depth)),
            Self::Cone(degrees) => write!(f, "cone:{}", rounded(degrees)),
        }
    }
}

impl FromStr for Bottom {
    type Err = &'static str;

    fn from_str(words: &str) -> Result<Self, Self::Err> {
        let bottom = if words == "through" {
            Some(Self::Through)
        } else if words == "wall" {
            Some(Self::Wall)
        } else if let Some(depth) = words.strip_prefix("drill:") {
            positive_below(f64::MAX, depth).map(Self::Drilled)
        } else if let Some(degrees) = words.strip_prefix("cone:") {
            positive_below(180.0, degrees).map(Self::Cone)
        } else if let Some(percent) = words.strip_suffix('%') {
            positive_below(100.0, percent).map(|percent| Self::Share(percent / 100.0))
        } else {
            positive_below(f64::MAX, words).map(Self::Flat)
        };
        bottom.ok_or(SPELLINGS)
    }
}

/// The number that `words` spell, if it is above zero and below `limit`.
fn positive_below(limit: f64, words: &str) -> Option<f64> {
    let value: f64 = words.parse().ok()?;
    (value > 0.0 && value < limit).then_some(value)
}
