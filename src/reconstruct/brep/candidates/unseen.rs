//! Cylinders and slanted planes along the axis that neither of two views looks along.
//!
//! Both views show such surfaces only as lines along that axis, so these rules guess at which lines
//! belong together. A drawing with no unseen axis gets nothing from them.

use super::axis::Axis;
use super::known::Known;
use super::rails::{self, Rail};
use crate::evidence::{View, Views};
use crate::geometry::{Box3, Frame, Interval, Surface, Tolerance, TrimmedCurve, V3};
use crate::kernel::arrangement::Candidate;
use crate::limits::{Deadline, TimedOut};
use std::collections::HashMap;

/// Only this many wedges are proposed, as the pairs of edges grow with the fourth power of the
/// lines drawn. Raised, they cut the part into too many blocks; lowered, a wide slope is lost.
const MAX_WEDGES: usize = 400;

/// The wedges are cut back to the likeliest whenever there are more than this. It only trades
/// memory against sorting.
const MAX_UNSORTED_WEDGES: usize = 4 * MAX_WEDGES;

/// One stretch of the axis gets this many wedges before the others have had theirs.
const WEDGES_IN_A_TURN: usize = 16;

/// A wedge whose edges share no end ranks as if it were this many times as wide. Lowered, narrow
/// ghosts crowd out real slopes; raised, a slope that runs out on another face is lost.
const STAGGERED_PENALTY: f64 = 4.0;

/// What the lack of a centre line says about a cylinder.
#[derive(Clone, Copy, PartialEq)]
pub enum CentreLines {
    /// A drawing that has centre lines is taken to have one for every cylinder.
    Trusted,
    /// Any cylinder may lack one.
    Optional,
}

/// Two rails of one view that could be the silhouettes of one cylinder.
struct Silhouettes {
    /// The offset halfway between them.
    middle: V3,
    radius: f64,
    /// Where both are drawn: sorted, disjoint, and never none.
    spans: Vec<Interval>,
    has_centre_line: bool,
}

impl Silhouettes {
    /// Where other surfaces cut a cylinder, it reaches past the ends of its silhouettes.
    fn heights(&self) -> Interval {
        let first = self.spans[0];
        let last = self.spans[self.spans.len() - 1];
        Interval::new(first.from, last.to).grown(self.radius)
    }

    /// Whether these and a pair in the other view can lie about one axis.
    fn is_coaxial_with(&self, other: &Self, needs_centre_line: bool, tolerance: Tolerance) -> bool {
        let is_marked = !needs_centre_line || self.has_centre_line || other.has_centre_line;
        let is_one_cylinder = is_marked && (self.radius - other.radius).abs() < tolerance.weld();
        let are_both_marked = self.has_centre_line && other.has_centre_line;
        if !is_one_cylinder && !are_both_marked {
            return false;
        }

        let shared = Interval::intersection(&self.spans, &other.spans);
        shared.iter().any(|span| span.length() >= tolerance.speck())
    }
}

/// The axes of cylinders that have silhouettes in both views, or have some of them and centre
/// lines in both.
pub fn axes(views: &Views, centre_lines: CentreLines) -> Vec<Axis> {
    let Some(along) = views.unseen_axis() else {
        return Vec::new();
    };
    let tolerance = views.tolerance;

    let has_centre_lines = |view: &View| !view.picture.centre_lines.is_empty();
    let needs_centre_line =
        centre_lines == CentreLines::Trusted && views.views.iter().any(has_centre_lines);
    let in_first_view = silhouettes(&views.views[0], along, views);
    let in_second_view = silhouettes(&views.views[1], along, views);

    let mut axes = Vec::new();
    for first in &in_first_view {
        for second in &in_second_view {
            if first.is_coaxial_with(second, needs_centre_line, tolerance) {
                let axis = axis_at(&mut axes, first.middle + second.middle, along, tolerance);
                axis.add_cylinder(first.radius, first.heights());
                axis.add_cylinder(second.radius, second.heights());
            }
        }
    }

    // The round end of a slot or a lug has both silhouettes in one view, and one in the other.
    for (own, pairs) in [in_first_view, in_second_view].iter().enumerate() {
        let other = &views.views[1 - own];
        let rails = rails::of(other, along, views);
        for pair in pairs {
            let sideways = along.cross(&other.frame.eye()) * pair.radius;
            for (origin, span) in round_ends(pair, &rails, sideways, along, views) {
                let axis = axis_at(&mut axes, origin, along, tolerance);
                axis.add_cylinder(pair.radius, span.grown(pair.radius));
            }
        }
    }
    axes
}

/// The axes between a `pair` that have one of the other view's `rails` just `sideways` of them.
/// Each comes with a stretch along which both views have its centre line.
fn round_ends(
    pair: &Silhouettes,
    rails: &[Rail],
    sideways: V3,
    along: V3,
    views: &Views,
) -> Vec<(V3, Interval)> {
    let mut found = Vec::new();
    for rail in rails {
        // The pair may run on beside the rest of the part, where there is no centre line.
        for span in Interval::intersection(&rail.spans, &pair.spans) {
            for origin in [sideways, -sideways].map(|step| pair.middle + rail.offset + step) {
                let point = origin + along * span.middle();
                let is_marked = |view: &View| view.has_centre_line(point, along);
                if span.length() >= views.tolerance.speck() && views.views.iter().all(is_marked) {
                    found.push((origin, span));
                }
            }
        }
    }
    found
}

