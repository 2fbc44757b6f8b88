//! The arrows that stand on a cutting plane's line.

use crate::geometry::{Shape, V2};
use crate::sheet::Arrowhead;

/// An arrow stands on its line to within this cosine. Its head is short, and its corners may be
/// rounded.
const PERPENDICULAR: f64 = 0.04;
/// A line touches an arrow within this share of the length of its head.
const CONTACT: f64 = 0.1;

pub fn distance([from, to]: [V2; 2], point: V2) -> f64 {
    Shape::Line(from, to).distance(point)
}

pub struct Arrow {
    pub head: Arrowhead,
    /// Its tip, its back and the ends of its shaft: some arrows point at their line, and some away
    /// from it.
    pub contacts: Vec<V2>,
}

impl Arrow {
    /// The head with its shaft. `lines` holds each line near it in both directions.
    pub fn new(head: Arrowhead, lines: &[[V2; 2]]) -> Self {
        let mut arrow = Self {
            head,
            contacts: Vec::new(),
        };
        for &line in lines {
            if arrow.has_shaft(line) {
                arrow.contacts.push(line[0]);
            }
        }
        arrow.contacts.extend([head.tip, head.back]);
        arrow
    }

    fn head_length(&self) -> f64 {
        (self.head.tip - self.head.back).norm()
    }

    fn reach(&self) -> f64 {
        self.head_length() * CONTACT
    }

    fn has_shaft(&self, line: [V2; 2]) -> bool {
        let Arrowhead { tip, back } = self.head;
        let reach = self.reach();
        let is_in_line = line
            .iter()
            .all(|end| (end - tip).perp(&self.head.way()).abs() < reach);

        // An arrow may lie on an edge of the view, which runs on past its tip.
        let stops_at_the_tip = line
            .iter()
            .all(|end| (end - tip).dot(&self.head.way()) < self.head_length());
        is_in_line
            && stops_at_the_tip
            && (distance(line, tip) < reach || distance(line, back) < reach)
    }

    /// Whether a point is on its shaft or by its head.
    pub fn covers(&self, point: V2) -> bool {
        let Arrowhead { tip, back } = self.head;
        let reach = self.reach();
        let is_barb = (point - back).norm() < self.head_length() / 2.0
            && (point - back).dot(&self.head.way()).abs() < reach;
        let is_on_shaft = |&contact: &V2| distance([tip, contact], point) < reach;

        is_barb || (tip - point).norm() < reach || self.contacts.iter().any(is_on_shaft)
    }

    /// Whether the two meet tip to tip, as those of a chain of dimensions do.
    pub fn faces(&self, other: &Self) -> bool {
        (self.head.tip - other.head.tip).norm() < self.reach()
            && self.head.way().dot(&other.head.way()) < 0.0
    }

    /// Whether it stands on the line, perpendicular to it.
    pub fn meets(&self, line: [V2; 2]) -> bool {
        let cosine = (line[1] - line[0]).normalize().dot(&self.head.way());
        let touches = |&contact: &V2| distance(line, contact) < self.reach();
        cosine.abs() < PERPENDICULAR && self.contacts.iter().any(touches)
    }
}
