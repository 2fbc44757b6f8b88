//! Planes and cylinders that a view sees edge-on: its lines and arcs, swept along its direction.
//!
//! Ellipses and splines give none of the five analytic surfaces, and are left to `splines`.

use super::drawn;
use crate::evidence::{View, Views};
use crate::geometry::{Box2, Box3, Form, Shape, Surface, Tolerance, V2, V3, left_of, parallel};
use crate::kernel::arrangement::Candidate;
use std::cmp::Reverse;

/// The surface of every line and arc.
pub fn all(views: &Views) -> Vec<Candidate> {
    longest_first(views)
        .filter_map(|(view, shape)| sweep(view, shape, views))
        .chain(inside_bends(views))
        .collect()
}

/// The same, without the planes of lines that are only the pictures of another view's corners.
pub fn needed(views: &Views) -> Vec<Candidate> {
    longest_first(views)
        .filter(|(view, shape)| !is_only_a_corner(view, shape, views))
        .filter_map(|(view, shape)| sweep(view, shape, views))
        .chain(inside_bends(views))
        .collect()
}

/// The planes of the slanted lines that are too short for [`all`], but exact enough to give one.
pub fn of_short_lines(views: &Views) -> Vec<Candidate> {
    let tolerance = views.tolerance;
    let lengths = tolerance.shortest_slant()..tolerance.speck();

    let mut found = Vec::new();
    for (view, shape) in drawn::all_shapes(views) {
        if let Shape::Line(from, to) = *shape
            && lengths.contains(&shape.length())
        {
            found.extend(bounded(plane_of(view, from, to), view, shape, views));
        }
    }
    found
}

/// The planes at the depths that may be assumed, each right across the part.
pub fn floors(views: &Views) -> Vec<Candidate> {
    let mut planes = Vec::new();
    for floor in views.floors.iter() {
        let frame = &views.views[floor.view].frame;
        let point = floor.point(frame);
        let corners = views.bounds.corners();
        planes.push(Candidate {
            surface: Surface::plane(point, frame.eye()),
            extent: Box3::of(corners.map(|corner| frame.raise(frame.flatten(corner)) + point)),
        });
    }
    planes
}

/// The inner faces of bent sheet, each right across the part. A flange may hide all their edges.
fn inside_bends(views: &Views) -> Vec<Candidate> {
    let mut planes = Vec::new();
    for bend in views.bent.iter().flat_map(|sheet| &sheet.bends) {
        let frame = &views.views[bend.view].frame;
        for end in [0.0, 1.0] {
            let normal = frame.raise(left_of(bend.inside.direction(end)));

            // A slanted flange shows its profile, as no other can stand right in front of it.
            let axis = normal.iamax();
            if parallel(normal, V3::ith(axis, 1.0)) {
                let point = frame.lift(bend.inside.at(end));
                let mut extent = views.bounds;
                extent.low[axis] = point[axis];
                extent.high[axis] = point[axis];
                planes.push(Candidate {
                    surface: Surface::plane(point, V3::ith(axis, 1.0)),
                    extent,
                });
            }
        }
    }
    planes
}

/// The first of the surfaces that coincide stands for all, and the longest shape is known best.
fn longest_first(views: &Views) -> impl Iterator<Item = (&View, &Shape)> {
    let mut shapes: Vec<_> = drawn::all_shapes(views).collect();
    // Lengths are not negative, so their bits are ordered as they are.
    shapes.sort_by_key(|(_, shape)| Reverse(shape.length().to_bits()));
    shapes.into_iter()
}

/// Whether the views that look along a line have a node in the plane that it would give, and no
/// line there.
fn is_only_a_corner(view: &View, shape: &Shape, views: &Views) -> bool {
    let Shape::Line(from, to) = *shape else {
        return false;
    };
    let along = view.frame.raise(to - from).normalize();
    let plane = Surface::plane(view.frame.lift(from), along.cross(&view.frame.eye()));

    let mut has_node = false;
    for end_view in &views.views {
        if !parallel(end_view.frame.eye(), along) {
            continue;
        }

        let in_plane = |point: V2| is_on(&plane, end_view, point, views.tolerance);
        let is_edge_on =
            |shape: &Shape| matches!(*shape, Shape::Line(a, b) if in_plane(a) && in_plane(b));
        if drawn::shapes(end_view).any(is_edge_on) {
            return false;
        }

        let mut nodes = end_view.picture.graph.node_weights();
        has_node |= nodes.any(|&node| in_plane(node));
    }
    has_node
}

