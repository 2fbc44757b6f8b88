//! The layer, line type, colour and weight that an entity is drawn with.

use super::document::{Document, Record};

/// How an entity is drawn, with BYLAYER and BYBLOCK settled.
#[derive(Clone, Debug, Default)]
pub struct Pen {
    pub layer: String,
    pub line_type: String,
    pub colour: i64,
    pub weight: Option<i32>,
    pub state: LayerState,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LayerState {
    #[default]
    Shown,
    /// It is seen on the screen, but not printed.
    Unplotted,
    /// Its own lines are not shown. Those of a block on it still are, if they have layers of their
    /// own.
    Off,
    Frozen,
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
        let state = match entry {
            Some(entry) if entry.integer(70) & 1 == 1 => LayerState::Frozen,
            Some(entry) if entry.integer(62) < 0 => LayerState::Off,
            _ if layer == "DEFPOINTS" => LayerState::Off,
            Some(entry) if entry.number(290) == Some(0.0) => LayerState::Unplotted,
            _ => LayerState::Shown,
        };
        Self {
            layer,
            line_type,
            colour,
            weight: weight.filter(|&weight| weight > 0),
            state,
        }
    }
}
