//! Finds the lines, arcs and ellipses that a plot's polygons stand for.
//!
//! The shapes are fitted one by one, and so miss each other by about the plot's grain. `regularize` mends that.

mod facets;
mod grain;

pub use facets::recover;
pub use grain::grain_of;

use crate::geometry::{Shape, V2};
use crate::sheet::{Fidelity, Path};

/// The paths of a plot as lines and curves.
pub fn recovered(paths: &[Path], grain: f64) -> Vec<Path> {
    let mut recovered = Vec::new();
    for run in paths.chunk_by(|before, after| continues_a_curve(before, after, grain)) {
        let mut points: Vec<V2> = run
            .iter()
            .flat_map(|path| path.shape.points(grain))
            .collect();
        points.dedup();
        for shape in recover(&points, grain) {
            let fidelity = if matches!(shape, Shape::Path(_)) {
                Fidelity::Samples
            } else {
                Fidelity::Exact
            };
            recovered.push(Path {
                shape,
                fidelity,
                source: run[0].source.clone(),
            });
        }
    }
    recovered
}

/// Some drivers write each facet of a curve as a path of its own, one after the other.
fn continues_a_curve(before: &Path, after: &Path, grain: f64) -> bool {
    let (Shape::Path(first), Shape::Path(second)) = (&before.shape, &after.shape) else {
        return false;
    };
    let (&[from, joint], &[start, to]) = (&first[..], &second[..]) else {
        return false;
    };
    joint == start
        && before.source.pen() == after.source.pen()
        && before.source.pattern == after.source.pattern
        && facets::are_facets(joint - from, to - joint, grain)
}
