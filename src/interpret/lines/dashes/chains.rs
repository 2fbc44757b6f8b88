//! Follows the lines of a pen that draws nothing but dashes, from each dash across its gap to the
//! next.
//!
//! Plotters cut their dashes out of a curve's polygon, so a dash may have corners, and its ends lie
//! inside the curve.

use super::candidates::{Candidates, STRAIGHT};
use crate::geometry::{Box2, BoxIndex, Shape, V2, fit};
use crate::limits::{Deadline, TimedOut};
use std::ops::Range;
use std::sync::Arc;

/// From a dash to its gap the way turns by less than this (radians) round a small circle,
const SHARPEST_BEND: f64 = 1.1;
/// and by less than this after a long straight dash.
const SLIGHT_BEND: f64 = 0.3;
/// Along one circle the way turns equally into a gap and out of it. A difference counts this many
/// times a turn.
const UNEVEN_BEND: f64 = 4.0;
/// With fewer corners than this, the ends of the dashes have to help in fitting a circle.
const FEWEST_CORNERS: usize = 6;
/// The chords of a curved dash sag by this share of the reach. Raised, they no longer fit its arc.
const SAG: f64 = 1.0 / 8.0;

/// The strokes that one smooth path of the file was split into.
struct Dash {
    strokes: Vec<usize>,
    points: Vec<V2>,
}

/// Dashes that follow each other, and the line or curve that they show.
pub struct Chain {
    pub strokes: Vec<usize>,
    pub shape: Shape,
}

/// The chains of two dashes or more, across gaps of these `lengths`.
pub fn follow(
    candidates: &Candidates,
    lengths: &Range<f64>,
    deadline: &Deadline,
) -> Result<Vec<Chain>, TimedOut> {
    let dashes = dashes(candidates);
    let mut links = links(&dashes, candidates, lengths, deadline)?;

    let mut chains = Vec::new();
    let mut is_taken = vec![false; dashes.len()];
    // Open chains are followed from an end; what is left after them is closed.
    let open: Vec<usize> = (0..links.len())
        .filter(|&end| links[end].is_none())
        .collect();
    for start in open.into_iter().chain(0..links.len()) {
        let mut members = Vec::new();
        let mut entry = Some(start);
        while let Some(end) = entry.filter(|end| !std::mem::replace(&mut is_taken[end / 2], true)) {
            members.push(end);
            entry = links[end ^ 1].take();
        }
        if members.len() > 1 {
            chains.push(chain(&members, &dashes, entry.is_some(), candidates));
        }
    }
    Ok(chains)
}

fn dashes(candidates: &Candidates) -> Vec<Dash> {
    let strokes = candidates.index.strokes;
    let wanted: Vec<usize> = (0..strokes.len())
        .filter(|&i| candidates.is_wanted[i])
        .collect();
    let mut dashes = Vec::new();
    let runs_on = |&before: &usize, &after: &usize| {
        let [first, second] = [&strokes[before], &strokes[after]];
        let is_smooth = |t: f64| {
            let place = second.shape.locate(first.shape.at(t));
            (second.shape.at(place) - first.shape.at(t)).norm() < candidates.reach
                && first
                    .shape
                    .direction(t)
                    .dot(&second.shape.direction(place))
                    .abs()
                    > SHARPEST_BEND.cos()
        };
        Arc::ptr_eq(&first.source, &second.source) && (is_smooth(0.0) || is_smooth(1.0))
    };
    for path in wanted.chunk_by(runs_on) {
        let mut points: Vec<V2> = Vec::new();
        for &stroke in path {
            let mut own = strokes[stroke].shape.points(candidates.reach * SAG);
            // Fitting does not keep the direction of drawing.
            let gap = |a: &[V2], b: &[V2]| {
                a.last()
                    .zip(b.first())
                    .map_or(0.0, |(end, start)| (end - start).norm())
            };
            for _ in 0..2 {
                if gap(&points, &own) > candidates.reach {
                    own.reverse();
                }
                if gap(&points, &own) > candidates.reach {
                    points.reverse();
                }
            }
            points.extend(&own[usize::from(!points.is_empty())..]);
        }
        dashes.push(Dash {
            strokes: path.to_vec(),
            points,
        });
    }
    dashes
}

