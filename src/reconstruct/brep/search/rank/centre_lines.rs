//! The centre lines that a round face accounts for.
//!
//! We count lines, not axes. Two views pair their lines into many more axes than the part has, and
//! one sphere accounts for all the lines that three crossing cylinders would.

use crate::evidence::{View, Views};
use crate::geometry::{Form, Shape, Surface, V3, across, parallel, tolerance};
use crate::kernel::arrangement::Face;

/// A centre line. Those that continue each other are one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CentreLine {
    view: usize,
    /// The first of its pieces, among the view's centre lines.
    index: usize,
}

/// The lines about which `surface` is round, level with `near`. `None` unless every view that
/// shows its axis from the side has one there.
pub fn about(surface: &Surface, near: V3, views: &Views) -> Option<Vec<CentreLine>> {
    if !surface.is_turned() {
        return None;
    }

    let frame = &surface.frame;
    let (point, axes) = match surface.form {
        Form::Sphere { .. } => (frame.origin, vec![V3::x(), V3::y(), V3::z()]),
        _ => (
            frame.origin + frame.z * frame.meridian(near).y,
            vec![frame.z],
        ),
    };
    if !axes.iter().any(|&axis| is_marked(point, axis, views)) {
        return None;
    }

    let mut lines = Vec::new();
    for (number, view) in views.views.iter().enumerate() {
        let at = view.frame.project(point);
        for line in &view.picture.centre_lines {
            // An axis that is seen end-on flattens to nothing, and so follows both arms of a cross.
            let follows = |&axis: &V3| {
                line.direction(0.5).perp(&view.frame.flatten(axis)).abs() < tolerance::SMOOTH
            };
            if line.is_line()
                && line.distance(at) < views.tolerance.on_spline()
                && axes.iter().any(follows)
            {
                lines.push(CentreLine {
                    view: number,
                    index: first_piece(line, view, views),
                });
            }
        }
    }
    Some(lines)
}

/// Whether some view has another centre line beside the axis of a cylindrical face, on the side of
/// the face and within its radius.
pub fn are_beyond(face: &Face, views: &Views) -> bool {
    let surface = &face.region.chart.surface;
    let Form::Cylinder { radius } = surface.form else {
        return false;
    };
    let axis = surface.frame.z;
    let point = face.region.inner_point();
    let outward = across(point - surface.frame.origin, axis);
    let centre = point - outward;

    views.views.iter().any(|view| {
        let sideways = axis.cross(&view.frame.eye());
        let way = sideways * sideways.dot(&outward).signum();
        view.picture.centre_lines.iter().any(|line| {
            let offset = (view.frame.lift(line.at(0.5)) - centre).dot(&way);
            let is_between = offset > views.tolerance.speck() && offset < radius;
            is_between && view.has_centre_line(centre + way * offset, axis)
        })
    })
}

fn is_marked(point: V3, axis: V3, views: &Views) -> bool {
    let views = views.views.iter();
    views
        .filter(|view| !parallel(view.frame.eye(), axis))
        .all(|view| view.has_centre_line(point, axis))
}

fn first_piece(line: &Shape, view: &View, views: &Views) -> usize {
    let start = line.at(0.0);
    let direction = line.direction(0.5);
    let is_in_line = |other: &Shape| {
        let mut ends = other.ends().into_iter();
        other.is_line()
            && ends.all(|end| direction.perp(&(end - start)).abs() < views.tolerance.speck())
    };
    let mut lines = view.picture.centre_lines.iter();
    lines
        .position(is_in_line)
        .expect("a line is in line with itself")
}
