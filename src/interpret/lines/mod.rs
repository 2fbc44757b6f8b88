//! Works out what each line is for.
//!
//! Names and line types are believed first. What arrows, cells and centres show comes next, and the
//! pens, learnt from that, settle the rest. Each step decides only lines that those before left
//! open.

mod dangling_pens;
pub mod dashes;
mod misnamed;
mod names;
mod pens;
pub mod second_pen;
mod told;

pub use names::declared_role;

use super::annotation::{centre_marks, dimensions, dots, furniture};
use super::drawing::{Drawing, Role};
use super::{Hints, ReadingError};
use crate::evidence::Purpose;
use crate::geometry::V2;
use crate::limits::Deadline;
use crate::sheet::Dimension;

pub fn with_roles(
    mut drawing: Drawing,
    hints: &Hints,
    deadline: &Deadline,
) -> Result<Drawing, ReadingError> {
    misnamed::restore(&mut drawing, deadline)?;
    recast_layers(&mut drawing, &hints.hidden_layers, Role::Hidden)?;
    recast_layers(&mut drawing, &hints.ignored_layers, Role::Ignored)?;

    let found = dimensions::find(&drawing, deadline)?;
    drawing.dimensions.extend(found.dimensions.iter().cloned());
    drawing.numbers.extend(&found.numbers);
    drawing.leaders.extend(found.leaders.iter().cloned());
    let anchors: Vec<V2> = drawing
        .dimensions
        .iter()
        .flat_map(Dimension::anchors)
        .collect();
    let dimension_pens = pens::mark_dimensions(&mut drawing, &found);

    dots::set_aside(&mut drawing);
    furniture::set_aside(&mut drawing, &anchors, deadline)?;
    pens::mark_thin_lines(&mut drawing, &anchors, &dimension_pens);
    let has_dash_pen = dashes::join_dash_pens(&mut drawing, &dimension_pens, deadline)?;
    centre_marks::set_aside(&mut drawing, deadline)?;
    if !has_dash_pen {
        dashes::join_even_dashes(&mut drawing, deadline)?;
    }
    let warnings = dangling_pens::set_aside(&mut drawing.strokes, deadline)?;
    drawing.findings.extend(warnings);
    told::recast(&mut drawing, &hints.lines)?;
    Ok(drawing)
}

/// Overrides what the lines on some layers are for.
fn recast_layers(drawing: &mut Drawing, layers: &[String], role: Role) -> Result<(), ReadingError> {
    for layer in layers {
        let name = layer.to_uppercase();
        let mut on_layer = drawing
            .strokes
            .iter_mut()
            .filter(|stroke| stroke.source.layer.to_uppercase() == name)
            .peekable();
        if on_layer.peek().is_none() {
            return Err(ReadingError::InvalidHint(format!(
                "the drawing has no lines on a layer {layer:?}"
            )));
        }
        for stroke in on_layer {
            stroke.role = role;
            stroke.purpose = Purpose::Ignored;
        }
    }
    Ok(())
}
