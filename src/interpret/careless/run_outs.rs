//! The edge of a lug whose flank runs smoothly into a round body. From the side it ends in mid-air,
//! level with the point of tangency, and is often drawn on to the body's outline by mistake.

use crate::evidence::{Finding, Mark, Style, Topic};
use crate::geometry::{Shape, Tolerance, V2, V3, perpendicular, tolerance};
use crate::interpret::regularize::align::RawView;

/// A slanted flank that is tangent to a circle, along one direction of the model.
struct RunOut {
    /// The level of the point of tangency.
    tangent: f64,
    /// That of the circle's extreme beyond it.
    outline: f64,
}

/// Ends each such line at its point of tangency.
pub fn shorten(views: &mut [RawView], tolerance: Tolerance) -> Vec<Finding> {
    let mut findings = Vec::new();
    for side in 0..views.len() {
        for end_on in 0..views.len() {
            let [eye, axis] = [side, end_on].map(|view| views[view].frame.eye());
            if !perpendicular(eye, axis) {
                continue;
            }

            let across = eye.cross(&axis);
            for run_out in run_outs(&views[end_on], across, tolerance) {
                findings.extend(shorten_to(&run_out, &mut views[side], across, tolerance));
            }
        }
    }
    findings
}

fn visible(view: &RawView) -> impl Iterator<Item = &Shape> {
    let marks = view.marks.iter();
    marks
        .filter(|mark| mark.style == Style::Visible)
        .map(|mark| &mark.shape)
}

fn run_outs(view: &RawView, across: V3, tolerance: Tolerance) -> Vec<RunOut> {
    let way = view.frame.flatten(across);
    let reach = tolerance.on_line();
    let is_slanted =
        |line: &&Shape| line.is_line() && line.direction(0.5).amin() > tolerance::BLUNT;

    let mut found = Vec::new();
    for flank in visible(view).filter(is_slanted) {
        for arc in visible(view) {
            let Some(circle) = arc.circle() else {
                continue;
            };
            for end in flank.ends() {
                let arm = end - circle.centre;
                let is_tangent = (arm.norm() - circle.radius).abs() < reach
                    && arm.dot(&flank.direction(0.5)).abs() < reach;
                let extreme = circle.centre + way * circle.radius * arm.dot(&way).signum();
                if is_tangent && arc.distance(extreme) < reach {
                    found.push(RunOut {
                        tangent: end.dot(&way),
                        outline: extreme.dot(&way),
                    });
                }
            }
        }
    }
    found
}

fn shorten_to(
    run_out: &RunOut,
    view: &mut RawView,
    across: V3,
    tolerance: Tolerance,
) -> Vec<Finding> {
    let way = view.frame.flatten(across);
    let mut findings = Vec::new();
    for place in 0..view.marks.len() {
        let Some([start, end]) = overrun(&view.marks[place], run_out, way, tolerance) else {
            continue;
        };
        if !is_on_straight_outline(end, way, view, tolerance) {
            continue;
        }

        let mark = &mut view.marks[place];
        mark.shape = Shape::Line(start, end + way * (run_out.tangent - run_out.outline));
        let words = format!(
            "{} runs on to the outline, and was ended where its face runs into a round one",
            mark.source
        );
        findings.push(Finding::at(
            Topic::Slip,
            view.placement.on_sheet(end),
            words,
        ));
    }
    findings
}

/// The ends of a line that runs along `way` past the point of tangency. The second is at the
/// outline.
fn overrun(mark: &Mark, run_out: &RunOut, way: V2, tolerance: Tolerance) -> Option<[V2; 2]> {
    let Shape::Line(first, last) = mark.shape else {
        return None;
    };
    let reach = tolerance.on_line();
    if mark.style != Style::Visible || (last - first).perp(&way).abs() > reach {
        return None;
    }

    let outward = (run_out.outline - run_out.tangent).signum();
    [[first, last], [last, first]]
        .into_iter()
        .find(|[start, end]| {
            (end.dot(&way) - run_out.outline).abs() < reach
                && (run_out.tangent - start.dot(&way)) * outward > tolerance.speck()
        })
}

/// Whether a line across `way` runs straight through `point`. A real edge round the body would
/// make a corner there.
fn is_on_straight_outline(point: V2, way: V2, view: &RawView, tolerance: Tolerance) -> bool {
    let step = V2::new(way.y, way.x) * tolerance.clearance();
    [point + step, point - step].into_iter().all(|beside| {
        visible(view).any(|line| line.is_line() && line.distance(beside) < tolerance.on_line())
    })
}
