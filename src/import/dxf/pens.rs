//! What a line is for, from its line type and its layer.

use super::document::{Document, Record};
use crate::sheet::layers::{by_layer_name, by_line_type_name};
use crate::sheet::{Role, Stroke};
use std::collections::BTreeMap;

/// How an entity is drawn, with BYLAYER and BYBLOCK settled.
#[derive(Clone, Debug, Default)]
pub struct Pen {
    pub layer: String,
    line_type: String,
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

    pub fn role(&self, document: &Document) -> Role {
        let pattern: Vec<f64> = document
            .entry("LTYPE", &self.line_type)
            .map(|entry| entry.numbers(49).collect())
            .unwrap_or_default();
        let by_line_type = by_pattern(&pattern).or_else(|| by_line_type_name(&self.line_type));
        match (by_line_type, by_layer_name(&self.layer)) {
            (Some(Role::Hidden), Some(named)) => named,
            (typed, named) => typed.or(named).unwrap_or(Role::Visible),
        }
    }
}

/// Where continuous lines come in a thick weight and in one under half as thick, edges have the thick one.
pub fn thin_lines_to_annotation(strokes: &mut [Stroke]) {
    let mut counts: BTreeMap<i32, usize> = BTreeMap::new();
    strokes
        .iter()
        .filter(|stroke| stroke.role == Role::Visible)
        .filter_map(|stroke| stroke.source.weight)
        .for_each(|weight| *counts.entry(weight).or_default() += 1);
    // A frame is thicker still, but has few lines. Edges are no thicker than 0.7 mm.
    let Some(thick) = counts
        .iter()
        .rev()
        .find(|&(&weight, &count)| weight <= 70 && count > 4)
        .map(|(&weight, _)| weight)
    else {
        return;
    };
    for stroke in strokes.iter_mut().filter(|stroke| {
        stroke.role == Role::Visible
            && stroke
                .source
                .weight
                .is_some_and(|weight| weight * 2 < thick)
    }) {
        stroke.role = Role::Annotation;
    }
}

/// Even dashes are hidden lines; a long dash with one short one is a centre line, with more a phantom.
fn by_pattern(pattern: &[f64]) -> Option<Role> {
    let dashes = || pattern.iter().filter(|&&step| step >= 0.0);
    let longest = dashes().fold(0.0, |longest: f64, &dash| longest.max(dash));
    let short = dashes().filter(|&&dash| dash < longest * 0.6).count();
    pattern
        .iter()
        .any(|&step| step < 0.0)
        .then_some(match short {
            0 => Role::Hidden,
            1 => Role::Centre,
            _ => Role::Phantom,
        })
}
