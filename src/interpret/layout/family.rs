//! Finds the figures that stand in line with each other, and folds them.

use super::figures::Figure;
use super::{MATCHING, MOST_VIEWS};
use crate::geometry::{Box2, FRONT, V2, V3, ViewFrame};
use crate::interpret::notes::{Notes, distance_to};
use std::collections::BTreeSet;

/// Neighbouring views are out of line by no more than this share of their size.
const OUT_OF_LINE: f64 = 0.1;

/// A family with no dimensions counts as having this many, so that a sheet without any is judged by
/// size.
const UNMEASURED: f64 = 0.5;
/// What a lone figure counts for beside views in line. A flat pattern is larger than the views of
/// its part.
const LONE: f64 = 0.3;
const SECTIONS_ALONE: f64 = 0.01;
/// Another family is worth the engines' time if it has this share of the best score.
const RIVAL: f32 = 0.5;

/// By their places among the figures, each with its frame. The front view comes first.
pub type Family = Vec<(usize, ViewFrame)>;

/// The views that a section joins, and where the middle of the part is drawn in that section.
pub struct Joined {
    pub family: Family,
    pub middle: V2,
}

/// What a section cuts away may be where the part is widest, so that it is shorter than the views
/// beside and above it. Finds such a section, if it joins all the outside views of `known` and
/// more.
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

/// The sets of figures that may be the views, the likeliest first.
pub fn families(figures: &[Figure], notes: &Notes) -> Vec<Family> {
    let bounds: Vec<Box2> = figures.iter().map(|figure| figure.bounds).collect();
    let measured = dimension_counts(&bounds, notes);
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
    let score = |family: &Family| {
        let size: f64 = family.iter().map(|&(i, _)| bounds[i].diagonal()).sum();
        let dimensions: usize = family.iter().map(|&(i, _)| measured[i]).sum();
        let share =
            (dimensions as f64 + UNMEASURED) / (notes.drawing.dimensions.len() as f64 + UNMEASURED);
        let weight = match family[..] {
            // Sections alone are not the main views, however much they are enlarged.
            _ if family.iter().all(is_cut_from_another) => SECTIONS_ALONE,
            [(lone, _)] if figures[lone].is_pictorial() => SECTIONS_ALONE,
            [_] => LONE,
            _ => 1.0,
        };
        (size * share * weight) as f32
    };

    let mut scored: Vec<(f32, Family)> = (0..figures.len())
        .map(|front| unfold(figures, &bounds, front))
        .map(|family| (score(&family), family))
        .collect();
    scored.sort_by(|(own_score, own), (other_score, other)| {
        let [own, other] = [own, other].map(|family| standing(&bounds, family[0].0));
        other_score
            .total_cmp(own_score)
            .then(other.0.cmp(&own.0))
            .then(own.1.total_cmp(&other.1))
    });

    let least = scored.first().map_or(0.0, |best| best.0 * RIVAL);
    let mut families: Vec<Family> = Vec::new();
    for (_, family) in scored.into_iter().take_while(|(score, _)| *score >= least) {
        let is_taken = |figure: usize| families.iter().flatten().any(|member| member.0 == figure);
        let is_rival = family.len() > 1
            && measured[family[0].0] > 0
            && !family.iter().any(|member| is_taken(member.0));
        if families.is_empty() || is_rival {
            families.push(family);
        }
    }
    families
}

