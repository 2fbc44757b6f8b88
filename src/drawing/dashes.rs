//! Joins up hidden lines that were saved as one stroke for each dash.

use super::{Role, Stroke};
use crate::geometry::{Box2, BoxIndex, Shape, V2, tolerance};
use crate::limits::{Deadline, TimedOut};
use petgraph::unionfind::UnionFind;
use std::collections::BTreeSet;
use std::f64::consts::TAU;

/// A dash is shorter than this share of the sheet.
const LONGEST_DASH: f64 = 0.05;
/// Fewer even gaps than this are the part's own.
const LEAST_GAPS: usize = 6;
/// A pattern is stretched to fit its line, by up to this factor.
const STRETCH: f64 = 1.6;
/// An end with more strokes than this around it is in a thicket, not in a dashed line.
const MOST_NEIGHBOURS: usize = 64;

struct Gap {
    between: [usize; 2],
    shape: Shape,
    /// How many of its two ends are in mid-air.
    free_ends: usize,
}

/// Fills the gaps of each run of even dashes, and makes the run hidden. Returns how many runs there were.
pub fn join_dashes(strokes: &mut Vec<Stroke>, deadline: Deadline) -> Result<usize, TimedOut> {
    let mut gaps = gaps(strokes, deadline)?;
    let mut sure: Vec<f64> = gaps.iter().filter(|gap| gap.free_ends == 2).map(|gap| gap.shape.length()).collect();
    sure.sort_by(f64::total_cmp);
    let Some(&usual) = sure.get(sure.len() / 2) else { return Ok(0) };
    let is_usual = |length: f64| (usual / STRETCH..usual * STRETCH).contains(&length);
    if sure.into_iter().filter(|&length| is_usual(length)).count() < LEAST_GAPS {
        return Ok(0);
    }
    gaps.retain(|gap| gap.free_ends > 0 && is_usual(gap.shape.length()));
    let mut runs = UnionFind::new(strokes.len());
    gaps.iter().for_each(|gap| _ = runs.union(gap.between[0], gap.between[1]));
    let roots: BTreeSet<usize> = gaps.iter().map(|gap| runs.find_mut(gap.between[0])).collect();
    for Gap { between, shape, .. } in gaps {
        between.iter().for_each(|&dash| strokes[dash].role = Role::Hidden);
        strokes.push(Stroke { shape, ..strokes[between[0]].clone() });
    }
    Ok(roots.len())
}

fn gaps(strokes: &[Stroke], deadline: Deadline) -> Result<Vec<Gap>, TimedOut> {
    let edges: Vec<usize> = (0..strokes.len()).filter(|&i| strokes[i].role <= Role::Hidden).collect();
    let sheet = Box2::around(edges.iter().map(|&i| strokes[i].shape.bounds())).diagonal();
    let (index, reach) = (BoxIndex::new(edges.iter().map(|&i| strokes[i].shape.bounds())), sheet * tolerance::ANGLE);
    let is_free = |end: V2| {
        index.near(end, reach).into_iter().filter(|&i| strokes[edges[i]].shape.distance(end) < reach).take(2).count()
            == 1
    };
    let mut found = Vec::new();
    for &own in &edges {
        deadline.check()?;
        let (dash, length) = (&strokes[own].shape, strokes[own].shape.length());
        if length > LONGEST_DASH * sheet || length < reach {
            continue;
        }
        for end in dash.ends() {
            let near = index.near(end, length);
            let alike = near.iter().map(|&i| edges[i]).filter(|&other| {
                other > own
                    && near.len() <= MOST_NEIGHBOURS
                    && (strokes[other].shape.length() / length - 1.0).abs() < 0.02
            });
            let bridges = alike.filter_map(|other| Some((other, bridge(dash, end, &strokes[other].shape, reach)?)));
            let fitting = bridges.filter(|(_, shape)| (0.1 * length..length * 1.02).contains(&shape.length()));
            found.extend(fitting.map(|(other, shape)| Gap {
                between: [own, other],
                free_ends: shape.ends().into_iter().filter(|&end| is_free(end)).count(),
                shape,
            }));
        }
    }
    Ok(found)
}

/// The way on from `end` of `dash` to `other`, if both are on one line or circle.
fn bridge(dash: &Shape, end: V2, other: &Shape, reach: f64) -> Option<Shape> {
    match (dash, other) {
        (Shape::Line(..), &Shape::Line(a, b)) => {
            let (way, next) =
                ((end - dash.at(0.5)).normalize(), if (a - end).norm() < (b - end).norm() { a } else { b });
            [a, b]
                .iter()
                .all(|point| (point - end).perp(&way).abs() < reach && (point - end).dot(&way) > 0.0)
                .then_some(Shape::Line(end, next))
        }
        (&Shape::Arc { centre, radius, .. }, &Shape::Arc { centre: other_centre, radius: other_radius, .. })
            if (centre - other_centre).norm() + (radius - other_radius).abs() < reach =>
        {
            let [from, to] = if end == dash.ends()[1] { [end, other.ends()[0]] } else { [other.ends()[1], end] }
                .map(|point| crate::geometry::angle_of(point - centre));
            Some(Shape::Arc { centre, radius, start: from, sweep: (to - from).rem_euclid(TAU) })
        }
        _ => None,
    }
}
