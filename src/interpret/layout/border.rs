//! Tells a sheet's frame from the outline of a part, and sets it aside with all that hangs on it.

use super::family::are_in_line;
use super::figures::{Figure, GROUPING, by_overlap};
use crate::evidence::{Finding, Topic};
use crate::geometry::{Box2, BoxIndex, Shape, V2};
use crate::interpret::drawing::{Role, Stroke};
use crate::interpret::notes::Notes;
use crate::limits::{Deadline, TimedOut};
use std::collections::HashSet;

/// A frame holds at least this many texts; a plate's outline seldom does.
const TEXTS_IN_A_FRAME: usize = 3;
/// The corners of a frame are within this share of its size of those of its box.
const PROUD: f64 = 0.08;
/// The frame is among this many of the largest figures: a cutting outline may stand beside it at
/// full size.
const LARGEST_TRIED: usize = 4;

pub struct Framed<'a> {
    pub strokes: Vec<&'a Stroke>,
    pub findings: Vec<Finding>,
    /// The border and all that hangs on it.
    pub frame: Vec<&'a Stroke>,
}

/// What is inside the largest of `figures` that is a frame. The outline of a plate is none unless
/// it holds writing.
pub fn inside_a_frame<'a>(
    figures: &[Figure<'a>],
    notes: &Notes,
    is_plate: bool,
    deadline: &Deadline,
) -> Result<Option<Framed<'a>>, TimedOut> {
    for (index, figure) in figures.iter().enumerate().take(LARGEST_TRIED) {
        let bounds = &figure.bounds;
        let others = || {
            figures
                .iter()
                .enumerate()
                .filter(|(i, _)| *i != index)
                .map(|(_, other)| other)
        };
        let outside: Vec<&Figure> = others()
            .filter(|other| {
                !bounds
                    .grown(bounds.size().min() / 10.0)
                    .encloses(&other.bounds)
            })
            .collect();
        let has_writing = notes
            .drawing
            .texts
            .iter()
            .filter(|text| bounds.contains(text.at))
            .count()
            >= TEXTS_IN_A_FRAME;
        let holds_all_hatching = notes.hatched.iter().all(|hatched| {
            hatched.is_solid
                || bounds
                    .grown(-bounds.diagonal() * GROUPING / 4.0)
                    .encloses(&hatched.bounds)
        });
        if !holds_all_hatching
            || !has_corners(figure)
            || is_measured(figure, notes)
            || (!has_writing && (is_plate || !outside.is_empty()))
            || outside
                .iter()
                .any(|other| are_in_line(bounds, &other.bounds))
        {
            continue;
        }
        let Some(inner) = off_the_border(figure, deadline)? else {
            continue;
        };
        let is_ruled = |stroke: &&Stroke| matches!(stroke.shape, Shape::Line(..) | Shape::Path(_));
        let is_frame = match has_writing && outside.is_empty() {
            true => inner.iter().any(is_ruled),
            false => are_views(&by_overlap(&inner, deadline)?, has_writing),
        };
        if is_frame {
            let unused = |other: &&Figure| {
                other.finding(
                    Topic::UnusedFigure,
                    "are outside the frame, and were not used",
                )
            };
            let mut findings: Vec<Finding> =
                outside.iter().take(LARGEST_TRIED).map(unused).collect();
            if !has_writing {
                let words = format!(
                    "the border that holds {} was read as the sheet's frame",
                    figure.strokes[0].source
                );
                findings.push(Finding::at(Topic::Frame, bounds.low, words));
            }
            let kept: HashSet<*const Stroke> = inner
                .iter()
                .map(|&stroke| std::ptr::from_ref(stroke))
                .collect();
            let frame = figure
                .strokes
                .iter()
                .copied()
                .filter(|&stroke| !kept.contains(&std::ptr::from_ref(stroke)))
                .collect();
            return Ok(Some(Framed {
                strokes: inner,
                findings,
                frame,
            }));
        }
    }
    Ok(None)
}

/// Whether lines meet near each corner of its box. A plate with round or cut corners is no frame.
fn has_corners(figure: &Figure) -> bool {
    // Centring marks and zone lines stand a little proud of the border.
    let reach = figure.bounds.size().min() * PROUD;
    let ends: Vec<V2> = figure
        .strokes
        .iter()
        .filter(|stroke| stroke.shape.as_conic().is_none())
        .flat_map(|stroke| stroke.shape.points(0.0))
        .collect();
    let is_rounded = |corner: V2| {
        figure.strokes.iter().any(|stroke| {
            matches!(stroke.shape, Shape::Arc { sweep: ..2.0, .. })
                && stroke.shape.distance(corner) < reach
        })
    };
    figure
        .bounds
        .corners()
        .all(|corner| !is_rounded(corner) && ends.iter().any(|end| (end - corner).norm() < reach))
}

