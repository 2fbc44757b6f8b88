//! Triangular holes and V-grooves, found among the lines that begin and end together.
//!
//! They rest on less of a coincidence than a hexagon does, so more is asked of their lines.

use super::edges::{Corners, Edges, has_span};
use crate::geometry::{Interval, ORDERS_OF_THREE, V3};
use crate::reconstruct::brep::candidates::rails::Rail;

/// A view with more lines than this in a bundle has some that fit by chance. Raised, false grooves
/// cut the part into too many blocks; lowered, a groove beside a hole is lost.
const MAX_LINES: usize = 6;

/// A triangle's longest side is at most this many times its shortest. Raised, any three steps are
/// taken for a triangular hole.
const MAX_SIDE_RATIO: f64 = 1.25;

/// The lines inside the outlines that begin and end together, and that no profile accounts for.
pub struct Bundle {
    pub span: Interval,
    /// Their places in each view, in ascending order.
    pub places: [Vec<f64>; 2],
}

/// The likeliest ways to pair three lines of one view with three of the other.
pub struct Triangle<'a> {
    pub most_even: Corners<'a>,
    pub runner_up: Option<Corners<'a>>,
}

impl<'a> Edges<'a> {
    /// The triangles on the bundle's lines that are nearly equilateral.
    pub fn triangles(&'a self, bundle: &Bundle) -> Vec<Triangle<'a>> {
        let [in_first, in_second] = [0, 1].map(|view| {
            let threes = bundle.places[view].windows(3);
            threes
                .filter(|three| !self.has_silhouettes(three, view, bundle.span))
                .collect::<Vec<_>>()
        });

        let mut found = Vec::new();
        for first in &in_first {
            for second in &in_second {
                found.extend(self.even_triangle(first, second));
            }
        }
        found
    }

    /// The symmetrical grooves in the part's sides whose roots are lines of the bundle.
    pub fn v_grooves(&'a self, bundle: &Bundle) -> Vec<Corners<'a>> {
        let mut found = Vec::new();
        for view in [0, 1] {
            for &root in &bundle.places[view] {
                if let Some(half_width) = self.half_width(root, view, bundle) {
                    found.extend(self.grooves_at(root, half_width, view, bundle));
                }
            }
        }
        found
    }

    /// Takes out the lines that stand in pairs about a centre line.
    pub fn drop_silhouettes(&self, bundle: &mut Bundle) {
        for view in [0, 1] {
            let all = bundle.places[view].clone();
            let is_paired = |place: f64| {
                let mut others = all.iter().filter(|&&other| other != place);
                others.any(|&other| self.has_silhouettes(&[place, other], view, bundle.span))
            };
            bundle.places[view].retain(|&place| !is_paired(place));
        }
    }

    /// The bundles that have few lines, not counting those of the `known` profiles.
    pub fn bundles(&self, known: &[Corners]) -> Vec<Bundle> {
        let tolerance = self.views.tolerance;

        let mut bundles = Vec::new();
        for span in self.spans() {
            let places: [Vec<f64>; 2] = [0, 1].map(|view| {
                let outline = self.outline(view, span.middle());
                let inside = outline.grown(-tolerance.on_line());
                self.lines[view]
                    .iter()
                    .filter(|line| has_span(line, span, tolerance))
                    .filter(|line| !self.is_line_of(line, view, known))
                    .map(|line| self.place(line, view))
                    .filter(|&place| inside.from < place && place < inside.to)
                    .collect()
            });
            if places.iter().all(|own| own.len() <= MAX_LINES) {
                bundles.push(Bundle { span, places });
            }
        }
        bundles
    }

    /// The lines that begin and end with `span` in the view `exact`, and those that are drawn at
    /// both its ends in the other. Something else may carry these on, or cut a piece out of them.
    pub fn loose_bundle(&self, span: Interval, exact: usize) -> Bundle {
        let tolerance = self.views.tolerance;
        let inside = span.grown(-tolerance.speck());
        let is_drawn_at = |line: &Rail, height: f64| {
            let mut spans = line.spans.iter();
            spans.any(|own| own.from < height && height < own.to)
        };

        let places = [0, 1].map(|view| {
            let outline = self
                .outline(view, span.middle())
                .grown(-tolerance.on_line());
            self.lines[view]
                .iter()
                .filter(|line| is_drawn_at(line, inside.from) && is_drawn_at(line, inside.to))
                .filter(|line| view != exact || has_span(line, span, tolerance))
                .map(|line| self.place(line, view))
                .filter(|&place| outline.from < place && place < outline.to)
                .collect()
        });
        Bundle { span, places }
    }

    /// Whether a centre line runs midway between two of the `places`.
    fn has_silhouettes(&self, places: &[f64], view: usize, span: Interval) -> bool {
        let has_centre_line = |place: f64| {
            let point = self.directions[view] * place + self.along * span.middle();
            self.views.views[view].has_centre_line(point, self.along)
        };
        (0..places.len()).any(|i| (0..i).any(|j| has_centre_line((places[i] + places[j]) / 2.0)))
    }

    fn even_triangle(&'a self, first: &[f64], second: &[f64]) -> Option<Triangle<'a>> {
        let [one, other] = self.directions;
        let mut triangles = ORDERS_OF_THREE
            .map(|pairing| [0, 1, 2].map(|i| one * first[i] + other * second[pairing[i]]));
        triangles.sort_by(|a, b| side_ratio(a).total_cmp(&side_ratio(b)));
        if side_ratio(&triangles[0]) >= MAX_SIDE_RATIO {
            return None;
        }

        let corners = |[a, b, c]: [V3; 3]| [a, b, c, a].into_iter().map(|at| self.at(at)).collect();
        let most_even: Option<Corners> = corners(triangles[0]);
        Some(Triangle {
            most_even: most_even?,
            runner_up: corners(triangles[1]),
        })
    }

    /// How far off the nearest lines are that `root` is midway between, if they may be its lips.
    fn half_width(&self, root: f64, view: usize, bundle: &Bundle) -> Option<f64> {
        let reach = self.views.tolerance.on_line();
        let places: Vec<f64> = self.places(view, bundle.span.middle()).collect();
        let is_drawn = |at: f64| places.iter().any(|place| (place - at).abs() < reach);
        let half_width = places
            .iter()
            .map(|place| place - root)
            .find(|&distance| distance > reach && is_drawn(root - distance))?;

        // Lines that go on at the same pitch are a comb or a stair, and one that halves the whole
        // part may be a step. That is left to `slopes`.
        let keeps_pitch = is_drawn(root - 2.0 * half_width) || is_drawn(root + 2.0 * half_width);
        let distance = |place: &f64| (place - root).abs();
        let halves_part = places.iter().all(|at| distance(at) < half_width + reach);
        let mut others = bundle.places[view].iter().map(distance);
        let has_company = others.any(|apart| apart > reach && apart < half_width - reach);
        (!keeps_pitch && !halves_part && !has_company).then_some(half_width)
    }

    /// The grooves from either side of the other view, down to each of its lines in the bundle.
    fn grooves_at(
        &'a self,
        root: f64,
        half_width: f64,
        view: usize,
        bundle: &Bundle,
    ) -> Vec<Corners<'a>> {
        let other = 1 - view;
        let edge = |place: f64, depth: f64| self.placed(view, place, depth);
        let outline = self.outline(other, bundle.span.middle());

        let mut found = Vec::new();
        for &depth in &bundle.places[other] {
            for side in [outline.from, outline.to] {
                let corners = [
                    edge(root - half_width, side),
                    edge(root, depth),
                    edge(root + half_width, side),
                ];
                found.extend(corners.into_iter().collect::<Option<Corners>>());
            }
        }
        found
    }
}

fn side_ratio([a, b, c]: &[V3; 3]) -> f64 {
    let sides = V3::new((a - b).norm(), (b - c).norm(), (c - a).norm());
    sides.max() / sides.min()
}
