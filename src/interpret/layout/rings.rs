//! The ring that marks where in a view a detail is taken from.

use crate::evidence::Purpose;
use crate::geometry::{Circle, Shape, V2};
use crate::interpret::drawing::{Drawing, Role};
use crate::interpret::notes::detail_letter;
use crate::sheet::Text;
use std::collections::BTreeSet;

/// A ring is within this many heights of its letter, which may stand on a short leader.
const LETTER_REACH: f64 = 6.0;
/// It may have a gap for its letter, and sweeps at least this many radians.
const LEAST_SWEEP: f64 = 4.5;
/// So many details are looked for, and so many texts and circles are tried for each.
const MOST_TRIED: usize = 16;

pub struct Ring {
    /// Its place among the drawing's strokes.
    stroke: usize,
    pub circle: Circle,
}

/// A ring may be drawn with the pen of the edges.
pub fn set_aside(drawing: &mut Drawing) {
    let letters: BTreeSet<&str> = drawing.texts.iter().filter_map(detail_letter).collect();
    let tried = letters.into_iter().take(MOST_TRIED);
    let rings: Vec<Ring> = tried.filter_map(|letter| of(letter, drawing)).collect();
    for ring in rings {
        drawing.strokes[ring.stroke].set_aside(Purpose::Illustration);
    }
}

/// The circle nearest to the letter that runs across an edge.
pub fn of(letter: &str, drawing: &Drawing) -> Option<Ring> {
    let is_label = |text: &&Text| text.words.trim() == letter;
    let mut near = Vec::new();
    for label in drawing.texts.iter().filter(is_label).take(MOST_TRIED) {
        for (stroke, drawn) in drawing.strokes.iter().enumerate() {
            if let Some(circle) = as_ring(&drawn.shape) {
                let gap = ((label.middle() - circle.centre).norm() - circle.radius).abs();
                if gap < LETTER_REACH * label.height {
                    near.push((gap, Ring { stroke, circle }));
                }
            }
        }
    }

    near.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    let mut nearest_first = near.into_iter().take(MOST_TRIED).map(|(_, ring)| ring);
    nearest_first.find(|ring| crosses_an_edge(ring.circle, drawing))
}

/// The circle of an arc that is nearly whole.
pub fn as_ring(shape: &Shape) -> Option<Circle> {
    shape
        .circle()
        .filter(|circle| shape.length() > LEAST_SWEEP * circle.radius)
}

/// A visible edge may end on the rim of a hole, but never runs through it.
fn crosses_an_edge(ring: Circle, drawing: &Drawing) -> bool {
    let reach = drawing.reach() * 2.0;
    let from_rim = |point: V2| (point - ring.centre).norm() - ring.radius;
    let mut edges = drawing
        .strokes
        .iter()
        .filter(|stroke| stroke.role == Role::Visible);
    edges.any(|edge| {
        let farthest = [0.0, 0.5, 1.0].map(|t| from_rim(edge.shape.at(t)));
        edge.shape.distance(ring.centre) < ring.radius - reach
            && farthest.iter().any(|&distance| distance > reach)
    })
}
