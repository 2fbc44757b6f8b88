//! Finds the lines, arcs and ellipses that a plot's polygons stand for.
//!
//! The shapes are fitted one by one, and so miss each other by about the plot's grain. `regularize`
//! mends that.

mod facets;
mod grain;
mod short_arcs;

pub use facets::recover;
pub use grain::grain_of;

use crate::geometry::{Shape, V2, tolerance};
use crate::sheet::{Fidelity, Path};

/// Separate lines are facets if they turn by less than this (radians). Raised, a prism of many
/// sides becomes round.
const SHARPEST_FACET: f64 = 0.2;
/// The facets of one arc are equally long, to this share.
const EVEN_FACETS: f64 = 0.01;
const FEWEST_LINES: usize = 6;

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
    short_arcs::restore(&mut recovered, grain);
    recovered
}

/// The ends of a path that is a polyline of one side.
fn only_side(path: &Path) -> Option<[crate::geometry::V2; 2]> {
    match &path.shape {
        Shape::Path(points) => points[..].try_into().ok(),
        _ => None,
    }
}

/// Some drivers write each facet of a curve as a path of its own, one after the other.
fn continues_a_curve(before: &Path, after: &Path, grain: f64) -> bool {
    let Some([from, joint]) = only_side(before) else {
        return false;
    };
    let Some([start, to]) = only_side(after) else {
        return false;
    };
    joint == start
        && before.source.pen() == after.source.pen()
        && before.source.pattern == after.source.pattern
        && facets::are_facets(joint - from, to - joint, grain)
}

/// The paths of a CAD file, with each run of separate lines that are the facets of an arc as one
/// polyline.
pub fn with_facets_joined(paths: &[Path]) -> Vec<Path> {
    let goes_on = |before: &Path, after: &Path| match (&before.shape, &after.shape) {
        (&Shape::Line(from, joint), &Shape::Line(start, to)) => {
            let [first, second] = [joint - from, to - start];
            (start - joint).norm() < first.norm() * tolerance::SMOOTH
                && (second.norm() / first.norm() - 1.0).abs() < EVEN_FACETS
                && (tolerance::SMOOTH..SHARPEST_FACET).contains(&first.angle(&second))
                && before.source.pen() == after.source.pen()
                && before.source.line_type == after.source.line_type
        }
        _ => false,
    };

    let mut joined = Vec::new();
    for run in paths.chunk_by(goes_on) {
        if run.len() < FEWEST_LINES {
            joined.extend_from_slice(run);
            continue;
        }
        let points = run
            .iter()
            .map(|line| line.shape.at(0.0))
            .chain([run[run.len() - 1].shape.at(1.0)]);
        joined.push(Path {
            shape: Shape::Path(points.collect()),
            fidelity: Fidelity::Polyline,
            source: run[0].source.clone(),
        });
    }
    joined
}
