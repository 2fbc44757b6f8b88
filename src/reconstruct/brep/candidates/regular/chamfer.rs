//! Chamfers on the part's outermost edges, which two views draw as they would a small step.

use super::edges::Edges;
use crate::reconstruct::brep::candidates::rails::Rail;

/// A chamfer takes no more than this share of the part's width, in one of the views at least.
/// Raised, a square step becomes a slope; lowered, a wide chamfer becomes a step.
const MAX_SHARE: f64 = 0.1;

impl Edges<'_> {
    /// Whether the side between two edges is narrow, lies at 45°, and runs from the outline of the
    /// first view to that of the second.
    pub fn is_chamfer(&self, ends: [&Rail; 2]) -> bool {
        let reach = self.views.tolerance.on_line();
        let legs =
            [0, 1].map(|view| self.place(ends[1 - view], view) - self.place(ends[view], view));
        let widths = self
            .directions
            .map(|direction| self.views.bounds.size().dot(&direction));

        let leg = legs[0].abs();
        if (leg - legs[1].abs()).abs() > reach || leg > widths[0].max(widths[1]) * MAX_SHARE {
            return false;
        }

        ends[0].shared_spans(ends[1]).iter().any(|span| {
            (0..2).all(|view| {
                let outline = self.outline(view, span.middle());
                let outer = self.place(ends[view], view);
                let inner = outer + legs[view];
                let is_outermost = outer < outline.from + reach || outer > outline.to - reach;

                // A line that runs on past the chamfer's ends is the wall of something else.
                let room = span.grown(leg + reach);
                let runs_on = |height| {
                    self.places(view, height)
                        .any(|at| (at - inner).abs() < reach)
                };
                is_outermost
                    && 2.0 * leg < outline.length() - reach
                    && !runs_on(room.from)
                    && !runs_on(room.to)
            })
        })
    }
}
