//! Bosses on a side that no view shows. One that is equally wide in two views is taken to be round.
//!
//! The drawing fits a square boss just as well, so each cylinder comes with points in the corners
//! that tell the two apart.

use super::hull::Hull;
use super::rails;
use crate::evidence::{View, Views};
use crate::geometry::{Form, Frame, Interval, Surface, V3, parallel, perpendicular};
use crate::kernel::arrangement::Candidate;
use crate::limits::{Deadline, TimedOut};

/// A point this share of the radius along both axes is outside a round boss, and inside a square
/// one. That holds between 0.71 and 1.
const IN_THE_CORNER: f64 = 0.88;

#[derive(Default)]
pub struct Bosses {
    pub candidates: Vec<Candidate>,
    /// Points that are air if the bosses are round.
    pub corners: Vec<V3>,
}

/// Two stretches of a view's outline that face away from each other.
struct Flanks {
    /// The offset halfway between them.
    middle: V3,
    /// From the middle to one of them.
    arm: V3,
    /// Where along the boss's axis both are drawn.
    span: Interval,
}

/// The round bosses that any two perpendicular views suggest.
pub fn round(views: &Views, hull: &Hull, deadline: &Deadline) -> Result<Bosses, TimedOut> {
    let mut bosses = Bosses::default();
    for second_view in 1..views.views.len() {
        for first_view in 0..second_view {
            deadline.check()?;
            let Some(along) = shared_axis(&views.views[first_view], &views.views[second_view])
            else {
                continue;
            };

            let in_second_view = flanks(second_view, along, views, hull);
            for first in &flanks(first_view, along, views, hull) {
                for second in &in_second_view {
                    if is_unseen_boss(first, second, along, views) {
                        bosses.add(first, second, along);
                    }
                }
            }
        }
    }
    Ok(bosses)
}

impl Bosses {
    fn add(&mut self, first: &Flanks, second: &Flanks, along: V3) {
        let centre = first.middle + second.middle;
        let radius = first.arm.norm();
        let span = first.span;
        self.candidates.push(Candidate {
            surface: Surface::new(centre, along, Form::Cylinder { radius }),
            extent: Frame::about(centre, along).drum(radius, span.from, span.to),
        });

        let halfway = centre + along * span.middle();
        for diagonal in [first.arm + second.arm, first.arm - second.arm] {
            self.corners.push(halfway + diagonal * IN_THE_CORNER);
            self.corners.push(halfway - diagonal * IN_THE_CORNER);
        }
    }
}

/// The axis that both views show from the side, if they show the part's outline at right angles.
fn shared_axis(first: &View, second: &View) -> Option<V3> {
    let first_eye = first.frame.eye();
    let second_eye = second.frame.eye();
    if first.is_slice() || second.is_slice() || !perpendicular(first_eye, second_eye) {
        return None;
    }
    Some(first_eye.cross(&second_eye).abs())
}

/// Whether flanks in two views are those of one boss, whose shape no other view gives.
fn is_unseen_boss(first: &Flanks, second: &Flanks, along: V3, views: &Views) -> bool {
    let reach = views.tolerance.on_line();
    let differences = [
        first.arm.norm() - second.arm.norm(),
        first.span.from - second.span.from,
        first.span.to - second.span.to,
    ];
    if differences.iter().any(|miss| miss.abs() > reach) {
        return false;
    }

    // Otherwise two views would make a cylinder of any part that is as wide as it is deep.
    let is_a_step = first.span.length() < views.bounds.size().dot(&along) - reach;

    let centre = first.middle + second.middle;
    let arms = [first.arm, -first.arm, second.arm, -second.arm];
    let shows_it_end_on = |view: &View| {
        let is_drawn = |arm: &V3| {
            let at = view.frame.project(centre + arm);
            view.picture.ink.is_inked(at, reach)
        };
        parallel(view.frame.eye(), along) && arms.iter().all(is_drawn)
    };
    is_a_step && !views.views.iter().any(shows_it_end_on)
}

/// The pairs of rails in a view that have the part between them, and blank paper beyond.
fn flanks(view: usize, along: V3, views: &Views, hull: &Hull) -> Vec<Flanks> {
    let tolerance = views.tolerance;
    let rails = rails::of(&views.views[view], along, views);
    let is_inside = |point: V3| hull.is_within_view(view, point);

    let mut found = Vec::new();
    for (i, first) in rails.iter().enumerate() {
        for second in &rails[..i] {
            for span in first.shared_spans(second) {
                let middle = (first.offset + second.offset) / 2.0;
                let arm = first.offset - middle;

                let halfway = middle + along * span.middle();
                let beyond = arm + arm.normalize() * tolerance.on_spline();
                let is_outline = is_inside(halfway)
                    && !is_inside(halfway + beyond)
                    && !is_inside(halfway - beyond);
                if is_outline && span.length() > tolerance.speck() {
                    found.push(Flanks { middle, arm, span });
                }
            }
        }
    }
    found
}