/// Every two rails of a view that are somewhere drawn side by side.
fn silhouettes(view: &View, along: V3, views: &Views) -> Vec<Silhouettes> {
    let rails = rails::of(view, along, views);

    let mut found = Vec::new();
    for (i, first) in rails.iter().enumerate() {
        for second in &rails[..i] {
            let spans = first.shared_spans(second);
            if spans.is_empty() {
                continue;
            }

            let middle = (first.offset + second.offset) / 2.0;
            let has_centre_line = spans
                .iter()
                .any(|span| view.has_centre_line(middle + along * span.middle(), along));
            found.push(Silhouettes {
                middle,
                radius: (first.offset - second.offset).norm() / 2.0,
                spans,
                has_centre_line,
            });
        }
    }
    found
}

/// The one of `axes` that goes through `origin`, which is added if need be.
fn axis_at(axes: &mut Vec<Axis>, origin: V3, along: V3, tolerance: Tolerance) -> &mut Axis {
    let is_there = |axis: &Axis| (axis.frame.origin - origin).norm() < tolerance.weld();
    let index = axes.iter().position(is_there).unwrap_or_else(|| {
        axes.push(Axis::new(Frame::about(origin, along)));
        axes.len() - 1
    });
    &mut axes[index]
}

/// The planes along the unseen axis that hold an edge which both views show slanted.
pub fn through_slanted_edges(known: &Known) -> Vec<Candidate> {
    let views = known.views;
    let Some(along) = views.unseen_axis() else {
        return Vec::new();
    };

    let mut found = Vec::new();
    for carrier in known.carriers {
        let edge = &carrier.trimmed;
        if carrier.sharp && is_slanted_from_node_to_node(edge, views) {
            let normal = along.cross(&edge.curve.tangent(0.0)).normalize();
            found.push(Candidate {
                surface: Surface::plane(edge.along(0.5), normal),
                extent: views.bounds,
            });
        }
    }
    found
}

fn is_slanted_from_node_to_node(edge: &TrimmedCurve, views: &Views) -> bool {
    if !edge.is_straight() {
        return false;
    }
    let tolerance = views.tolerance;
    let is_at_nodes = |point: V3| {
        views.views.iter().all(|view| {
            let at = view.frame.project(point);
            view.picture.has_node_near(at, tolerance.speck())
        })
    };

    let from = edge.along(0.0);
    let to = edge.along(1.0);
    (to - from).abs().min() > tolerance.legible() && is_at_nodes(from) && is_at_nodes(to)
}

/// A slanted plane through two edges along the unseen axis.
struct Wedge {
    plane: Candidate,
    /// The lower, the likelier it is to hold a face.
    doubt: f64,
}

/// The likeliest wedges, best first.
pub fn wedges(views: &Views, deadline: &Deadline) -> Result<Vec<Candidate>, TimedOut> {
    let Some(along) = views.unseen_axis() else {
        return Ok(Vec::new());
    };
    let edges = rails::edges(views, along);

    let mut wedges = Vec::new();
    for (i, first) in edges.iter().enumerate() {
        deadline.check()?;
        for second in &edges[..i] {
            if first.is_diagonal_to(second, views.tolerance.speck())
                && let Some(plane) = rails::plane_through(first, second, along, views)
            {
                let doubt = doubt(first, second, views.tolerance);
                wedges.push(Wedge { plane, doubt });
            }
        }
        if wedges.len() > MAX_UNSORTED_WEDGES {
            keep_likeliest(&mut wedges, along, views.tolerance);
        }
    }

    keep_likeliest(&mut wedges, along, views.tolerance);
    Ok(wedges.into_iter().map(|wedge| wedge.plane).collect())
}

/// Edges that are close are likelier to bound one face, and so are edges that end together.
fn doubt(first: &Rail, second: &Rail, tolerance: Tolerance) -> f64 {
    let is_level = |a: f64, b: f64| (a - b).abs() < tolerance.on_line();
    let end_together = first.spans.iter().any(|own| {
        let mut others = second.spans.iter();
        others.any(|other| is_level(own.from, other.from) || is_level(own.to, other.to))
    });

    let width = (second.offset - first.offset).norm();
    if end_together {
        width
    } else {
        width * STAGGERED_PENALTY
    }
}

/// The stretches of the axis take turns, or the many lines of one small hole would use up all.
fn keep_likeliest(wedges: &mut Vec<Wedge>, along: V3, tolerance: Tolerance) {
    wedges.sort_by(|a, b| a.doubt.total_cmp(&b.doubt));

    let mut counts: HashMap<[i64; 2], usize> = HashMap::new();
    let mut queued = Vec::new();
    for wedge in wedges.drain(..) {
        let Box3 { low, high } = wedge.plane.extent;
        let stretch = [low, high].map(|end| (end.dot(&along) / tolerance.speck()).round() as i64);
        let count = counts.entry(stretch).or_default();
        queued.push((*count / WEDGES_IN_A_TURN, wedge));
        *count += 1;
    }
    queued.sort_by_key(|&(turn, _)| turn);
    wedges.extend(queued.into_iter().take(MAX_WEDGES).map(|(_, wedge)| wedge));
}
