//! Oblique planes: those that no view sees edge-on.
//!
//! No line gives such a plane, so it is found from its edges: two straight ones that meet or
//! would meet, two that are parallel, or an ellipse on a cylinder.

use super::known::Known;
use super::{drawn, lift};
use crate::evidence::{View, Views};
use crate::geometry::{
    BoxIndex, Form, Interval, Shape, Surface, Tolerance, Track, TrimmedCurve, V3, across, meetings,
    parallel, perpendicular, tolerance,
};
use crate::kernel::arrangement::Candidate;
use crate::limits::TimedOut;

/// The edges of a chamfer are no farther apart than this share of the part's size. Raised, any two
/// parallel edges give a plane; lowered, a wide chamfer between two rounds is lost.
const WIDEST_CHAMFER: f64 = 0.12;

/// Parallel edges of one face lie side by side for more than this share of the shorter one.
/// Lowered, edges that merely pass each other give planes; raised, a skewed face is lost.
const MIN_OVERLAP: f64 = 0.5;

/// The points of an ellipse that fix its plane.
const FIXING_SAMPLES: [f64; 3] = [0.1, 0.5, 0.9];

/// The points between them, which must then lie in that plane.
const CHECKING_SAMPLES: [f64; 2] = [0.3, 0.7];

/// A plane that two edges span.
struct Plane {
    point: V3,
    /// Of any length.
    normal: V3,
}

/// The planes through two slanted edges that meet at a clear angle.
pub fn through_meeting_edges(known: &Known) -> Result<Vec<Candidate>, TimedOut> {
    let tolerance = known.views.tolerance;
    through_pairs(known, tolerance.speck(), |first, second| {
        let all = meetings(
            &Track::new(first, tolerance),
            &Track::new(second, tolerance),
        );
        let corner = all
            .into_iter()
            .find(|meeting| meeting.steepness > tolerance::TOUCHING)?;
        Some(Plane {
            point: corner.point,
            normal: direction(first).cross(&direction(second)),
        })
    })
}

/// The planes through two slanted edges that lie side by side. A face between two rounds has no
/// corner where straight edges meet.
pub fn through_parallel_edges(known: &Known) -> Result<Vec<Candidate>, TimedOut> {
    let tolerance = known.views.tolerance;
    let unseen_axis = known.views.unseen_axis();
    let widest = match unseen_axis {
        Some(_) => tolerance.size,
        None => WIDEST_CHAMFER * tolerance.size,
    };

    through_pairs(known, widest, |first, second| {
        let along = direction(first);
        let gap = across(second.along(0.5) - first.along(0.5), along);
        let has_width = gap.norm() > tolerance.speck() && gap.norm() < widest;
        if !has_width || !parallel(along, direction(second)) {
            return None;
        }

        // Two views leave so many false edges that only those which end together are tried.
        let is_side_by_side = match unseen_axis {
            Some(axis) => end_together(span(first, axis), span(second, axis), tolerance),
            None => mostly_overlap(span(first, along), span(second, along)),
        };
        is_side_by_side.then(|| Plane {
            point: first.along(0.5),
            normal: along.cross(&gap),
        })
    })
}

/// In two views, the planes through two slanted edges that would meet if they went on, and that end
/// at one height along the unseen axis. Neither view shows that the edge between those ends slants.
pub fn through_level_ends(known: &Known) -> Result<Vec<Candidate>, TimedOut> {
    let views = known.views;
    let tolerance = views.tolerance;
    let Some(axis) = views.unseen_axis() else {
        return Ok(Vec::new());
    };

    through_pairs(known, tolerance.size, |first, second| {
        let normal = direction(first).cross(&direction(second));
        let normal = normal.try_normalize(tolerance::TOUCHING)?;
        let point = first.along(0.5);
        let is_in_plane = (second.along(0.5) - point).dot(&normal).abs() < tolerance.on_line();

        let are_level = |(own, other): (V3, V3)| {
            let step = other - own;
            step.dot(&axis).abs() < tolerance.speck() && step.norm() > tolerance.legible()
        };
        let mut ends = [0.0, 1.0]
            .into_iter()
            .flat_map(|own| [0.0, 1.0].map(|other| (first.along(own), second.along(other))));
        (is_in_plane && ends.any(are_level)).then_some(Plane { point, normal })
    })
}

fn direction(line: &TrimmedCurve) -> V3 {
    line.curve.tangent(0.0)
}

/// Where a line begins and ends along an axis.
fn span(line: &TrimmedCurve, axis: V3) -> Interval {
    Interval::between(line.along(0.0).dot(&axis), line.along(1.0).dot(&axis))
}

fn end_together(first: Interval, second: Interval, tolerance: Tolerance) -> bool {
    (first.from - second.from).abs() < tolerance.speck()
        && (first.to - second.to).abs() < tolerance.speck()
}

