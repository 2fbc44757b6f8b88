//! Makes one mark of lines or arcs that overlap or follow each other.
//!
//! Where a visible mark and a hidden one overlap, only the visible one is left. Ellipses and
//! splines pass through as they are.

use super::marks::{Mark, Style};
use crate::geometry::{
    Box2, BoxIndex, Conic, Interval, Shape, Tolerance, V2, angle_of, steps, unwrap_near,
};
use std::f64::consts::TAU;

/// Arcs on one circle differ in radius by less than this share. Raised, a short fillet is taken
/// into the arc that it touches; lowered, fitted arcs of one circle stay apart.
const SAME_RADIUS: f64 = 0.05;

/// An arc is held against a circle at the ends of this many equal steps. With fewer than two, an
/// arc that only has its ends on the circle passes.
const ARC_STEPS: usize = 4;

/// The marks, joined where they can be. Each group comes in the place of its longest member, and
/// the longest of those comes first.
pub fn merged(mut marks: Vec<Mark>, tolerance: Tolerance) -> Vec<Mark> {
    // The longest mark of a group fixes its line or circle best, so it leads the group.
    marks.sort_by(|a, b| b.shape.length().total_cmp(&a.shape.length()));

    let mut grouping = Grouping::new(&marks, tolerance);
    let mut joined = Vec::new();
    for leader in 0..marks.len() {
        match grouping.take_group(leader)[..] {
            [] => {}
            [alone] => joined.push(marks[alone].clone()),
            ref members => {
                let members: Vec<&Mark> = members.iter().map(|&member| &marks[member]).collect();
                joined.extend(layered(&members, tolerance));
            }
        }
    }
    joined
}

/// Hands out each mark once, in groups that hang together on one line or circle.
struct Grouping<'a> {
    marks: &'a [Mark],
    boxes: Vec<Box2>,
    index: BoxIndex<2>,
    is_taken: Vec<bool>,
    tolerance: Tolerance,
}

impl<'a> Grouping<'a> {
    fn new(marks: &'a [Mark], tolerance: Tolerance) -> Self {
        let boxes: Vec<Box2> = marks
            .iter()
            .map(|mark| mark.shape.bounds().grown(tolerance.on_line()))
            .collect();
        Self {
            marks,
            index: BoxIndex::new(boxes.iter().copied()),
            boxes,
            is_taken: vec![false; marks.len()],
            tolerance,
        }
    }

    /// The group that `leader` leads, itself first. It is empty if an earlier group has that mark.
    fn take_group(&mut self, leader: usize) -> Vec<usize> {
        if self.is_taken[leader] {
            return Vec::new();
        }
        self.is_taken[leader] = true;

        let carrier = &self.marks[leader].shape;
        let mut members = vec![leader];
        let mut visited = 0;
        while let Some(&member) = members.get(visited) {
            for other in self.index.overlapping(&self.boxes[member]) {
                let shape = &self.marks[other].shape;
                if !self.is_taken[other] && is_on_carrier(carrier, shape, self.tolerance) {
                    self.is_taken[other] = true;
                    members.push(other);
                }
            }
            visited += 1;
        }
        members
    }
}

/// Whether `other` lies on the whole line or circle that `leader` is a part of.
fn is_on_carrier(leader: &Shape, other: &Shape, tolerance: Tolerance) -> bool {
    match *leader {
        Shape::Line(from, to) => is_on_line(from, to, other, tolerance),
        Shape::Arc { centre, radius, .. } => is_on_circle(centre, radius, other, tolerance),
        Shape::Ellipse { .. } | Shape::Path(_) => false,
    }
}

fn is_on_line(from: V2, to: V2, shape: &Shape, tolerance: Tolerance) -> bool {
    let Shape::Line(start, end) = *shape else {
        return false;
    };

    let along = to - from;
    let is_on = |at: V2| (at - from).perp(&along).abs() < tolerance.merge * along.norm();
    is_on(start) && is_on(end)
}

