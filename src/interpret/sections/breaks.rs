//! Freehand lines, and the part of a view that they fence off.

use super::hatching::Hatched;
use crate::geometry::{Box2, BoxIndex, Shape, V2, steps};
use crate::interpret::drawing::{Role, Stroke};
use crate::limits::{Deadline, TimedOut};

/// A thin line that keeps within this share of its length of the edges only repeats them, and is no
/// break.
const ON_EDGES: f64 = 1e-3;
/// A thin line with fewer corners than this is a leader or a symbol, unless it ends some hatching.
const LEAST_POINTS: usize = 8;
/// A swing to one side turns by at least this (radians). Lowered, rounding makes waves.
const SWING: f64 = 0.15;

/// Takes the break lines out of `strokes`.
pub fn take_out<'a>(
    strokes: &mut Vec<&'a Stroke>,
    hatched: &[Hatched],
    deadline: &Deadline,
) -> Result<Vec<&'a Stroke>, TimedOut> {
    let edges: Vec<&Stroke> = strokes
        .iter()
        .copied()
        .filter(|stroke| stroke.role == Role::Visible)
        .collect();
    let index = BoxIndex::new(edges.iter().map(|edge| edge.shape.bounds()));
    let hatching = Box2::around(hatched.iter().map(|hatched| hatched.bounds));
    let is_break = |stroke: &mut &Stroke| {
        let points = || steps(0.13, 0.87, 6).map(|t| stroke.shape.at(t));
        let borders = || points().any(|point| hatched.iter().any(|hatched| hatched.borders(point)));
        let is_on_edges = || {
            let reach = stroke.shape.length() * ON_EDGES;
            points().all(|at| {
                index.any(&Box2::at(at).grown(reach), |i| {
                    edges[i].shape.distance(at) < reach
                })
            })
        };
        match (&stroke.shape, stroke.role) {
            _ if deadline.check().is_err() => false,
            (_, Role::Annotation) if stroke.source.is_on_break_layer() => true,
            (Shape::Path(path), Role::Annotation) => {
                (path.len() >= LEAST_POINTS || borders()) && !is_on_edges()
            }
            // The curve where two round faces meet swings three times at most, and where it is cut,
            // not at all.
            (Shape::Path(path), Role::Visible)
                if path.len() >= LEAST_POINTS * 2 && path[0] != path[path.len() - 1] =>
            {
                match swings(path) {
                    0..=2 => false,
                    3 => borders(),
                    _ => hatching
                        .grown(hatching.diagonal())
                        .overlaps(&stroke.shape.bounds()),
                }
            }
            _ => false,
        }
    };
    let breaks = strokes.extract_if(.., is_break).collect();
    deadline.check().map(|()| breaks)
}

/// How often a smooth path bends to the left or to the right, in turn. None if it has a corner.
fn swings(path: &[V2]) -> usize {
    let turn = |three: &[V2]| {
        let before = three[1] - three[0];
        let after = three[2] - three[1];
        before.perp(&after).atan2(before.dot(&after))
    };
    let turns: Vec<f64> = path.windows(3).map(turn).collect();
    let runs = turns
        .chunk_by(|a, b| a * b >= 0.0)
        .map(|run| run.iter().sum::<f64>());
    let mut sides: Vec<bool> = runs
        .filter(|sum| sum.abs() > SWING)
        .map(|sum| sum > 0.0)
        .collect();
    sides.dedup();
    if turns.iter().any(|turn| turn.abs() > 0.75) {
        0
    } else {
        sides.len()
    }
}
