//! One side of the axis in one view, as height along the axis and distance from it.

use crate::evidence::{Style, View};
use crate::geometry::{Box2, Frame, Shape, V2, V3};
use crate::kernel::arrangement::Profile;
use crate::reconstruct::csg::probe::change_of;
use nalgebra::Matrix2;

/// A segment that has less than this share of its length above the axis only touches it.
const LEAST_SHARE: f64 = 2e-5;

pub struct Half<'a> {
    pub view: &'a View,
    /// Away from the axis, in the model.
    pub outwards: V3,
    /// The view's segments, as far as they are on this side.
    pub segments: Vec<Segment>,
    turn: Matrix2<f64>,
    shift: V2,
}

pub struct Segment {
    pub shape: Shape,
    pub style: Style,
}

impl<'a> Half<'a> {
    /// `side` is 1 for one half and -1 for the other.
    pub fn new(view: &'a View, axis: &Frame, side: f64) -> Self {
        let frame = &view.frame;
        let outwards = axis.z.cross(&frame.eye()) * side;
        let columns = [frame.flatten(axis.z), frame.flatten(outwards)];
        let turn = Matrix2::from_columns(&columns).transpose();
        let shift = -turn * frame.project(axis.origin);

        let mut segments = Vec::new();
        for mark in view.picture.segments() {
            if let Some(shape) = above_axis(&mark.shape.mapped(&turn, shift)) {
                let style = mark.style;
                segments.push(Segment { shape, style });
            }
        }
        Self {
            view,
            outwards,
            segments,
            turn,
            shift,
        }
    }

    pub fn on_paper(&self, at: V2) -> V2 {
        self.turn.transpose() * (at - self.shift)
    }

    pub fn point_about_axis(&self, on_paper: V2) -> V2 {
        self.turn * on_paper + self.shift
    }

    pub fn about_axis(&self, on_paper: &Shape) -> Shape {
        on_paper.mapped(&self.turn, self.shift)
    }

    pub fn shapes_in(&self, style: Style) -> impl Iterator<Item = &Shape> {
        let segments = self.segments.iter();
        segments
            .filter(move |segment| segment.style == style)
            .map(|segment| &segment.shape)
    }

    /// The splines and ellipses of one style, as far as they are on this side.
    pub fn whole_curves(&self, style: Style) -> impl Iterator<Item = Shape> {
        let marks = self.view.picture.ink.marks.iter();
        marks
            .filter(move |mark| mark.style == style && mark.shape.is_free())
            .filter_map(|mark| above_axis(&self.about_axis(&mark.shape)))
    }

    /// The distance from the axis of a centre line that runs through the middle of `region`, as
    /// that of a hole beside the axis would.
    pub fn hole_axis(&self, region: &Profile, reach: f64) -> Option<f64> {
        let bounds = region.bounds();
        if bounds.low.y <= reach {
            return None;
        }
        let is_its_axis = |line: &Box2| {
            line.size().y < reach
                && (line.low.y - bounds.centre().y).abs() < reach
                && line.overlaps(&bounds.grown(reach))
        };
        let lines = self.view.picture.centre_lines.iter();
        let mut boxes = lines.map(|line| self.about_axis(line).bounds());
        boxes.find(is_its_axis).map(|line| line.low.y)
    }
}

/// The part of a segment that is above the axis. A segment crosses the axis once at most.
pub fn above_axis(shape: &Shape) -> Option<Shape> {
    let is_above = |t: f64| shape.at(t).y > 0.0;
    let part = match (is_above(0.0), is_above(1.0)) {
        (true, true) => shape.clone(),
        (false, false) => return None,
        (true, false) => shape.part(0.0, change_of(is_above, 0.0, 1.0)),
        (false, true) => shape.part(change_of(is_above, 0.0, 1.0), 1.0),
    };
    (part.length() > shape.length() * LEAST_SHARE).then_some(part)
}

/// The stretch of the axis that lies under `bounds`.
pub fn axis_under(bounds: &Box2) -> Shape {
    Shape::Line(V2::new(bounds.low.x, 0.0), V2::new(bounds.high.x, 0.0))
}
