//! The depths that may have to be assumed, where a view has no hidden lines and no other shows its
//! steps.

use super::{Hints, ReadingError};
use crate::evidence::{Bottom, Floor, Views};
use crate::geometry::{V3, parallel};
use std::str::FromStr;

/// Only the widest gaps along each axis get a floor. Each one cuts the whole part in two.
const MOST_AN_AXIS: usize = 3;
/// A narrower gap, as a share of the part's depth, is a chamfer's.
const NARROWEST: f64 = 0.1;

struct Depth(f64);

impl FromStr for Depth {
    type Err = &'static str;

    fn from_str(words: &str) -> Result<Self, Self::Err> {
        words
            .parse()
            .ok()
            .filter(|&depth: &f64| depth > 0.0 && depth.is_finite())
            .map(Self)
            .ok_or("a depth in millimetres")
    }
}

pub fn possible(views: &Views, hints: &Hints) -> Result<Vec<Floor>, ReadingError> {
    let mut floors: Vec<Floor> = Vec::new();
    // What a lone view does not show is round, and no step.
    if !views.are_all_bare() || views.is_lone() {
        return Ok(floors);
    }
    for (index, view) in views.views.iter().enumerate() {
        let eye = view.frame.eye();
        let has_floors = floors
            .iter()
            .any(|floor| parallel(views.views[floor.view].frame.eye(), eye));
        if view.section.is_some() || has_floors {
            continue;
        }
        for between in widest_gaps(views, eye) {
            let answer = hints.answer::<Depth>(&Floor::id(floors.len()))?;
            let gap = between[0] - between[1];
            let usual = gap.min(shallowest_across_a_step(index, views)) / 2.0;
            floors.push(Floor {
                view: index,
                between,
                is_sided: answer.is_some() || usual != gap / 2.0,
                depth: answer.map_or(usual, |depth| depth.0),
            });
        }
    }
    Ok(floors)
}

/// A counterbore that interrupts the edge of a step is deeper than the step.
fn shallowest_across_a_step(view: usize, views: &Views) -> f64 {
    let mut shallowest = f64::INFINITY;
    for opening in views.openings.iter() {
        for recess in &opening.recesses {
            if let Bottom::Flat(depth) = recess.bottom
                && opening.view == view
                && !opening.gaps.is_empty()
            {
                shallowest = shallowest.min(depth);
            }
        }
    }
    shallowest
}

/// Between the levels along `eye` at which the views from the side have a line or a hole.
fn widest_gaps(views: &Views, eye: V3) -> Vec<[f64; 2]> {
    let depth = views.bounds.size().dot(&eye).abs();
    let mut levels = views.levels(eye);
    levels.sort_by(|a, b| b.total_cmp(a));

    let mut gaps: Vec<[f64; 2]> = levels
        .windows(2)
        .map(|pair| [pair[0], pair[1]])
        .filter(|[near, far]| near - far > NARROWEST * depth)
        .collect();
    gaps.sort_by(|a, b| (b[0] - b[1]).total_cmp(&(a[0] - a[1])));
    gaps.truncate(MOST_AN_AXIS);
    gaps
}