/// Whether a dimension starts at the figure's outline, as none does at a frame.
fn is_measured(figure: &Figure, notes: &Notes) -> bool {
    let reach = notes
        .drawing
        .lettering()
        .unwrap_or(0.0)
        .max(notes.drawing.reach());
    let mut anchors = notes
        .drawing
        .dimensions
        .iter()
        .flat_map(|dimension| dimension.anchors());
    anchors.any(|anchor| {
        figure.bounds.grown(reach).contains(anchor) && !figure.bounds.grown(-reach).contains(anchor)
    })
}

/// Whether what a border holds are views, and not the holes of a plate. Where there is no writing
/// to say so, all must be in line, two unlike each other, and one must have lines within its
/// outline, as no hole has.
fn are_views(figures: &[Figure], has_writing: bool) -> bool {
    let is_unlike = |a: &Figure, b: &Figure| {
        (a.bounds.size() - b.bounds.size()).norm() > a.bounds.diagonal() * GROUPING
            || a.strokes.len() != b.strokes.len()
    };
    let has_partner = |own: &Figure| {
        figures
            .iter()
            .any(|other| are_in_line(&own.bounds, &other.bounds) && is_unlike(own, other))
    };
    let has_inner_lines = |figure: &Figure| {
        let core = figure.bounds.grown(-figure.bounds.size().min() / 50.0);
        figure.strokes.iter().any(|stroke| {
            stroke.role == Role::Hidden
                || (core.encloses(&stroke.shape.bounds())
                    && stroke.shape.ends()[0].metric_distance(&stroke.shape.ends()[1])
                        < core.diagonal() * GROUPING)
        })
    };
    match has_writing {
        true => figures.iter().take(LARGEST_TRIED).any(has_partner),
        false => {
            figures.len() <= 6
                && figures.iter().all(|own| {
                    figures
                        .iter()
                        .any(|other| are_in_line(&own.bounds, &other.bounds))
                })
                && figures.iter().any(has_partner)
                && figures
                    .iter()
                    .any(|figure| has_inner_lines(figure) || figure.has_branches())
        }
    }
}

/// The strokes of `figure` that do not hang on its border. `None` if it has no ruled border, or
/// hidden lines end on that.
fn off_the_border<'a>(
    figure: &Figure<'a>,
    deadline: &Deadline,
) -> Result<Option<Vec<&'a Stroke>>, TimedOut> {
    let strokes = &figure.strokes;
    let bounds = &figure.bounds;
    let reach = bounds.diagonal() * GROUPING / 4.0;
    let on_border = |stroke: &&Stroke| {
        stroke.role == Role::Visible
            && matches!(stroke.shape, Shape::Line(..) | Shape::Path(_))
            && stroke.shape.length() > bounds.size().min() / 2.0
            && !bounds
                .grown(-bounds.size().min() / 20.0)
                .contains(stroke.shape.at(0.37))
    };
    let mut framed: Vec<bool> = strokes.iter().map(on_border).collect();
    if !framed.contains(&true) {
        return Ok(None);
    }
    let sides: Vec<(usize, Box2)> = strokes
        .iter()
        .enumerate()
        .flat_map(|(i, stroke)| {
            stroke
                .shape
                .points(reach)
                .windows(2)
                .map(|pair| (i, Box2::of([pair[0], pair[1]])))
                .collect::<Vec<_>>()
        })
        .collect();
    let index = BoxIndex::new(sides.iter().map(|side| side.1));
    let mut pending: Vec<usize> = (0..sides.len())
        .filter(|&side| framed[sides[side].0])
        .collect();
    while let Some(side) = pending.pop() {
        deadline.check()?;
        for owner in index
            .overlapping(&sides[side].1.grown(reach))
            .into_iter()
            .map(|other| sides[other].0)
        {
            if strokes[owner].role == Role::Hidden {
                return Ok(None);
            }
            if !std::mem::replace(&mut framed[owner], true) {
                pending.extend(
                    sides.partition_point(|side| side.0 < owner)
                        ..sides.partition_point(|side| side.0 <= owner),
                );
            }
        }
    }
    Ok(Some(
        strokes
            .iter()
            .zip(framed)
            .filter(|(_, framed)| !framed)
            .map(|(stroke, _)| *stroke)
            .collect(),
    ))
}
