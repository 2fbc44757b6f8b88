//! The steps of a hole that a section cuts open, and what the other views show of them.

use super::end_on::Hole;
use crate::evidence::{Bore, Opening, Shift, View, Views};
use crate::geometry::{Shape, V2, V3, left_of, parallel, perpendicular, tolerance};
use crate::kernel::arrangement::Profile;

/// An unhatched area between two hatched flanks that mirror each other: one step of a hole.
#[derive(Clone)]
pub struct Step {
    pub area: Profile,
    /// Points on both sides of each curve in which it meets another hole.
    pub by_mouths: Vec<V2>,
    pub bore: Bore,
}

impl Step {
    /// A plane that passes beside the axis of a cylinder cuts a chord of it. This moves the step
    /// to the circle that an end view draws on that chord, unless one is drawn about its middle.
    pub fn move_to_its_circle(&mut self, views: &Views) {
        let reach = views.tolerance.on_line();
        let section = &views.views[self.bore.section];
        let half_chord = self.bore.flank[0].y;
        let mut corners = self.bore.flank.iter();
        let is_cylinder = corners.all(|corner| (corner.y - half_chord).abs() < reach);
        let Some(on_plane) = section.cut_at(self.bore.middle).filter(|_| is_cylinder) else {
            return;
        };

        let way = section.frame.raise(self.bore.along);
        let across = section.frame.raise(left_of(self.bore.along)) * half_chord;
        let mut circles = Vec::new();
        for (index, view) in views.views.iter().enumerate() {
            if !parallel(view.frame.eye(), way) {
                continue;
            }
            let ink = &view.picture.ink;
            let at_far_end = ink.marks_at(view.frame.project(on_plane - across), reach);
            for mark in ink.marks_at(view.frame.project(on_plane + across), reach) {
                if let Some(circle) = ink.marks[mark].shape.circle()
                    && at_far_end.contains(&mark)
                {
                    let by = circle.centre - view.frame.project(on_plane);
                    circles.push((Shift { view: index, by }, circle.radius));
                }
            }
        }

        circles.sort_by(|(a, _), (b, _)| a.by.norm().total_cmp(&b.by.norm()));
        if let Some(&(shift, radius)) = circles.first()
            && shift.by.norm() > reach
        {
            self.bore.shifts.push(shift);
            for corner in &mut self.bore.flank {
                corner.y = radius;
            }
        }
    }

    /// Where it opens into the side of a wider step, it is drilled on to that one's axis. The
    /// section shows it only as far as the wall, which curves away from the plane.
    pub fn run_into(&mut self, crossed: &Self, reach: f64) {
        let Bore { middle, along, .. } = self.bore;
        if along.dot(&crossed.bore.along).abs() > tolerance::BLUNT {
            return;
        }

        let widths = crossed.bore.flank.iter().map(|corner| corner.y);
        let widest = widths.fold(0.0, f64::max);
        let to_axis = (crossed.bore.middle - middle).dot(&along);
        let end = if to_axis > 0.0 {
            0
        } else {
            self.bore.flank.len() - 1
        };
        let mouth = &mut self.bore.flank[end];

        // The mouth is drawn as a curve that bulges into the wider step, by less than its radius.
        let mut height = mouth.x;
        let is_in_own = |height: f64| self.area.contains(middle + along * height);
        while is_in_own(height) && (height - mouth.x).abs() < mouth.y {
            height += reach.copysign(to_axis);
        }
        let beyond = middle + along * (height + reach.copysign(to_axis));
        if mouth.y > reach && mouth.y < widest + reach && crossed.area.contains(beyond) {
            mouth.x = to_axis;
        }
    }

    /// Whether a curve of `view` is the picture of a circle about its axis, at one of its corners.
    fn has_rim(&self, curve: &Shape, view: &View, views: &Views) -> bool {
        let section = &views.views[self.bore.section];
        let Some(middle) = self.bore.origin(&views.views) else {
            return false;
        };
        let way = section.frame.raise(self.bore.along);
        let eye = view.frame.eye();

        // A view that looks along the axis has been made exact with the section. A slanted one has
        // not, and its foreshortening magnifies the error.
        let reach = if parallel(eye, way) {
            views.tolerance.on_line()
        } else {
            views.tolerance.on_spline() / eye.dot(&way).abs()
        };
        self.bore.flank.iter().any(|corner| {
            let centre = middle + way * corner.x;
            [0.1, 0.4, 0.8].into_iter().all(|t| {
                let arm = view.frame.lift(curve.at(t)) - centre;
                let in_plane_of_rim = arm - eye * arm.dot(&way) / eye.dot(&way);
                (in_plane_of_rim.norm() - corner.y).abs() < reach
            })
        })
    }

