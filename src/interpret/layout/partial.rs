//! Places a view that shows only some of the part, and stands in line with a whole one.
//!
//! That view gives its place across the line of folding. Along that line, it is slid to where its
//! lines meet those of the views that show the part's depth.

use super::figures::{Figure, FreeEnd};
use super::folding::Way;
use super::placed::Placed;
use crate::geometry::{Box2, Shape, V2, V3, ViewFrame};
use crate::interpret::drawing::Stroke;

/// A freehand line breaks a view off if it spans this share of the view's width or height.
const BREAK_SPAN: f64 = 0.8;
/// A closed figure is a local view only if it shares this many levels each way with the views.
/// Lowered, any symbol that has a line in common with them is one.
const LEVELS_OF_A_LOCAL_VIEW: usize = 2;
/// The view testifies this share of its size beyond its outermost lines, and stops as far short of
/// where they are broken off.
const MARGIN: f64 = 0.01;
/// Only so many of its levels take part in the vote, whose cost is their square.
const MOST_LEVELS: usize = 64;

/// The figure as a view, with the freehand lines that break it off. `reach` is how far rounding may
/// have moved two lines apart.
pub fn place<'a>(
    figure: &Figure<'a>,
    views: &[Placed],
    reach: f64,
) -> Option<(Placed<'a>, Vec<&'a Stroke>)> {
    let is_break = |stroke: &&Stroke| {
        let spans = stroke.shape.bounds().size();
        matches!(stroke.shape, Shape::Path(_))
            && spans.component_div(&figure.bounds.size()).max() > BREAK_SPAN
    };
    let (breaks, edges): (Vec<_>, Vec<_>) = figure.strokes.iter().copied().partition(is_break);
    if edges.is_empty() || !figure.hatched.is_empty() {
        return None;
    }
    let figure = Figure {
        title: figure.title,
        ..Figure::of(edges)
    };

    let free_ends = figure.free_ends();
    let partial = Partial {
        figure: &figure,
        views,
        least_levels: if free_ends.is_empty() {
            LEVELS_OF_A_LOCAL_VIEW
        } else {
            1
        },
        reach,
    };
    let gap = |host: &&Placed| (host.figure.bounds.centre() - figure.bounds.centre()).norm();
    let mut hosts: Vec<&Placed> = views.iter().filter(|view| view.shown.is_none()).collect();
    hosts.sort_by(|a, b| gap(a).total_cmp(&gap(b)));

    let mut placed = hosts.into_iter().find_map(|host| partial.beside(host))?;
    let area = shown(&figure.bounds, &free_ends, &breaks);
    placed.shown = Some(area);
    placed.is_short = true;
    (!area.is_empty()).then_some((placed, breaks))
}

/// The box in which the view draws all that there is.
fn shown(bounds: &Box2, free_ends: &[FreeEnd], breaks: &[&Stroke]) -> Box2 {
    let margin = bounds.diagonal() * MARGIN;
    let mut shown = bounds.grown(margin);
    for FreeEnd { at: end, onward } in free_ends {
        let axis = onward.iamax();
        let mut cut = Box2::at(*end);
        for line in breaks
            .iter()
            .filter(|line| line.shape.distance(*end) < margin)
        {
            cut = cut.joined(&line.shape.bounds());
        }

        if onward[axis] > 0.0 {
            shown.high[axis] = shown.high[axis].min(cut.low[axis] - margin);
        } else {
            shown.low[axis] = shown.low[axis].max(cut.high[axis] + margin);
        }
    }
    shown
}

struct Partial<'a, 'v> {
    figure: &'v Figure<'a>,
    views: &'v [Placed<'v>],
    /// How many levels it must share with the views along each axis.
    least_levels: usize,
    reach: f64,
}

impl<'a> Partial<'a, '_> {
    fn beside(&self, host: &Placed) -> Option<Placed<'a>> {
        let own = self.figure.bounds;
        let span = host.figure.bounds.grown(self.reach);
        let is_within =
            |axis: usize| span.low[axis] < own.low[axis] && own.high[axis] < span.high[axis];
        let shared = (0..2).find(|&axis| is_within(axis))?;
        let axis = 1 - shared;
        let sign = (own.centre() - span.centre())[axis].signum();
        let frame = Way { axis, sign }.rolled(host.frame);
        if self
            .views
            .iter()
            .any(|view| view.frame.eye() == frame.eye())
        {
            return None;
        }

        let across = self.in_views(&frame, shared);
        if self.votes(shared, host.middle[shared], &across) < self.least_levels {
            return None;
        }
        let mut placed = Placed::new(self.figure.clone(), frame);
        placed.middle[shared] = host.middle[shared];
        placed.middle[axis] = self.middle_along(axis, &self.in_views(&frame, axis))?;
        Some(placed)
    }

    /// Where the middle of the part is along an axis of the sheet, if one place has the most votes.
    fn middle_along(&self, axis: usize, in_views: &[f64]) -> Option<f64> {
        let own = self.figure.bounds;
        let least = in_views.first()? - self.reach;
        let most = in_views.last()? + self.reach;

        let mut places = Vec::new();
        for level in levels(self.figure, axis, self.reach) {
            places.extend(in_views.iter().map(|other| level - other));
        }
        places.retain(|middle| own.low[axis] - middle > least && own.high[axis] - middle < most);
        places.sort_by(f64::total_cmp);

        let mut votes: Vec<&[f64]> = places.chunk_by(|a, b| b - a < self.reach).collect();
        votes.sort_by_key(|same| std::cmp::Reverse(same.len()));
        let best = votes.first()?;
        let is_clear_winner = votes.get(1).is_none_or(|next| next.len() < best.len());
        (best.len() >= self.least_levels && is_clear_winner).then_some(best[0])
    }

    fn votes(&self, axis: usize, middle: f64, in_views: &[f64]) -> usize {
        let is_shared = |level: &&f64| {
            let mut others = in_views.iter();
            others.any(|other| (*level - middle - other).abs() < self.reach)
        };
        let own = levels(self.figure, axis, self.reach);
        own.iter().filter(is_shared).count()
    }

    /// The levels that the whole views have along an axis of `frame`, from the middle of the part.
    fn in_views(&self, frame: &ViewFrame, axis: usize) -> Vec<f64> {
        let way: V3 = frame.raise(V2::ith(axis, 1.0));
        let mut all = Vec::new();
        for view in self.views.iter().filter(|view| view.shown.is_none()) {
            let on_paper = view.frame.flatten(way);
            let along = on_paper.iamax();
            if on_paper[along] != 0.0 {
                let own = levels(&view.figure, along, self.reach).into_iter();
                all.extend(own.map(|level| (level - view.middle[along]) * on_paper[along]));
            }
        }
        all.sort_by(f64::total_cmp);
        all.dedup_by(|a, b| *a - *b < self.reach);
        all
    }
}

/// Where a figure's lines run across an axis of the sheet and its arcs turn back, in order.
fn levels(figure: &Figure, axis: usize, reach: f64) -> Vec<f64> {
    let mut levels = Vec::new();
    for Stroke { shape, .. } in &figure.strokes {
        let bounds = shape.bounds();
        if !shape.is_line() {
            levels.extend([bounds.low[axis], bounds.high[axis]]);
        } else if bounds.size()[axis] < reach {
            levels.push(bounds.centre()[axis]);
        }
    }
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|a, b| *a - *b < reach);

    // The outermost are kept, as they bound the part.
    if levels.len() > MOST_LEVELS {
        levels.drain(MOST_LEVELS / 2..levels.len() - MOST_LEVELS / 2);
    }
    levels
}
