//! Sets aside what is not the part, and groups the rest into pictures.

use super::cutting::Notes;
use crate::Error;
use crate::drawing::{Role, Stroke};
use crate::geometry::{Box2, BoxIndex, Shape};
use crate::limits::{Deadline, TimedOut};
use petgraph::unionfind::UnionFind;
use std::collections::BTreeMap;

/// Strokes nearer than this share of the sheet belong together.
const GROUPING: f64 = 1e-3;
/// A border holds at least this many texts; a plate's outline seldom does.
const TEXTS_IN_A_FRAME: usize = 3;
/// Only this many of the largest groups can be views.
const MOST_GROUPS: usize = 60;

pub struct Group<'a> {
    pub strokes: Vec<&'a Stroke>,
    pub bounds: Box2,
}

/// The largest first.
pub fn groups<'a>(notes: &Notes<'a>, deadline: Deadline) -> Result<Vec<Group<'a>>, Error> {
    let mut strokes: Vec<&Stroke> =
        notes.strokes.iter().copied().filter(|stroke| stroke.role <= Role::Hidden).collect();
    let mut groups = by_overlap(&strokes, deadline)?;
    while let Some(inner) =
        groups.first().map(|largest| without_frame(&strokes, &largest.bounds, notes, deadline)).transpose()?.flatten()
    {
        strokes = inner;
        groups = by_overlap(&strokes, deadline)?;
    }
    groups.truncate(MOST_GROUPS);
    Ok(groups)
}

/// The strokes inside `bounds` that do not hang on its border, if that is a frame with writing in it.
fn without_frame<'a>(
    strokes: &[&'a Stroke],
    bounds: &Box2,
    notes: &Notes,
    deadline: Deadline,
) -> Result<Option<Vec<&'a Stroke>>, TimedOut> {
    let reach = bounds.diagonal() * GROUPING / 4.0;
    let is_ruled =
        |stroke: &Stroke| stroke.role == Role::Visible && matches!(stroke.shape, Shape::Line(..) | Shape::Path(_));
    let on_border = |stroke: &Stroke| {
        is_ruled(stroke)
            && stroke.shape.length() > bounds.size().min() / 2.0
            && !bounds.grown(-bounds.size().min() / 20.0).contains(stroke.shape.at(0.37))
    };
    if notes.texts.iter().filter(|text| bounds.contains(text.at)).count() < TEXTS_IN_A_FRAME
        || !notes.hatched.iter().all(|hatched| bounds.grown(-reach).encloses(&hatched.bounds))
    {
        return Ok(None);
    }
    let sides: Vec<(usize, Box2)> = strokes
        .iter()
        .enumerate()
        .flat_map(|(i, stroke)| {
            stroke.shape.points(reach).windows(2).map(|pair| (i, Box2::of([pair[0], pair[1]]))).collect::<Vec<_>>()
        })
        .collect();
    let index = BoxIndex::new(sides.iter().map(|side| side.1));
    let mut framed: Vec<bool> = strokes
        .iter()
        .map(|stroke| on_border(stroke) || !bounds.grown(reach).encloses(&stroke.shape.bounds()))
        .collect();
    let mut pending: Vec<usize> = (0..sides.len()).filter(|&side| framed[sides[side].0]).collect();
    while let Some(side) = pending.pop() {
        deadline.check()?;
        for owner in index.overlapping(&sides[side].1.grown(reach)).into_iter().map(|other| sides[other].0) {
            if !std::mem::replace(&mut framed[owner], true) {
                pending.extend(
                    sides.partition_point(|side| side.0 < owner)..sides.partition_point(|side| side.0 <= owner),
                );
            }
        }
    }
    let inner: Vec<&Stroke> =
        strokes.iter().zip(&framed).filter(|(_, framed)| !**framed).map(|(stroke, _)| *stroke).collect();
    let holds_a_view = inner.iter().any(|stroke| matches!(stroke.shape, Shape::Line(..) | Shape::Path(_)));
    let has_hidden_lines = strokes
        .iter()
        .zip(&framed)
        .any(|(stroke, framed)| *framed && stroke.role == Role::Hidden && bounds.encloses(&stroke.shape.bounds()));
    let other_views =
        strokes.iter().any(|stroke| !bounds.grown(bounds.size().min() / 10.0).encloses(&stroke.shape.bounds()));
    Ok((holds_a_view && !has_hidden_lines && !other_views && inner.len() < strokes.len()).then_some(inner))
}

/// Joins boxes that overlap until none do, so that islands join the view around them.
fn by_overlap<'a>(strokes: &[&'a Stroke], deadline: Deadline) -> Result<Vec<Group<'a>>, TimedOut> {
    let mut groups: Vec<Group> =
        strokes.iter().map(|&stroke| Group { strokes: vec![stroke], bounds: stroke.shape.bounds() }).collect();
    let gap = Box2::around(groups.iter().map(|group| group.bounds)).diagonal() * GROUPING;
    loop {
        let (index, count) = (BoxIndex::new(groups.iter().map(|group| group.bounds)), groups.len());
        let mut sets = UnionFind::new(count);
        for (i, group) in groups.iter().enumerate() {
            deadline.check()?;
            index.overlapping(&group.bounds.grown(gap)).into_iter().for_each(|other| _ = sets.union(i, other));
        }
        let mut joined: BTreeMap<usize, Group> = BTreeMap::new();
        for (i, group) in groups.into_iter().enumerate() {
            let all = joined.entry(sets.find_mut(i)).or_insert(Group { strokes: Vec::new(), bounds: group.bounds });
            all.bounds = all.bounds.joined(&group.bounds);
            all.strokes.extend(group.strokes);
        }
        groups = joined.into_values().collect();
        if groups.len() == count {
            groups.sort_by(|a, b| b.bounds.diagonal().total_cmp(&a.bounds.diagonal()));
            return Ok(groups);
        }
    }
}
