//! Straight dashes that follow a curve which is no circle.

use super::Candidates;
use super::chains::Chain;
use crate::geometry::Shape;
use crate::limits::{Deadline, TimedOut};
use std::collections::{BTreeMap, BTreeSet};

/// From a dash along a curve to the gap after it, the way turns by less than this (radians).
const SHARPEST_BEND: f64 = 0.7;
/// Dashes along a curve are often steps of its parameter, and differ in length by up to this
/// factor.
const UNEVEN: f64 = 2.0;

/// The runs of short dashes that follow a curve across gaps of about the `usual` length.
pub fn runs(
    edges: &Candidates,
    taken: &BTreeSet<usize>,
    usual: f64,
    deadline: &Deadline,
) -> Result<Vec<Chain>, TimedOut> {
    let strokes = edges.index.strokes;
    let is_open = |i: usize| {
        edges.could_be_dash(i) && !taken.contains(&i) && strokes[i].shape.old_as_conic().is_none()
    };
    // An end is known by twice its stroke's index, plus one for the last point.
    let at = |end: usize| strokes[end / 2].shape.at((end % 2) as f64);
    let outward = |end: usize| {
        strokes[end / 2].shape.direction((end % 2) as f64) * ((end % 2) as f64 * 2.0 - 1.0)
    };
    let mut nearest = BTreeMap::new();
    for end in (0..strokes.len() * 2).filter(|&end| is_open(end / 2)) {
        deadline.check()?;
        let own = &strokes[end / 2];
        let follows = |&next: &usize| {
            let gap = at(next) - at(end);
            let other = &strokes[next / 2];
            (usual / UNEVEN..usual * UNEVEN).contains(&gap.norm())
                && (1.0 / UNEVEN..UNEVEN).contains(&(other.shape.length() / own.shape.length()))
                && other.source.pen() == own.source.pen()
                && gap.angle(&outward(end)).max(gap.angle(&-outward(next))) < SHARPEST_BEND
                && edges.is_free(end / 2, at(end))
                && edges.is_free(next / 2, at(next))
        };
        let others = edges
            .near(at(end), usual * UNEVEN)
            .into_iter()
            .filter(|&i| i != end / 2 && is_open(i));
        let gap = |next: &usize| (at(*next) - at(end)).norm();
        let next = others
            .flat_map(|i| [i * 2, i * 2 + 1])
            .filter(follows)
            .min_by(|a, b| gap(a).total_cmp(&gap(b)));
        nearest.extend(next.map(|next| (end, next)));
    }
    let mut links: BTreeMap<usize, usize> = nearest
        .iter()
        .filter(|(end, next)| nearest.get(next) == Some(end))
        .map(|(&end, &next)| (end, next))
        .collect();
    let mut runs = Vec::new();
    // Open runs are followed from an end; what is left after them is closed.
    let starts = links
        .keys()
        .map(|end| end ^ 1)
        .filter(|end| !links.contains_key(end));
    for start in starts.chain(links.keys().copied()).collect::<Vec<_>>() {
        let mut entries = vec![start];
        while let Some(next) = links.remove(&(entries[entries.len() - 1] ^ 1)) {
            links.remove(&next);
            entries.push(next);
        }
        if entries.len() > 1 {
            let is_closed = entries[entries.len() - 1] == start;
            entries.truncate(entries.len() - usize::from(is_closed));
            let ends = entries.iter().flat_map(|&entry| [at(entry), at(entry ^ 1)]);
            let points = ends.chain(is_closed.then(|| at(start))).collect();
            runs.push(Chain {
                strokes: entries.iter().map(|entry| entry / 2).collect(),
                shape: Shape::Path(points),
            });
        }
    }
    Ok(runs)
}
