//! Measures the grid that a plot's points were rounded to.

use crate::geometry::{Shape, V2, fit};
use crate::sheet::{Fidelity, Path};

/// No plot is taken to be finer than this (mm): its curves were flattened, whatever its decimals.
const FINEST_GRAIN: f64 = 0.012;
/// One dot at 280 to the inch. Steps as coarse as this are the part's own round numbers.
const COARSEST_GRAIN: f64 = 0.09;
/// Coordinates closer than this (mm) are one, written with other decimals.
const SAME_PLACE: f64 = 1e-3;
/// The grids of common drivers, in dots to the inch. A page that was scaled to fit has some other.
const USUAL_GRIDS: [f64; 5] = [300.0, 400.0, 600.0, 720.0, 1200.0];
/// On a grid, this share of the steps is within `OFF_GRID` of a whole number of grains. By chance a
/// sixth is.
const ON_GRID: f64 = 0.6;
const OFF_GRID: f64 = 0.08;
/// Fewer steps than this say nothing of a grid.
const FEWEST_STEPS: usize = 8;
/// A measured grain is tried only on steps of up to this many, so that its error does not add up.
const MOST_GRAINS: f64 = 12.0;

/// The worst corner of a rounded circle is about this many grains off it.
const WORST_CORNER: f64 = 0.6;
/// Circles that scatter this much more than the grid explains were rounded to another, and then
/// scaled.
const UNEXPLAINED: f64 = 1.6;

/// The spacing of the grid in millimetres of paper.
pub fn grain_of(paths: &[Path]) -> f64 {
    let mut plotted: Vec<V2> = Vec::new();
    for path in paths {
        match &path.shape {
            Shape::Path(points) if path.fidelity == Fidelity::Polyline => plotted.extend(points),
            curve => plotted.extend(curve.ends()),
        }
    }
    let mut steps = Vec::new();
    for axis in 0..2 {
        let places = distinct(plotted.iter().map(|point| point[axis]).collect());
        steps.extend(places.windows(2).map(|pair| pair[1] - pair[0]));
    }
    steps.sort_by(f64::total_cmp);

    let facets = facets(paths);
    let usual = USUAL_GRIDS
        .map(|dots| 25.4 / dots)
        .into_iter()
        .find(|&grain| is_grid(&steps, grain) || is_grid(&facets, grain));
    let mut candidates = distinct(steps.clone())
        .into_iter()
        .filter(|step| (FINEST_GRAIN..COARSEST_GRAIN).contains(step));
    let measured = candidates.rfind(|&grain| {
        is_grid(
            &steps[..steps.partition_point(|&step| step < MOST_GRAINS * grain)],
            grain,
        )
    });
    let grain = usual
        .into_iter()
        .chain(measured)
        .fold(FINEST_GRAIN, f64::max);
    scatter(paths)
        .filter(|&scatter| scatter > UNEXPLAINED * grain)
        .unwrap_or(grain)
}

/// The grain that would scatter the corners of the sheet's circles as far as they are.
fn scatter(paths: &[Path]) -> Option<f64> {
    let mut errors = Vec::new();
    for path in paths
        .iter()
        .filter(|path| path.fidelity == Fidelity::Polyline)
    {
        if let Shape::Path(points) = &path.shape
            && points.len() > 2 * FEWEST_STEPS
            && points.first() == points.last()
        {
            errors.extend(
                fit::arc(points)
                    .map(|arc| arc.error / WORST_CORNER)
                    .filter(|&grain| grain < COARSEST_GRAIN),
            );
        }
    }
    errors.sort_by(f64::total_cmp);
    errors
        .get(errors.len() / 2)
        .copied()
        .filter(|_| errors.len() > 1)
}

/// How far the short sides of polygons run along each axis. They show the grid where the rest of
/// the sheet is on another.
fn facets(paths: &[Path]) -> Vec<f64> {
    let mut runs = Vec::new();
    for path in paths
        .iter()
        .filter(|path| path.fidelity == Fidelity::Polyline)
    {
        if let Shape::Path(points) = &path.shape
            && points.len() > FEWEST_STEPS
        {
            runs.extend(
                points
                    .windows(2)
                    .flat_map(|side| <[f64; 2]>::from((side[1] - side[0]).abs())),
            );
        }
    }
    runs.retain(|run| (SAME_PLACE..MOST_GRAINS * COARSEST_GRAIN).contains(run));
    runs
}

fn distinct(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_by(f64::total_cmp);
    values.dedup_by(|later, earlier| *later - *earlier < SAME_PLACE);
    values
}

fn is_grid(steps: &[f64], grain: f64) -> bool {
    let is_whole = |grains: f64| grains > 0.5 && (grains - grains.round()).abs() < OFF_GRID;
    let on_grid = steps.iter().filter(|&&step| is_whole(step / grain)).count();
    on_grid >= FEWEST_STEPS && on_grid as f64 >= ON_GRID * steps.len() as f64
}
