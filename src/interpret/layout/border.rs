//! Tells a sheet's frame from the outline of a part, and sets it aside with all that hangs on it.

use super::figures::{Figure, GROUPING, by_overlap};
use super::folding::are_in_line;
use crate::evidence::{Finding, SheetPoint, Topic};
use crate::geometry::{Box2, BoxIndex, Shape, V2};
use crate::interpret::drawing::{Role, Stroke};
use crate::interpret::notes::Notes;
use crate::limits::{Deadline, TimedOut};

/// A frame holds at least this many texts; a plate's outline seldom does.
const TEXTS_IN_A_FRAME: usize = 3;
/// The corners of a frame are within this share of its size of those of its box.
const PROUD: f64 = 0.08;
/// The frame is among this many of the largest figures: a cutting outline may stand beside it at
/// full size.
const LARGEST_TRIED: usize = 4;
/// A figure within this share of the frame's shorter side of it is part of its margin.
const MARGIN: f64 = 0.1;
/// The lines of the border are within this share of its shorter side of its box.
const BORDER_WIDTH: f64 = 0.05;
/// A line within this share of the frame's size touches it. Raised, a view hangs on the frame.
const TOUCHING: f64 = GROUPING / 4.0;
/// An arc that sweeps less than this (radians) rounds a corner.
const WIDEST_ROUNDING: f64 = 2.0;
/// A line this share of a figure's shorter side within its box is no part of its outline.
const OUTLINE_WIDTH: f64 = 0.02;
/// With no writing, a border round more figures than this is a plate with holes.
const MOST_BARE_VIEWS: usize = 6;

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
    for index in 0..figures.len().min(LARGEST_TRIED) {
        if let Some(framed) = as_frame(index, figures, notes, is_plate, deadline)? {
            return Ok(Some(framed));
        }
    }
    Ok(None)
}

fn as_frame<'a>(
    index: usize,
    figures: &[Figure<'a>],
    notes: &Notes,
    is_plate: bool,
    deadline: &Deadline,
) -> Result<Option<Framed<'a>>, TimedOut> {
    let figure = &figures[index];
    let bounds = &figure.bounds;
    let with_margin = bounds.grown(bounds.size().min() * MARGIN);
    let outside: Vec<&Figure> = figures
        .iter()
        .enumerate()
        .filter(|&(place, other)| place != index && !with_margin.encloses(&other.bounds))
        .map(|(_, other)| other)
        .collect();
    let texts = notes.drawing.texts.iter();
    let has_writing = texts.filter(|text| bounds.contains(text.at)).count() >= TEXTS_IN_A_FRAME;

    let may_be_frame = holds_all_hatching(bounds, notes)
        && has_corners(figure)
        && !is_measured(figure, notes)
        && (has_writing || (!is_plate && outside.is_empty()))
        && !outside
            .iter()
            .any(|other| are_in_line(bounds, &other.bounds));
    if !may_be_frame {
        return Ok(None);
    }

    let Some(mut framed) = split_at_the_border(figure, deadline)? else {
        return Ok(None);
    };
    let is_frame = if has_writing && outside.is_empty() {
        framed.strokes.iter().any(|stroke| is_ruled(stroke))
    } else {
        are_views(&by_overlap(&framed.strokes, deadline)?, has_writing)
    };
    if !is_frame {
        return Ok(None);
    }

    for other in outside.iter().take(LARGEST_TRIED) {
        let verdict = "are outside the frame, and were not used";
        framed
            .findings
            .push(other.finding(Topic::UnusedFigure, verdict));
    }
    if !has_writing {
        let source = &figure.strokes[0].source;
        let words = format!("the border that holds {source} was read as the sheet's frame");
        framed
            .findings
            .push(Finding::at(Topic::Frame, SheetPoint(bounds.low), words));
    }
    Ok(Some(framed))
}

fn is_ruled(stroke: &Stroke) -> bool {
    matches!(stroke.shape, Shape::Line(..) | Shape::Path(_))
}

/// Hatching reaches the outline of a section, but never a frame. A solid fill may be a logo.
fn holds_all_hatching(bounds: &Box2, notes: &Notes) -> bool {
    let inside = bounds.grown(-bounds.diagonal() * TOUCHING);
    notes
        .hatched
        .iter()
        .all(|hatched| hatched.is_solid || inside.encloses(&hatched.bounds))
}

/// Whether lines meet near each corner of its box. A plate with round or cut corners is no frame.
fn has_corners(figure: &Figure) -> bool {
    // Centring marks and zone lines stand a little proud of the border.
    let reach = figure.bounds.size().min() * PROUD;

    let mut ends = Vec::new();
    let mut roundings = Vec::new();
    for stroke in &figure.strokes {
        match &stroke.shape {
            arc @ Shape::Arc { sweep, .. } if *sweep < WIDEST_ROUNDING => roundings.push(arc),
            ruled if is_ruled(stroke) => ends.extend(ruled.points(0.0)),
            _ => {}
        }
    }

    figure.bounds.corners().all(|corner: V2| {
        let is_rounded = roundings.iter().any(|arc| arc.distance(corner) < reach);
        !is_rounded && ends.iter().any(|end| (end - corner).norm() < reach)
    })
}

