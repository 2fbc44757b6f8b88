//! A screw thread that the sheet asks for. The solid has a plain cylinder in its place.

use std::fmt;

/// A screw thread on the drawing, which the solid has as a plain cylinder.
///
/// Lengths are millimetres.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Thread {
    /// As a note spells it, such as `M8x1` or `1/4-20 UNC`, if one does.
    pub size: Option<String>,
    /// Whether it is a tapped hole, and not a screw.
    pub internal: bool,
    /// That of its size, or else as it is drawn.
    pub major_diameter: f64,
    /// The diameter of the cylinder that the solid has there.
    pub modelled_diameter: f64,
    /// How long it is, if a view from the side or its callout says.
    pub depth: Option<f64>,
    /// Whether its callout says that it goes through.
    pub through: bool,
    /// A point of its axis, in the drawing's own coordinates.
    pub at: [f64; 2],
}

/// Such as "internal M6, 12 deep". The place is left out.
impl fmt::Display for Thread {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rounded = |value: f64| (value * 1e3).round() / 1e3;
        let kind = if self.internal {
            "internal"
        } else {
            "external"
        };
        match &self.size {
            Some(size) => write!(f, "{kind} {size}")?,
            None => write!(f, "{kind} Ø{}", rounded(self.major_diameter))?,
        }

        match self.depth.map(rounded) {
            _ if self.through => write!(f, ", through"),
            Some(depth) if self.internal => write!(f, ", {depth} deep"),
            Some(length) => write!(f, ", {length} long"),
            None => write!(f, ", of no given length"),
        }
    }
}
