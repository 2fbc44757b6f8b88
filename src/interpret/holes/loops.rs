//! The closed outlines of a view that touch no other visible line, and the circles that only
//! interrupt straight ones.

use crate::evidence::{Mark, Style, View};
use crate::geometry::{Box2, Shape, V2, V3, perpendicular};
use crate::kernel::arrangement::{Profile, Side};
use petgraph::graph::{EdgeIndex, NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;
use std::f64::consts::TAU;

pub struct Loop {
    pub lines: Vec<Shape>,
    pub profile: Profile,
    pub bounds: Box2,
    /// The stretches that it takes out of the lines which run up to it from both sides.
    pub gaps: Vec<Shape>,
}

impl Loop {
    /// Whether it is the outline, or a view from the side has a step level with both its flanks, as
    /// a boss would give.
    pub fn shows_from_side(&self, own: &View, views: &[View]) -> bool {
        let with_margin = self.bounds.grown(own.picture.ink.tolerance.on_line());
        if with_margin.encloses(&own.picture.bounds) {
            return true;
        }

        let eye = own.frame.eye();
        let mut sides = views
            .iter()
            .filter(|side| perpendicular(side.frame.eye(), eye));
        sides.any(|side| {
            let low = heights_at(own.frame.lift(self.bounds.low), eye, side);
            let high = heights_at(own.frame.lift(self.bounds.high), eye, side);
            let reach = side.picture.ink.tolerance.on_spline();
            low.iter()
                .any(|a| high.iter().any(|b| (a - b).abs() < reach))
        })
    }

    /// The points of the view's other lines that are inside it.
    pub fn contents<'a>(&'a self, view: &'a View) -> impl Iterator<Item = V2> {
        let reach = view.picture.ink.tolerance.weld();
        let is_own = move |point: V2| self.lines.iter().any(|line| line.distance(point) < reach);
        let points = view
            .picture
            .segments_in(&self.bounds)
            .map(|segment| segment.shape.at(0.37));
        points.filter(move |&point| self.profile.contains(point) && !is_own(point))
    }
}

/// How far along `axis` the view has nodes on the line through `point`.
fn heights_at(point: V3, axis: V3, side: &View) -> Vec<f64> {
    let on = side.frame.project(point);
    let along = side.frame.flatten(axis);
    let reach = side.picture.ink.tolerance.on_line();
    let graph = &side.picture.graph;
    let ends = [side.picture.bounds.low, side.picture.bounds.high].map(|corner| corner.dot(&along));
    let mut heights = Vec::new();
    for node in graph.node_indices() {
        let is_level = (graph[node] - on).perp(&along).abs() < reach;
        if !is_level {
            continue;
        }

        // The top of a circle is no corner. Nor is the end of a tangent edge that runs the part's
        // whole length.
        let height = graph[node].dot(&along);
        let lines = || graph.edges(node).map(|edge| &edge.weight().shape);
        let is_on_arcs_alone = lines().all(|line| line.circle().is_some());
        let is_at_an_end =
            side.section.is_none() && ends.iter().any(|end| (end - height).abs() < reach);
        let has_slanted_line = lines().any(|line| line.bounds().size().min() > reach);
        if !is_on_arcs_alone && (!is_at_an_end || has_slanted_line) {
            heights.push(height);
        }
    }
    heights
}

/// Those of visible lines and arcs.
pub fn of(view: &View) -> Vec<Loop> {
    let graph = &view.picture.graph;
    let mut is_walked = vec![false; graph.edge_count()];
    let mut loops = Vec::new();
    for start in graph.edge_references() {
        if !is_walked[start.id().index()] {
            loops.extend(walk(graph, start.source(), start.id(), &mut is_walked));
        }
    }
    loops.extend(
        view.picture
            .ink
            .marks
            .iter()
            .filter_map(|mark| across_edges(mark, view)),
    );
    loops
}

/// A whole circle that takes a piece out of straight edges, as a hole across a step does.
fn across_edges(mark: &Mark, view: &View) -> Option<Loop> {
    let reach = view.picture.ink.tolerance.on_line();
    let circle = mark.shape.circle()?;
    let is_whole = mark.shape.length() > TAU * circle.radius - reach;
    if !is_whole || mark.style != Style::Visible {
        return None;
    }

    let bounds = mark.shape.bounds();
    let is_on_rim = |point: V2| ((point - circle.centre).norm() - circle.radius).abs() < reach;
    let mut lines = Vec::new();
    let mut arrivals: Vec<[V2; 2]> = Vec::new();
    for segment in view.picture.segments_in(&bounds.grown(reach)) {
        let [first, last] = segment.shape.ends();
        if segment.style == Style::Hidden || !(is_on_rim(first) || is_on_rim(last)) {
            continue;
        }
        if is_on_rim(segment.shape.at(0.5)) {
            lines.push(segment.shape.clone());
        } else if segment.shape.is_line() {
            arrivals.push(if is_on_rim(last) {
                [first, last]
            } else {
                [last, first]
            });
        } else {
            return None;
        }
    }

    let mut gaps = Vec::new();
    while let Some([from, to]) = arrivals.pop() {
        let goes_on = |&[far, near]: &[V2; 2]| {
            let line = Shape::Line(from, far);
            (near - to).norm() > reach && line.distance(to).max(line.distance(near)) < reach
        };
        let [_, beyond] = arrivals.swap_remove(arrivals.iter().position(goes_on)?);
        gaps.push(Shape::Line(to, beyond));
    }
    (!gaps.is_empty()).then(|| Loop {
        lines,
        profile: Profile::circle(circle.centre, circle.radius),
        bounds,
        gaps,
    })
}

/// Follows the lines from a node until they come back to it. A fork or a free end gives `None`.
fn walk(
    graph: &UnGraph<V2, Mark>,
    start: NodeIndex,
    first: EdgeIndex,
    is_walked: &mut [bool],
) -> Option<Loop> {
    let mut lines = Vec::new();
    let mut ring = Vec::new();
    let mut node = start;
    let mut edge = first;
    loop {
        if std::mem::replace(&mut is_walked[edge.index()], true) {
            return None;
        }
        let mark = &graph[edge];
        let (from, to) = graph.edge_endpoints(edge)?;
        let bulge = match mark.shape {
            _ if mark.style == Style::Hidden => return None,
            Shape::Line(..) => 0.0,
            Shape::Arc { sweep, .. } if from == node => (sweep / 4.0).tan(),
            Shape::Arc { sweep, .. } => -(sweep / 4.0).tan(),
            _ => return None,
        };
        let next_node = if from == node { to } else { from };
        ring.push(Side {
            from: graph[node],
            to: graph[next_node],
            bulge,
            spline: None,
        });
        lines.push(mark.shape.clone());

        node = next_node;
        let onward: Vec<EdgeIndex> = graph
            .edges(node)
            .filter(|next| next.weight().style == Style::Visible)
            .map(|next| next.id())
            .filter(|&next| next != edge)
            .collect();
        let [next] = onward[..] else { return None };
        if node == start {
            let profile = Profile::of_sides(ring);
            return Some(Loop {
                lines,
                bounds: profile.bounds(),
                profile,
                gaps: Vec::new(),
            });
        }
        edge = next;
    }
}