/// Whether a dimension starts at the figure's outline, as none does at a frame.
fn is_measured(figure: &Figure, notes: &Notes) -> bool {
    // An extension line starts about a letter's height clear. Some sheets have no letters.
    let drawing = notes.drawing;
    let reach = drawing.lettering().unwrap_or(0.0).max(drawing.reach());
    let outer = figure.bounds.grown(reach);
    let inner = figure.bounds.grown(-reach);

    let mut anchors = drawing
        .dimensions
        .iter()
        .flat_map(|dimension| dimension.anchors());
    anchors.any(|anchor| outer.contains(anchor) && !inner.contains(anchor))
}

/// Whether what a border holds are views, and not the holes of a plate. Where there is no writing
/// to say so, all must be in line, two unlike each other, and one must have lines within its
/// outline, as no hole has.
fn are_views(figures: &[Figure], has_writing: bool) -> bool {
    let stand_in_line = |own: &Figure, other: &Figure| are_in_line(&own.bounds, &other.bounds);
    let has_neighbour = |own: &Figure| figures.iter().any(|other| stand_in_line(own, other));
    let has_unlike_neighbour = |own: &Figure| {
        figures
            .iter()
            .any(|other| stand_in_line(own, other) && are_unlike(own, other))
    };

    if has_writing {
        return figures.iter().take(LARGEST_TRIED).any(has_unlike_neighbour);
    }
    figures.len() <= MOST_BARE_VIEWS
        && figures.iter().all(has_neighbour)
        && figures.iter().any(has_unlike_neighbour)
        && figures
            .iter()
            .any(|figure| has_inner_lines(figure) || figure.has_branches())
}

fn are_unlike(own: &Figure, other: &Figure) -> bool {
    (own.bounds.size() - other.bounds.size()).norm() > own.bounds.diagonal() * GROUPING
        || own.strokes.len() != other.strokes.len()
}

/// Whether it has hidden lines, or a closed curve within its outline.
fn has_inner_lines(figure: &Figure) -> bool {
    let core = figure
        .bounds
        .grown(-figure.bounds.size().min() * OUTLINE_WIDTH);
    figure.strokes.iter().any(|stroke| {
        let [first, last] = stroke.shape.ends();
        let is_closed = (first - last).norm() < core.diagonal() * GROUPING;
        stroke.role == Role::Hidden || (is_closed && core.encloses(&stroke.shape.bounds()))
    })
}

/// Whether it is a long ruled line near the edge of `bounds`.
fn is_border(stroke: &Stroke, bounds: &Box2) -> bool {
    let shorter_side = bounds.size().min();
    let inside = bounds.grown(-shorter_side * BORDER_WIDTH);
    stroke.role == Role::Visible
        && is_ruled(stroke)
        && stroke.shape.length() > shorter_side / 2.0
        && !inside.contains(stroke.shape.at(0.37))
}

/// Parts the strokes that hang on the figure's border from the rest. `None` if it has no ruled
/// border, or hidden lines end on that.
fn split_at_the_border<'a>(
    figure: &Figure<'a>,
    deadline: &Deadline,
) -> Result<Option<Framed<'a>>, TimedOut> {
    let strokes = &figure.strokes;
    let mut is_frame: Vec<bool> = strokes
        .iter()
        .map(|stroke| is_border(stroke, &figure.bounds))
        .collect();
    if !is_frame.contains(&true) {
        return Ok(None);
    }

    // A border may be one polyline, whose box holds everything. So chords are compared instead.
    let reach = figure.bounds.diagonal() * TOUCHING;
    let mut chords = Vec::new();
    let mut owners = Vec::new();
    let mut chords_of = Vec::new();
    for (owner, stroke) in strokes.iter().enumerate() {
        let first = chords.len();
        for pair in stroke.shape.points(reach).windows(2) {
            chords.push(Box2::of([pair[0], pair[1]]));
            owners.push(owner);
        }
        chords_of.push(first..chords.len());
    }
    let index = BoxIndex::new(chords.iter().copied());

    let mut pending: Vec<usize> = (0..chords.len())
        .filter(|&chord| is_frame[owners[chord]])
        .collect();
    while let Some(chord) = pending.pop() {
        deadline.check()?;
        for touched in index.overlapping(&chords[chord].grown(reach)) {
            let owner = owners[touched];
            if strokes[owner].role == Role::Hidden {
                return Ok(None);
            }
            if !is_frame[owner] {
                is_frame[owner] = true;
                pending.extend(chords_of[owner].clone());
            }
        }
    }

    let mut framed = Framed {
        strokes: Vec::new(),
        findings: Vec::new(),
        frame: Vec::new(),
    };
    for (&stroke, is_frame) in strokes.iter().zip(is_frame) {
        if is_frame {
            framed.frame.push(stroke);
        } else {
            framed.strokes.push(stroke);
        }
    }
    Ok(Some(framed))
}
