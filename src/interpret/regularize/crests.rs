//! Moves the silhouette of an extruded spline out to the spline's crest.
//!
//! CAD programs find such a silhouette on a faceted copy of the face. They draw the facets' edge
//! that is nearest to the crest, and that lies a little inside it. No solid has both.

use super::align::RawView;
use crate::evidence::{Finding, Mark, Topic};
use crate::geometry::{Shape, Tolerance, V2};

/// Where a spline turns back along an axis of the model.
struct Crest {
    view: usize,
    axis: usize,
    level: f64,
    /// One if the spline lies below the level, and minus one if above.
    outward: f64,
}

/// Moves each line that falls short of a crest and that nothing else accounts for.
pub fn reach(views: &mut [RawView], tolerance: Tolerance) -> Option<Finding> {
    let mut finding = None;
    for crest in crests(views, tolerance) {
        let own = &views[crest.view];
        let eye = own.frame.eye();
        let own_levels = accounted_for(own, crest.axis, tolerance);

        for view in views.iter_mut() {
            let Some((along, sign)) = view.paper_axis(crest.axis) else {
                continue;
            };
            if view.frame.eye().dot(&eye) != 0.0 {
                continue;
            }
            let Some(ruling) = short_ruling(&crest, &own_levels, view, tolerance) else {
                continue;
            };

            let drawn = ruling.shape.at(0.5);
            let by = (crest.level * sign - drawn[along]).abs();
            let at = view.placement.on_sheet(drawn);
            let words = format!(
                "at ({:.3}, {:.3}) a silhouette falls {by:.3} mm short of the crest of its spline \
                 ({}); such lines were moved out to their crests",
                at.0.x, at.0.y, ruling.source
            );
            finding.get_or_insert(Finding::at(Topic::Slip, at, words));
            move_level(view, along, drawn[along], crest.level * sign, tolerance);
        }
    }
    finding
}

fn crests(views: &[RawView], tolerance: Tolerance) -> Vec<Crest> {
    let mut found = Vec::new();
    for (index, view) in views.iter().enumerate() {
        for mark in &view.marks {
            let shape = &mark.shape;
            if !shape.is_free() || shape.bounds().size().min() < tolerance.orientable() {
                continue;
            }
            let points = shape.points(tolerance.fine_sag());

            for axis in 0..3 {
                let Some((along, sign)) = view.paper_axis(axis) else {
                    continue;
                };
                for three in points.windows(3) {
                    let [before, level, after] = [0, 1, 2].map(|i| three[i][along] * sign);
                    if (level > before) == (level > after) {
                        found.push(Crest {
                            view: index,
                            axis,
                            level,
                            outward: (level - before).signum(),
                        });
                    }
                }
            }
        }
    }
    found
}

/// The levels along `axis` at which a view has the end of a mark, or the crest of one.
fn accounted_for(view: &RawView, axis: usize, tolerance: Tolerance) -> Vec<f64> {
    let (along, sign) = view.paper_axis(axis).expect("the view has a crest on it");
    let mut levels = view.levels(axis, tolerance);
    for shape in view.marks.iter().map(|mark| &mark.shape) {
        let parameters = shape.extremes().into_iter().chain([0.0, 1.0]);
        levels.extend(parameters.map(|t| shape.at(t)[along] * sign));
    }
    levels
}

/// The line of `view` that is nearest to the crest, if it falls short by more than a spline's own
/// inexactness, and is at none of the levels that are `accounted` for.
fn short_ruling<'a>(
    crest: &Crest,
    accounted: &[f64],
    view: &'a RawView,
    tolerance: Tolerance,
) -> Option<&'a Mark> {
    let (along, sign) = view.paper_axis(crest.axis)?;
    let level = |mark: &Mark| mark.shape.at(0.5)[along] * sign;
    let shortfall = |mark: &Mark| (crest.level - level(mark)) * crest.outward;

    let nearest = view
        .marks
        .iter()
        .filter(|mark| is_ruling(&mark.shape, along, tolerance))
        .min_by(|a, b| shortfall(a).abs().total_cmp(&shortfall(b).abs()))?;
    let is_accounted = |own: &f64| (own - level(nearest)).abs() < tolerance.knot_error();
    let unmeant = tolerance.fitted_surface()..tolerance.on_stand_in();
    (unmeant.contains(&shortfall(nearest)) && !accounted.iter().any(is_accounted))
        .then_some(nearest)
}

/// Whether it is a line that keeps its place on the paper's axis `along`.
fn is_ruling(shape: &Shape, along: usize, tolerance: Tolerance) -> bool {
    let size = shape.bounds().size();
    shape.is_line() && size[along] < tolerance.merge && size.max() > tolerance.orientable()
}

/// Moves the ends of the lines at one place on the paper's axis `along` to another.
fn move_level(view: &mut RawView, along: usize, from: f64, to: f64, tolerance: Tolerance) {
    let moved = |mut end: V2| {
        if (end[along] - from).abs() < tolerance.on_line() {
            end[along] = to;
        }
        end
    };
    for mark in &mut view.marks {
        if let Shape::Line(start, end) = mark.shape {
            mark.shape = Shape::Line(moved(start), moved(end));
        }
    }
    view.marks
        .retain(|mark| mark.shape.length() > tolerance.merge);
}
