//! Follows the marks of cutting planes: chain lines, or strokes at the ends and corners, with
//! arrows and letters.

use super::trace::Trace;
use crate::evidence::Purpose;
use crate::geometry::{Box2, BoxIndex, Shape, V2};
use crate::interpret::drawing::{Drawing, Role, Stroke};
use crate::limits::{Deadline, TimedOut};
use crate::sheet::{Arrowhead, Fidelity, Text};
use std::collections::BTreeSet;

/// A letter stands within this many of its heights of its mark. Raised, it takes an edge for one.
const LETTER_REACH: f64 = 5.0;
/// A mark is drawn true to this share of its length.
const TRUE: f64 = 1e-3;
/// An arrow stands on its line to within this cosine. Its head is short, and its corners may be
/// rounded.
const PERPENDICULAR: f64 = 0.04;
/// So many lines with arrows, and so many without, are tried for each letter.
const MOST_ENDS: usize = 4;
const MOST_LEGS: usize = 16;
/// Only so many of the lines nearest to a letter are looked at.
const MOST_NEAR: usize = 200;

/// A straight line, or one side of a polyline.
struct Side {
    ends: [V2; 2],
    stroke: usize,
}

impl Side {
    fn length(&self) -> f64 {
        (self.ends[1] - self.ends[0]).norm()
    }

    fn both_ways(&self) -> [[V2; 2]; 2] {
        [self.ends, [self.ends[1], self.ends[0]]]
    }
}

fn distance([a, b]: [V2; 2], point: V2) -> f64 {
    Shape::Line(a, b).distance(point)
}

/// The direction of a short stroke, laid along an axis if only rounding turns it away.
fn levelled(run: V2, rounding: f64) -> V2 {
    run.map(|along| {
        if along.abs() < rounding && run.amax() > rounding {
            0.0
        } else {
            along
        }
    })
    .normalize()
}

pub struct Arrow {
    pub head: Arrowhead,
    /// Its tip, its back and the ends of its shaft: some arrows point at their line, and some away
    /// from it.
    contacts: Vec<V2>,
}

impl Arrow {
    /// Whether a point is on its shaft or by its head.
    fn covers(&self, point: V2) -> bool {
        let Arrowhead { tip, back } = self.head;
        let length = (tip - back).norm();
        let is_barb = (point - back).norm() < length / 2.0
            && (point - back).dot(&self.head.way()).abs() < length / 10.0;
        is_barb
            || self.contacts.iter().any(|&contact| {
                distance([tip, contact], point).min((tip - point).norm()) < length / 10.0
            })
    }

    pub fn meets(&self, line: [V2; 2]) -> bool {
        let reach = (self.head.tip - self.head.back).norm() / 10.0;
        (line[1] - line[0]).normalize().dot(&self.head.way()).abs() < PERPENDICULAR
            && self
                .contacts
                .iter()
                .any(|&contact| distance(line, contact) < reach)
    }
}

/// The stroke that a letter stands by.
pub struct End {
    pub side: usize,
    pub letter: V2,
    reach: f64,
    pub arrow: Option<V2>,
    /// The sides that draw its arrow, and all that the arrow stands on.
    arrow_sides: Vec<usize>,
}

pub struct Marks<'a> {
    strokes: &'a [&'a Stroke],
    heads: &'a [Arrowhead],
    sides: Vec<Side>,
    index: BoxIndex<2>,
    /// How far rounding may have moved two points apart.
    rounding: f64,
}

