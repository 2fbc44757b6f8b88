//! Every line and arc, swept along its view's direction.

use super::Candidate;
use crate::evidence::{Floor, Mark, View, Views};
use crate::geometry::{Box2, Box3, Form, Shape, Surface, V2, left_of, parallel};
use std::cmp::Reverse;

pub fn along_eyes(views: &Views) -> Vec<Candidate> {
    swept(views, |_, _| true)
}

/// Without the planes of lines that are only the pictures of another view's corners.
pub fn needed(views: &Views) -> Vec<Candidate> {
    swept(views, |view, shape| !is_a_corner(view, shape, views))
}

/// The planes at the depths that may be assumed.
pub fn floors(views: &Views) -> Vec<Candidate> {
    let plane = |floor: &Floor| {
        let frame = &views.views[floor.view].frame;
        let point = floor.point(frame);
        let corners = views
            .bounds
            .corners()
            .map(|corner| frame.raise(frame.flatten(corner)) + point);
        Candidate {
            surface: Surface::plane(point, frame.eye()),
            extent: Box3::of(corners),
        }
    };
    views.floors.iter().map(plane).collect()
}

/// Whether the views that look along a line have a node there, and no line in the plane that it would give.
fn is_a_corner(view: &View, shape: &Shape, views: &Views) -> bool {
    let Shape::Line(a, b) = *shape else {
        return false;
    };
    let along = view.frame.raise(b - a).normalize();
    let plane = Surface::plane(view.frame.lift(a), along.cross(&view.frame.eye()));
    let mut has_node = false;
    for other in views
        .views
        .iter()
        .filter(|other| parallel(other.frame.eye(), along))
    {
        let in_plane =
            |point: V2| plane.distance(other.frame.lift(point)).abs() < views.tolerance.on_line();
        let is_edge_on = |mark: &Mark| matches!(mark.shape, Shape::Line(from, to) if in_plane(from) && in_plane(to));
        if other.picture.ink.marks.iter().any(is_edge_on) {
            return false;
        }
        has_node |= other
            .picture
            .graph
            .node_weights()
            .any(|&node| in_plane(node));
    }
    has_node
}

fn swept(views: &Views, is_wanted: impl Fn(&View, &Shape) -> bool) -> Vec<Candidate> {
    let mut marks: Vec<_> = views
        .views
        .iter()
        .flat_map(|view| {
            view.picture
                .ink
                .marks
                .iter()
                .map(move |mark| (view, &mark.shape))
        })
        .collect();
    // The first of those that coincide stands for all, and the longest is known best.
    marks.sort_by_key(|(_, shape)| Reverse(shape.length().to_bits()));
    marks
        .into_iter()
        .filter(|(view, shape)| is_wanted(view, shape))
        .filter_map(|(view, shape)| sweep(view, shape, views))
        .collect()
}

fn sweep(view: &View, shape: &Shape, views: &Views) -> Option<Candidate> {
    let (frame, tolerance) = (&view.frame, views.tolerance);
    let surface = match *shape {
        Shape::Line(a, b) if (b - a).norm() > tolerance.speck() || (b - a).abs().min() == 0.0 => {
            Surface::plane(frame.lift(a), frame.raise(left_of(b - a)).normalize())
        }
        Shape::Arc { centre, radius, .. } => {
            Surface::new(frame.lift(centre), frame.eye(), Form::Cylinder { radius })
        }
        _ => return None,
    };
    // The rest of a circle may be drawn as a spline, and a section shows a plane only where it is cut.
    let reach = match *shape {
        Shape::Arc { centre, radius, .. } => Box2::at(centre).grown(radius),
        Shape::Line(a, b) if view.section.is_some() && (b - a).abs().min() < tolerance.merge => {
            Box2::of([a, b].map(|end| end + (end * 2.0 - a - b).normalize() * tolerance.size))
        }
        // A rib's flanks reach farther into a round boss than its middle does.
        _ => shape.bounds().grown(
            view.section
                .iter()
                .flat_map(|section| &section.ribs)
                .map(|rib| rib.clear)
                .fold(0.0, f64::max),
        ),
    };
    let mut extent = frame
        .lift_box(&reach, tolerance.size)
        .grown(tolerance.on_line());
    let reliable = views
        .views
        .iter()
        .enumerate()
        .filter(|(i, _)| views.leniency.relies_on(*i))
        .map(|(_, other)| other);
    for other in reliable.filter(|other| {
        other.frame.eye().dot(&frame.eye()) == 0.0 && surface.is_edge_on(other.frame.eye())
    }) {
        let in_plane = |shape: &&Shape| {
            matches!(shape, Shape::Line(..))
                && shape
                    .ends()
                    .iter()
                    .all(|&end| surface.distance(other.frame.lift(end)).abs() < tolerance.on_line())
        };
        let lines = other
            .picture
            .ink
            .marks
            .iter()
            .map(|mark| &mark.shape)
            .filter(in_plane);
        extent = extent.clipped(
            &Box3::around(lines.map(|line| other.frame.lift_box(&line.bounds(), tolerance.size)))
                .grown(tolerance.on_line()),
        );
    }
    (!extent.is_empty()).then_some(Candidate { surface, extent })
}
