//! Lines that were meant to be level or upright, and had one end snapped to the wrong point.

use crate::evidence::{Finding, Topic};
use crate::geometry::{Shape, Tolerance};
use crate::interpret::regularize::align::RawView;

/// A line, and what it would be if it were level.
struct Tilted {
    view: usize,
    place: usize,
    levelled: Shape,
}

/// Levels a line that is tilted by less than can be seen, where the other views have the level of
/// one end and not that of the other. Several such lines are a taper that is meant, and are left.
pub fn level(views: &mut [RawView], tolerance: Tolerance) -> Option<Finding> {
    let mut all = Vec::new();
    for (view, own) in views.iter().enumerate() {
        for (place, mark) in own.marks.iter().enumerate() {
            if let Some(levelled) = levelled(&mark.shape, view, views, tolerance) {
                all.push(Tilted {
                    view,
                    place,
                    levelled,
                });
            }
        }
    }
    let [only]: [Tilted; 1] = all.try_into().ok()?;

    let view = &mut views[only.view];
    let at = view.placement.on_sheet(only.levelled.at(0.5));
    let mark = &mut view.marks[only.place];
    mark.shape = only.levelled;
    let words = format!(
        "{} is very slightly tilted, and was brought into line with the other views",
        mark.source
    );
    Some(Finding::at(Topic::Slip, at, words))
}

fn levelled(line: &Shape, own: usize, views: &[RawView], tolerance: Tolerance) -> Option<Shape> {
    let &Shape::Line(mut from, mut to) = line else {
        return None;
    };
    let across = (to - from).iamin();
    let tilt = (to - from)[across].abs();
    if !(tolerance.on_line()..tolerance.on_spline()).contains(&tilt)
        || line.length() < tolerance.orientable()
    {
        return None;
    }

    let frame = views[own].frame;
    let axis = [frame.right, frame.up][across].iamax();
    let mut levels = Vec::new();
    for (index, view) in views.iter().enumerate() {
        if index != own {
            levels.extend(view.levels(axis, tolerance));
        }
    }
    let is_shared = [from, to].map(|end| {
        let level = frame.lift(end)[axis];
        levels
            .iter()
            .any(|other| (other - level).abs() < tolerance.merge)
    });

    match is_shared {
        [true, false] => to[across] = from[across],
        [false, true] => from[across] = to[across],
        _ => return None,
    }
    Some(Shape::Line(from, to))
}