/// Whether a point of `view` is on the picture of a surface that the view sees edge-on.
fn is_on(surface: &Surface, view: &View, point: V2, tolerance: Tolerance) -> bool {
    surface.distance(view.frame.lift(point)).abs() < tolerance.on_line()
}

fn sweep(view: &View, shape: &Shape, views: &Views) -> Option<Candidate> {
    let surface = swept_surface(view, shape, views.tolerance)?;
    bounded(surface, view, shape, views)
}

/// The surface that `shape` sweeps, as far as a face on it may reach.
fn bounded(surface: Surface, view: &View, shape: &Shape, views: &Views) -> Option<Candidate> {
    let tolerance = views.tolerance;
    let area = area_in_view(view, shape, tolerance);
    let through_part = view.frame.lift_box(&area, tolerance.size);
    let mut extent = through_part.grown(tolerance.on_line());

    // Where a second view sees the surface edge-on, and draws every edge, its lines bound it too.
    for (index, other) in views.views.iter().enumerate() {
        let eye = other.frame.eye();
        let is_across = eye.dot(&view.frame.eye()) == 0.0;
        if views.leniency.relies_on(index) && is_across && surface.is_edge_on(eye) {
            extent = extent.clipped(&extent_of_lines_on(&surface, other, tolerance));
        }
    }
    (!extent.is_empty()).then_some(Candidate { surface, extent })
}

fn swept_surface(view: &View, shape: &Shape, tolerance: Tolerance) -> Option<Surface> {
    let frame = &view.frame;
    match *shape {
        Shape::Line(from, to) => {
            // A very short line has no direction to speak of, unless it runs exactly along an axis.
            let run = to - from;
            let has_direction = run.norm() > tolerance.speck() || run.abs().min() == 0.0;
            has_direction.then(|| plane_of(view, from, to))
        }
        Shape::Arc { centre, radius, .. } => {
            let form = Form::Cylinder { radius };
            Some(Surface::new(frame.lift(centre), frame.eye(), form))
        }
        _ => None,
    }
}

fn plane_of(view: &View, from: V2, to: V2) -> Surface {
    let normal = view.frame.raise(left_of(to - from)).normalize();
    Surface::plane(view.frame.lift(from), normal)
}

/// The area of the view that a face on the shape's surface may cover.
fn area_in_view(view: &View, shape: &Shape, tolerance: Tolerance) -> Box2 {
    match *shape {
        // The rest of a circle may be drawn as a spline.
        Shape::Arc { centre, radius, .. } => Box2::at(centre).grown(radius),

        // A section shows a plane only where it is cut.
        Shape::Line(from, to)
            if view.section.is_some() && (to - from).abs().min() < tolerance.merge =>
        {
            let extended = |end: V2| end + (end * 2.0 - from - to).normalize() * tolerance.size;
            Box2::of([extended(from), extended(to)])
        }

        // A rib's flanks reach farther into a round boss than its middle does.
        _ => {
            let ribs = view.section.iter().flat_map(|section| &section.ribs);
            let widest_rib = ribs.map(|rib| rib.clear).fold(0.0, f64::max);
            shape.bounds().grown(widest_rib)
        }
    }
}

/// All of the model that is drawn at those lines of `view` which lie on `surface`.
fn extent_of_lines_on(surface: &Surface, view: &View, tolerance: Tolerance) -> Box3 {
    let is_on_surface = |line: &&Shape| {
        let mut ends = line.ends().into_iter();
        ends.all(|end| is_on(surface, view, end, tolerance))
    };
    let boxes = drawn::lines(view)
        .filter(is_on_surface)
        .map(|line| view.frame.lift_box(&line.bounds(), tolerance.size));
    Box3::around(boxes).grown(tolerance.on_line())
}
