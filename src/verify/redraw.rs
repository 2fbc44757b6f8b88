//! A view of a solid with its hidden lines, for people to look at.

use super::cut::sectioned;
use super::{Sight, ViewCurve, Viewpoint, view_curves};
use crate::evidence::{Ink, Mark, Style, View, merged};
use crate::geometry::{OFF_MIDDLE, TrimmedCurve, ViewFrame};
use crate::kernel::solid::Solid;

/// The visible marks first. Tangent edges are drawn only where they are seen.
pub fn drawn_marks(solid: &Solid, frame: &ViewFrame, tangent_edges: bool) -> Vec<Mark> {
    let viewpoint = Viewpoint {
        solid,
        eye: frame.eye(),
        view: None,
    };
    marks(
        view_curves(solid, frame.eye(), tangent_edges),
        frame,
        &viewpoint,
    )
}

/// As one of the drawing's views has it: a section is cut open, and has no hidden lines.
pub fn drawn_in(solid: &Solid, view: &View) -> Vec<Mark> {
    let viewpoint = Viewpoint {
        solid,
        eye: view.frame.eye(),
        view: Some(view),
    };
    let mut found = marks(
        sectioned(view_curves(solid, viewpoint.eye, false), solid, view),
        &view.frame,
        &viewpoint,
    );
    found.retain(|mark| view.section.is_none() || mark.style == Style::Visible);
    found
}

fn marks(traces: Vec<ViewCurve>, frame: &ViewFrame, viewpoint: &Viewpoint) -> Vec<Mark> {
    let (tolerance, wanted) = (viewpoint.solid.tolerance, traces.into_iter());
    let (traces, whole): (Vec<_>, Vec<_>) = wanted
        .filter_map(|trace| {
            Mark::of_curve(&trace.trimmed, frame, tolerance).map(|mark| (trace, mark))
        })
        .unzip();
    let ink = Ink::new(whole, tolerance);
    let mut marks = Vec::new();
    for (trace, junctions) in traces.iter().zip(ink.junctions()) {
        // What can be seen changes only where another line crosses or ends.
        let trimmed = &trace.trimmed;
        let mut cuts: Vec<f64> = junctions
            .iter()
            .flat_map(|&at| frame.passes(trimmed, at, tolerance.on_spline(), tolerance))
            .chain([trimmed.from, trimmed.to])
            .collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|a, b| (*a - *b) * trimmed.curve.speed() < tolerance.weld());
        let styles: Vec<(f64, f64, Style)> = cuts
            .windows(2)
            .map(|pair| {
                (
                    pair[0],
                    pair[1],
                    style(viewpoint, &trimmed.part(pair[0], pair[1])),
                )
            })
            .collect();
        for run in styles
            .chunk_by(|a, b| a.2 == b.2)
            .filter(|run| trace.required || run[0].2 == Style::Visible)
        {
            marks.extend(
                Mark::of_curve(
                    &trimmed.part(run[0].0, run[run.len() - 1].1),
                    frame,
                    tolerance,
                )
                .map(|mark| Mark {
                    style: run[0].2,
                    ..mark
                }),
            );
        }
    }
    let mut marks = merged(marks, tolerance);
    marks.sort_by_key(|mark| mark.style);
    marks
}

fn style(viewpoint: &Viewpoint, trimmed: &TrimmedCurve) -> Style {
    if viewpoint.sight_along(trimmed, OFF_MIDDLE) == Sight::Visible {
        Style::Visible
    } else {
        Style::Hidden
    }
}