/// For each end, the end that it is linked to. An end is twice its dash's index, plus one for the
/// last point.
fn links(
    dashes: &[Dash],
    candidates: &Candidates,
    lengths: &Range<f64>,
    deadline: &Deadline,
) -> Result<Vec<Option<usize>>, TimedOut> {
    let at = |end: usize| dashes[end / 2].inwards(end).next().unwrap_or_default();
    let outward = |end: usize| {
        let mut inner = dashes[end / 2].inwards(end);
        at(end)
            - inner
                .find(|point| (point - at(end)).norm() > lengths.start / 2.0)
                .unwrap_or(at(end ^ 1))
    };
    let is_free = |end: usize| {
        candidates
            .index
            .near(at(end), candidates.reach)
            .iter()
            .all(|stroke| dashes[end / 2].strokes.contains(stroke))
    };
    let allowed = |end: usize| {
        if outward(end).norm() > lengths.end {
            SLIGHT_BEND
        } else {
            SHARPEST_BEND
        }
    };
    let turn = |from: V2, to: V2| from.perp(&to).atan2(from.dot(&to));

    let index = BoxIndex::new((0..dashes.len() * 2).map(|end| Box2::at(at(end))));
    let mut possible = Vec::new();
    for end in 0..dashes.len() * 2 {
        deadline.check()?;
        for next in index
            .near(at(end), lengths.end)
            .into_iter()
            .filter(|next| next / 2 > end / 2)
        {
            let gap = at(next) - at(end);
            let turns = [turn(outward(end), gap), turn(gap, -outward(next))];
            let rounding = 2.0 * candidates.reach / gap.norm();
            let is_smooth = turns[0].abs() < allowed(end)
                && turns[1].abs() < allowed(next)
                && (turns[0] * turns[1] >= 0.0 || turns[0].abs().min(turns[1].abs()) < rounding);
            if lengths.contains(&gap.norm()) && is_smooth && (is_free(end) || is_free(next)) {
                possible.push((
                    UNEVEN_BEND * (turns[0] - turns[1]).abs() + (turns[0] + turns[1]).abs(),
                    [end, next],
                ));
            }
        }
    }

    // The straightest first, so that lines side by side keep to themselves.
    possible.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut links = vec![None; dashes.len() * 2];
    for (_, [end, next]) in possible {
        if links[end].is_none() && links[next].is_none() {
            links[end] = Some(next);
            links[next] = Some(end);
        }
    }
    Ok(links)
}

impl Dash {
    /// Its points, starting at `end`.
    fn inwards(&self, end: usize) -> impl Iterator<Item = V2> {
        let last = self.points.len() - 1;
        (0..=last).map(move |i| self.points[if end.is_multiple_of(2) { i } else { last - i }])
    }
}

/// `entries` are the ends at which the chain enters its dashes.
fn chain(entries: &[usize], dashes: &[Dash], is_closed: bool, candidates: &Candidates) -> Chain {
    let mut points: Vec<V2> = entries
        .iter()
        .flat_map(|&end| dashes[end / 2].inwards(end))
        .collect();
    if is_closed {
        points.push(points[0]);
    }
    let corners: Vec<V2> = entries
        .iter()
        .flat_map(|end| dashes[end / 2].points.windows(3).map(|three| three[1]))
        .collect();
    let strokes = entries
        .iter()
        .flat_map(|end| dashes[end / 2].strokes.iter().copied())
        .collect();

    Chain {
        strokes,
        shape: simplest_shape(points, &corners, candidates.reach),
    }
}

/// A line or an arc, if one fits. The `corners` lie on the true curve, and the other points within.
fn simplest_shape(points: Vec<V2>, corners: &[V2], reach: f64) -> Shape {
    let line = fit::line(&points);
    if line.error < reach * STRAIGHT {
        return line.shape;
    }

    let anchors = if corners.len() < FEWEST_CORNERS {
        &points
    } else {
        corners
    };
    match fit::arc(anchors).map(|circle| fit::spanning(&circle.shape, &points)) {
        Some(arc) if arc.error < reach => arc.shape,
        _ => Shape::Path(points),
    }
}
