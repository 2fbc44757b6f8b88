//! Measures how exact a drawing is.

use super::align::Loose;
use crate::evidence::{Finding, Mark, Topic};
use crate::geometry::{BoxIndex, PointSet, Shape, Tolerance, V2};
use crate::sheet::Source;
use std::sync::Arc;

/// Levels farther apart than this share of the part's size are different levels.
const LARGEST: f64 = 5e-5;
/// The merge distance is this many times the upper quartile of the misses.
const MARGIN: f64 = 4.0;

/// Gaps wider than this share of the part's size are meant.
const WIDEST_GAP: f64 = 1e-3;

/// By how much the lines miss each other, as a rule: a few slips do not make a drawing rough.
pub fn noise(views: &[Loose], finest: Tolerance) -> f64 {
    let usual = |mut misses: Vec<f64>, largest: f64| {
        misses.retain(|&miss| miss < largest * finest.size);
        misses.sort_by(f64::total_cmp);
        misses
            .get(misses.len() * 3 / 4)
            .map_or(0.0, |miss| (miss * MARGIN).min(WIDEST_GAP * finest.size))
    };
    usual(level_misses(views, finest), LARGEST).max(usual(
        views.iter().flat_map(|view| gaps(view, finest)).collect(),
        WIDEST_GAP,
    ))
}

/// Two views that disagree about the part's size, by more than any edge may miss its stroke.
pub struct Slip {
    by: f64,
    at: V2,
    source: Arc<Source>,
}

impl Slip {
    /// Enough for tidying to bring the two together.
    pub fn noise(&self) -> f64 {
        self.by * 2.2
    }

    pub fn finding(&self) -> Finding {
        let Self { by, at, source } = self;
        let words = format!(
            "at ({:.3}, {:.3}) a view falls {by:.3} mm short of another ({source}); lines that far out were moved to where the views agree",
            at.x, at.y
        );
        Finding::at(Topic::Slip, *at, words)
    }
}

/// No solid fits such views as they are, however exact their other lines.
pub fn slip(views: &[Loose], tolerance: Tolerance) -> Option<Slip> {
    let along = |axis: usize| {
        let mut spans: Vec<_> = views
            .iter()
            .filter_map(|view| Some((view, outermost(view, axis)?)))
            .collect();
        let length = |[low, high]: &[(f64, &Mark); 2]| low.0 + high.0;
        spans.sort_by(|a, b| length(&a.1).total_cmp(&length(&b.1)));
        let (view, short) = spans.first()?;
        let (_, long) = spans.last()?;
        let mark = short[usize::from(long[1].0 - short[1].0 > long[0].0 - short[0].0)].1;
        Some(Slip {
            by: length(long) - length(short),
            at: view.placement.on_sheet(mark.shape.at(0.5)),
            source: mark.source.clone(),
        })
    };
    let widest = (0..3)
        .filter_map(along)
        .max_by(|a, b| a.by.total_cmp(&b.by));
    widest.filter(|slip| {
        (tolerance.on_spline()..WIDEST_GAP * tolerance.size).contains(&slip.by)
            && !tolerance.is_rough()
    })
}

/// How far a view reaches each way along an axis of the model, and with which mark, if those are
/// lines or arcs.
fn outermost(view: &Loose, axis: usize) -> Option<[(f64, &Mark); 2]> {
    let (along, sign) = view.paper_axis(axis).filter(|_| !view.may_be_short)?;
    let [low, high] = [-sign, sign].map(|way| {
        let reach = |mark: &Mark| {
            mark.shape
                .bounds()
                .corners()
                .map(|at| at[along] * way)
                .fold(f64::NEG_INFINITY, f64::max)
        };
        let farthest = view
            .marks
            .iter()
            .map(|mark| (reach(mark), mark))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        farthest.filter(|(_, mark)| matches!(mark.shape, Shape::Line(..) | Shape::Arc { .. }))
    });
    Some([low?, high?])
}

