//! Brings shortened views to their full length.
//!
//! A dimension that says far more than it measures, across a gap in all the lines along it, spans a
//! break.

use super::Hints;
use super::drawing::{Drawing, Role, Stroke};
use crate::evidence::{Finding, Purpose, SheetPoint, Size, Stretch, Topic};
use crate::geometry::{Box2, Interval, Shape, V2, tolerance};
use crate::limits::{Deadline, TimedOut};
use crate::sheet::Span;

/// A dimension across a break says at least this many times what it measures.
const SHORTENED: f64 = 1.05;
/// An outline reaches to within this share of the dimension's length of both its ends.
const NEAR_THE_END: f64 = 0.2;
/// A gap wider than this share of the view is no break.
const WIDEST_BREAK: f64 = 0.3;
/// Only so many dimensions are tried, the shortest first.
const MOST_TRIED: usize = 32;

pub fn stretch(drawing: &mut Drawing, hints: &Hints, deadline: &Deadline) -> Result<(), TimedOut> {
    let mut overstated = overstated(drawing);
    overstated.sort_by(|&a, &b| {
        drawing.dimensions[a]
            .measured
            .total_cmp(&drawing.dimensions[b].measured)
    });
    let set_aside: Vec<Box2> = overstated
        .iter()
        .map(|&own| Box2::at(drawing.dimensions[own].at))
        .collect();
    if overstated.is_empty() {
        return Ok(());
    }
    let size = Size::of(drawing, &set_aside, hints);

    for own in overstated.into_iter().take(MOST_TRIED) {
        deadline.check()?;
        let dimension = drawing.dimensions[own].clone();
        let Span::Linear { ends, along } = dimension.span else {
            continue;
        };
        let Some(shown) = dimension.shown else {
            continue;
        };
        let axis = along.iamax();
        let breaks = breaks(drawing, axis, Box2::of(ends));
        let missing =
            shown * size.units.millimetres() / size.millimetres_a_unit - dimension.measured;
        if breaks.is_empty() || missing < drawing.reach() {
            continue;
        }

        // The farthest goes first, so that the others stay where they were found.
        for gap in breaks.iter().rev() {
            close(drawing, axis, gap, missing / breaks.len() as f64);
        }
        if breaks.len() > 1 {
            let words = format!(
                "no dimension says what each of {} breaks leaves out, so they were taken to be \
                 equal",
                breaks.len()
            );
            drawing.findings.push(Finding::at(
                Topic::Break,
                SheetPoint(breaks[0].centre()),
                words,
            ));
        }
    }
    Ok(())
}

/// The level and upright dimensions that say more, for what they measure, than the sheet's others
/// do.
fn overstated(drawing: &Drawing) -> Vec<usize> {
    let ratio =
        |own: usize| Some(drawing.dimensions[own].shown? / drawing.dimensions[own].measured);
    let mut ratios: Vec<f64> = (0..drawing.dimensions.len()).filter_map(ratio).collect();
    ratios.sort_by(f64::total_cmp);
    let Some(&usual) = ratios.get(ratios.len().saturating_sub(1) / 2) else {
        return Vec::new();
    };

    let is_level = |own: usize| match drawing.dimensions[own].span {
        Span::Linear { along, .. } => along.abs().min() < tolerance::BLUNT,
        _ => false,
    };
    (0..drawing.dimensions.len())
        .filter(|&own| is_level(own) && ratio(own).is_some_and(|ratio| ratio > SHORTENED * usual))
        .collect()
}

fn runs_along(stroke: &Stroke, axis: usize, reach: f64) -> bool {
    let Shape::Line(from, to) = stroke.shape else {
        return false;
    };
    let run = (to - from).abs();
    run[1 - axis] < reach && run[axis] > reach
}

