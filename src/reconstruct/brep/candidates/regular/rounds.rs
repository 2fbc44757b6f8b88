//! Cylinders that flats or lugs have cut so far that one view has no silhouette of them.
//!
//! The other view gives the radius. The edges of the cuts then fall just on that circle.

use super::edges::Edges;
use crate::geometry::{Frame, Interval};
use crate::kernel::arrangement::Candidate;
use crate::reconstruct::brep::candidates::revolved;

/// Two lines of one view, somewhere side by side.
struct Pair {
    places: Interval,
    spans: Vec<Interval>,
}

impl Edges<'_> {
    /// The cylinders whose silhouettes `view` shows, with four edges in a rectangle on them.
    pub fn cut_rounds(&self, view: usize) -> Vec<Candidate> {
        let tolerance = self.views.tolerance;
        let in_other_view = self.pairs(1 - view);

        let mut found = Vec::new();
        for silhouettes in self.pairs(view) {
            let radius = silhouettes.places.length() / 2.0;
            let middle = silhouettes.places.middle();
            for ends in &in_other_view {
                // Near a silhouette, a circle passes through any edge within the tolerance.
                let half_depth = ends.places.length() / 2.0;
                let half_width = (radius * radius - half_depth * half_depth).max(0.0).sqrt();
                if half_width.min(radius - half_width) < tolerance.orientable() {
                    continue;
                }

                let corner =
                    |side: f64| self.placed(view, middle + side * half_width, ends.places.from);
                let [Some(one), Some(other)] = [-1.0, 1.0].map(corner) else {
                    continue;
                };
                let mut spans = Interval::intersection(&silhouettes.spans, &ends.spans);
                spans = Interval::intersection(&spans, &one.shared_spans(other));
                spans.retain(|span| span.length() > tolerance.legible());

                if let Some((first, last)) = spans.first().zip(spans.last()) {
                    let centre = self.directions[view] * middle
                        + self.directions[1 - view] * ends.places.middle();
                    let axis = Frame::about(centre, self.along);
                    let heights = Interval::new(first.from, last.to).grown(radius);
                    found.push(revolved::cylinder(&axis, radius, heights));
                }
            }
        }
        found
    }

    /// Only the pairs about the middle of the outline. Among all, some would fit by chance.
    fn pairs(&self, view: usize) -> Vec<Pair> {
        let lines = &self.lines[view];

        let mut found = Vec::new();
        for (i, second) in lines.iter().enumerate() {
            for first in &lines[..i] {
                let places = Interval::new(self.place(first, view), self.place(second, view));
                let mut spans = first.shared_spans(second);
                spans.retain(|span| {
                    let outline = self.outline(view, span.middle());
                    (outline.middle() - places.middle()).abs() < self.views.tolerance.on_line()
                });
                if !spans.is_empty() {
                    found.push(Pair { places, spans });
                }
            }
        }
        found
    }
}
