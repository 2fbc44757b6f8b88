//! The units and the scale of a drawing.

use super::assumption::Assumption;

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

struct Definition {
    units: Units,
    symbol: &'static str,
    millimetres: f64,
}

const fn define(units: Units, symbol: &'static str, millimetres: f64) -> Definition {
    Definition {
        units,
        symbol,
        millimetres,
    }
}

/// In the order of the enum.
const DEFINITIONS: [Definition; 16] = [
    define(Units::Millimetres, "mm", 1.0),
    define(Units::Centimetres, "cm", 10.0),
    define(Units::Metres, "m", 1e3),
    define(Units::Inches, "in", 25.4),
    define(Units::Feet, "ft", 304.8),
    define(Units::Angstroms, "angstrom", 1e-7),
    define(Units::Nanometres, "nm", 1e-6),
    define(Units::Micrometres, "um", 1e-3),
    define(Units::Decimetres, "dm", 100.0),
    define(Units::Decametres, "dam", 1e4),
    define(Units::Hectometres, "hm", 1e5),
    define(Units::Kilometres, "km", 1e6),
    define(Units::Microinches, "uin", 25.4e-6),
    define(Units::Mils, "mil", 25.4e-3),
    define(Units::Yards, "yd", 914.4),
    define(Units::Miles, "mi", 1_609_344.0),
];

impl Units {
    pub(crate) fn millimetres(self) -> f64 {
        self.definition().millimetres
    }

    pub(crate) fn symbol(self) -> &'static str {
        self.definition().symbol
    }

    pub(crate) fn with_symbol(symbol: &str) -> Option<Self> {
        let definition = DEFINITIONS.iter().find(|known| known.symbol == symbol)?;
        Some(definition.units)
    }

    fn definition(self) -> &'static Definition {
        let definition = &DEFINITIONS[self as usize];
        debug_assert_eq!(definition.units, self, "the table is out of order");
        definition
    }
}

/// How sheet coordinates become millimetres of the part, and what that rests on.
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
