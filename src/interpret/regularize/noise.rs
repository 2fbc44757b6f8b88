//! Measures how exact a drawing is, by how far its lines miss each other.

use super::align::RawView;
use crate::evidence::{Finding, Mark, SheetPoint, Topic};
use crate::geometry::{BoxIndex, PointSet, Shape, Tolerance};
use crate::sheet::Source;
use std::sync::Arc;

/// Levels farther apart than this share of the part's size are different levels.
const LARGEST: f64 = 5e-5;
/// The merge distance is this many times the upper quartile of the misses.
const MARGIN: f64 = 4.0;
/// Gaps wider than this share of the part's size are meant.
const WIDEST_GAP: f64 = 1e-3;
/// Tidying joins levels within half the noise, so a slip takes a little over twice its size.
const NOISE_OF_A_SLIP: f64 = 2.2;
/// Lines that meet at more than this sine make a corner. Lowered, its place is poorly fixed.
const LEAST_CORNER: f64 = 0.3;
/// An end runs on into another line if it is this many times closer to that than to any across it.
const RUNS_ON: f64 = 100.0;
/// Only so many lines near an end are looked at, which keeps a thicket quick.
const MOST_NEAR: usize = 16;
/// An arc that sweeps less than this (radians) fixes its extremes poorly.
const LEAST_SWEEP: f64 = 1.0;

/// By how much the lines miss each other, as a rule: a few slips do not make a drawing rough.
pub fn noise(views: &[RawView], finest: Tolerance) -> f64 {
    let usual = |mut misses: Vec<f64>, largest: f64| {
        misses.retain(|&miss| miss < largest * finest.size);
        misses.sort_by(f64::total_cmp);
        match misses.get(misses.len() * 3 / 4) {
            Some(quartile) => (quartile * MARGIN).min(WIDEST_GAP * finest.size),
            None => 0.0,
        }
    };

    let between_views = usual(level_misses(views, finest), LARGEST);
    let gaps = views.iter().flat_map(|view| gaps(view, finest));
    between_views.max(usual(gaps.collect(), WIDEST_GAP))
}

/// Two views that disagree about the part's size, by more than any edge may miss its stroke.
pub struct Slip {
    by: f64,
    at: SheetPoint,
    source: Arc<Source>,
}

impl Slip {
    /// Enough for tidying to bring the two together.
    pub fn noise(&self) -> f64 {
        self.by * NOISE_OF_A_SLIP
    }

    pub fn finding(&self) -> Finding {
        let Self { by, at, source } = self;
        let words = format!(
            "at ({:.3}, {:.3}) a view falls {by:.3} mm short of another ({source}); lines that far \
             out were moved to where the views agree",
            at.0.x, at.0.y
        );
        Finding::at(Topic::Slip, *at, words)
    }
}

/// No solid fits such views as they are, however exact their other lines.
pub fn slip(views: &[RawView], tolerance: Tolerance) -> Option<Slip> {
    if tolerance.is_rough() {
        return None;
    }

    let slips = (0..3).filter_map(|axis| slip_along(views, axis));
    let widest = slips.max_by(|a, b| a.by.total_cmp(&b.by))?;
    let unmeant = tolerance.on_spline()..WIDEST_GAP * tolerance.size;
    unmeant.contains(&widest.by).then_some(widest)
}

/// How far the shortest view falls short of the longest, at the end where it does so more.
fn slip_along(views: &[RawView], axis: usize) -> Option<Slip> {
    let mut extents: Vec<Extent> = views
        .iter()
        .filter_map(|view| Extent::of(view, axis))
        .collect();
    extents.sort_by(|a, b| a.length().total_cmp(&b.length()));
    let short = extents.first()?;
    let long = extents.last()?;

    let is_high_end =
        long.high.distance - short.high.distance > long.low.distance - short.low.distance;
    let mark = if is_high_end {
        short.high.mark
    } else {
        short.low.mark
    };
    Some(Slip {
        by: long.length() - short.length(),
        at: short.view.placement.on_sheet(mark.shape.at(0.5)),
        source: mark.source.clone(),
    })
}

/// How far a view reaches both ways along an axis of the model.
struct Extent<'a> {
    view: &'a RawView,
    low: Outermost<'a>,
    high: Outermost<'a>,
}

impl<'a> Extent<'a> {
    fn of(view: &'a RawView, axis: usize) -> Option<Self> {
        if view.may_be_short {
            return None;
        }
        let (along, sign) = view.paper_axis(axis)?;
        Some(Self {
            view,
            low: Outermost::of(view, along, -sign)?,
            high: Outermost::of(view, along, sign)?,
        })
    }

    fn length(&self) -> f64 {
        self.low.distance + self.high.distance
    }
}

