//! Axes that no view sees end-on, from the ellipses and silhouettes of their cylinders.

use super::turned::Axis;
use super::{Candidate, Pool};
use crate::evidence::{Mark, View, Views};
use crate::geometry::{Curve, Form, Frame, Shape, Surface, V2, V3, left_of, parallel, tolerance};
use crate::limits::TimedOut;

pub fn axes(pool: &Pool) -> Result<Vec<Axis>, TimedOut> {
    let mut found = Vec::new();
    for view in &pool.views.views {
        found.extend(from_silhouettes(view, pool)?);
    }
    for view in &pool.views.views {
        for mark in &view.picture.ink.marks {
            pool.deadline.check()?;
            found.extend(from_ellipse(view, mark, pool));
        }
    }
    Ok(found)
}

fn axis(origin: V3, direction: V3, radius: f64, heights: (f64, f64)) -> Axis {
    Axis {
        frame: Frame::about(origin, direction),
        radii: vec![radius],
        cylinders: vec![(radius, heights)],
    }
}

fn is_slanted(direction: V3) -> bool {
    direction
        .iter()
        .filter(|along| along.abs() > tolerance::SMOOTH)
        .count()
        > 1
}

/// An ellipse on a plane is a section of two cylinders, tilted opposite ways about its short axis.
fn from_ellipse(view: &View, mark: &Mark, pool: &Pool) -> Vec<Axis> {
    let Shape::Ellipse {
        centre,
        major,
        minor,
        ..
    } = mark.shape
    else {
        return Vec::new();
    };
    let (views, eye) = (pool.views, view.frame.eye());
    let mut found = Vec::new();
    for candidate in pool
        .candidates
        .iter()
        .filter(|candidate| candidate.surface.is_plane())
    {
        let lift = |point: V2| {
            candidate
                .surface
                .ray_intersections(view.frame.lift(point), eye)
                .first()
                .map(|&depth| view.frame.lift(point) + eye * depth)
        };
        let drawn = |t: f64| {
            lift(mark.shape.at(t))
                .is_some_and(|point| candidate.extent.contains(point) && views.is_inked(point))
        };
        let [Some(middle), Some(a), Some(b)] = [centre, centre + major, centre + minor].map(lift)
        else {
            continue;
        };
        let (Curve::Conic { major, minor, .. }, true) = (
            Curve::conic(middle, a - middle, b - middle),
            [0.1, 0.4, 0.6, 0.9].into_iter().all(drawn),
        ) else {
            continue;
        };
        let (radius, normal) = (minor.norm(), candidate.surface.frame.z);
        let cos = if major.norm() - radius < views.tolerance.merge {
            1.0
        } else {
            radius / major.norm()
        };
        let directions = [1.0, -1.0]
            .map(|sign| normal * cos + major.normalize() * sign * (1.0 - cos * cos).sqrt());
        let reach = (-views.tolerance.size, views.tolerance.size);
        found.extend(
            directions
                .into_iter()
                .filter(|&direction| is_slanted(direction))
                .map(|direction| axis(middle, direction, radius, reach)),
        );
    }
    found.retain(|axis| runs_along_a_line(axis.frame.z, views));
    found
}

/// Silhouettes and the edges of fillets run along a cylinder's axis.
fn runs_along_a_line(direction: V3, views: &Views) -> bool {
    views.views.iter().any(|view| {
        let along = view.frame.raise(view.frame.flatten(direction)).normalize();
        let lines = view
            .picture
            .ink
            .marks
            .iter()
            .filter(|mark| matches!(mark.shape, Shape::Line(..)));
        is_slanted(along)
            && lines
                .map(|mark| view.frame.raise(mark.shape.direction(0.5)))
                .any(|line| parallel(line, along))
    })
}

