//! The edges that two views allow along their unseen axis, of which every profile is made.

use crate::evidence::Views;
use crate::geometry::{Interval, Tolerance, V3};
use crate::kernel::arrangement::Candidate;
use crate::reconstruct::brep::candidates::rails::{self, Rail};

/// The edges at which a profile's sides meet, in order.
pub type Corners<'a> = Vec<&'a Rail>;

/// The edges along the unseen axis, to be looked up by their offsets.
pub struct Edges<'a> {
    /// In the order of their places in the first view.
    pub all: Vec<Rail>,
    pub along: V3,
    /// For each view, the model axis along which it shows places.
    pub directions: [V3; 2],
    /// For each view, its lines along the unseen axis, in the order of their places.
    pub lines: [Vec<Rail>; 2],
    pub views: &'a Views,
}

impl<'a> Edges<'a> {
    pub fn new(views: &'a Views, along: V3) -> Self {
        let directions = [0, 1].map(|view| {
            let across = along.cross(&views.views[view].frame.eye());
            across * across[across.iamax()].signum()
        });
        let in_order = |mut rails: Vec<Rail>, view: usize| {
            let place = |rail: &Rail| rail.offset.dot(&directions[view]);
            rails.sort_by(|a, b| place(a).total_cmp(&place(b)));
            rails
        };
        Self {
            all: in_order(rails::edges(views, along), 0),
            along,
            directions,
            lines: [0, 1].map(|view| in_order(rails::of(&views.views[view], along, views), view)),
            views,
        }
    }

    pub fn at(&self, offset: V3) -> Option<&Rail> {
        let reach = self.views.tolerance.on_line();
        let wanted = offset.dot(&self.directions[0]);
        let place = |edge: &Rail| self.place(edge, 0);

        let first = self
            .all
            .partition_point(|edge| place(edge) < wanted - reach);
        self.all[first..]
            .iter()
            .take_while(|edge| place(edge) < wanted + reach)
            .find(|edge| (edge.offset - offset).norm() < reach)
    }

    /// The edge that `view` shows at `place`, and the other view at `depth`.
    pub fn placed(&self, view: usize, place: f64, depth: f64) -> Option<&Rail> {
        self.at(self.directions[view] * place + self.directions[1 - view] * depth)
    }

    /// Each stretch of the axis at which some line begins and ends, once.
    pub fn spans(&self) -> Vec<Interval> {
        let mut spans: Vec<Interval> = Vec::new();
        for &span in self.lines.iter().flatten().flat_map(|line| &line.spans) {
            let is_same = |other: &Interval| {
                let apart = (other.from - span.from).abs() + (other.to - span.to).abs();
                apart < self.views.tolerance.on_line()
            };
            if !spans.iter().any(is_same) {
                spans.push(span);
            }
        }
        spans
    }

    /// Whether there is a stretch of the axis along which all the edges are drawn.
    pub fn run_together(&self, edges: &[&Rail]) -> bool {
        let mut shared = edges[0].spans.clone();
        for edge in &edges[1..] {
            shared = Interval::intersection(&shared, &edge.spans);
        }

        let speck = self.views.tolerance.speck();
        shared.iter().any(|span| span.length() > speck)
    }

    /// The planes of the sides that no view sees edge-on.
    pub fn slanted_sides(&self, corners: &[&Rail]) -> Vec<Candidate> {
        // A side that all but follows a model axis is still on no plane that a view gives.
        let least_slant = self.views.tolerance.same_vertex();
        corners
            .windows(2)
            .filter(|side| side[0].is_diagonal_to(side[1], least_slant))
            .filter_map(|side| rails::plane_through(side[0], side[1], self.along, self.views))
            .collect()
    }

    /// Where across a view an edge or a line is.
    pub fn place(&self, rail: &Rail, view: usize) -> f64 {
        rail.offset.dot(&self.directions[view])
    }

    /// The places of the lines that a view has at `height` along the axis, in ascending order.
    pub fn places(&self, view: usize, height: f64) -> impl Iterator<Item = f64> {
        let is_there = move |span: &Interval| span.from < height && height < span.to;
        self.lines[view]
            .iter()
            .filter(move |line| line.spans.iter().any(is_there))
            .map(move |line| self.place(line, view))
    }

    /// From the first of them to the last. With no lines, it has no length.
    pub fn outline(&self, view: usize, height: f64) -> Interval {
        let mut places = self.places(view, height);
        let first = places.next().unwrap_or(0.0);
        Interval::new(first, places.last().unwrap_or(first))
    }

    /// Whether a view draws `line` where it draws a corner of one of the `profiles`.
    pub fn is_line_of(&self, line: &Rail, view: usize, profiles: &[Corners]) -> bool {
        let reach = self.views.tolerance.on_line();
        let mut corners = profiles.iter().flatten();
        corners.any(|corner| (self.place(corner, view) - self.place(line, view)).abs() < reach)
    }

    /// Every two edges that could bound a slanted side, in both orders.
    pub fn slanted_pairs(&self) -> impl Iterator<Item = [&Rail; 2]> {
        let speck = self.views.tolerance.speck();
        self.all
            .iter()
            .flat_map(|first| self.all.iter().map(move |second| [first, second]))
            .filter(move |pair| pair[0].is_diagonal_to(pair[1], speck) && self.run_together(pair))
    }
}

/// Whether two profiles go through the same edges, in any order.
pub fn have_same_corners(first: &Corners, second: &Corners) -> bool {
    let is_in_second = |&own: &&Rail| second.iter().any(|&other| std::ptr::eq(own, other));
    first.len() == second.len() && first.iter().all(is_in_second)
}

/// Whether a stretch of `rail` begins and ends where `span` does.
pub fn has_span(rail: &Rail, span: Interval, tolerance: Tolerance) -> bool {
    let reach = tolerance.on_line();
    let mut spans = rail.spans.iter();
    spans.any(|own| (own.from - span.from).abs() < reach && (own.to - span.to).abs() < reach)
}