    /// Whether `view`, which has its axis at `centre`, shows each of its corners as a circle or not
    /// at all.
    fn may_be_round_in(&self, view: &View, centre: V2, views: &Views) -> bool {
        let ink = &view.picture.ink;
        let reach = ink.tolerance.on_line();
        let section = &views.views[self.bore.section].frame;
        let across = view.frame.flatten(section.raise(left_of(self.bore.along)));

        self.bore.flank.iter().all(|corner| {
            let radius = corner.y;
            let drawn = ink.marks_at(centre + across * radius, reach);
            let mut circles = drawn
                .iter()
                .filter_map(|&mark| ink.marks[mark].shape.circle());
            drawn.is_empty()
                || circles
                    .any(|own| (own.centre - centre).norm() + (own.radius - radius).abs() < reach)
        })
    }
}

/// The steps of all holes on one axis.
pub struct Stack {
    pub steps: Vec<Step>,
    /// A point of the axis, and its direction, in the folded views' space.
    pub on_axis: V3,
    pub way: V3,
}

impl Stack {
    pub fn has_axis(&self, point: V3, way: V3, reach: f64) -> bool {
        parallel(self.way, way) && (self.on_axis - point).cross(&way).norm() < reach
    }

    /// Where its axis is in a view that looks along it.
    fn centre_in(&self, view: &View) -> Option<V2> {
        parallel(view.frame.eye(), self.way).then(|| view.frame.project(self.on_axis))
    }

    pub fn is_seen_as(&self, hole: &Hole, views: &Views) -> bool {
        let centre = self.centre_in(&views.views[hole.view]);
        centre.is_some_and(|centre| (centre - hole.centre).norm() < views.tolerance.on_line())
    }

    /// Whether it has a cylinder and ends in a point, as only a drilled hole does.
    pub fn has_drill_point(&self, reach: f64) -> bool {
        let sides = || {
            self.steps
                .iter()
                .flat_map(|step| step.bore.flank.windows(2))
        };
        let ends_in_a_point = sides().any(|side| side[0].y.min(side[1].y) < reach);
        ends_in_a_point && sides().any(|side| (side[0].y - side[1].y).abs() < reach)
    }

    /// A square pocket or a slot has the same section as a hole, but not the same end view.
    pub fn drop_other_shapes(&mut self, views: &Views) {
        for view in &views.views {
            if let Some(centre) = self.centre_in(view) {
                self.steps
                    .retain(|step| step.may_be_round_in(view, centre, views));
            }
        }
    }

    /// Its rims in each view that has some, as circles or ellipses.
    pub fn rims(&self, views: &Views) -> Vec<Opening> {
        let mut found = Vec::new();
        for (index, view) in views.views.iter().enumerate() {
            if perpendicular(view.frame.eye(), self.way) {
                continue;
            }

            let is_rim = |shape: &&Shape| {
                !shape.is_line()
                    && self
                        .steps
                        .iter()
                        .any(|step| step.has_rim(shape, view, views))
            };
            let shapes = view.picture.ink.marks.iter().map(|mark| &mark.shape);
            let rims: Vec<Shape> = shapes.filter(is_rim).cloned().collect();
            if !rims.is_empty() {
                found.push(Opening::drawn(index, rims));
            }
        }
        found
    }

    /// The same steps at `hole`, which is `shift` away in its view.
    pub fn copy_at(&self, hole: &Hole, shift: V2, reach: f64) -> Opening {
        let mut lines = Vec::new();
        let mut gaps = Vec::new();
        for rim in &hole.circles {
            let mut corners = self.steps.iter().flat_map(|step| &step.bore.flank);
            if corners.any(|corner| (corner.y - rim.radius).abs() < reach) {
                lines.extend_from_slice(&rim.outline.lines);
                gaps.extend_from_slice(&rim.outline.gaps);
            }
        }

        let shifted = |step: &Step| {
            let mut bore = step.bore.clone();
            bore.shifts.push(Shift {
                view: hole.view,
                by: shift,
            });
            bore
        };
        Opening {
            gaps,
            bores: self.steps.iter().map(shifted).collect(),
            ..Opening::drawn(hole.view, lines)
        }
    }
}
