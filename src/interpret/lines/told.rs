//! Gives single lines the roles that the caller names. This comes last, and outranks every rule.

use crate::evidence::Purpose;
use crate::geometry::{Shape, V2};
use crate::interpret::ReadingError;
use crate::interpret::drawing::{Drawing, Role};
use crate::interpret::hints::{LineKind, NamedLine};

/// A point may miss its line by this share of the sheet's diagonal. Higher, and a mistyped point
/// changes some other line without a word.
const MOST_MISS: f64 = 0.005;

pub fn recast(drawing: &mut Drawing, lines: &[NamedLine]) -> Result<(), ReadingError> {
    let reach = drawing.reach();
    for line in lines {
        let named = nearest(drawing, line.at.into()).ok_or_else(|| {
            let [x, y] = line.at;
            ReadingError::InvalidHint(format!("the drawing has no line at ({x}, {y})"))
        })?;

        // A line that is drawn twice is one line to the eye.
        for stroke in &mut drawing.strokes {
            if lies_on(&stroke.shape, &named, reach) {
                stroke.role = role_of(line.kind);
                stroke.purpose = Purpose::Ignored;
            }
        }
    }
    Ok(())
}

fn nearest(drawing: &Drawing, at: V2) -> Option<Shape> {
    let shapes = drawing.strokes.iter().map(|stroke| &stroke.shape);
    let nearest = shapes.min_by(|a, b| a.distance(at).total_cmp(&b.distance(at)))?;
    let is_near = nearest.distance(at) <= MOST_MISS * drawing.bounds().diagonal();
    is_near.then(|| nearest.clone())
}

fn lies_on(shape: &Shape, other: &Shape, reach: f64) -> bool {
    let samples = [0.0, 0.25, 0.5, 0.75, 1.0];
    shape == other
        || samples
            .iter()
            .all(|&t| other.distance(shape.at(t)) <= reach)
}

fn role_of(kind: LineKind) -> Role {
    match kind {
        LineKind::Visible => Role::Visible,
        LineKind::Hidden => Role::Hidden,
        LineKind::Centre => Role::Centre,
        LineKind::Ignored => Role::Ignored,
    }
}
