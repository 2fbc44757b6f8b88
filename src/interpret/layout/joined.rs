//! Views that only a section joins.
//!
//! What a section cuts away may be where the part is widest, so that it is shorter than the views
//! beside and above it.

use super::figures::Figure;
use super::folding::{Family, Member, Way};
use super::placed::MATCHING;
use crate::geometry::{FRONT, V2};
use std::collections::BTreeSet;

pub struct Joined {
    /// The section comes first.
    pub family: Family,
    /// Where the middle of the part is drawn in the section.
    pub middle: V2,
}

/// The first section that joins all the outside views of `known` and more.
pub fn joined_by_a_section(figures: &[Figure], known: &Family) -> Option<Joined> {
    let outside_views = |family: &Family| -> BTreeSet<usize> {
        let members = family.iter().map(|member| member.figure);
        members
            .filter(|&figure| figures[figure].hatched.is_empty())
            .collect()
    };
    let known = outside_views(known);

    (0..figures.len())
        .filter(|&figure| !figures[figure].hatched.is_empty())
        .filter_map(|section| around(section, figures))
        .find(|joined| {
            let views = outside_views(&joined.family);
            views.is_superset(&known) && views.len() > known.len()
        })
}

fn around(section: usize, figures: &[Figure]) -> Option<Joined> {
    let beside = spanning_views(section, figures, 0);
    let stacked = spanning_views(section, figures, 1);

    // A view beside it and one above it are of one part if they agree about its depth.
    let bounds = |member: &Member| figures[member.figure].bounds;
    let agree = |side: &Member, end: &Member| {
        (bounds(side).size().x - bounds(end).size().y).abs() < MATCHING * bounds(side).diagonal()
    };
    let (side, end) = beside.iter().find_map(|side| {
        let end = stacked.iter().find(|end| agree(side, end))?;
        Some((side, end))
    })?;

    let mut family = vec![Member::front(section)];
    family.extend(beside.iter().filter(|other| agree(other, end)));
    family.extend(stacked.iter().filter(|other| agree(side, other)));
    Some(Joined {
        family,
        middle: V2::new(bounds(end).centre().x, bounds(side).centre().y),
    })
}

/// The nearest outside view each way along `axis` that reaches at least as far as the section does.
fn spanning_views(section: usize, figures: &[Figure], axis: usize) -> Vec<Member> {
    let own = figures[section].bounds;
    let shared = 1 - axis;
    let spans_it = |other: &Figure| {
        let wider = other.bounds.grown(MATCHING * own.diagonal());
        other.hatched.is_empty()
            && wider.low[shared] < own.low[shared]
            && own.high[shared] < wider.high[shared]
    };

    let mut views = Vec::new();
    for way in Way::both(axis) {
        if let Some(figure) = way.nearest(&own, figures, spans_it) {
            views.push(Member {
                figure,
                frame: way.rolled(FRONT),
            });
        }
    }
    views
}
