//! The depths at which a feature that is swept along a view's eye may begin and end.

use crate::evidence::{View, Views};

/// A through cut reaches this share of the part's size beyond it, so that its ends touch no face.
pub const OVERRUN: f64 = 1.0 / 20.0;

/// The depths at which another view has a line, and one beyond each end of the part, in order.
pub fn levels(view: &View, views: &Views) -> Vec<f64> {
    let eye = view.frame.eye();
    let tolerance = views.tolerance;

    let mut levels = Vec::new();
    for other in views.views.iter().filter(|other| sees_depth(other, view)) {
        let marks = other.picture.ink.marks.iter();
        for line in marks.filter(|mark| mark.shape.is_line()) {
            let depth_of = |end| (other.frame.lift(end) - view.frame.origin).dot(&eye);
            let [start, end] = line.shape.ends().map(depth_of);
            if (start - end).abs() < tolerance.weld() {
                levels.push(start);
            }
        }
    }

    let beyond = views.bounds.size().dot(&eye).abs() / 2.0 + tolerance.size * OVERRUN;
    levels.extend([-beyond, beyond]);
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|higher, lower| *higher - *lower < tolerance.on_line());
    levels
}

/// Whether `other` shows depths along the eye of `view` at their true length.
pub fn sees_depth(other: &View, view: &View) -> bool {
    other.frame.eye().dot(&view.frame.eye()) == 0.0
}
