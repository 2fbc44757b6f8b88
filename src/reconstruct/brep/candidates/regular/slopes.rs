//! Slanted faces that two views draw just as they draw a square step.
//!
//! No drawing needs them where the step fits, so they are offered only to one that is solved. They
//! are then its alternatives, and come first where they make a plainer part.

use super::bundles::Bundle;
use super::edges::{Corners, Edges};
use crate::geometry::Frame;
use crate::kernel::arrangement::Candidate;
use crate::reconstruct::brep::candidates::rails::Rail;
use crate::reconstruct::brep::candidates::revolved;

/// A chamfer or a gable cuts less than this share deep into the part. Raised, an angle iron is
/// filled in; lowered, a wide chamfer becomes a step.
const MAX_SHARE: f64 = 0.5;

/// A face at the end of a chamfer may lean by up to the angle with this sine. At one, the chamfer's
/// own line would be taken for it.
const STEEPEST_END: f64 = 0.7;

/// From one place across a view to another.
#[derive(Clone, Copy)]
struct Leg {
    from: f64,
    to: f64,
}

impl Leg {
    fn length(self) -> f64 {
        (self.to - self.from).abs()
    }
}

impl<'a> Edges<'a> {
    /// The roofs and valleys across the whole part, whose ridge or root is the line that halves it.
    pub fn gables(&'a self, bundle: &Bundle) -> Vec<Corners<'a>> {
        let reach = self.views.tolerance.on_line();

        let mut found = Vec::new();
        for view in [0, 1] {
            let width = self.outline(view, bundle.span.middle());
            let mut places = bundle.places[view].iter();
            if !places.any(|place| (place - width.middle()).abs() < reach) {
                continue;
            }

            let depth = self.outline(1 - view, bundle.span.middle());
            for &inner in &bundle.places[1 - view] {
                let is_shallow =
                    |outer: &f64| (outer - inner).abs() < depth.length() * MAX_SHARE - reach;
                for outer in [depth.from, depth.to].into_iter().filter(is_shallow) {
                    for [eaves, ridge] in [[inner, outer], [outer, inner]] {
                        let corners = [
                            self.placed(view, width.from, eaves),
                            self.placed(view, width.middle(), ridge),
                            self.placed(view, width.to, eaves),
                        ];
                        found.extend(corners.into_iter().collect::<Option<Corners>>());
                    }
                }
            }
        }
        found
    }

    /// The slopes at just 30° or 60°, such as those of a nut's slot. Round sizes never give that
    /// angle by chance, but the lines of the known `polygons` do.
    pub fn flanks(&'a self, polygons: &[Corners]) -> Vec<Corners<'a>> {
        let tolerance = self.views.tolerance;
        let is_flank = |&[first, second]: &[&Rail; 2]| {
            let [across, deep] =
                [0, 1].map(|view| (self.place(second, view) - self.place(first, view)).abs());
            let is_at_thirty = (across.max(deep) - across.min(deep) * 3.0_f64.sqrt()).abs()
                < tolerance.same_vertex();
            is_at_thirty && across.min(deep) > tolerance.orientable()
        };
        let is_free = |ends: &[&Rail; 2]| {
            let is_taken = |end: &&Rail| (0..2).all(|view| self.is_line_of(end, view, polygons));
            !ends.iter().all(is_taken)
        };
        self.slanted_pairs()
            .filter(is_flank)
            .filter(is_free)
            .map(Vec::from)
            .collect()
    }

    /// The slopes at 45° from a line of the bundle to the outline, in each view.
    pub fn outer_chamfers(&'a self, bundle: &Bundle) -> Vec<Corners<'a>> {
        self.chamfers(
            [0, 1].map(|view| self.legs_to_outline(view, bundle)),
            bundle,
        )
    }

    /// The same, to any line.
    pub fn all_chamfers(&'a self, bundle: &Bundle) -> Vec<Corners<'a>> {
        self.chamfers(
            [0, 1].map(|view| self.legs_to_any_line(view, bundle)),
            bundle,
        )
    }

    fn chamfers(
        &'a self,
        [in_first, in_second]: [Vec<Leg>; 2],
        bundle: &Bundle,
    ) -> Vec<Corners<'a>> {
        let reach = self.views.tolerance.on_line();
        let widths = self
            .directions
            .map(|direction| self.views.bounds.size().dot(&direction));
        let longest = widths[0].min(widths[1]) * MAX_SHARE - reach;

        let mut found = Vec::new();
        for &first in in_first.iter().filter(|leg| leg.length() < longest) {
            for &second in &in_second {
                let are_equal = (first.length() - second.length()).abs() < reach;
                if are_equal && self.runs_out(first, 0, bundle) && self.runs_out(second, 1, bundle)
                {
                    found.extend(self.slope(first, second));
                }
            }
        }
        found
    }

    /// The slopes that cut off a corner of the part, from a line of the bundle in each view.
    ///
    /// A step that runs the whole length of the part gets none. Its slopes cross each other from
    /// end to end, and would give a plain bar dozens of solids that nothing suggests.
    pub fn cut_corners(&'a self, bundle: &Bundle) -> Vec<Corners<'a>> {
        let whole_length = self.views.bounds.size().dot(&self.along).abs();
        if bundle.span.length() > whole_length - self.views.tolerance.speck() {
            return Vec::new();
        }

        let [in_first, in_second] = [0, 1].map(|view| self.legs_to_outline(view, bundle));

        let mut found = Vec::new();
        for &first in &in_first {
            for &second in &in_second {
                found.extend(self.slope(first, second));
            }
        }
        found
    }

    /// The quarter circles about a corner of the part, between equal legs.
    pub fn scoops(&self, bundle: &Bundle) -> Vec<Candidate> {
        let reach = self.views.tolerance.on_line();
        let [in_first, in_second] = [0, 1].map(|view| self.legs_to_outline(view, bundle));
        let widths = self
            .directions
            .map(|direction| self.views.bounds.size().dot(&direction));

        let mut found = Vec::new();
        for &first in &in_first {
            for &second in &in_second {
                let radius = first.length();
                let stops = !self.runs_out(first, 0, bundle) || !self.runs_out(second, 1, bundle);
                if (radius - second.length()).abs() < reach
                    && stops
                    && radius < widths[0].min(widths[1]) * MAX_SHARE
                {
                    let centre = self.directions[0] * first.to + self.directions[1] * second.to;
                    let axis = Frame::about(centre, self.along);
                    found.push(revolved::cylinder(&axis, radius, bundle.span));
                }
            }
        }
        found
    }

    /// Whether the faces at both ends of the leg's line go on past it. A cut that stops short of
    /// them is likelier a square notch than a chamfer.
    fn runs_out(&self, leg: Leg, view: usize, bundle: &Bundle) -> bool {
        let tolerance = self.views.tolerance;
        let beyond = leg.from + tolerance.legible().copysign(leg.from - leg.to);
        [bundle.span.from, bundle.span.to].into_iter().all(|end| {
            let point = self.directions[view] * beyond + self.along * end;
            self.views.views[view].has_ink_over(point, tolerance.legible() * STEEPEST_END)
        })
    }

    fn legs_to_any_line(&self, view: usize, bundle: &Bundle) -> Vec<Leg> {
        let mut legs = Vec::new();
        for &from in &bundle.places[view] {
            let others = self.places(view, bundle.span.middle());
            legs.extend(others.filter(|&to| to != from).map(|to| Leg { from, to }));
        }
        legs
    }

    fn legs_to_outline(&self, view: usize, bundle: &Bundle) -> Vec<Leg> {
        let outline = self.outline(view, bundle.span.middle());
        let legs_from = |&from: &f64| [outline.from, outline.to].map(|to| Leg { from, to });
        bundle.places[view].iter().flat_map(legs_from).collect()
    }

    /// The slope across the corner at which the two legs end.
    fn slope(&'a self, first: Leg, second: Leg) -> Option<Corners<'a>> {
        Some(vec![
            self.placed(0, first.from, second.to)?,
            self.placed(0, first.to, second.from)?,
        ])
    }
}