/// From each end of a line or an arc to the nearest other mark that does not merely continue it.
fn gaps(view: &Loose, finest: Tolerance) -> Vec<f64> {
    let shapes: Vec<&Shape> = view
        .marks
        .iter()
        .filter(|mark| mark.is_exact())
        .map(|mark| &mark.shape)
        .collect();
    let index = BoxIndex::new(shapes.iter().map(|shape| shape.bounds()));
    let gap = |own: &Shape, t: f64| {
        let others = index
            .near(own.at(t), WIDEST_GAP * finest.size)
            .into_iter()
            .map(|i| shapes[i])
            .take(16);
        let (across, along): (Vec<&Shape>, Vec<&Shape>) = others.partition(|other| {
            other
                .direction(other.locate(own.at(t)))
                .perp(&own.direction(t))
                .abs()
                > 0.3
        });
        let gap = across
            .iter()
            .map(|other| other.distance(own.at(t)))
            .fold(f64::INFINITY, f64::min);
        // An end that runs on into a small fillet has not missed what lies beyond that.
        let runs_on = |other: &&Shape| {
            *other != own
                && other
                    .ends()
                    .iter()
                    .any(|end| (end - own.at(t)).norm() < gap / 100.0)
        };
        if along.iter().any(runs_on) {
            f64::INFINITY
        } else {
            gap
        }
    };
    shapes
        .iter()
        .flat_map(|shape| [0.0, 1.0].map(|t| gap(shape, t)))
        .collect()
}

/// From each level that one view shows clearly to the nearest of another view.
fn level_misses(views: &[Loose], finest: Tolerance) -> Vec<f64> {
    let mut misses = Vec::new();
    for axis in 0..3 {
        let levels: Vec<Vec<f64>> = views
            .iter()
            .map(|view| clear_levels(view, axis, finest))
            .collect();
        for (i, own) in levels.iter().enumerate() {
            for others in &levels[..i] {
                misses.extend(own.iter().map(|&level| {
                    let next = others.partition_point(|&other| other < level);
                    others[next.saturating_sub(1)..]
                        .iter()
                        .take(2)
                        .map(|other| (other - level).abs())
                        .fold(f64::INFINITY, f64::min)
                }));
            }
        }
    }
    misses
}

/// Coordinates that hidden line removal has no part in: of lines square to the axis, of corners
/// between lines, and of the extremes of arcs.
fn clear_levels(view: &Loose, axis: usize, tolerance: Tolerance) -> Vec<f64> {
    let Some((along, sign)) = view.paper_axis(axis) else {
        return Vec::new();
    };
    let mut levels = Vec::new();
    let mut ends = PointSet::new(tolerance.merge);
    let mut first_directions = Vec::new();
    for shape in view
        .marks
        .iter()
        .map(|mark| &mark.shape)
        .filter(|shape| shape.length() > tolerance.speck() * 4.0)
    {
        match *shape {
            Shape::Line(a, b) => {
                levels.extend(((a - b)[along].abs() < tolerance.merge).then_some(a[along]));
                for end in [a, b] {
                    match first_directions.get(ends.insert(end)) {
                        None => first_directions.push(shape.direction(0.5)),
                        Some(other) => levels.extend(
                            (shape.direction(0.5).perp(other).abs() > 0.3).then_some(end[along]),
                        ),
                    }
                }
            }
            Shape::Arc {
                centre,
                radius,
                sweep,
                ..
            } if sweep > 1.0 => {
                let extremes = shape.extremes().into_iter().map(|t| shape.at(t)[along]);
                levels
                    .extend(extremes.filter(|level| (level - centre[along]).abs() > radius / 2.0));
            }
            _ => {}
        }
    }
    levels.iter_mut().for_each(|level| *level *= sign);
    levels.sort_by(f64::total_cmp);
    levels
}
