//! The filled dots that end leaders and chains of dimensions. Their outlines look like small holes.

use super::StrokeIndex;
use crate::evidence::Purpose;
use crate::geometry::{Box2, Shape};
use crate::interpret::drawing::{Drawing, Role};

/// A dot is smaller than this many heights of the lettering.
const LARGEST: f64 = 0.6;

pub fn set_aside(drawing: &mut Drawing) {
    let largest = drawing.lettering().unwrap_or(0.0) * LARGEST;
    let index = StrokeIndex::new(&drawing.strokes, |stroke| stroke.role == Role::Visible);
    let mut outlines = Vec::new();
    for fill in drawing.hatches.iter().filter(|hatch| hatch.is_solid) {
        let dot = Box2::around(fill.boundary.iter().map(Shape::bounds));
        if dot.size().max() < largest && 2.0 * dot.size().min() > dot.size().max() {
            let area = dot.grown(drawing.reach());
            outlines.extend(
                index
                    .overlapping(&area)
                    .into_iter()
                    .filter(|&own| area.encloses(&drawing.strokes[own].shape.bounds())),
            );
        }
    }

    for outline in outlines {
        drawing.strokes[outline].annotates(Purpose::Dimension);
    }
}