/// Two parallel slanted lines give all of a cylinder but its depth, which the other views' curves tell.
fn from_silhouettes(view: &View, pool: &Pool) -> Result<Vec<Axis>, TimedOut> {
    let (views, frame) = (pool.views, &view.frame);
    let lines: Vec<[V2; 2]> = (view.picture.ink.marks.iter().map(|mark| &mark.shape))
        .filter(|shape| {
            matches!(shape, Shape::Line(..)) && is_slanted(frame.raise(shape.direction(0.5)))
        })
        .map(Shape::ends)
        .collect();
    let (levels, exact) = (curve_levels(frame.eye(), views), views.levels(frame.eye()));
    let mut found = Vec::new();
    for (i, &[a, b]) in lines.iter().enumerate() {
        pool.deadline.check()?;
        let along = (b - a).normalize();
        for &[c, d] in lines[..i]
            .iter()
            .filter(|[c, d]| (d - c).perp(&along).abs() < views.tolerance.weld())
        {
            let (gap, heights) = (
                (c - a).dot(&left_of(along)),
                [c, d].map(|end| (end - a).dot(&along)),
            );
            let (radius, low, high) = (
                gap.abs() / 2.0,
                heights[0].min(heights[1]),
                heights[0].max(heights[1]),
            );
            if radius < views.tolerance.speck() || low > (b - a).norm() + radius || high < -radius {
                continue;
            }
            let span = (
                low.min(0.0) - radius * 2.0,
                high.max((b - a).norm()) + radius * 2.0,
            );
            let depths = levels.iter().filter(|&&level| {
                levels
                    .iter()
                    .any(|other| (other - level - 2.0 * radius).abs() < views.tolerance.on_spline())
            });
            let origins = depths.map(|level| {
                frame.lift(a + left_of(along) * gap / 2.0)
                    + frame.eye() * snapped(level + radius, radius, &exact, views)
            });
            found.extend(
                origins
                    .map(|origin| axis(origin, frame.raise(along), radius, span))
                    .filter(|axis| is_witnessed(axis, views)),
            );
        }
    }
    Ok(found)
}

/// A loosely known `depth`, made exact by the most of `levels` that are at it or `radius` to either side.
fn snapped(depth: f64, radius: f64, levels: &[f64], views: &Views) -> f64 {
    let mut near: Vec<f64> = levels
        .iter()
        .flat_map(|&level| [level, level - radius, level + radius])
        .filter(|level| (level - depth).abs() < views.tolerance.on_spline())
        .collect();
    near.sort_by(f64::total_cmp);
    near.chunk_by(|a, b| b - a < views.tolerance.merge / 10.0)
        .max_by_key(|same| same.len())
        .map_or(depth, |same| same[0])
}

fn is_curved(mark: &&Mark) -> bool {
    !matches!(mark.shape, Shape::Line(..))
}

/// How far along `eye` the curves of the other views begin and end.
fn curve_levels(eye: V3, views: &Views) -> Vec<f64> {
    let curves = views
        .views
        .iter()
        .filter(|view| view.frame.eye().dot(&eye) == 0.0)
        .flat_map(|view| {
            let boxes = view
                .picture
                .ink
                .marks
                .iter()
                .filter(is_curved)
                .map(|mark| mark.shape.bounds());
            boxes
                .flat_map(|bounds| [bounds.low, bounds.high])
                .map(move |corner| view.frame.lift(corner).dot(&eye))
        });
    let mut levels: Vec<f64> = curves.collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|a, b| *a - *b < views.tolerance.on_spline());
    levels
}

/// Whether some curve of the drawing lies on the axis's cylinder in every view.
fn is_witnessed(axis: &Axis, views: &Views) -> bool {
    let (radius, (low, high)) = axis.cylinders[0];
    let surface = Surface::new(axis.frame.origin, axis.frame.z, Form::Cylinder { radius });
    let candidate = Candidate {
        surface,
        extent: axis.frame.drum(radius, low, high),
    };
    views.views.iter().any(|view| {
        let mut curves = view
            .picture
            .segments()
            .filter(is_curved)
            .filter(|mark| mark.shape.bounds().size().min() > views.tolerance.speck() * 2.0);
        curves.any(|mark| candidate.bears(view, &mark.shape, views))
    })
}
