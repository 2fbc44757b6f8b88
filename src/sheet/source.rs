//! Where in the file a path came from, and the pen that it was drawn with.

use std::fmt;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Source {
    /// The kind of entity, such as `LINE`.
    pub kind: String,
    pub handle: Option<String>,
    /// The layer that the entity names. A plot has none.
    pub layer: String,
    /// The line of an ASCII file, the byte of a binary one, or the path's number on a plotted page.
    pub position: usize,
    /// The colour's number in a CAD file, and its red, green and blue bytes in a plot.
    pub colour: i64,
    /// The line weight in hundredths of a millimetre, where one is set.
    pub weight: Option<i32>,
    /// The layer that it is drawn on, in capitals. Within a block, that may be the insertion's.
    pub drawn_on: String,
    /// The name of its line type, in capitals.
    pub line_type: String,
    /// The lengths of its line type's dashes, and those of the gaps as negative numbers.
    pub pattern: Vec<f64>,
    /// The innermost block that it belongs to, in capitals.
    pub block: Option<String>,
}

/// The layer, colour and weight that lines are drawn with.
pub type PenKey<'a> = (&'a str, i64, Option<i32>);

impl Source {
    pub fn pen(&self) -> PenKey<'_> {
        (&self.layer, self.colour, self.weight)
    }

    pub fn pen_in_words(&self) -> String {
        let weight = self
            .weight
            .map(|weight| format!(" and weight {:.2}", f64::from(weight) / 100.0))
            .unwrap_or_default();
        if self.layer.is_empty() {
            return format!("colour #{:06x}{weight}", self.colour);
        }
        format!("colour {}{weight} on layer {:?}", self.colour, self.layer)
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.handle {
            Some(handle) => write!(
                f,
                "{} {} on layer {:?}",
                self.kind,
                handle.escape_debug(),
                self.layer
            ),
            None if self.layer.is_empty() => write!(f, "{} {}", self.kind, self.position),
            None => write!(
                f,
                "{} at line {} on layer {:?}",
                self.kind, self.position, self.layer
            ),
        }
    }
}
