//! Straight dashes that follow a curve which is no circle.
//!
//! An end is known by twice its stroke's index, plus one for the last point. So `end / 2` is its
//! stroke, and `end ^ 1` is that stroke's other end.

use super::candidates::Candidates;
use super::chains::Chain;
use crate::geometry::{Shape, V2};
use crate::interpret::drawing::Stroke;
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
    let dashes = Dashes {
        edges,
        taken,
        usual_gap: usual,
    };
    let mut links = dashes.links(deadline)?;

    // Open runs are followed from an end; what is left after them is closed.
    let mut starts: Vec<usize> = links.keys().map(|end| end ^ 1).collect();
    starts.retain(|end| !links.contains_key(end));
    starts.extend(links.keys());

    let mut runs = Vec::new();
    for start in starts {
        let mut entries = vec![start];
        while let Some(next) = links.remove(&(entries[entries.len() - 1] ^ 1)) {
            links.remove(&next);
            entries.push(next);
        }
        if entries.len() > 1 {
            runs.push(dashes.chain(entries));
        }
    }
    Ok(runs)
}

struct Dashes<'a> {
    edges: &'a Candidates<'a>,
    /// The strokes that already belong to a line or a circle.
    taken: &'a BTreeSet<usize>,
    usual_gap: f64,
}

impl Dashes<'_> {
    fn stroke(&self, end: usize) -> &Stroke {
        &self.edges.index.strokes[end / 2]
    }

    fn point(&self, end: usize) -> V2 {
        self.stroke(end).shape.at((end % 2) as f64)
    }

    fn outward(&self, end: usize) -> V2 {
        let shape = &self.stroke(end).shape;
        if end.is_multiple_of(2) {
            -shape.direction(0.0)
        } else {
            shape.direction(1.0)
        }
    }

    fn is_available(&self, stroke: usize) -> bool {
        self.edges.could_be_dash(stroke)
            && !self.taken.contains(&stroke)
            && self.edges.index.strokes[stroke].shape.as_conic().is_none()
    }

    /// The ends that are each other's nearest, both ways round.
    fn links(&self, deadline: &Deadline) -> Result<BTreeMap<usize, usize>, TimedOut> {
        let mut nearest = BTreeMap::new();
        for end in 0..self.edges.index.strokes.len() * 2 {
            if !self.is_available(end / 2) {
                continue;
            }
            deadline.check()?;
            if let Some(next) = self.nearest_to_follow(end) {
                nearest.insert(end, next);
            }
        }

        let mut mutual = nearest.clone();
        mutual.retain(|end, next| nearest.get(next) == Some(end));
        Ok(mutual)
    }

    fn nearest_to_follow(&self, end: usize) -> Option<usize> {
        let gap = |next: usize| (self.point(next) - self.point(end)).norm();
        let near = self.edges.near(self.point(end), self.usual_gap * UNEVEN);
        near.into_iter()
            .filter(|&stroke| stroke != end / 2 && self.is_available(stroke))
            .flat_map(|stroke| [stroke * 2, stroke * 2 + 1])
            .filter(|&next| self.may_follow(end, next))
            .min_by(|&a, &b| gap(a).total_cmp(&gap(b)))
    }

    /// Whether like dashes face each other at these ends, across an empty gap of the usual length.
    fn may_follow(&self, end: usize, next: usize) -> bool {
        let own = self.stroke(end);
        let other = self.stroke(next);
        let gap = self.point(next) - self.point(end);
        let bend = || {
            gap.angle(&self.outward(end))
                .max(gap.angle(&-self.outward(next)))
        };

        (self.usual_gap / UNEVEN..self.usual_gap * UNEVEN).contains(&gap.norm())
            && (1.0 / UNEVEN..UNEVEN).contains(&(other.shape.length() / own.shape.length()))
            && other.source.pen() == own.source.pen()
            && bend() < SHARPEST_BEND
            && self.edges.is_free(end / 2, self.point(end))
            && self.edges.is_free(next / 2, self.point(next))
    }

    /// `entries` are the ends at which a run enters its dashes. A closed run repeats the first.
    fn chain(&self, mut entries: Vec<usize>) -> Chain {
        let is_closed = entries.first() == entries.last();
        if is_closed {
            entries.pop();
        }

        let mut points = Vec::new();
        for &entry in &entries {
            points.extend([self.point(entry), self.point(entry ^ 1)]);
        }
        if is_closed {
            points.push(points[0]);
        }
        Chain {
            strokes: entries.iter().map(|entry| entry / 2).collect(),
            shape: Shape::Path(points),
        }
    }
}
