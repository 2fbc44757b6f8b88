//! Arrows: a head, filled or drawn with lines, and the lines that it sits on.

use super::StrokeIndex;
use crate::geometry::{PointSet, Shape, V2};
use crate::interpret::drawing::{Drawing, Role};
use crate::limits::{Deadline, TimedOut};
use crate::sheet::Arrowhead;
use std::ops::Range;

/// The length of a head, in heights of the sheet's lettering.
const HEAD_LENGTHS: Range<f64> = 0.35..2.6;
/// A line is on a head's axis if it is this close to it, as a share of the head's length.
const ON_AXIS: f64 = 0.06;
/// A line that is turned from the axis by less than this (sine) runs along it.
const ALONG: f64 = 0.06;
/// A straight head leaves a curved shaft, so its back may be this many times as far off.
const CURVED_SHAFT: f64 = 3.0;

pub struct Arrow {
    pub head: Arrowhead,
    /// The strokes that outline the head.
    pub outline: Vec<usize>,
    /// The lines along its axis that reach the head, or the arc of an angle's dimension.
    pub shafts: Vec<usize>,
}

impl Arrow {
    pub fn length(&self) -> f64 {
        (self.head.tip - self.head.back).norm()
    }

    /// How far from its tip a line may pass, and still be the one that it points at.
    pub fn reach(&self) -> f64 {
        self.length() * ON_AXIS
    }
}

/// The arrows that have a shaft.
pub fn find(
    drawing: &Drawing,
    index: &StrokeIndex,
    deadline: &Deadline,
) -> Result<Vec<Arrow>, TimedOut> {
    let Some(lettering) = drawing.lettering() else {
        return Ok(Vec::new());
    };
    let lengths = HEAD_LENGTHS.start * lettering..HEAD_LENGTHS.end * lettering;
    let reach = lengths.start * ON_AXIS + drawing.grain;

    let mut heads: Vec<(Arrowhead, bool)> = drawing
        .arrowheads
        .iter()
        .map(|&head| (head, true))
        .collect();
    for own in 0..drawing.strokes.len() {
        deadline.check()?;
        heads.extend(
            drawn_heads(own, index, &lengths, reach)
                .into_iter()
                .map(|head| (head, false)),
        );
    }

    let mut arrows = Vec::new();
    let mut seen = PointSet::new(lengths.start / 2.0);
    for (head, is_filled) in heads {
        deadline.check()?;
        let place = nalgebra::Vector4::new(head.tip.x, head.tip.y, head.back.x, head.back.y);
        if !lengths.contains(&(head.tip - head.back).norm()) || seen.find(place).is_some() {
            continue;
        }
        let arrow = with_strokes(head, index);
        // Two edges that meet sharply have no line of their own pen between them.
        let pen = |stroke: &usize| index.strokes[*stroke].source.pen();
        let is_one_pen = arrow
            .shafts
            .iter()
            .any(|shaft| arrow.outline.iter().any(|side| pen(side) == pen(shaft)));
        if !arrow.shafts.is_empty() && (is_filled || is_one_pen) {
            seen.insert(place);
            arrows.push(arrow);
        }
    }
    Ok(arrows)
}

/// The heads that the stroke `own` is one barb of.
fn drawn_heads(
    own: usize,
    index: &StrokeIndex,
    lengths: &Range<f64>,
    reach: f64,
) -> Vec<Arrowhead> {
    let stroke = &index.strokes[own];
    let Shape::Line(start, end) = stroke.shape else {
        return Vec::new();
    };
    if !lengths.contains(&stroke.shape.length())
        || !matches!(stroke.role, Role::Visible | Role::Annotation)
    {
        return Vec::new();
    }

    let mut heads = Vec::new();
    for [tip, barb] in [[start, end], [end, start]] {
        for other in index
            .near(tip, reach)
            .into_iter()
            .filter(|&other| other > own)
        {
            let Shape::Line(a, b) = index.strokes[other].shape else {
                continue;
            };
            let [near, far] = if (a - tip).norm() < (b - tip).norm() {
                [a, b]
            } else {
                [b, a]
            };
            if (near - tip).norm() < reach
                && index.strokes[other].source.pen() == stroke.source.pen()
            {
                heads.extend(Arrowhead::with_barbs(tip, [barb, far]));
            }
        }
    }
    heads
}

fn with_strokes(head: Arrowhead, index: &StrokeIndex) -> Arrow {
    let mut arrow = Arrow {
        head,
        outline: Vec::new(),
        shafts: Vec::new(),
    };
    let length = arrow.length();
    let reach = arrow.reach();
    let is_in_head = |point: V2| {
        let behind = (head.tip - point).dot(&head.way());
        (-reach..length + reach).contains(&behind)
            && (head.tip - point).perp(&head.way()).abs() < behind * 0.6 + reach
    };

    for i in index.near((head.tip + head.back) / 2.0, length) {
        let shape = &index.strokes[i].shape;
        let touches = |point: V2, reach: f64| shape.distance(point) < reach;
        let is_along =
            |at: V2, most: f64| shape.direction(shape.locate(at)).perp(&head.way()).abs() < most;
        let is_shaft = match shape {
            Shape::Line(..) => {
                is_along(head.tip, ALONG) && (touches(head.tip, reach) || touches(head.back, reach))
            }
            Shape::Arc { radius, .. } => {
                let ends_here = shape.ends().iter().any(|&end| is_in_head(end));
                ends_here
                    && touches(head.back, reach * CURVED_SHAFT)
                    && is_along(head.back, ALONG + length / radius)
                    && *radius > length
            }
            _ => false,
        };
        if is_shaft {
            arrow.shafts.push(i);
        } else if matches!(shape, Shape::Line(..)) && shape.ends().into_iter().all(is_in_head) {
            arrow.outline.push(i);
        }
    }

    // The corners of a head are rounded, so a long shaft gives its direction far better.
    let shafts = arrow.shafts.iter().map(|&i| &index.strokes[i].shape);
    let longest = shafts.max_by(|a, b| a.length().total_cmp(&b.length()));
    if let Some(shaft) = longest.filter(|shaft| shaft.is_line() && shaft.length() > length) {
        let along = shaft.direction(0.5);
        arrow.head.back = head.tip + along * (head.back - head.tip).dot(&along);
    }
    arrow
}
