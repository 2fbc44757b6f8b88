//! The units and the scale of a drawing.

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
}

impl Units {
    pub(crate) fn millimetres(self) -> f64 {
        match self {
            Self::Millimetres => 1.0,
            Self::Centimetres => 10.0,
            Self::Metres => 1000.0,
            Self::Inches => 25.4,
            Self::Feet => 304.8,
        }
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
}