/// Arcs are often fitted to what the program drew them from, and then differ a little.
fn is_on_circle(centre: V2, radius: f64, shape: &Shape, tolerance: Tolerance) -> bool {
    let Some(own) = shape.circle() else {
        return false;
    };

    let is_on = |at: V2| ((at - centre).norm() - radius).abs() < tolerance.on_line();
    (radius - own.radius).abs() < radius * SAME_RADIUS
        && steps(0.0, 1.0, ARC_STEPS).all(|t| is_on(shape.at(t)))
}

/// The visible marks of a group, and then the hidden ones where no visible one covers them.
/// `members` lie on one line or circle, the longest first.
fn layered(members: &[&Mark], tolerance: Tolerance) -> Vec<Mark> {
    // From here on, all is in the leader's parameter, carried on past its ends.
    let leader = &members[0].shape;
    let gap = tolerance.weld() / leader.length();

    let visible = drawn_spans(members, Style::Visible, gap);
    let hidden = drawn_spans(members, Style::Hidden, gap);
    let hidden = Interval::intersection(&hidden, &Interval::complement(&visible));

    let mut marks = Vec::new();
    for (style, mut spans) in [(Style::Visible, visible), (Style::Hidden, hidden)] {
        spans.retain(|span| span.length() > gap);
        if let Shape::Arc { sweep, .. } = leader {
            join_round_circle(&mut spans, TAU / sweep, gap);
        }

        for span in spans {
            marks.push(joined_mark(
                members,
                style,
                leader.part(span.from, span.to),
                tolerance,
            ));
        }
    }
    marks
}

/// What the members of one style cover together.
fn drawn_spans(members: &[&Mark], style: Style, gap: f64) -> Vec<Interval> {
    let leader = &members[0].shape;

    let mut spans = Vec::new();
    for member in members.iter().filter(|member| member.style == style) {
        match leader.as_conic() {
            Some(carrier) => add_spans_on_circle(&mut spans, &carrier, &member.shape),
            None => spans.push(span_on_line(leader, &member.shape)),
        }
    }
    Interval::union(spans, gap)
}

fn span_on_line(leader: &Shape, line: &Shape) -> Interval {
    let [from, to] = leader.ends();
    let along = to - from;
    let [start, end] = line
        .ends()
        .map(|end| (end - from).dot(&along) / along.norm_squared());
    Interval::between(start, end)
}

/// Adds what an arc covers. One that runs on past the leader's start covers two spans.
fn add_spans_on_circle(spans: &mut Vec<Interval>, carrier: &Conic, shape: &Shape) {
    let arc = shape.as_conic().expect("only arcs are grouped with an arc");

    // The arc's own centre may differ a little, so its angles are taken about the leader's.
    let [start, end] = shape.ends().map(|end| angle_of(end - carrier.centre));
    let from = (start - carrier.start).rem_euclid(TAU);
    let to = from + unwrap_near(end - start, arc.sweep);

    for angles in [
        Interval::new(from, to.min(TAU)),
        Interval::new(0.0, to - TAU),
    ] {
        if angles.from < angles.to {
            spans.push(Interval::new(
                angles.from / carrier.sweep,
                angles.to / carrier.sweep,
            ));
        }
    }
}

/// Makes one of the first and the last span on a circle, if they meet where the parameter starts.
fn join_round_circle(spans: &mut Vec<Interval>, whole_turn: f64, gap: f64) {
    if let [first, .., last] = &mut spans[..]
        && first.from < gap
        && last.to > whole_turn - gap
    {
        first.from = last.from - whole_turn;
        spans.pop();
    }
}

/// A mark with the source and the slack of the member that is drawn at the middle of `shape`.
fn joined_mark(members: &[&Mark], style: Style, shape: Shape, tolerance: Tolerance) -> Mark {
    let middle = shape.at(0.5);
    let drawn_there = members.iter().find(|member| {
        member.style == style && member.shape.distance(middle) < tolerance.on_spline()
    });

    // No member need be that close once it has been moved onto the leader's line or circle.
    let original = drawn_there.unwrap_or(&members[0]);
    Mark {
        style,
        ..original.with_shape(shape)
    }
}
