//! Bosses on a side that no view shows. One that is equally wide in two views is taken to be round.

use super::Candidate;
use super::hull::Hull;
use super::rails::{self, Rail};
use crate::evidence::{View, Views};
use crate::geometry::{Form, Frame, Surface, V3, old_common, parallel, perpendicular};
use crate::limits::{Deadline, TimedOut};

/// A point this share of the radius along both axes is outside the round boss, and inside a square one.
const IN_THE_CORNER: f64 = 0.88;

#[derive(Default)]
pub struct Bosses {
    pub candidates: Vec<Candidate>,
    /// Points that are air if the bosses are round.
    pub corners: Vec<V3>,
}

/// Two stretches of a view's outline that face away from each other.
struct Flanks {
    middle: V3,
    /// From the middle to one of them.
    arm: V3,
    span: (f64, f64),
}

pub fn round(views: &Views, hull: &Hull, deadline: &Deadline) -> Result<Bosses, TimedOut> {
    let mut bosses = Bosses::default();
    for second in 1..views.views.len() {
        for first in 0..second {
            deadline.check()?;
            let [a, b] = [first, second].map(|index| &views.views[index]);
            if a.is_slice() || b.is_slice() || !perpendicular(a.frame.eye(), b.frame.eye()) {
                continue;
            }
            let along = a.frame.eye().cross(&b.frame.eye()).abs();
            let others = flanks(second, along, views, hull);
            for own in flanks(first, along, views, hull) {
                others
                    .iter()
                    .for_each(|other| bosses.consider([&own, other], along, views));
            }
        }
    }
    Ok(bosses)
}

impl Bosses {
    fn consider(&mut self, [first, second]: [&Flanks; 2], along: V3, views: &Views) {
        let reach = views.tolerance.on_line();
        let radius = first.arm.norm();
        let misses = [
            radius - second.arm.norm(),
            first.span.0 - second.span.0,
            first.span.1 - second.span.1,
        ];
        let centre = first.middle + second.middle;
        let mut end_views = views
            .views
            .iter()
            .filter(|view| parallel(view.frame.eye(), along));
        let is_shown = |view: &View| {
            [first.arm, -first.arm, second.arm, -second.arm]
                .iter()
                .all(|arm| {
                    view.picture
                        .ink
                        .is_inked(view.frame.project(centre + arm), reach)
                })
        };
        // In a drawing of two views, the whole part would be a cylinder wherever it is as wide as it is deep.
        let is_a_step = first.span.1 - first.span.0 < views.bounds.size().dot(&along) - reach;
        if misses.iter().any(|miss| miss.abs() > reach) || !is_a_step || end_views.any(is_shown) {
            return;
        }

        let (low, high) = first.span;
        self.candidates.push(Candidate {
            surface: Surface::new(centre, along, Form::Cylinder { radius }),
            extent: Frame::about(centre, along).drum(radius, low, high),
        });
        for diagonal in [first.arm + second.arm, first.arm - second.arm] {
            let halfway = centre + along * (low + high) / 2.0;
            self.corners
                .extend([1.0, -1.0].map(|side| halfway + diagonal * side * IN_THE_CORNER));
        }
    }
}

fn flanks(view: usize, along: V3, views: &Views, hull: &Hull) -> Vec<Flanks> {
    let rails = rails::of(&views.views[view], along, views);
    let is_inside = |point: V3| hull.is_within_view(view, point);
    let between = |a: &Rail, b: &Rail, span: (f64, f64)| {
        let middle = (a.offset + b.offset) / 2.0;
        let arm = a.offset - middle;
        let halfway = middle + along * (span.0 + span.1) / 2.0;
        let beyond = arm + arm.normalize() * views.tolerance.on_spline();
        let is_outline =
            is_inside(halfway) && !is_inside(halfway + beyond) && !is_inside(halfway - beyond);
        (is_outline && span.1 - span.0 > views.tolerance.speck()).then_some(Flanks {
            middle,
            arm,
            span,
        })
    };

    let mut found = Vec::new();
    for (i, a) in rails.iter().enumerate() {
        for b in &rails[..i] {
            found.extend(
                old_common(&a.spans, &b.spans)
                    .into_iter()
                    .filter_map(|span| between(a, b, span)),
            );
        }
    }
    found
}
