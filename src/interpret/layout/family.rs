//! Finds the figures that stand in line with each other, and folds them.

use super::figures::Figure;
use super::{MATCHING, MOST_VIEWS};
use crate::geometry::{Box2, FRONT, V2, ViewFrame};
use crate::interpret::notes::Notes;
use std::collections::BTreeSet;

/// Neighbouring views are out of line by no more than this share of their size.
const OUT_OF_LINE: f64 = 0.1;

/// By their places among the figures, each with its frame. The front view comes first.
pub type Family = Vec<(usize, ViewFrame)>;

/// The views that a section joins, and where the middle of the part is drawn in that section.
pub struct Joined {
    pub family: Family,
    pub middle: V2,
}

/// What a section cuts away may be where the part is widest, so that it is shorter than the views
/// beside and above it. Finds such a section, if it joins all the outside views of `known` and more.
pub fn joined_by_a_section(figures: &[Figure], known: &Family) -> Option<Joined> {
    let bounds: Vec<Box2> = figures.iter().map(|figure| figure.bounds).collect();
    let is_outside = |i: &usize| figures[*i].hatched.is_empty();
    let around = |section: usize| {
        let own = bounds[section];
        let beside = |axis: usize, sign: f64| {
            let ahead = |i: &usize| (bounds[*i].centre() - own.centre())[axis] * sign;
            let spans_it = |i: &usize| {
                let wider = bounds[*i].grown(MATCHING * own.diagonal());
                wider.low[1 - axis] < own.low[1 - axis] && own.high[1 - axis] < wider.high[1 - axis]
            };
            let candidates = (0..bounds.len())
                .filter(is_outside)
                .filter(|i| ahead(i) > 0.0)
                .filter(spans_it);
            candidates
                .min_by(|a, b| ahead(a).total_cmp(&ahead(b)))
                .map(|i| (i, rolled(FRONT, axis, sign)))
        };
        let [sides, ends] = [0, 1].map(|axis| {
            [1.0, -1.0]
                .into_iter()
                .filter_map(|sign| beside(axis, sign))
                .collect::<Family>()
        });
        // A view beside it and one above it are of one part if they agree about its depth.
        let agree = |side: usize, end: usize| {
            (bounds[side].size().x - bounds[end].size().y).abs()
                < MATCHING * bounds[side].diagonal()
        };
        let (side, end) = sides
            .iter()
            .find_map(|side| Some((side.0, ends.iter().find(|end| agree(side.0, end.0))?.0)))?;
        let members = sides
            .into_iter()
            .filter(|other| agree(other.0, end))
            .chain(ends.into_iter().filter(|other| agree(side, other.0)));
        let middle = V2::new(bounds[end].centre().x, bounds[side].centre().y);
        Some(Joined {
            family: [(section, FRONT)].into_iter().chain(members).collect(),
            middle,
        })
    };
    let outside = |family: &Family| {
        family
            .iter()
            .map(|member| member.0)
            .filter(is_outside)
            .collect::<BTreeSet<_>>()
    };
    let mut found = (0..figures.len())
        .filter(|i| !is_outside(i))
        .filter_map(around);
    found.find(|joined| {
        outside(&joined.family).is_superset(&outside(known))
            && outside(&joined.family) != outside(known)
    })
}

pub fn largest_family(figures: &[Figure], notes: &Notes) -> Option<Family> {
    let bounds: Vec<Box2> = figures.iter().map(|figure| figure.bounds).collect();
    let is_cut_from_another = |&(i, _): &(usize, ViewFrame)| {
        let mut others = bounds.iter().enumerate().filter(|(other, _)| *other != i);
        !figures[i].hatched.is_empty()
            && others.any(|(_, &area)| {
                notes
                    .traces_across(area, figures[i].letter())
                    .next()
                    .is_some()
            })
    };
    // Sections alone are not the main views, however much they are enlarged.
    let size = |family: &[(usize, ViewFrame)]| {
        (
            !family.iter().all(is_cut_from_another),
            family
                .iter()
                .map(|(i, _)| bounds[*i].diagonal())
                .sum::<f64>() as f32,
        )
    };
    let families =
        (0..figures.len()).map(|front| (standing(&bounds, front), unfold(&bounds, front)));
    let ranked =
        families.map(|((neighbours, place), family)| ((size(&family), neighbours, -place), family));
    ranked
        .max_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal))
        .map(|(_, family)| family)
}

const WAYS: [(usize, f64); 4] = [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)];

pub fn are_in_line(a: &Box2, b: &Box2) -> bool {
    standing(&[*a, *b], 0).0 > 0
}

/// The front view has the most neighbours, and of equals stands lowest and farthest left.
fn standing(bounds: &[Box2], view: usize) -> (usize, f64) {
    (
        WAYS.iter()
            .filter(|(axis, sign)| neighbour(bounds, view, *axis, *sign).is_some())
            .count(),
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
    (0..bounds.len())
        .filter(|&i| ahead(i) > 0.0)
        .filter(in_line)
        .min_by(|&a, &b| ahead(a).total_cmp(&ahead(b)))
}

/// The frame of the next view along `axis` of the sheet, on the side that `sign` says.
fn rolled(frame: ViewFrame, axis: usize, sign: f64) -> ViewFrame {
    let away = -frame.eye() * sign;
    if axis == 0 {
        ViewFrame {
            right: away,
            ..frame
        }
    } else {
        ViewFrame { up: away, ..frame }
    }
}

/// Rolls the part from view to view.
fn unfold(bounds: &[Box2], front: usize) -> Family {
    let mut frames = vec![(front, FRONT)];
    let mut next = 0;
    while let Some(&(view, frame)) = frames.get(next).filter(|_| next <= MOST_VIEWS) {
        for (axis, sign) in WAYS {
            if let Some(found) = neighbour(bounds, view, axis, sign)
                .filter(|found| frames.iter().all(|(placed, _)| placed != found))
            {
                frames.push((found, rolled(frame, axis, sign)));
            }
        }
        next += 1;
    }
    frames
}
