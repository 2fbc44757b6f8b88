//! Measures how exact a drawing is.

use super::align::Loose;
use crate::geometry::{PointSet, Shape, Tolerance};

/// CAD programs merge lines up to this share of the part's size apart. Raised, a thin step that one
/// view leaves out is taken for noise.
const LARGEST: f64 = 3e-5;
/// The merge distance is this many times the largest disagreement seen.
const MARGIN: f64 = 1.2;

/// The largest small distance by which a level that one view shows clearly misses those of another.
pub fn noise(views: &[Loose], finest: Tolerance) -> f64 {
    let mut worst: f64 = 0.0;
    for axis in 0..3 {
        let levels: Vec<Vec<f64>> = views.iter().map(|view| clear_levels(view, axis, finest)).collect();
        for (own, others) in levels.iter().flat_map(|own| levels.iter().map(move |others| (own, others))) {
            let misses = own.iter().map(|&level| {
                let next = others.partition_point(|&other| other < level);
                others[next.saturating_sub(1)..]
                    .iter()
                    .take(2)
                    .map(|other| (other - level).abs())
                    .fold(f64::INFINITY, f64::min)
            });
            worst = misses.filter(|&miss| miss < LARGEST * finest.size).fold(worst, f64::max);
        }
    }
    worst * MARGIN
}

/// Coordinates that hidden line removal has no part in: of lines square to the axis, of corners
/// between lines, and of the extremes of arcs.
fn clear_levels(view: &Loose, axis: usize, tolerance: Tolerance) -> Vec<f64> {
    let Some((along, sign)) = view.paper_axis(axis) else { return Vec::new() };
    let (mut levels, mut ends, mut first_directions) = (Vec::new(), PointSet::new(tolerance.merge), Vec::new());
    for shape in view.marks.iter().map(|mark| &mark.shape).filter(|shape| shape.length() > tolerance.speck() * 4.0) {
        match *shape {
            Shape::Line(a, b) => {
                levels.extend(((a - b)[along].abs() < tolerance.merge).then_some(a[along]));
                for end in [a, b] {
                    match first_directions.get(ends.insert(end)) {
                        None => first_directions.push(shape.direction(0.5)),
                        Some(other) => {
                            levels.extend((shape.direction(0.5).perp(other).abs() > 0.3).then_some(end[along]))
                        }
                    }
                }
            }
            Shape::Arc { centre, radius, sweep, .. } if sweep > 1.0 => {
                let extremes = shape.extremes().into_iter().map(|t| shape.at(t)[along]);
                levels.extend(extremes.filter(|level| (level - centre[along]).abs() > radius / 2.0));
            }
            _ => {}
        }
    }
    levels.iter_mut().for_each(|level| *level *= sign);
    levels.sort_by(f64::total_cmp);
    levels
}
