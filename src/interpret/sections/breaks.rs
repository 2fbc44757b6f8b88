//! Tells the freehand lines that end a section from edges and from other thin lines.

use super::hatch_lines::Edges;
use super::hatching::Hatched;
use crate::geometry::{Box2, Shape, V2, steps};
use crate::interpret::drawing::{Role, Stroke};
use crate::limits::{Deadline, TimedOut};

/// A thin line that keeps within this share of its length of the edges only repeats them, and is no
/// break.
const ON_EDGES: f64 = 1e-3;
/// A thin line with fewer corners than this is a leader or a symbol, unless it ends some hatching.
const LEAST_POINTS: usize = 8;
/// A thick one with fewer than this is an outline.
const LEAST_THICK_POINTS: usize = 16;
/// A swing to one side turns by at least this (radians). Lowered, rounding makes waves.
const SWING: f64 = 0.15;
/// A freehand line turns by no more than this (radians) at any one point.
const SHARPEST_TURN: f64 = 0.75;

/// Takes the break lines out of `strokes`.
pub fn take_out<'a>(
    strokes: &mut Vec<&'a Stroke>,
    hatched: &[Hatched],
    deadline: &Deadline,
) -> Result<Vec<&'a Stroke>, TimedOut> {
    let hatching = Box2::around(hatched.iter().map(|hatched| hatched.bounds));
    let sheet = Surroundings {
        edges: Edges::among(strokes.iter().copied()),
        hatched,
        near_hatching: hatching.grown(hatching.diagonal()),
    };

    let is_break = |stroke: &mut &Stroke| deadline.check().is_ok() && sheet.is_break(stroke);
    let breaks = strokes.extract_if(.., is_break).collect();
    deadline.check()?;
    Ok(breaks)
}

struct Surroundings<'a> {
    edges: Edges<'a>,
    hatched: &'a [Hatched],
    near_hatching: Box2,
}

impl Surroundings<'_> {
    fn is_break(&self, stroke: &Stroke) -> bool {
        let shape = &stroke.shape;
        if stroke.role == Role::Annotation && stroke.source.is_on_break_layer() {
            return true;
        }
        let Shape::Path(path) = shape else {
            return false;
        };

        match stroke.role {
            Role::Annotation => {
                (path.len() >= LEAST_POINTS || self.borders_hatching(shape))
                    && !self.repeats_edges(shape)
            }
            Role::Visible if path.len() >= LEAST_THICK_POINTS && path.first() != path.last() => {
                // The curve where two round faces meet swings three times at most, and where it is
                // cut, not at all.
                match swings(path) {
                    0..=2 => false,
                    3 => self.borders_hatching(shape),
                    _ => self.near_hatching.overlaps(&shape.bounds()),
                }
            }
            _ => false,
        }
    }

    fn borders_hatching(&self, shape: &Shape) -> bool {
        inner_points(shape).any(|point| self.hatched.iter().any(|hatched| hatched.borders(point)))
    }

    fn repeats_edges(&self, shape: &Shape) -> bool {
        let reach = shape.length() * ON_EDGES;
        inner_points(shape).all(|point| self.edges.pass_through(point, reach))
    }
}

/// Clear of the ends, which lie on the outline.
fn inner_points(shape: &Shape) -> impl Iterator<Item = V2> {
    steps(0.13, 0.87, 6).map(|t| shape.at(t))
}

/// How often a smooth path bends to the left or to the right, in turn. Zero if it has a corner.
fn swings(path: &[V2]) -> usize {
    let mut turns = Vec::new();
    for three in path.windows(3) {
        let before = three[1] - three[0];
        let after = three[2] - three[1];
        turns.push(before.perp(&after).atan2(before.dot(&after)));
    }
    if turns.iter().any(|turn| turn.abs() > SHARPEST_TURN) {
        return 0;
    }

    let mut goes_left = Vec::new();
    for run in turns.chunk_by(|a, b| a * b >= 0.0) {
        let turn: f64 = run.iter().sum();
        if turn.abs() > SWING {
            goes_left.push(turn > 0.0);
        }
    }
    goes_left.dedup();
    goes_left.len()
}
