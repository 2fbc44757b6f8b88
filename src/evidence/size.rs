//! The units and the scale of a drawing.

use super::Assumption;

/// The unit that a drawing's numbers are in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Units {
    Millimetres,
    Centimetres,
    Metres,
    Inches,
    Feet,
    Angstroms,
    Nanometres,
    Micrometres,
    Decimetres,
    Decametres,
    Hectometres,
    Kilometres,
    Microinches,
    Mils,
    Yards,
    Miles,
}

/// Each unit with its symbol and its millimetres, in the order of the enum.
const UNITS: [(Units, &str, f64); 16] = [
    (Units::Millimetres, "mm", 1.0),
    (Units::Centimetres, "cm", 10.0),
    (Units::Metres, "m", 1e3),
    (Units::Inches, "in", 25.4),
    (Units::Feet, "ft", 304.8),
    (Units::Angstroms, "angstrom", 1e-7),
    (Units::Nanometres, "nm", 1e-6),
    (Units::Micrometres, "um", 1e-3),
    (Units::Decimetres, "dm", 100.0),
    (Units::Decametres, "dam", 1e4),
    (Units::Hectometres, "hm", 1e5),
    (Units::Kilometres, "km", 1e6),
    (Units::Microinches, "uin", 25.4e-6),
    (Units::Mils, "mil", 25.4e-3),
    (Units::Yards, "yd", 914.4),
    (Units::Miles, "mi", 1_609_344.0),
];

impl Units {
    pub(crate) fn millimetres(self) -> f64 {
        UNITS[self as usize].2
    }

    pub(crate) fn symbol(self) -> &'static str {
        UNITS[self as usize].1
    }

    pub(crate) fn with_symbol(symbol: &str) -> Option<Self> {
        UNITS
            .iter()
            .find(|entry| entry.1 == symbol)
            .map(|entry| entry.0)
    }
}

#[derive(Clone, Debug)]
pub struct Size {
    pub units: Units,
    /// Length on the sheet over length of the part.
    pub scale: f64,
    /// Millimetres of the part to one unit of the sheet's coordinates.
    pub millimetres_a_unit: f64,
    /// What the units and the scale rest on, in words.
    pub basis: String,
    pub assumptions: Vec<Assumption>,
}
