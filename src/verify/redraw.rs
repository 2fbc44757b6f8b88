//! Draws a view of a solid with its hidden lines, in view coordinates.
//!
//! Marks that overlap are merged as those of a drawing are, and the visible ones come first.

use super::cut::sectioned;
use super::outline::{ViewCurve, view_curves};
use super::projected::Projected;
use super::sight::{Sight, Viewpoint};
use crate::evidence::{Mark, Style, View, merged};
use crate::geometry::{Interval, OFF_MIDDLE, Tolerance, TrimmedCurve, V2, ViewFrame};
use crate::kernel::solid::Solid;

/// The outside of the solid. Tangent edges, if asked for, are drawn only where they are seen.
pub fn drawn_marks(solid: &Solid, frame: &ViewFrame, tangent_edges: bool) -> Vec<Mark> {
    let redrawing = Redrawing {
        viewpoint: Viewpoint::outside(solid, frame.eye()),
        frame,
        tolerance: solid.tolerance,
    };
    redrawing.marks(view_curves(solid, frame.eye(), tangent_edges))
}

/// As one of the drawing's views has it: a section is cut open, and has no hidden lines.
pub fn drawn_in(solid: &Solid, view: &View) -> Vec<Mark> {
    let redrawing = Redrawing {
        viewpoint: Viewpoint::of_view(solid, view),
        frame: &view.frame,
        tolerance: solid.tolerance,
    };
    let whole = view_curves(solid, view.frame.eye(), false);

    let mut marks = redrawing.marks(sectioned(whole, solid, view));
    if view.section.is_some() {
        marks.retain(|mark| mark.style == Style::Visible);
    }
    marks
}

struct Redrawing<'a> {
    viewpoint: Viewpoint<'a>,
    frame: &'a ViewFrame,
    tolerance: Tolerance,
}

/// A stretch of a curve that is all visible or all hidden.
struct Run {
    span: Interval,
    style: Style,
}

impl Redrawing<'_> {
    fn marks(&self, curves: Vec<ViewCurve>) -> Vec<Mark> {
        let projected = Projected::new(curves, self.frame, self.tolerance);

        let mut marks = Vec::new();
        for (curve, junctions) in projected.curves.iter().zip(projected.ink.junctions()) {
            for Run { span, style } in self.runs(&curve.trimmed, &junctions) {
                if style == Style::Hidden && !curve.is_required {
                    continue;
                }

                let part = curve.trimmed.part(span.from, span.to);
                if let Some(mark) = Mark::of_curve(&part, self.frame, self.tolerance) {
                    marks.push(Mark { style, ..mark });
                }
            }
        }

        let mut marks = merged(marks, self.tolerance);
        marks.sort_by_key(|mark| mark.style);
        marks
    }

    /// What can be seen of a curve changes only at `junctions`, where other lines cross its picture
    /// or end on it.
    fn runs(&self, trimmed: &TrimmedCurve, junctions: &[V2]) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        for ends in self.cuts(trimmed, junctions).windows(2) {
            let span = Interval::new(ends[0], ends[1]);
            let style = self.style(&trimmed.part(span.from, span.to));
            match runs.last_mut() {
                Some(run) if run.style == style => run.span.to = span.to,
                _ => runs.push(Run { span, style }),
            }
        }
        runs
    }

    /// The parameters of a curve's ends and of its junctions, in order.
    fn cuts(&self, trimmed: &TrimmedCurve, junctions: &[V2]) -> Vec<f64> {
        let tolerance = self.tolerance;

        let mut cuts = Vec::new();
        for &at in junctions {
            cuts.extend(
                self.frame
                    .passes(trimmed, at, tolerance.on_spline(), tolerance),
            );
        }
        cuts.extend([trimmed.from, trimmed.to]);

        let speed = trimmed.curve.speed();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|later, earlier| (*later - *earlier) * speed < tolerance.weld());
        cuts
    }

    fn style(&self, stretch: &TrimmedCurve) -> Style {
        match self.viewpoint.sight_along(stretch, OFF_MIDDLE) {
            Sight::Visible => Style::Visible,
            Sight::Hidden | Sight::Unsure => Style::Hidden,
        }
    }
}
