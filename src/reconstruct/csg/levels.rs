//! The depths at which a feature that is swept along a frame's eye may begin and end.

use crate::evidence::{View, Views};
use crate::geometry::{Shape, ViewFrame};
use std::f64::consts::PI;

/// A through cut reaches this share of the part's size beyond it, so that its ends touch no face.
pub const OVERRUN: f64 = 1.0 / 20.0;

/// The depths at which another view has a line, and one beyond each end of the part, in order.
pub fn levels(frame: &ViewFrame, views: &Views) -> Vec<f64> {
    let eye = frame.eye();
    let tolerance = views.tolerance;

    let mut levels = Vec::new();
    for other in views.views.iter().filter(|other| sees_depth(other, frame)) {
        let marks = other.picture.ink.marks.iter();
        for line in marks.filter(|mark| mark.shape.is_line()) {
            let depth_of = |end| (other.frame.lift(end) - frame.origin).dot(&eye);
            let [start, end] = line.shape.ends().map(depth_of);
            if (start - end).abs() < tolerance.weld() {
                levels.push(start);
            }
        }
    }

    let beyond = views.bounds.size().dot(&eye).abs() / 2.0 + tolerance.size * OVERRUN;
    levels.extend([-beyond, beyond]);
    in_order(levels, views)
}

/// Those, and the axis of each bore across the eye. A hole that runs out into a bore may end
/// anywhere in it, and no line says where.
pub fn levels_for_holes(frame: &ViewFrame, views: &Views) -> Vec<f64> {
    let mut levels = levels(frame, views);
    for other in views.views.iter().filter(|other| sees_depth(other, frame)) {
        for mark in &other.picture.ink.marks {
            if let Shape::Arc { centre, sweep, .. } = mark.shape
                && sweep > PI
            {
                levels.push((other.frame.lift(centre) - frame.origin).dot(&frame.eye()));
            }
        }
    }
    in_order(levels, views)
}

/// Whether `view` shows depths along the eye of `frame` at their true length.
pub fn sees_depth(view: &View, frame: &ViewFrame) -> bool {
    view.frame.eye().dot(&frame.eye()) == 0.0
}

/// Sorted, and each only once.
pub fn in_order(mut levels: Vec<f64>, views: &Views) -> Vec<f64> {
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|higher, lower| *higher - *lower < views.tolerance.on_line());
    levels
}
