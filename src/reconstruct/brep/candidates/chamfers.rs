//! Chamfers round the outline of a view that has no hidden lines.
//!
//! Swept and turned like any others, their lines would cut the whole part into thin slices.

use super::Candidate;
use super::hull::Hull;
use super::turned::cone;
use crate::evidence::{View, Views};
use crate::geometry::{
    Box2, Box3, Frame, OFF_MIDDLE, Shape, Surface, V2, V3, left_of, perpendicular,
};
use crate::kernel::arrangement::Profile;
use crate::limits::{Deadline, TimedOut};
use std::collections::HashSet;

/// A wider slope, as a share of the part's size, is a face in its own right.
const WIDEST: f64 = 0.04;
/// A mitre between two chamfers is shorter than this many widths, and reaches no farther past their walls.
const MITRE: f64 = 2.5;
const SAMPLES: [f64; 3] = [0.1, 0.5, 0.9];

#[derive(Default)]
pub struct Chamfers {
    pub candidates: Vec<Candidate>,
    /// Points in the edges that they cut away.
    pub cut_away: Vec<V3>,
    /// The marks that they account for, by view and by index.
    pub marks: HashSet<(usize, usize)>,
}

/// A chamfer seen from the side. Depths are along the eye of the view that shows the outline.
#[derive(Clone, Copy)]
struct Bevel {
    at_wall: f64,
    at_floor: f64,
    width: f64,
}

pub fn round_outlines(
    views: &Views,
    hull: &Hull,
    deadline: &Deadline,
) -> Result<Chamfers, TimedOut> {
    let mut found = Chamfers::default();
    for (index, view) in views.views.iter().enumerate() {
        let bevels = bevels(view, views);
        if bevels.is_empty() || view.section.is_some() {
            continue;
        }
        for outline in &hull.outlines[index] {
            for &bevel in &bevels {
                deadline.check()?;
                let before = found.candidates.len();
                for (candidate, cut_away) in outline
                    .old_corners()
                    .filter_map(|side| along(side, bevel, view, views, hull))
                {
                    found.candidates.push(candidate);
                    found.cut_away.push(cut_away);
                }
                if found.candidates.len() > before {
                    found.marks.extend(marks_of(bevel, outline, index, views));
                }
            }
        }
    }
    Ok(found)
}

fn side_views<'a>(view: &'a View, views: &'a Views) -> impl Iterator<Item = (usize, &'a View)> {
    views
        .views
        .iter()
        .enumerate()
        .filter(|(_, side)| perpendicular(side.frame.eye(), view.frame.eye()))
}

/// The short slanted lines of the side views that lead from a wall to a floor.
fn bevels(view: &View, views: &Views) -> Vec<Bevel> {
    let tolerance = views.tolerance;
    let mut seen: Vec<Bevel> = Vec::new();
    let mut cut: Vec<Bevel> = Vec::new();
    for (_, side) in side_views(view, views) {
        let bevels = if side.section.is_some() {
            &mut cut
        } else {
            &mut seen
        };
        let up = side.frame.flatten(view.frame.eye());
        let ink = &side.picture.ink;
        for mark in ink
            .marks
            .iter()
            .filter(|mark| matches!(mark.shape, Shape::Line(..)))
        {
            let [first, last] = mark.shape.ends();
            let run = (last - first).abs();
            if run.min() < tolerance.speck() || run.max() > WIDEST * tolerance.size {
                continue;
            }
            for [foot, top] in [[first, last], [last, first]] {
                let rise = up * (top - foot).dot(&up);
                let inward = top - foot - rise;
                let runs_on = |from: V2, step: V2| {
                    SAMPLES
                        .iter()
                        .all(|share| ink.is_inked(from + step * *share, tolerance.on_line()))
                };
                let [at_wall, at_floor] =
                    [foot, top].map(|end| side.frame.lift(end).dot(&view.frame.eye()));
                let new = Bevel {
                    at_wall,
                    at_floor,
                    width: inward.norm(),
                };
                let is_cut_corner = !ink.is_inked(foot + rise / 2.0, tolerance.on_line());
                if runs_on(foot, -rise) && runs_on(top, inward) && is_cut_corner {
                    bevels.push(new);
                }
            }
        }
    }

    // A chamfer looks narrower than it is where it is seen aslant, and wider where it is cut aslant.
    seen.sort_by(|a, b| b.width.total_cmp(&a.width));
    cut.sort_by(|a, b| a.width.total_cmp(&b.width));
    let mut bevels: Vec<Bevel> = Vec::new();
    for new in seen.into_iter().chain(cut) {
        let is_level = |old: &Bevel| {
            (old.at_wall - new.at_wall).abs() + (old.at_floor - new.at_floor).abs()
                < tolerance.on_line()
        };
        if !bevels.iter().any(is_level) {
            bevels.push(new);
        }
    }
    bevels
}

