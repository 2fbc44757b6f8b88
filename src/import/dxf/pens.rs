//! The layer, line type, colour and weight that an entity is drawn with.

use super::document::{Document, Record};

/// How an entity is drawn, with BYLAYER and BYBLOCK settled.
#[derive(Clone, Debug, Default)]
pub struct Pen {
    pub layer: String,
    pub line_type: String,
    pub colour: i64,
    pub weight: Option<i32>,
    /// The layer is frozen or switched off.
    pub switched_off: bool,
}

impl Pen {
    /// `block` is the pen of the INSERT that the entity is drawn by.
    pub fn of(entity: Record, block: Option<&Self>, document: &Document) -> Self {
        let layer = match (entity.name(8), block) {
            (own, Some(block)) if own == "0" || own.is_empty() => block.layer.clone(),
            (own, _) => own,
        };
        let entry = document.entry("LAYER", &layer);
        let line_type = match entity.name(6).as_str() {
            "" | "BYLAYER" => entry.map(|entry| entry.name(6)).unwrap_or_default(),
            "BYBLOCK" => block
                .map(|block| block.line_type.clone())
                .unwrap_or_default(),
            own => own.into(),
        };
        let weight = match entity.number_or(370, -1.0) as i32 {
            -1 => entry
                .and_then(|entry| entry.number(370))
                .map(|weight| weight as i32),
            -2 => block.and_then(|block| block.weight),
            own => Some(own),
        };
        let colour = match entity.number_or(62, 256.0) as i64 {
            256 => entry.map_or(7, |entry| entry.integer(62).saturating_abs()),
            0 => block.map_or(7, |block| block.colour),
            own => own,
        };
        let switched_off =
            entry.is_some_and(|entry| entry.integer(70) & 1 == 1 || entry.integer(62) < 0);
        Self {
            layer,
            line_type,
            colour,
            weight: weight.filter(|&weight| weight > 0),
            switched_off,
        }
    }
}
