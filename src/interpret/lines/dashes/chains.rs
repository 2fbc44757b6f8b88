//! Follows the lines of a pen that draws nothing but dashes, from each dash across its gap to the
//! next.
//!
//! Plotters cut their dashes out of a curve's polygon, so a dash may have corners, and its ends lie
//! inside the curve.

use super::candidates::{Candidates, STRAIGHT};
use crate::geometry::{Box2, BoxIndex, Shape, V2, fit};
use crate::interpret::drawing::Stroke;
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
        while let Some(end) = entry
            && !is_taken[end / 2]
        {
            is_taken[end / 2] = true;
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
    let is_one_dash = |&before: &usize, &after: &usize| {
        runs_on(&strokes[before], &strokes[after], candidates.reach)
    };

    let mut dashes = Vec::new();
    for path in wanted.chunk_by(is_one_dash) {
        let mut points = Vec::new();
        for &stroke in path {
            let own = strokes[stroke].shape.points(candidates.reach * SAG);
            append(&mut points, own, candidates.reach);
        }
        dashes.push(Dash {
            strokes: path.to_vec(),
            points,
        });
    }
    dashes
}

/// Whether two strokes come from one path, and meet without a sharp corner.
fn runs_on(first: &Stroke, second: &Stroke, reach: f64) -> bool {
    let is_smooth_at = |end: f64| {
        let point = first.shape.at(end);
        let place = second.shape.locate(point);
        let cosine = first
            .shape
            .direction(end)
            .dot(&second.shape.direction(place));
        (second.shape.at(place) - point).norm() < reach && cosine.abs() > SHARPEST_BEND.cos()
    };
    Arc::ptr_eq(&first.source, &second.source) && (is_smooth_at(0.0) || is_smooth_at(1.0))
}

/// Fitting does not keep the direction of drawing, so either list may have to be turned round.
fn append(points: &mut Vec<V2>, mut more: Vec<V2>, reach: f64) {
    if points.is_empty() {
        *points = more;
        return;
    }

    let are_apart =
        |before: &[V2], after: &[V2]| (before[before.len() - 1] - after[0]).norm() > reach;
    for _ in 0..2 {
        if are_apart(points, &more) {
            more.reverse();
        }
        if are_apart(points, &more) {
            points.reverse();
        }
    }
    points.extend(&more[1..]);
}

/// One end of a dash.
struct Tip<'a> {
    dash: &'a Dash,
    point: V2,
    /// The way out of the dash, as long as the stretch that it was measured over.
    outward: V2,
}

impl<'a> Tip<'a> {
    fn of(end: usize, dashes: &'a [Dash], gaps: &Range<f64>) -> Self {
        let dash = &dashes[end / 2];
        let mut point = dash.points[0];
        let mut other_end = dash.points[dash.points.len() - 1];
        if !end.is_multiple_of(2) {
            std::mem::swap(&mut point, &mut other_end);
        }

        // A very short side has no direction that survives rounding.
        let inner = dash
            .inwards(end)
            .find(|inner| (inner - point).norm() > gaps.start / 2.0);
        Self {
            dash,
            point,
            outward: point - inner.unwrap_or(other_end),
        }
    }

    fn is_free(&self, candidates: &Candidates) -> bool {
        let near = candidates.index.near(self.point, candidates.reach);
        near.iter().all(|stroke| self.dash.strokes.contains(stroke))
    }

    fn sharpest_bend(&self, gaps: &Range<f64>) -> f64 {
        if self.outward.norm() > gaps.end {
            SLIGHT_BEND
        } else {
            SHARPEST_BEND
        }
    }

    /// How far the way across the gap to `next` is from straight. `None` if it cannot be a gap.
    fn bend_to(&self, next: &Self, gaps: &Range<f64>, candidates: &Candidates) -> Option<f64> {
        let turn = |from: V2, to: V2| from.perp(&to).atan2(from.dot(&to));
        let gap = next.point - self.point;
        let into = turn(self.outward, gap);
        let out = turn(gap, -next.outward);

        let rounding = 2.0 * candidates.reach / gap.norm();
        let bends_one_way = into * out >= 0.0 || into.abs().min(out.abs()) < rounding;
        let is_gap = gaps.contains(&gap.norm())
            && into.abs() < self.sharpest_bend(gaps)
            && out.abs() < next.sharpest_bend(gaps)
            && bends_one_way
            && (self.is_free(candidates) || next.is_free(candidates));
        is_gap.then(|| UNEVEN_BEND * (into - out).abs() + (into + out).abs())
    }
}

struct Link {
    ends: [usize; 2],
    bend: f64,
}

/// For each end, the end that it is linked to. An end is twice its dash's index, plus one for the
/// last point.
fn links(
    dashes: &[Dash],
    candidates: &Candidates,
    lengths: &Range<f64>,
    deadline: &Deadline,
) -> Result<Vec<Option<usize>>, TimedOut> {
    let tips: Vec<Tip> = (0..dashes.len() * 2)
        .map(|end| Tip::of(end, dashes, lengths))
        .collect();
    let index = BoxIndex::new(tips.iter().map(|tip| Box2::at(tip.point)));

    let mut possible = Vec::new();
    for (end, tip) in tips.iter().enumerate() {
        deadline.check()?;
        for next in index.near(tip.point, lengths.end) {
            if next / 2 > end / 2
                && let Some(bend) = tip.bend_to(&tips[next], lengths, candidates)
            {
                possible.push(Link {
                    ends: [end, next],
                    bend,
                });
            }
        }
    }

    // The straightest first, so that lines side by side keep to themselves.
    possible.sort_by(|a, b| a.bend.total_cmp(&b.bend));
    let mut links = vec![None; tips.len()];
    for link in possible {
        let [end, next] = link.ends;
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
