//! Holds a solid against an axonometric view, whose direction and scale have to be found first.

use super::{drawn_marks, view_curves};
use crate::evidence::{Pictorial, Style};
use crate::geometry::{Box2, BoxIndex, Shape, V2, V3, ViewFrame, angle_of, heading, tolerance};
use crate::kernel::solid::Solid;
use crate::limits::Deadline;
use nalgebra::Matrix3;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_6, PI};

/// Lines match to this share of the picture's size.
const REACH: f64 = 4e-3;
/// Each line is looked at in steps of this share of the picture's size.
const STEP: f64 = 0.01;
/// So many ways of turning the solid, the best by its bare edges, have their hidden lines removed.
const MOST_REDRAWN: usize = 4;
/// A solid that misses less than this share of the lines misses none: plots leave scraps out.
const SCRAPS: f64 = 0.004;
/// With more than this missed, the direction was not found, and the picture says nothing.
const UNRELATED: f64 = 0.3;

/// The share of the lines in which the solid differs from the picture, seen from the best direction.
pub fn pictorial_miss(solid: &Solid, picture: &Pictorial, deadline: &Deadline) -> f64 {
    let drawn = Lines::fitted(&picture.lines);
    let mut placings = Vec::new();
    for frame in frames(picture)
        .into_iter()
        .take_while(|_| deadline.check().is_ok())
    {
        let edges: Vec<Shape> = view_curves(solid, frame.eye(), true)
            .iter()
            .map(|trace| frame.draw(&trace.trimmed, solid.tolerance))
            .collect();
        let edges = Lines::fitted(&edges);
        if (edges.size - drawn.size).amax() < REACH {
            placings.push((drawn.share_off(&edges), frame));
        }
    }
    placings.sort_by(|a, b| a.0.total_cmp(&b.0));

    let miss = |(_, frame): &(f64, ViewFrame)| {
        let [with_tangent_edges, without] = [true, false].map(|tangent_edges| {
            let marks = drawn_marks(solid, frame, tangent_edges).into_iter();
            Lines::fitted(
                &marks
                    .filter(|mark| mark.style == Style::Visible)
                    .map(|mark| mark.shape)
                    .collect::<Vec<_>>(),
            )
        });
        drawn
            .share_off(&with_tangent_edges)
            .midpoint(without.share_off(&drawn))
    };
    let best = placings
        .iter()
        .take(MOST_REDRAWN)
        .take_while(|_| deadline.check().is_ok());
    (best.map(miss).fold(UNRELATED, f64::min) - SCRAPS).max(0.0)
}

/// Lines about the middle of their box, whose diagonal is 1.
struct Lines {
    chords: Vec<Shape>,
    index: BoxIndex<2>,
    size: V2,
}

impl Lines {
    fn fitted(shapes: &[Shape]) -> Self {
        let bounds = Box2::around(shapes.iter().map(Shape::bounds));
        let fitted = |point: V2| (point - bounds.centre()) / bounds.diagonal();
        let mut chords = Vec::new();
        for shape in shapes {
            let points = shape.points(REACH * bounds.diagonal() / 8.0);
            chords.extend(
                points
                    .windows(2)
                    .map(|ends| Shape::Line(fitted(ends[0]), fitted(ends[1]))),
            );
        }
        Self {
            index: BoxIndex::new(chords.iter().map(Shape::bounds)),
            chords,
            size: bounds.size() / bounds.diagonal(),
        }
    }

    /// The share of their length that is on none of the `others`.
    fn share_off(&self, others: &Self) -> f64 {
        let is_off = |point: V2| {
            !others.index.any(&Box2::at(point).grown(REACH), |chord| {
                others.chords[chord].distance(point) < REACH
            })
        };
        let mut missed = 0.0;
        for chord in &self.chords {
            let count = (chord.length() / STEP).ceil().max(1.0);
            let off =
                (0..count as usize).filter(|&step| is_off(chord.at((step as f64 + 0.5) / count)));
            missed += off.count() as f64 / count * chord.length();
        }
        missed / self.chords.iter().map(Shape::length).sum::<f64>()
    }
}

/// The picture's direction, for each way in which the solid may stand in it.
fn frames(picture: &Pictorial) -> Vec<ViewFrame> {
    let isometric = || with_axes([FRAC_PI_6, FRAC_PI_2, PI - FRAC_PI_6]);
    let Some(standing) = main_directions(picture)
        .and_then(with_axes)
        .or_else(isometric)
    else {
        return Vec::new();
    };
    // The lines do not say which end of an axis is nearer, so the frames that look from behind count too.
    let mut frames = Vec::new();
    for order in [
        [0, 1, 2],
        [0, 2, 1],
        [1, 0, 2],
        [1, 2, 0],
        [2, 0, 1],
        [2, 1, 0],
    ] {
        for signs in 0..8 {
            let turn =
                Matrix3::from_fn(
                    |row, column| match (order[row] == column, signs >> row & 1) {
                        (false, _) => 0.0,
                        (true, 0) => 1.0,
                        (true, _) => -1.0,
                    },
                );
            frames.push(ViewFrame {
                origin: V3::zeros(),
                right: turn * standing.right,
                up: turn * standing.up,
            });
        }
    }
    frames
}

/// The angles of the three directions in which most of its straight lines run.
fn main_directions(picture: &Pictorial) -> Option<[f64; 3]> {
    let mut lines: Vec<&Shape> = picture
        .lines
        .iter()
        .filter(|line| matches!(line, Shape::Line(..)))
        .collect();
    lines.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let mut bundles: Vec<(V2, f64)> = Vec::new();
    for line in lines {
        let way = line.direction(0.5);
        match bundles
            .iter_mut()
            .find(|(known, _)| known.perp(&way).abs() < tolerance::BLUNT)
        {
            Some((_, length)) => *length += line.length(),
            None => bundles.push((way, line.length())),
        }
    }
    bundles.sort_by(|a, b| b.1.total_cmp(&a.1));
    Some(bundles.first_chunk()?.map(|(way, _)| angle_of(way)))
}

/// The frame that draws the three axes at these angles, if a parallel projection can.
fn with_axes(angles: [f64; 3]) -> Option<ViewFrame> {
    // Gauss: as complex numbers, the squares of the axes' pictures add up to zero.
    let doubled = angles.map(|angle| heading(2.0 * angle));
    let weights = V3::from_fn(|axis, _| doubled[(axis + 1) % 3].perp(&doubled[(axis + 2) % 3]));
    let squares = weights * 2.0 / weights.sum();
    squares
        .iter()
        .all(|square| (tolerance::BLUNT..1.0).contains(square))
        .then(|| ViewFrame {
            origin: V3::zeros(),
            right: V3::from_fn(|axis, _| squares[axis].sqrt() * angles[axis].cos()),
            up: V3::from_fn(|axis, _| squares[axis].sqrt() * angles[axis].sin()),
        })
}