/// The boxes round the gaps that all outlines have between the levels of `span`, in order.
fn breaks(drawing: &Drawing, axis: usize, span: Box2) -> Vec<Box2> {
    let reach = drawing.reach();
    let length = span.size()[axis];
    let edges = drawing
        .strokes
        .iter()
        .filter(|stroke| stroke.role == Role::Visible && runs_along(stroke, axis, reach));
    let mut lines: Vec<Box2> = edges
        .map(|edge| edge.shape.bounds())
        .filter(|line| line.high[axis] > span.low[axis] && line.low[axis] < span.high[axis])
        .collect();
    lines.sort_by(|a, b| a.low[1 - axis].total_cmp(&b.low[1 - axis]));

    let mut gaps = Vec::new();
    let mut outlines = Box2::empty();
    for row in lines.chunk_by(|a, b| b.low[1 - axis] - a.low[1 - axis] < reach) {
        let whole = Box2::around(row.iter().copied());
        if whole.low[axis] < span.low[axis] + NEAR_THE_END * length
            && whole.high[axis] > span.high[axis] - NEAR_THE_END * length
        {
            let drawn = Interval::union(
                row.iter()
                    .map(|line| Interval::new(line.low[axis], line.high[axis]))
                    .collect(),
                reach,
            );
            let own = drawn
                .windows(2)
                .map(|pair| Interval::new(pair[0].to, pair[1].from))
                .filter(|gap| gap.length() < WIDEST_BREAK * length);
            let before = gaps.len();
            gaps.extend(own);
            if gaps.len() > before {
                outlines = outlines.joined(&whole);
            }
        }
    }

    let across = |Interval { from, to }| {
        let mut gap = outlines;
        gap.low[axis] = from;
        gap.high[axis] = to;
        gap
    };
    // A groove or a notch has a line along its floor.
    let is_bridged = |gap: &Box2| {
        lines.iter().any(|line| {
            line.overlaps(gap)
                && line.low[axis] < gap.low[axis] + reach
                && line.high[axis] > gap.high[axis] - reach
        })
    };
    Interval::union(gaps, 0.0)
        .into_iter()
        .map(across)
        .filter(|gap| !is_bridged(gap))
        .collect()
}

/// Sets the break lines aside, moves the far side of the sheet on, and draws the lines through.
fn close(drawing: &mut Drawing, axis: usize, gap: &Box2, added: f64) {
    let stretch = Stretch {
        axis,
        level: gap.centre()[axis],
        added,
    };
    let reach = drawing.reach();
    let width = gap.size()[axis];
    let mut zone = gap.grown(width / 4.0);
    zone.low[1 - axis] -= width;
    zone.high[1 - axis] += width;

    for stroke in &mut drawing.strokes {
        let bounds = stroke.shape.bounds();
        let is_closed = (stroke.shape.at(0.0) - stroke.shape.at(1.0)).norm() < reach;
        let runs_through = runs_along(stroke, axis, reach);
        let is_in_view = stroke.role != Role::Ignored && stroke.purpose != Purpose::Dimension;
        if is_in_view
            && !runs_through
            && !is_closed
            && zone.overlaps(&bounds)
            && bounds.size()[axis] < 2.0 * width
        {
            stroke.set_aside(Purpose::BreakLine);
        }

        let is_cut_off = |end: V2| is_in_view && runs_through && gap.grown(reach).contains(end);
        stroke.shape = Stretch::moved(&stroke.shape, |mut point| {
            if !is_cut_off(point) {
                return stretch.apply(point);
            }
            point[axis] = stretch.level + added / 2.0;
            point
        });
    }
    move_annotation(drawing, &stretch);
    drawing.stretches.push(stretch);
}

fn move_annotation(drawing: &mut Drawing, stretch: &Stretch) {
    let moved = |shape: &Shape| Stretch::moved(shape, |point| stretch.apply(point));
    for text in &mut drawing.texts {
        text.at = stretch.apply(text.at);
    }
    for head in &mut drawing.arrowheads {
        head.back += stretch.apply(head.tip) - head.tip;
        head.tip = stretch.apply(head.tip);
    }
    for side in drawing
        .hatches
        .iter_mut()
        .flat_map(|hatch| &mut hatch.boundary)
    {
        *side = moved(side);
    }
    for leader in &mut drawing.leaders {
        leader.tip = stretch.apply(leader.tip);
        leader.lines = leader.lines.iter().map(moved).collect();
    }
    for dimension in &mut drawing.dimensions {
        dimension.at = stretch.apply(dimension.at);
        match &mut dimension.span {
            Span::Linear { ends, along } => {
                let length = |ends: &[V2; 2]| (ends[1] - ends[0]).dot(along).abs();
                let before = length(ends);
                *ends = ends.map(|end| stretch.apply(end));
                dimension.measured += length(ends) - before;
            }
            Span::Diameter { centre } | Span::Radius { centre } => *centre = stretch.apply(*centre),
        }
    }
}
