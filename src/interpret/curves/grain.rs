//! Measures the grid that a plot's points were rounded to.

use crate::geometry::Shape;
use crate::sheet::Path;

/// No plot is taken to be finer than this (mm): its curves were flattened, whatever its decimals.
const FINEST_GRAIN: f64 = 0.012;
/// One dot at 150 to the inch. Steps as coarse as this are the part's own round numbers.
const COARSEST_GRAIN: f64 = 0.17;
/// Steps closer than this (mm) are one, written with other decimals.
const SAME_STEP: f64 = 1e-3;
/// Only steps of up to this many grains are tried, so that an error in the grain does not add up.
const MOST_GRAINS: f64 = 40.0;
/// On a grid, at least this share of the steps is a whole number of grains, to within `OFF_GRID` of one.
const ON_GRID: f64 = 0.8;
const OFF_GRID: f64 = 0.12;
/// Fewer different steps than this say nothing of a grid.
const FEWEST_STEPS: usize = 8;

/// The grids of common drivers, in dots to the inch, for plots with too few curves to show their own.
const USUAL_GRIDS: [f64; 4] = [300.0, 600.0, 720.0, 1200.0];

/// The spacing of the grid in millimetres of paper.
pub fn grain_of(paths: &[Path]) -> f64 {
    let mut steps = Vec::new();
    for path in paths {
        if let Shape::Path(points) = &path.shape {
            steps.extend(
                points
                    .windows(2)
                    .flat_map(|side| [side[1].x - side[0].x, side[1].y - side[0].y])
                    .map(f64::abs),
            );
        }
    }
    let straight = paths.iter().filter_map(|path| match &path.shape {
        Shape::Path(points) if points.len() == 2 => Some((points[1] - points[0]).abs()),
        _ => None,
    });
    let spans: Vec<f64> = straight.flat_map(|span| [span.x, span.y]).collect();

    let measured = from_facets(distinct(steps));
    let spans = distinct(spans);
    let usual = USUAL_GRIDS
        .map(|dots| 25.4 / dots)
        .into_iter()
        .find(|&grain| is_grid(&spans, grain));
    measured.or(usual).unwrap_or(0.0).max(FINEST_GRAIN)
}

fn distinct(mut steps: Vec<f64>) -> Vec<f64> {
    steps.retain(|&step| step > SAME_STEP);
    steps.sort_by(f64::total_cmp);
    steps.dedup_by(|later, earlier| *later - *earlier < SAME_STEP);
    steps
}

/// The facets of curves take nearly every small number of grains, so the usual gap between their steps is one grain.
fn from_facets(steps: Vec<f64>) -> Option<f64> {
    let mut gaps: Vec<f64> = steps
        .windows(2)
        .take(MOST_GRAINS as usize)
        .map(|pair| pair[1] - pair[0])
        .collect();
    gaps.sort_by(f64::total_cmp);
    let grain = *gaps
        .get(gaps.len() / 3)
        .filter(|&&gap| gap < COARSEST_GRAIN)?;
    let small = &steps[..steps.partition_point(|&step| step < MOST_GRAINS * grain)];
    is_grid(small, grain).then_some(grain)
}

fn is_grid(steps: &[f64], grain: f64) -> bool {
    let on_grid = steps
        .iter()
        .filter(|&&step| (step / grain - (step / grain).round()).abs() < OFF_GRID);
    steps.len() >= FEWEST_STEPS && on_grid.count() as f64 >= ON_GRID * steps.len() as f64
}