impl<'a> Marks<'a> {
    pub fn new(strokes: &'a [&'a Stroke], drawing: &'a Drawing) -> Self {
        let straight = strokes.iter().enumerate().filter(|(_, stroke)| {
            !matches!(stroke.role, Role::Ignored)
                && (matches!(stroke.shape, Shape::Line(..))
                    || stroke.fidelity == Fidelity::Polyline)
        });
        let sides = straight.flat_map(|(stroke, own)| {
            let corners = own.shape.points(0.0);
            (1..corners.len()).map(move |i| Side {
                ends: [corners[i - 1], corners[i]],
                stroke,
            })
        });
        let sides: Vec<Side> = sides.filter(|side| side.length() > 0.0).collect();
        Self {
            strokes,
            heads: &drawing.arrowheads,
            rounding: 2.0 * drawing.grain,
            index: BoxIndex::new(sides.iter().map(|side| Box2::of(side.ends))),
            sides,
        }
    }

    /// Its place among the strokes.
    pub fn stroke_of(&self, side: usize) -> usize {
        self.sides[side].stroke
    }

    fn stroke(&self, side: usize) -> &Stroke {
        self.strokes[self.sides[side].stroke]
    }

    /// The nearest first.
    fn near(&self, point: V2, reach: f64) -> Vec<usize> {
        let gap = |side: &usize| distance(self.sides[*side].ends, point);
        let mut near = self.index.near(point, reach);
        near.retain(|side| gap(side) < reach);
        near.sort_by(|a, b| gap(a).total_cmp(&gap(b)));
        near.truncate(MOST_NEAR);
        near
    }

    /// The nearest first.
    pub fn arrows_near(&self, point: V2, reach: f64) -> Vec<Arrow> {
        let lines: Vec<[V2; 2]> = self
            .near(point, reach)
            .into_iter()
            .flat_map(|i| self.sides[i].both_ways())
            .collect();
        let pairs = lines
            .iter()
            .enumerate()
            .flat_map(|(i, a)| lines[..i].iter().map(move |b| (a, b)));
        let open = pairs
            .filter(|(a, b)| (a[0] - b[0]).norm() < (a[1] - a[0]).norm() * TRUE + self.rounding)
            .filter_map(|(a, b)| Arrowhead::with_barbs(a[0], [a[1], b[1]]));
        let mut heads: Vec<Arrowhead> = self
            .heads
            .iter()
            .copied()
            .chain(open)
            .filter(|head| (head.tip - point).norm() < reach * 1.5)
            .collect();
        heads.sort_by(|a, b| (a.tip - point).norm().total_cmp(&(b.tip - point).norm()));
        heads.truncate(MOST_NEAR);
        let with_shaft = |head: Arrowhead| {
            let reach = (head.tip - head.back).norm() / 10.0;
            let is_shaft = |line: &&[V2; 2]| {
                line.iter()
                    .all(|end| (end - head.tip).perp(&head.way()).abs() < reach)
                    && [head.tip, head.back]
                        .iter()
                        .any(|&on| distance(**line, on) < reach)
            };
            Arrow {
                head,
                contacts: lines
                    .iter()
                    .filter(is_shaft)
                    .map(|line| line[0])
                    .chain([head.tip, head.back])
                    .collect(),
            }
        };
        heads.into_iter().map(with_shaft).collect()
    }

    /// The lines that arrows by the letter stand on, and then the nearest that end in mid-air.
    pub fn ends_by(&self, letter: &Text) -> Vec<End> {
        let reach = letter.height * LETTER_REACH;
        let mut near = self.near(letter.at, reach);
        near.retain(|&side| self.stroke(side).purpose != Purpose::Dimension);
        let under = |arrow: &Arrow| {
            let met = near.iter().copied().filter(|&side| {
                arrow.meets(self.sides[side].ends) && self.ends_in_mid_air(side, arrow)
            });
            let longest = met
                .clone()
                .max_by(|&a, &b| self.sides[a].length().total_cmp(&self.sides[b].length()))?;
            let sides = near
                .iter()
                .copied()
                .filter(|&side| self.sides[side].ends.iter().all(|&end| arrow.covers(end)));
            Some((longest, Some(arrow.head.way()), sides.chain(met).collect()))
        };
        let is_bare = |side: &usize| {
            self.stroke(*side).role != Role::Hidden
                && self.sides[*side]
                    .ends
                    .iter()
                    .any(|&end| (end - letter.at).norm() < reach && self.is_free(*side, end))
        };
        let mut bare: Vec<usize> = near.iter().copied().filter(is_bare).collect();
        bare.sort_by_key(|&side| self.stroke(side).role == Role::Centre);

        let arrows = self.arrows_near(letter.at, reach);
        let with_arrows = arrows.iter().filter_map(under).take(MOST_ENDS);
        let ends = with_arrows.chain(
            bare.into_iter()
                .take(MOST_ENDS)
                .map(|side| (side, None, Vec::new())),
        );
        ends.map(|(side, arrow, arrow_sides)| End {
            arrow_sides,
            side,
            letter: letter.at,
            reach,
            arrow,
        })
        .collect()
    }

    fn is_free(&self, side: usize, end: V2) -> bool {
        let is_copy = |other: &usize| {
            self.sides[*other]
                .ends
                .iter()
                .all(|&end| distance(self.sides[side].ends, end) <= self.rounding)
        };
        self.near(end, self.sides[side].length() * TRUE + self.rounding)
            .iter()
            .all(|other| *other == side || is_copy(other))
    }

    /// Whether the line has an end that nothing but the arrow touches, as an edge that a leader
    /// points at has not.
    fn ends_in_mid_air(&self, side: usize, arrow: &Arrow) -> bool {
        let own = &self.sides[side];
        let is_at_arrow = |end: V2| {
            arrow
                .contacts
                .iter()
                .any(|contact| (contact - end).norm() < own.length() * TRUE + self.rounding)
        };
        own.ends
            .iter()
            .any(|&end| self.is_free(side, end) || is_at_arrow(end))
    }

    /// The way from one end round the corners to the other, and the strokes that mark the corners.
    pub fn between(&self, ends: [&End; 2]) -> Option<(Vec<V2>, Vec<usize>)> {
        let [first, last] = [0, 1].map(|i| {
            let [there, back] = self.sides[ends[i].side].both_ways();
            let other = ends[1 - i].letter;
            if (there[0] - other).norm() > (back[0] - other).norm() {
                there
            } else {
                back
            }
        });
        let pen = self.stroke(ends[0].side).source.pen();
        let span = (last[0] - first[0]).norm();
        let is_corner = |side: &usize| match self.stroke(*side).role {
            Role::Phantom | Role::Centre => true,
            _ => {
                self.stroke(*side).source.pen() == pen
                    && self.sides[*side]
                        .ends
                        .iter()
                        .any(|&end| self.is_free(*side, end))
            }
        };
        let corners: Vec<usize> = self
            .index
            .overlapping(&Box2::of([first[0], last[0]]).grown(span / 2.0))
            .into_iter()
            .filter(is_corner)
            .collect();
        let mut points = vec![first[0]];
        let mut used = Vec::new();
        let mut way = levelled(first[1] - first[0], self.rounding);
        while points.len() <= MOST_LEGS {
            let from = points[points.len() - 1];
            let reach = span * TRUE + self.rounding;
            let on_line = |point: &V2| (point - from).perp(&way).abs() < reach;
            if last.iter().all(on_line) && (last[0] - from).dot(&way) > reach {
                points.push(last[0]);
                return Some((points, used));
            }
            let lines = || {
                corners
                    .iter()
                    .flat_map(|&side| self.sides[side].both_ways().map(|line| (side, line)))
            };
            let turns = lines()
                .filter(|(_, [a, b])| on_line(a) && !on_line(b) && (a - from).dot(&way) > reach);
            let turns = turns.filter_map(|(out, line)| {
                let (into, _) =
                    lines().find(|(_, [a, b])| (a - line[0]).norm() < reach && on_line(b))?;
                Some(([into, out], line))
            });
            let Some((sides, [corner, onward])) =
                turns.min_by(|a, b| (a.1[0] - from).norm().total_cmp(&(b.1[0] - from).norm()))
            else {
                break;
            };
            points.push(corner);
            used.extend(sides);
            way = (onward - corner).normalize();
        }
        // The bend of an aligned section need not be marked.
        let [a, b] = [first, last]
            .map(|[outer, inner]| Shape::Line(outer, outer + (inner - outer).normalize() * span));
        let bend = *a
            .crossings(&b, span * TRUE)
            .first()
            .filter(|_| points.len() == 1)?;
        [first[0], last[0]]
            .iter()
            .all(|end| (end - bend).norm() > span * TRUE)
            .then(|| (vec![first[0], bend, last[0]], Vec::new()))
    }

    /// The end stroke, with its arrow or whatever else small hangs on it.
    pub fn sides_of(&self, end: &End) -> Vec<usize> {
        let mut sides = self.hanging_on(end);
        if end.arrow.is_some() {
            sides.push(end.side);
            sides.extend(&end.arrow_sides);
        }
        sides
    }

    /// None if they hang together with something larger.
    fn hanging_on(&self, end: &End) -> Vec<usize> {
        let mut found = vec![end.side];
        let mut next = 0;
        let area = Box2::at(end.letter).grown(end.reach * 2.0);
        while let Some(&side) = found.get(next) {
            let own = &self.sides[side];
            let reach = end.reach * TRUE + self.rounding;
            let is_chain_line = next == 0 && self.stroke(side).role != Role::Visible;
            if !is_chain_line && (!area.encloses(&Box2::of(own.ends)) || found.len() > MOST_NEAR) {
                return Vec::new();
            }
            for other in self
                .index
                .overlapping(&Box2::of(own.ends).grown(reach).clipped(&area))
            {
                let ends = self.sides[other].ends;
                let touches = ends.iter().any(|&end| distance(own.ends, end) < reach)
                    || own.ends.iter().any(|&end| distance(ends, end) < reach);
                if touches && self.stroke(other).role == Role::Visible && !found.contains(&other) {
                    found.push(other);
                }
            }
            next += 1;
        }
        found
    }

    /// The ends and corners of each run of phantom lines that is no part of a `known` trace.
    pub fn chain_lines(
        &self,
        known: &[Trace],
        deadline: &Deadline,
    ) -> Result<Vec<Vec<V2>>, TimedOut> {
        let is_new = |side: &usize| {
            let own = &self.sides[*side];
            known
                .iter()
                .flat_map(Trace::legs)
                .all(|leg| distance(leg, own.ends[0].lerp(&own.ends[1], 0.5)) > own.length() * TRUE)
        };
        let mut left: BTreeSet<usize> = (0..self.sides.len())
            .filter(|&side| self.stroke(side).role == Role::Phantom)
            .filter(is_new)
            .collect();
        let mut runs = Vec::new();
        while let Some(start) = left.pop_first() {
            let mut points = self.sides[start].ends.to_vec();
            let reach = self.sides[start].length() * TRUE;
            for _ in 0..2 {
                while let Some((side, onward)) =
                    self.going_on(points[points.len() - 1], reach, &left)
                {
                    deadline.check()?;
                    left.remove(&side);
                    let is_straight =
                        distance([points[points.len() - 2], onward], points[points.len() - 1])
                            < reach;
                    points.truncate(points.len() - usize::from(is_straight));
                    points.push(onward);
                }
                points.reverse();
            }
            // A closed one is the outline of something else.
            runs.extend(((points[0] - points[points.len() - 1]).norm() > reach).then_some(points));
        }
        Ok(runs)
    }

    /// One of the sides `among` that starts at `from`, and its other end.
    fn going_on(&self, from: V2, reach: f64, among: &BTreeSet<usize>) -> Option<(usize, V2)> {
        let near = self
            .near(from, reach)
            .into_iter()
            .filter(|side| among.contains(side));
        let mut lines = near.flat_map(|side| self.sides[side].both_ways().map(|line| (side, line)));
        lines
            .find(|(_, line)| (line[0] - from).norm() < reach)
            .map(|(side, line)| (side, line[1]))
    }
}
