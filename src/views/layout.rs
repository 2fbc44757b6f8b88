//! Groups strokes into views, and finds how the views stand to each other.

use super::ViewFrame;
use crate::Error;
use crate::drawing::Stroke;
use crate::geometry::{Box2, BoxIndex, V3};
use crate::limits::Deadline;
use petgraph::unionfind::UnionFind;
use std::collections::BTreeMap;

/// Strokes nearer than this share of the sheet belong to one view.
const GROUPING: f64 = 1e-3;
/// Neighbouring views agree in their shared extent to this share of their size.
const MATCHING: f64 = 5e-3;
/// And are out of line by no more than this share of it.
const OUT_OF_LINE: f64 = 0.1;

pub struct Placed<'a> {
    pub strokes: Vec<&'a Stroke>,
    pub bounds: Box2,
    pub frame: ViewFrame,
}

/// The views in third-angle projection, the front view first.
pub fn arrange<'a>(strokes: &[&'a Stroke], deadline: Deadline) -> Result<Vec<Placed<'a>>, Error> {
    const MOST_VIEWS: usize = 6;
    let boxes: Vec<Box2> = strokes.iter().map(|stroke| stroke.shape.bounds()).collect();
    let groups = groups(&boxes, deadline)?;
    let bounds: Vec<Box2> = groups.iter().map(|group| group.bounds).collect();
    let refuse = |why: String| Err(Error::NoViews(why));
    match groups.len() {
        0 => return refuse("it has no visible or hidden lines".into()),
        1 => return refuse("its lines form one view, and at least two are needed".into()),
        count if count > MOST_VIEWS => {
            return refuse(format!("its lines form {count} separate groups, more than the six views of a part"));
        }
        _ => {}
    }
    let frames = unfold(&bounds);
    if let Some(stray) = (0..groups.len()).find(|i| frames.iter().all(|(placed, _)| placed != i)) {
        let (at, source) = (bounds[stray].centre(), &strokes[groups[stray].members[0]].source);
        return refuse(format!(
            "the lines around ({:.2}, {:.2}), among them {source}, do not line up with the other views",
            at.x, at.y
        ));
    }
    let place = |(i, frame): (usize, ViewFrame)| Placed {
        strokes: groups[i].members.iter().map(|&m| strokes[m]).collect(),
        bounds: bounds[i],
        frame,
    };
    Ok(frames.into_iter().map(place).collect())
}

struct Group {
    members: Vec<usize>,
    bounds: Box2,
}

/// Joins boxes that overlap until none do, so that islands join the view around them.
fn groups(boxes: &[Box2], deadline: Deadline) -> Result<Vec<Group>, Error> {
    let gap = Box2::around(boxes.iter().copied()).diagonal() * GROUPING;
    let mut groups: Vec<Group> =
        boxes.iter().enumerate().map(|(i, &bounds)| Group { members: vec![i], bounds }).collect();
    loop {
        let (index, count) = (BoxIndex::new(groups.iter().map(|group| group.bounds)), groups.len());
        let mut sets = UnionFind::new(count);
        for (i, group) in groups.iter().enumerate() {
            deadline.check()?;
            index.overlapping(&group.bounds.grown(gap)).into_iter().for_each(|other| _ = sets.union(i, other));
        }
        let mut joined: BTreeMap<usize, Group> = BTreeMap::new();
        for (i, group) in groups.into_iter().enumerate() {
            let all = joined.entry(sets.find_mut(i)).or_insert(Group { members: Vec::new(), bounds: group.bounds });
            all.bounds = all.bounds.joined(&group.bounds);
            all.members.extend(group.members);
        }
        groups = joined.into_values().collect();
        if groups.len() == count {
            return Ok(groups);
        }
    }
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

/// Rolls the part from view to view, starting at the one with the most neighbours.
fn unfold(bounds: &[Box2]) -> Vec<(usize, ViewFrame)> {
    let ways = [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)];
    let degree = |i: usize| ways.iter().filter(|(axis, sign)| neighbour(bounds, i, *axis, *sign).is_some()).count();
    let corner = |i: usize| bounds[i].centre().sum();
    let front =
        (0..bounds.len()).max_by(|&a, &b| degree(a).cmp(&degree(b)).then(corner(b).total_cmp(&corner(a)))).unwrap_or(0);
    let mut frames = vec![(front, ViewFrame { origin: V3::zeros(), right: V3::x(), up: V3::z() })];
    let mut next = 0;
    while let Some(&(view, frame)) = frames.get(next) {
        for (axis, sign) in ways {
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