/// The chamfer along one side of an outline, if one of its two edges is drawn, and a point that it cuts away.
/// The part is on the side's left.
fn along(
    (from, bulge, to): (V2, f64, V2),
    bevel: Bevel,
    view: &View,
    views: &Views,
    hull: &Hull,
) -> Option<(Candidate, V3)> {
    let wall = Shape::bulged(from, to, bulge);
    let reach = views.tolerance.on_line();
    let point = |at: V2, depth: f64| view.frame.lift(at) + view.frame.eye() * depth;
    // An arc runs counter-clockwise, whichever way the outline goes.
    let inward = |t: f64| {
        left_of(wall.direction(t))
            * bevel.width
            * if bulge < 0.0 && wall.old_as_conic().is_some() {
                -1.0
            } else {
                1.0
            }
    };

    let has_top_edge = |&t: &f64| view.picture.ink.is_inked(wall.at(t) + inward(t), reach);
    let has_foot = |&t: &f64| {
        side_views(view, views).any(|(_, side)| {
            side.picture
                .ink
                .is_inked(side.frame.project(point(wall.at(t), bevel.at_wall)), reach)
        })
    };
    // A wall that is lower than the chamfer has none.
    let is_as_high = |&t: &f64| {
        hull.contains(point(
            wall.at(t) + inward(t) * 1.5,
            (2.0 * bevel.at_floor + bevel.at_wall) / 3.0,
        ))
    };
    let is_drawn = SAMPLES.iter().any(has_top_edge) || SAMPLES.iter().any(has_foot);
    if !is_drawn || ![0.01, 0.5, 0.99].iter().any(is_as_high) {
        return None;
    }

    let surface = match wall {
        Shape::Arc { centre, radius, .. } => {
            let top = Some(radius - bevel.width * bulge.signum()).filter(|&top| top > -reach)?;
            let axis = Frame::about(view.frame.lift(centre), view.frame.eye());
            cone(
                &axis,
                V2::new(radius, bevel.at_wall),
                V2::new(top.max(0.0), bevel.at_floor),
            )
            .surface
        }
        _ => {
            let foot = point(from, bevel.at_wall);
            let slope = point(from + inward(0.0), bevel.at_floor) - foot;
            Surface::plane(foot, view.frame.raise(to - from).cross(&slope).normalize())
        }
    };
    // The wall may run on inside the outline, as that of a boss does.
    let marks = view
        .picture
        .ink
        .marks_at(wall.at(0.5), reach)
        .into_iter()
        .map(|mark| view.picture.ink.marks[mark].shape.bounds());
    let area = Box2::around(marks)
        .joined(&wall.bounds())
        .grown(MITRE * bevel.width);
    let extent = Box3::of([
        point(area.low, bevel.at_wall),
        point(area.high, bevel.at_floor),
    ]);
    let cut_away = point(
        wall.at(OFF_MIDDLE) + inward(OFF_MIDDLE) / 3.0,
        (2.0 * bevel.at_floor + bevel.at_wall) / 3.0,
    );
    Some((Candidate { surface, extent }, cut_away))
}

/// The marks in the strip along the outline, and those at the chamfer's height in the side views.
fn marks_of(bevel: Bevel, outline: &Profile, index: usize, views: &Views) -> Vec<(usize, usize)> {
    let view = &views.views[index];
    let reach = views.tolerance.on_line();
    let sides: Vec<Shape> = outline.sides().collect();
    let mut marks = Vec::new();
    for (place, mark) in view.picture.ink.marks.iter().enumerate() {
        let insets = SAMPLES.map(|t| {
            sides
                .iter()
                .map(|side| side.distance(mark.shape.at(t)))
                .fold(f64::INFINITY, f64::min)
        });
        let is_top_edge = insets
            .iter()
            .filter(|&&inset| (inset - bevel.width).abs() < reach)
            .count()
            > 1;
        let is_mitre =
            mark.shape.length() < MITRE * bevel.width && (reach..bevel.width).contains(&insets[1]);
        if is_top_edge || is_mitre {
            marks.push((index, place));
        }
    }

    let corners: Vec<V3> = sides
        .iter()
        .flat_map(|side| {
            side.extremes()
                .into_iter()
                .chain([0.0, 1.0])
                .map(|t| view.frame.lift(side.at(t)))
        })
        .collect();
    for (other, side) in side_views(view, views) {
        for (place, mark) in side.picture.ink.marks.iter().enumerate() {
            let below_floor = |t: f64| {
                (bevel.at_floor - side.frame.lift(mark.shape.at(t)).dot(&view.frame.eye()))
                    * (bevel.at_floor - bevel.at_wall).signum()
            };
            let is_within = |t: f64| {
                (-reach..(bevel.at_floor - bevel.at_wall).abs() + reach).contains(&below_floor(t))
            };
            // Steps and bores have chamfers too, which are on no outline.
            let across = view.frame.eye().cross(&side.frame.eye());
            let is_at_a_corner = |end: &V2| {
                corners
                    .iter()
                    .any(|corner| (corner - side.frame.lift(*end)).dot(&across).abs() < reach)
            };
            let may_be_inside = mark.shape.bounds().size().min() > reach
                && (side.section.is_some() || !mark.shape.ends().iter().any(is_at_a_corner));
            if [0.0, 0.5, 1.0].into_iter().all(is_within)
                && below_floor(0.5) > reach
                && !may_be_inside
            {
                marks.push((other, place));
            }
        }
    }
    marks
}
