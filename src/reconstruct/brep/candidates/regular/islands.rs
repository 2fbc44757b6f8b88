//! Bosses, pockets and holes whose few lines are the corners of one convex polygon.
//!
//! Square steps can draw the same lines, but need twice the faces.

use super::bundles::Bundle;
use super::edges::{Corners, Edges};
use crate::evidence::Style;
use crate::geometry::{Interval, ORDERS_OF_THREE, V2, angle_of};

/// So many ways to pair the lines are offered, the largest first. Raised, they cut each other into
/// too many blocks.
const MAX_QUADRILATERALS: usize = 4;

impl<'a> Edges<'a> {
    /// The convex quadrilaterals on the four lines of each view that end together along `span`.
    ///
    /// Lines that are symmetrical are left to the cross or the T that they nearly always are.
    pub fn quadrilaterals(&'a self, span: Interval) -> Vec<Corners<'a>> {
        let lines_to = |end: f64| {
            let [across, deep] = [0, 1].map(|view| self.four_uneven_lines(view, span, end));
            across.zip(deep)
        };
        let Some((across, deep)) = lines_to(span.from).or_else(|| lines_to(span.to)) else {
            return Vec::new();
        };

        // Each line of the first view is paired with one of the second, in every way.
        let mut polygons = Vec::new();
        for last in 0..4 {
            for order in ORDERS_OF_THREE {
                let [a, b, c] = order.map(|i| if i < last { i } else { i + 1 });
                let pairing = [a, b, c, last];
                polygons.extend(convex(
                    [0, 1, 2, 3].map(|i| V2::new(across[i], deep[pairing[i]])),
                ));
            }
        }
        polygons.retain(|polygon| (0..2).all(|view| self.hides_as_drawn(polygon, view, span)));
        polygons.sort_by(|a, b| area(b).total_cmp(&area(a)));
        polygons.truncate(MAX_QUADRILATERALS);

        let corners = |[a, b, c, d]: [V2; 4]| {
            let edges = [a, b, c, d, a].map(|at| self.placed(0, at.x, at.y));
            edges.into_iter().collect::<Option<Corners>>()
        };
        polygons.into_iter().filter_map(corners).collect()
    }

    /// Whether the two inner corners are on one side of the polygon if both are visible, and on
    /// opposite sides if only one is. Two hidden ones may be behind something else.
    fn hides_as_drawn(&self, polygon: &[V2; 4], view: usize, span: Interval) -> bool {
        let mut corners = *polygon;
        corners.sort_by(|a, b| a[view].total_cmp(&b[view]));
        let [left, first, second, right] = corners;
        let side = |corner: V2| (right - left).perp(&(corner - left)) > 0.0;

        let own = &self.views.views[view];
        let is_visible = |corner: V2| {
            let point = self.directions[view] * corner[view] + self.along * span.middle();
            let reach = self.views.tolerance.on_line();
            own.picture.ink.style_at(own.frame.project(point), reach) == Some(Style::Visible)
        };
        match [first, second].map(is_visible) {
            [true, true] => side(first) == side(second),
            [false, false] => true,
            _ => side(first) != side(second),
        }
    }

    /// The isosceles triangles on three evenly spaced lines of one view and two of the other.
    pub fn isosceles_triangles(&'a self, bundle: &Bundle) -> Vec<Corners<'a>> {
        let mut found = Vec::new();
        for view in [0, 1] {
            let [from, middle, to] = bundle.places[view][..] else {
                continue;
            };
            let [first, second] = bundle.places[1 - view][..] else {
                continue;
            };
            if (middle - from.midpoint(to)).abs() > self.views.tolerance.on_line() {
                continue;
            }

            for [base, apex] in [[first, second], [second, first]] {
                let corners = [[from, base], [middle, apex], [to, base]];
                let edges = corners.map(|[place, depth]| self.placed(view, place, depth));
                found.extend(edges.into_iter().collect::<Option<Corners>>());
            }
        }
        found
    }

    /// The lines that run along `span` and stop at its `end`, where a line closes just them.
    fn four_uneven_lines(&self, view: usize, span: Interval, end: f64) -> Option<[f64; 4]> {
        let tolerance = self.views.tolerance;
        let inside = span.grown(-tolerance.on_line());
        let stops = |own: &Interval| {
            let gap = (own.from - end).abs().min((own.to - end).abs());
            own.from < inside.from && inside.to < own.to && gap < tolerance.on_line()
        };
        let lines = self.lines[view]
            .iter()
            .filter(|line| line.spans.iter().any(stops));
        let places: Vec<f64> = lines.map(|line| self.place(line, view)).collect();
        let [a, b, c, d] = places.try_into().ok()?;
        let is_uneven = ((b - a) - (d - c)).abs() > tolerance.on_line();

        // Two windows have such lines too, but neither end of theirs is a face of its own.
        let has_ink = |place: f64| {
            let point = self.directions[view] * place + self.along * end;
            self.views.views[view].has_ink_over(point, tolerance.speck())
        };
        let runs_on = has_ink(a - tolerance.legible()) || has_ink(d + tolerance.legible());
        (is_uneven && has_ink(b.midpoint(c)) && !runs_on).then_some([a, b, c, d])
    }
}

/// The points in order round their polygon, if that is convex.
fn convex(mut points: [V2; 4]) -> Option<[V2; 4]> {
    let middle = points.iter().sum::<V2>() / 4.0;
    points.sort_by(|a, b| angle_of(a - middle).total_cmp(&angle_of(b - middle)));

    let side = |i: usize| points[(i + 1) % 4] - points[i % 4];
    let turns_left = |i: usize| side(i).perp(&side(i + 1)) > 0.0;
    (0..4).all(turns_left).then_some(points)
}

fn area([a, b, c, d]: &[V2; 4]) -> f64 {
    (c - a).perp(&(d - b)) / 2.0
}
