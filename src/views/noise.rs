//! Measures how exact a drawing is.

use super::align::Loose;
use crate::geometry::{PointSet, Shape, Tolerance};

/// Levels farther apart than this share of the part's size are different levels.
const LARGEST: f64 = 5e-5;
/// The merge distance is this many times the upper quartile of the misses.
const MARGIN: f64 = 4.0;

/// By how much the levels that one view shows clearly miss those of the others, as a rule.
pub fn noise(views: &[Loose], finest: Tolerance) -> f64 {
    let mut misses = Vec::new();
    for axis in 0..3 {
        let levels: Vec<Vec<f64>> = views.iter().map(|view| clear_levels(view, axis, finest)).collect();
        for (i, own) in levels.iter().enumerate() {
            for others in &levels[..i] {
                misses.extend(own.iter().map(|&level| {
                    let next = others.partition_point(|&other| other < level);
                    others[next.saturating_sub(1)..]
                        .iter()
                        .take(2)
                        .map(|other| (other - level).abs())
                        .fold(f64::INFINITY, f64::min)
                }));
            }
        }
    }
    misses.retain(|&miss| miss < LARGEST * finest.size);
    misses.sort_by(f64::total_cmp);
    misses.get(misses.len() * 3 / 4).map_or(0.0, |miss| miss * MARGIN)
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
