//! Finds the figures that stand in line with each other, and folds them.

use super::ViewFrame;
use super::layout::{FRONT, MATCHING, MOST_VIEWS};
use super::notes::Notes;
use super::sheet::Figure;
use crate::geometry::Box2;

/// Neighbouring views are out of line by no more than this share of their size.
const OUT_OF_LINE: f64 = 0.1;

/// By their places among `figures`, each with its frame.
pub fn largest_family(figures: &[Figure], notes: &Notes) -> Option<Vec<(usize, ViewFrame)>> {
    let bounds: Vec<Box2> = figures.iter().map(|figure| figure.bounds).collect();
    let is_cut_from_another = |&(i, _): &(usize, ViewFrame)| {
        let mut others = bounds.iter().enumerate().filter(|(other, _)| *other != i);
        !figures[i].hatched.is_empty()
            && others.any(|(_, &area)| notes.traces_across(area, figures[i].letter()).next().is_some())
    };
    // Sections alone are not the main views, however much they are enlarged.
    let size = |family: &[(usize, ViewFrame)]| {
        (!family.iter().all(is_cut_from_another), family.iter().map(|(i, _)| bounds[*i].diagonal()).sum::<f64>() as f32)
    };
    let families = (0..figures.len()).map(|front| (standing(&bounds, front), unfold(&bounds, front)));
    let ranked = families.map(|((neighbours, place), family)| ((size(&family), neighbours, -place), family));
    ranked.max_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal)).map(|(_, family)| family)
}

const WAYS: [(usize, f64); 4] = [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)];

pub fn are_in_line(a: &Box2, b: &Box2) -> bool {
    standing(&[*a, *b], 0).0 > 0
}

/// The front view has the most neighbours, and of equals stands lowest and farthest left.
fn standing(bounds: &[Box2], view: usize) -> (usize, f64) {
    (
        WAYS.iter().filter(|(axis, sign)| neighbour(bounds, view, *axis, *sign).is_some()).count(),
        bounds[view].centre().sum(),
    )
}

/// The nearest view along `axis`, on the side that `sign` says, that shares the other extent.
fn neighbour(bounds: &[Box2], of: usize, axis: usize, sign: f64) -> Option<usize> {
    let (own, shared) = (&bounds[of], 1 - axis);
    let ahead = |i: usize| (bounds[i].centre() - own.centre())[axis] * sign;
    let in_line = |&i: &usize| {
        (bounds[i].size() - own.size())[shared].abs() < MATCHING * own.diagonal()
            && (bounds[i].centre() - own.centre())[shared].abs() < OUT_OF_LINE * own.size()[shared]
    };
    (0..bounds.len()).filter(|&i| ahead(i) > 0.0).filter(in_line).min_by(|&a, &b| ahead(a).total_cmp(&ahead(b)))
}

/// Rolls the part from view to view.
fn unfold(bounds: &[Box2], front: usize) -> Vec<(usize, ViewFrame)> {
    let mut frames = vec![(front, FRONT)];
    let mut next = 0;
    while let Some(&(view, frame)) = frames.get(next).filter(|_| next <= MOST_VIEWS) {
        for (axis, sign) in WAYS {
            if let Some(found) =
                neighbour(bounds, view, axis, sign).filter(|found| frames.iter().all(|(placed, _)| placed != found))
            {
                let away = -frame.eye() * sign;
                frames.push((
                    found,
                    if axis == 0 { ViewFrame { right: away, ..frame } } else { ViewFrame { up: away, ..frame } },
                ));
            }
        }
        next += 1;
    }
    frames
}
