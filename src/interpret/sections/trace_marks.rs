//! Follows the marks of cutting planes: chain lines, or strokes at the ends and corners, with
//! arrows and letters.

use super::trace::Trace;
use super::trace_arrows::{Arrow, distance};
use super::trace_route::{self, Directed, Route, TRUE};
use crate::evidence::Purpose;
use crate::geometry::{Box2, BoxIndex, V2};
use crate::interpret::drawing::{Drawing, Role, Stroke};
use crate::limits::{Deadline, TimedOut};
use crate::sheet::{Arrowhead, Fidelity, Text};
use std::collections::BTreeSet;

/// A letter stands within this many of its heights of its mark. Raised, it takes an edge for one.
const LETTER_REACH: f64 = 5.0;
/// The tip of an arrow may be this many times as far off as its shaft.
const TIP_REACH: f64 = 1.5;
/// So many lines with arrows, and so many without, are tried for each letter.
const MOST_ENDS: usize = 4;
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

    fn has_end_on(&self, other: &Self, reach: f64) -> bool {
        self.ends
            .iter()
            .any(|&end| distance(other.ends, end) < reach)
    }
}

/// The stroke that a letter stands by.
pub struct End {
    side: usize,
    pub letter: V2,
    reach: f64,
    pub arrow: Option<V2>,
    /// The sides that draw its arrow, and all that the arrow stands on.
    arrow_sides: Vec<usize>,
}

impl End {
    fn without_arrow(side: usize, letter: &Text) -> Self {
        Self {
            side,
            letter: letter.at,
            reach: letter.height * LETTER_REACH,
            arrow: None,
            arrow_sides: Vec::new(),
        }
    }
}

