//! The colours that `inspect` and the report give the lines of a sheet, by what they were taken
//! for.

use crate::evidence::{Fate, Ledger, Line, Purpose, Style};
use crate::export::svg::{self, Pen};

#[derive(Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    pub pen: Pen,
}

const fn key(name: &'static str, pen: Pen) -> Key {
    Key { name, pen }
}

const FURNITURE: Key = key("frame, table or symbol", Pen::solid("#b4b9c2", 0.7));
const ILLUSTRATION: Key = key("pictorial view or detail", Pen::solid("#3aa6b0", 0.7));
const THIN: Key = key("other annotation", Pen::solid("#a08a4a", 0.7));
const DIMENSION: Key = key("dimension or leader", Pen::solid("#2a9d3a", 0.7));
pub const HATCHING: Key = key("hatching", Pen::solid("#e89400", 0.7));
const CENTRE: Key = key("centre line", Pen::dashed("#c25555", 0.7));
const PLANE: Key = key("cutting plane or break", Pen::dashed("#a040b8", 1.0));
const HIDDEN: Key = key("hidden edge", svg::HIDDEN);
const VISIBLE: Key = key("visible edge", svg::VISIBLE);
const UNUSED: Key = key("unused", Pen::solid("#ff1f8f", 1.5));

/// In the order of drawing: what matters most lies on top.
const KEYS: [Key; 10] = [
    FURNITURE,
    ILLUSTRATION,
    THIN,
    DIMENSION,
    HATCHING,
    CENTRE,
    PLANE,
    HIDDEN,
    VISIBLE,
    UNUSED,
];

fn key_of(fate: Fate) -> Key {
    match fate {
        Fate::Edge {
            style: Style::Visible,
            ..
        } => VISIBLE,
        Fate::Edge {
            style: Style::Hidden,
            ..
        } => HIDDEN,
        Fate::Unused => UNUSED,
        Fate::Annotation(purpose) => match purpose {
            Purpose::Frame | Purpose::Table | Purpose::Symbol | Purpose::Ignored => FURNITURE,
            Purpose::Illustration => ILLUSTRATION,
            Purpose::ByName | Purpose::ThinLine | Purpose::Thread | Purpose::Note => THIN,
            Purpose::Dimension => DIMENSION,
            Purpose::Hatching => HATCHING,
            Purpose::CentreLine => CENTRE,
            Purpose::CuttingPlane | Purpose::BreakLine => PLANE,
        },
    }
}

/// Each key that the sheet has lines for, with those lines.
pub fn sorted(ledger: &Ledger) -> Vec<(Key, Vec<&Line>)> {
    let lines = |key: Key| {
        ledger
            .lines
            .iter()
            .filter(|line| key_of(line.fate).name == key.name)
            .collect::<Vec<_>>()
    };
    KEYS.into_iter()
        .map(|key| (key, lines(key)))
        .filter(|(_, lines)| !lines.is_empty())
        .collect()
}
