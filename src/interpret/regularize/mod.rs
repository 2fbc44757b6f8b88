//! Makes the lines of the views exact.

pub mod align;
mod crests;
pub mod loose_ends;
mod nearest;
mod noise;
mod recognise;
mod relation;
mod sketch;
mod solver;
pub mod stand_ins;
mod system;
pub mod tangency;
mod tidy;
mod values;

use super::Hints;
use super::drawing::Drawing;
use crate::evidence::{Finding, Size};
use crate::geometry::{Box3, Tolerance};
use crate::limits::{Deadline, TimedOut};
use align::RawView;

/// Measures how exact the views are, and makes what is nearly the same in them exactly so.
pub fn make_exact(
    views: &mut [RawView],
    drawing: &Drawing,
    size: &Size,
    as_drawn: Tolerance,
    hints: &Hints,
    findings: &mut Vec<Finding>,
    deadline: &Deadline,
) -> Result<Tolerance, TimedOut> {
    if drawing.grain > 0.0 {
        let grain = hints
            .tolerance
            .unwrap_or(drawing.grain * size.millimetres_a_unit);
        nearest::make_exact(
            views,
            grain,
            &drawing.dimensions,
            size.units.millimetres(),
            deadline,
        )?;
        return Ok(Tolerance::of_plot(as_drawn.size, grain));
    }

    let noise = hints
        .tolerance
        .unwrap_or_else(|| noise::noise(views, as_drawn));
    let mut tolerance = Tolerance::new(as_drawn.size, noise);
    if let Some(slip) =
        noise::slip(views, tolerance).filter(|_| !hints.strict && hints.tolerance.is_none())
    {
        tolerance = Tolerance::new(as_drawn.size, slip.noise());
        findings.push(slip.finding());
    }
    if tolerance.is_rough() {
        tidy::tidy(views, tolerance);
    }
    (0..3).for_each(|axis| align::snap(views, axis, tolerance));
    if !tolerance.is_rough() && !hints.strict {
        findings.extend(crests::reach(views, tolerance));
    }
    Ok(tolerance)
}

/// The part's box, brought to the lines that made it now that those have moved.
pub fn settled_bounds(views: &[RawView], drawn: Box3, tolerance: Tolerance) -> Box3 {
    let mut half = drawn.high;
    for axis in 0..3 {
        let reaches = views
            .iter()
            .filter_map(|view| Some(view.bounds().size()[view.paper_axis(axis)?.0] / 2.0));
        let farthest = reaches.fold(0.0, f64::max);
        if (farthest - half[axis]).abs() < tolerance.speck() {
            half[axis] = farthest;
        }
    }
    Box3::of([-half, half])
}