fn mostly_overlap(first: Interval, second: Interval) -> bool {
    let shorter = first.length().min(second.length());
    let shared = first.overlap(second);
    shared.is_some_and(|shared| shared.length() > shorter * MIN_OVERLAP)
}

/// The oblique planes that `plane_through` gives for two slanted edges within `reach` of each
/// other. It is given the longer edge first.
fn through_pairs(
    known: &Known,
    reach: f64,
    plane_through: impl Fn(&TrimmedCurve, &TrimmedCurve) -> Option<Plane>,
) -> Result<Vec<Candidate>, TimedOut> {
    let edges = slanted_edges(known);
    let index = BoxIndex::new(edges.iter().map(|edge| edge.bounds(0.0)));

    let mut found = Vec::new();
    for (i, edge) in edges.iter().enumerate() {
        known.deadline.check()?;
        let bounds = edge.bounds(0.0);
        for other in index.overlapping(&bounds.grown(reach)) {
            if other >= i {
                continue;
            }
            let Some(plane) = plane_through(edges[other], edge) else {
                continue;
            };

            let normal = plane.normal.normalize();
            if (0..3).any(|axis| perpendicular(normal, V3::ith(axis, 1.0))) {
                continue;
            }

            // The face may reach well past the two edges that gave it.
            let both = bounds.joined(&edges[other].bounds(0.0));
            found.push(Candidate {
                surface: Surface::plane(plane.point, normal),
                extent: both.grown(both.diagonal()),
            });
        }
    }
    Ok(found)
}

/// The sharp, straight carriers that follow no model axis. The longest are known best, and come
/// first.
fn slanted_edges<'a>(known: &Known<'a>) -> Vec<&'a TrimmedCurve> {
    let is_slanted = |edge: &TrimmedCurve| {
        edge.is_straight()
            && direction(edge).amax() < 1.0 - tolerance::ROOT_ROUNDING
            && edge.length() > known.views.tolerance.orientable()
    };

    let mut edges = Vec::new();
    for carrier in known.carriers {
        if carrier.sharp && is_slanted(&carrier.trimmed) {
            edges.push(&carrier.trimmed);
        }
    }
    edges.sort_by(|a, b| b.length().total_cmp(&a.length()));
    edges
}

/// The planes that cut a cylinder in a drawn ellipse.
pub fn through_ellipses(known: &Known) -> Result<Vec<Candidate>, TimedOut> {
    let mut found = Vec::new();
    for (view, shape) in drawn::all_shapes(known.views) {
        known.deadline.check()?;
        if !matches!(shape, Shape::Ellipse { .. }) {
            continue;
        }

        for candidate in known.candidates {
            if matches!(candidate.surface.form, Form::Cylinder { .. }) {
                found.extend(cutting_planes(candidate, view, shape, known.views));
            }
        }
    }
    Ok(found)
}

/// Each point of the ellipse lifts onto the near or the far side of the cylinder, so every choice
/// of sides is tried.
fn cutting_planes(
    cylinder: &Candidate,
    view: &View,
    ellipse: &Shape,
    views: &Views,
) -> Vec<Candidate> {
    let lifted = |t: f64| lift::under_ink(cylinder, view, ellipse.at(t), views).collect();
    let [starts, middles, ends]: [Vec<V3>; 3] = FIXING_SAMPLES.map(lifted);
    let checks: [Vec<V3>; 2] = CHECKING_SAMPLES.map(lifted);

    let mut found = Vec::new();
    for &start in &starts {
        for &middle in &middles {
            for &end in &ends {
                let Some(normal) = normal_through([start, middle, end], views.tolerance) else {
                    continue;
                };

                let is_in_plane =
                    |point: &V3| (point - middle).dot(&normal).abs() < views.tolerance.weld();
                let is_flat = checks.iter().all(|points| points.iter().any(is_in_plane));
                let sees_it_edge_on = |view: &View| perpendicular(normal, view.frame.eye());
                if is_flat && !views.views.iter().any(sees_it_edge_on) {
                    found.push(Candidate {
                        surface: Surface::plane(middle, normal),
                        extent: views.bounds,
                    });
                }
            }
        }
    }
    found
}

/// The unit normal of a triangle. Parts of it that are no more than noise are made zero.
fn normal_through([a, b, c]: [V3; 3], tolerance: Tolerance) -> Option<V3> {
    let area = (b - a).cross(&(c - a));
    let mut normal = area.try_normalize(tolerance.least_area())?;
    for part in &mut normal {
        if part.abs() < tolerance::DERIVED_ANGLE {
            *part = 0.0;
        }
    }
    Some(normal.normalize())
}