/// For each figure, how many dimensions stand nearest to it.
fn dimension_counts(bounds: &[Box2], notes: &Notes) -> Vec<usize> {
    let mut counts = vec![0; bounds.len()];
    for dimension in &notes.drawing.dimensions {
        let distance = |i: &usize| distance_to(&bounds[*i], dimension.at);
        if let Some(nearest) = (0..bounds.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        {
            counts[nearest] += 1;
        }
    }
    counts
}

/// The family with the figures that fit it exactly in size, and were moved far out of line. `None`
/// if there are none.
pub fn with_strays(figures: &[Figure], family: &Family, notes: &Notes) -> Option<Family> {
    let bounds: Vec<Box2> = figures.iter().map(|figure| figure.bounds).collect();
    let measured = dimension_counts(&bounds, notes);
    let extents = |figure: usize, frame: &ViewFrame| frame.raise(bounds[figure].size()).abs();
    let reach = notes.drawing.reach() * 2.0;

    let mut wider = family.clone();
    for (stray, figure) in figures.iter().enumerate() {
        let is_a_view = (figure.title.is_some() || measured[stray] > 0)
            && figure.hatched.is_empty()
            && !figure.is_pictorial();
        if !is_a_view || wider.iter().any(|member| member.0 == stray) {
            continue;
        }
        let fits = |frame: &ViewFrame| {
            let agrees = |(other, its_frame): &(usize, ViewFrame)| {
                let misses = extents(stray, frame).zip_map(&extents(*other, its_frame), |a, b| {
                    if a * b > 0.0 { (a - b).abs() } else { 0.0 }
                });
                misses.max() < reach && its_frame.eye() != frame.eye()
            };
            wider.iter().all(agrees)
        };
        let mut places = Vec::new();
        for &(host, frame) in &wider {
            let offset = bounds[stray].centre() - bounds[host].centre();
            for axis in 0..2 {
                let is_clear =
                    offset[axis].abs() > (bounds[stray].size() + bounds[host].size())[axis] / 2.0;
                let frame = rolled(frame, axis, offset[axis].signum());
                if is_clear && fits(&frame) {
                    places.push((offset[1 - axis].abs(), frame));
                }
            }
        }
        wider.extend(
            places
                .into_iter()
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .map(|(_, frame)| (stray, frame)),
        );
    }
    (wider.len() > family.len()).then_some(wider)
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
    let own = &bounds[of];
    let shared = 1 - axis;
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

/// Rolls the part from view to view. Where the sizes then disagree, two neighbours of one size look
/// along one axis: a section and the view that looks the same way, or the views of two opposite
/// sides.
fn unfold(figures: &[Figure], bounds: &[Box2], front: usize) -> Family {
    let rolled_throughout = unfold_with(bounds, front, |_, _| 1);
    if agrees_in_size(&rolled_throughout, bounds) {
        return rolled_throughout;
    }
    let are_twins = |a: usize, b: usize| {
        (bounds[a].size() - bounds[b].size()).amax() < MATCHING * bounds[a].diagonal()
    };
    let quarter_turns = |a: usize, b: usize| match are_twins(a, b) {
        true if figures[a].hatched.is_empty() != figures[b].hatched.is_empty() => 0,
        true => 2,
        false => 1,
    };
    let with_twins = unfold_with(bounds, front, quarter_turns);
    if agrees_in_size(&with_twins, bounds) {
        with_twins
    } else {
        rolled_throughout
    }
}

fn agrees_in_size(family: &Family, bounds: &[Box2]) -> bool {
    let extents: Vec<V3> = family
        .iter()
        .map(|(figure, frame)| frame.raise(bounds[*figure].size()).abs())
        .collect();
    let whole = extents
        .iter()
        .fold(V3::zeros(), |whole, own| whole.sup(own));
    extents.iter().all(|own| {
        (0..3)
            .all(|axis| own[axis] == 0.0 || whole[axis] - own[axis] < 2.0 * MATCHING * whole.norm())
    })
}

fn unfold_with(
    bounds: &[Box2],
    front: usize,
    quarter_turns: impl Fn(usize, usize) -> usize,
) -> Family {
    let mut frames = vec![(front, FRONT)];
    let mut next = 0;
    while let Some(&(view, frame)) = frames.get(next).filter(|_| next <= MOST_VIEWS) {
        for (axis, sign) in WAYS {
            let is_new = |found: &usize| frames.iter().all(|(placed, _)| placed != found);
            if let Some(found) = neighbour(bounds, view, axis, sign).filter(is_new) {
                let turns = 0..quarter_turns(view, found);
                frames.push((
                    found,
                    turns.fold(frame, |frame, _| rolled(frame, axis, sign)),
                ));
            }
        }
        next += 1;
    }
    frames
}