/// All straight lines of a sheet, as possible marks.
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
        let mut sides = Vec::new();
        for (place, stroke) in strokes.iter().enumerate() {
            let is_straight = stroke.shape.is_line() || stroke.fidelity == Fidelity::Polyline;
            if is_straight && stroke.role != Role::Ignored {
                for pair in stroke.shape.points(0.0).windows(2) {
                    sides.push(Side {
                        ends: [pair[0], pair[1]],
                        stroke: place,
                    });
                }
            }
        }
        sides.retain(|side| side.length() > 0.0);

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
        self.strokes[self.stroke_of(side)]
    }

    fn both_ways(&self, side: usize) -> [Directed; 2] {
        let [first, last] = self.sides[side].ends;
        [[first, last], [last, first]].map(|[from, to]| Directed { side, from, to })
    }

    /// How far from a mark of this length a point may be that is meant to be on it.
    fn slack(&self, length: f64) -> f64 {
        length * TRUE + self.rounding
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
        let mut lines = Vec::new();
        for side in self.near(point, reach) {
            lines.extend(self.both_ways(side).map(|line| [line.from, line.to]));
        }

        // An open head is two lines that start at its tip.
        let gap = |head: &Arrowhead| (head.tip - point).norm();
        let is_near = |head: &Arrowhead| gap(head) < reach * TIP_REACH;
        let mut heads: Vec<Arrowhead> = self.heads.iter().copied().filter(is_near).collect();
        for (i, &[tip, barb]) in lines.iter().enumerate() {
            for &[other_tip, other_barb] in &lines[..i] {
                if (tip - other_tip).norm() < self.slack((barb - tip).norm()) {
                    heads.extend(Arrowhead::with_barbs(tip, [barb, other_barb]).filter(is_near));
                }
            }
        }

        heads.sort_by(|a, b| gap(a).total_cmp(&gap(b)));
        heads.truncate(MOST_NEAR);
        heads
            .into_iter()
            .map(|head| Arrow::new(head, &lines))
            .collect()
    }

    /// The lines that arrows by the letter stand on, and then the nearest that end in mid-air.
    pub fn ends_by(&self, letter: &Text) -> Vec<End> {
        let reach = letter.height * LETTER_REACH;
        let mut near = self.near(letter.at, reach);
        near.retain(|&side| self.stroke(side).purpose != Purpose::Dimension);

        let arrows = self.arrows_near(letter.at, reach);
        let under_arrows = arrows
            .iter()
            .filter(|arrow| !arrows.iter().any(|other| arrow.faces(other)))
            .filter_map(|arrow| self.end_under(arrow, &near, letter));
        let mut ends: Vec<End> = under_arrows.take(MOST_ENDS).collect();

        near.retain(|&side| {
            let is_free_by_letter =
                |end: V2| (end - letter.at).norm() < reach && self.is_free(side, end);
            self.stroke(side).role != Role::Hidden
                && self.sides[side].ends.into_iter().any(is_free_by_letter)
        });
        near.sort_by_key(|&side| self.stroke(side).role == Role::Centre);
        for side in near.into_iter().take(MOST_ENDS) {
            ends.push(End::without_arrow(side, letter));
        }
        ends
    }

    /// The longest of the `near` sides that the arrow stands on.
    fn end_under(&self, arrow: &Arrow, near: &[usize], letter: &Text) -> Option<End> {
        let mut met = near.to_vec();
        met.retain(|&side| arrow.meets(self.sides[side].ends) && self.ends_in_mid_air(side, arrow));
        let length = |side: usize| self.sides[side].length();
        let longest = *met
            .iter()
            .max_by(|&&a, &&b| length(a).total_cmp(&length(b)))?;

        let mut arrow_sides = near.to_vec();
        arrow_sides.retain(|&side| self.sides[side].ends.iter().all(|&end| arrow.covers(end)));
        arrow_sides.extend(met);
        Some(End {
            arrow: Some(arrow.head.way()),
            arrow_sides,
            ..End::without_arrow(longest, letter)
        })
    }

    /// Whether nothing touches this end, but for lines that only repeat the side.
    fn is_free(&self, side: usize, end: V2) -> bool {
        let own = &self.sides[side];
        let is_on_it = |point: V2| distance(own.ends, point) <= self.rounding;
        let touching = self.near(end, self.slack(own.length()));
        touching
            .into_iter()
            .all(|other| other == side || self.sides[other].ends.into_iter().all(is_on_it))
    }

    /// Whether the line has an end that nothing but the arrow touches, as an edge that a leader
    /// points at has not.
    fn ends_in_mid_air(&self, side: usize, arrow: &Arrow) -> bool {
        let own = &self.sides[side];
        let reach = self.slack(own.length());
        let is_at_arrow = |end: V2| {
            arrow
                .contacts
                .iter()
                .any(|contact| (contact - end).norm() < reach)
        };
        own.ends
            .iter()
            .any(|&end| self.is_free(side, end) || is_at_arrow(end))
    }

    /// The way from one end round the corners to the other.
    pub fn between(&self, [start, finish]: [&End; 2]) -> Option<Route> {
        let first = self.directed_towards(start.side, finish.letter);
        let last = self.directed_towards(finish.side, start.letter);

        let span = (last.from - first.from).norm();
        let area = Box2::of([first.from, last.from]).grown(span / 2.0);
        let mut corner_marks = Vec::new();
        for side in self.index.overlapping(&area) {
            if self.may_mark_a_corner(side, start) {
                corner_marks.extend(self.both_ways(side));
            }
        }
        trace_route::between(first, last, &corner_marks, self.rounding)
    }

    fn directed_towards(&self, side: usize, point: V2) -> Directed {
        let [there, back] = self.both_ways(side);
        if (there.from - point).norm() > (back.from - point).norm() {
            there
        } else {
            back
        }
    }

    /// A corner is marked by chain lines, or by strokes like that of the `end` which stop in
    /// mid-air.
    fn may_mark_a_corner(&self, side: usize, end: &End) -> bool {
        let stroke = self.stroke(side);
        if matches!(stroke.role, Role::Phantom | Role::Centre) {
            return true;
        }
        stroke.source.pen() == self.stroke(end.side).source.pen()
            && self.sides[side]
                .ends
                .iter()
                .any(|&point| self.is_free(side, point))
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
        let area = Box2::at(end.letter).grown(end.reach * 2.0);
        let reach = self.slack(end.reach);

        let mut found = vec![end.side];
        let mut next = 0;
        while let Some(&side) = found.get(next) {
            let own = &self.sides[side];
            let bounds = Box2::of(own.ends);
            let is_chain_line = next == 0 && self.stroke(side).role != Role::Visible;
            if !is_chain_line && (!area.encloses(&bounds) || found.len() > MOST_NEAR) {
                return Vec::new();
            }

            for near in self.index.overlapping(&bounds.grown(reach).clipped(&area)) {
                let other = &self.sides[near];
                let touches = other.has_end_on(own, reach) || own.has_end_on(other, reach);
                if touches && self.stroke(near).role == Role::Visible && !found.contains(&near) {
                    found.push(near);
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
        let is_new = |side: &Side| {
            let middle = side.ends[0].lerp(&side.ends[1], 0.5);
            let mut legs = known.iter().flat_map(Trace::legs);
            legs.all(|leg| distance(leg, middle) > side.length() * TRUE)
        };
        let mut left: BTreeSet<usize> = (0..self.sides.len())
            .filter(|&side| self.stroke(side).role == Role::Phantom && is_new(&self.sides[side]))
            .collect();

        let mut runs = Vec::new();
        while let Some(start) = left.pop_first() {
            let mut points = self.sides[start].ends.to_vec();
            let reach = self.sides[start].length() * TRUE;
            for _ in 0..2 {
                self.run_on(&mut points, reach, &mut left, deadline)?;
                points.reverse();
            }

            // A closed one is the outline of something else.
            if (points[0] - points[points.len() - 1]).norm() > reach {
                runs.push(points);
            }
        }
        Ok(runs)
    }

    /// Extends `points` along the sides that are `left`, and uses those up.
    fn run_on(
        &self,
        points: &mut Vec<V2>,
        reach: f64,
        left: &mut BTreeSet<usize>,
        deadline: &Deadline,
    ) -> Result<(), TimedOut> {
        while let [.., before, last] = points[..]
            && let Some(onward) = self.starting_at(last, reach, left)
        {
            deadline.check()?;
            left.remove(&onward.side);
            let is_straight = distance([before, onward.to], last) < reach;
            if is_straight {
                points.pop();
            }
            points.push(onward.to);
        }
        Ok(())
    }

    fn starting_at(&self, point: V2, reach: f64, among: &BTreeSet<usize>) -> Option<Directed> {
        self.near(point, reach)
            .into_iter()
            .filter(|side| among.contains(side))
            .flat_map(|side| self.both_ways(side))
            .find(|line| (line.from - point).norm() < reach)
    }
}