struct Outermost<'a> {
    mark: &'a Mark,
    /// From the middle of the view.
    distance: f64,
}

impl<'a> Outermost<'a> {
    /// `None` unless it is a line or an arc: the bounds of other curves are inexact.
    fn of(view: &'a RawView, along: usize, way: f64) -> Option<Self> {
        let reaches = view.marks.iter().map(|mark| {
            let bounds = mark.shape.bounds();
            Self {
                mark,
                distance: (bounds.low[along] * way).max(bounds.high[along] * way),
            }
        });
        let farthest = reaches.max_by(|a, b| a.distance.total_cmp(&b.distance))?;
        matches!(farthest.mark.shape, Shape::Line(..) | Shape::Arc { .. }).then_some(farthest)
    }
}

/// From each end of a line or an arc to the nearest other mark that does not merely continue it.
fn gaps(view: &RawView, finest: Tolerance) -> Vec<f64> {
    let exact = view.marks.iter().filter(|mark| mark.is_exact());
    let shapes: Vec<&Shape> = exact.map(|mark| &mark.shape).collect();
    let index = BoxIndex::new(shapes.iter().map(|shape| shape.bounds()));

    let mut gaps = Vec::new();
    for shape in &shapes {
        for end in [0.0, 1.0] {
            let near = index.near(shape.at(end), WIDEST_GAP * finest.size);
            let near = near.into_iter().take(MOST_NEAR).map(|other| shapes[other]);
            gaps.push(gap_at(shape, end, near));
        }
    }
    gaps
}

/// The gap at the parameter `end` of `own`. It is infinite if that end has missed nothing.
fn gap_at<'a>(own: &Shape, end: f64, near: impl Iterator<Item = &'a Shape>) -> f64 {
    let point = own.at(end);
    let direction = own.direction(end);

    let mut across = f64::INFINITY;
    let mut onward = f64::INFINITY;
    for other in near {
        if other.direction(other.locate(point)).perp(&direction).abs() > LEAST_CORNER {
            across = across.min(other.distance(point));
        } else if other != own {
            for other_end in other.ends() {
                onward = onward.min((other_end - point).norm());
            }
        }
    }

    // An end that runs on into a small fillet has not missed what lies beyond that.
    if onward < across / RUNS_ON {
        f64::INFINITY
    } else {
        across
    }
}

/// From each level that one view shows clearly to the nearest of another view.
fn level_misses(views: &[RawView], finest: Tolerance) -> Vec<f64> {
    let mut misses = Vec::new();
    for axis in 0..3 {
        let levels: Vec<Vec<f64>> = views
            .iter()
            .map(|view| clear_levels(view, axis, finest))
            .collect();
        for (i, own) in levels.iter().enumerate() {
            for others in &levels[..i] {
                misses.extend(own.iter().map(|&level| distance_to_nearest(level, others)));
            }
        }
    }
    misses
}

fn distance_to_nearest(level: f64, sorted: &[f64]) -> f64 {
    let next = sorted.partition_point(|&other| other < level);
    let neighbours = sorted[next.saturating_sub(1)..].iter().take(2);
    neighbours
        .map(|other| (other - level).abs())
        .fold(f64::INFINITY, f64::min)
}

/// Coordinates that hidden line removal has no part in, in order: of lines perpendicular to the
/// axis, of corners between lines, and of the extremes of arcs.
fn clear_levels(view: &RawView, axis: usize, tolerance: Tolerance) -> Vec<f64> {
    let Some((along, sign)) = view.paper_axis(axis) else {
        return Vec::new();
    };

    let mut levels = Vec::new();
    let mut ends = PointSet::new(tolerance.merge);
    // For each of the `ends`, the direction of the first line that came to it.
    let mut first_directions = Vec::new();
    let shapes = view.marks.iter().map(|mark| &mark.shape);
    for shape in shapes.filter(|shape| shape.length() > tolerance.orientable()) {
        match *shape {
            Shape::Line(from, to) => {
                if (from - to)[along].abs() < tolerance.merge {
                    levels.push(from[along] * sign);
                }
                let direction = shape.direction(0.5);
                for end in [from, to] {
                    match first_directions.get(ends.insert(end)) {
                        None => first_directions.push(direction),
                        Some(first) if direction.perp(first).abs() > LEAST_CORNER => {
                            levels.push(end[along] * sign)
                        }
                        Some(_) => {}
                    }
                }
            }
            Shape::Arc {
                centre,
                radius,
                sweep,
                ..
            } if sweep > LEAST_SWEEP => {
                for extreme in shape.extremes() {
                    let level = shape.at(extreme)[along];
                    if (level - centre[along]).abs() > radius / 2.0 {
                        levels.push(level * sign);
                    }
                }
            }
            _ => {}
        }
    }

    levels.sort_by(f64::total_cmp);
    levels
}
