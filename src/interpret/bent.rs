//! Knows a part that is bent from sheet by its bends: concentric arcs, one thickness apart.
//!
//! That matters only where hidden lines are left out. The unseen side of such a part is hollow,
//! where that of any other is plain.

use super::drawing::Drawing;
use super::layout::Layout;
use super::{Hints, ReadingError, notes};
use crate::evidence::{
    Amendment, Assumption, Bend, BentSheet, Change, FlatPattern, Placement, Size, View, Views,
};
use crate::geometry::{Circle, Shape, V2, tolerance};
use crate::kernel::arrangement::Regions;
use crate::limits::{Deadline, TimedOut};
use std::f64::consts::{PI, TAU};
use std::str::FromStr;

/// A bent part measures at least this many thicknesses each way. Lowered, a plate with a rounded
/// rim is taken for one.
const LEAST_THICKNESSES: f64 = 4.0;
/// A bend turns by no more than a hem does. More is the wall of a tube or a boss.
const WIDEST_BEND: f64 = PI * 1.05;

/// A plot's holes are rounded to this many millimetres of radius, where their lines allow.
const RADIUS_STEP: f64 = 0.05;
/// Only so many holes of a flat pattern are read, as each is held against all the others.
const MOST_HOLES: usize = 2000;

struct Answer(bool);

impl FromStr for Answer {
    type Err = &'static str;

    fn from_str(words: &str) -> Result<Self, Self::Err> {
        match words {
            "sheet" => Ok(Self(true)),
            "solid" => Ok(Self(false)),
            _ => Err("sheet or solid"),
        }
    }
}

/// Two arcs that may be a bend.
struct Pair<'a> {
    view: usize,
    inside: &'a Shape,
    thickness: f64,
}

/// A note gives the bends' thickness, or the sheet has a flat pattern, or a flange shows its end.
pub fn sheet(
    views: &Views,
    layout: &Layout,
    drawing: &Drawing,
    hints: &Hints,
    deadline: &Deadline,
) -> Result<Option<BentSheet>, ReadingError> {
    if views.is_lone() || !views.are_all_bare() {
        return Ok(None);
    }
    let reach = views.tolerance.on_line();
    let pairs = pairs(views, deadline)?;
    if pairs.is_empty() {
        return Ok(None);
    }

    let noted = notes::thickness(&drawing.texts, views.size.units.millimetres());
    let mut first = None;
    for pair in &pairs {
        let view = &views.views[pair.view];
        let is_of_sheet = match noted {
            Some((thickness, _)) => (pair.thickness - thickness).abs() < reach,
            None => !layout.flat_patterns.is_empty() || ends_in_a_flange(pair, view, deadline)?,
        };
        if is_of_sheet {
            first = Some(pair);
            break;
        }
    }
    let Some(first) = first else {
        return Ok(None);
    };

    let is_bent = hints.answer("stock")?.is_none_or(|Answer(is_bent)| is_bent);
    let (value, taken) = if is_bent {
        ("sheet", "to be that thin on its unseen sides too")
    } else {
        ("solid", "to be plain on its unseen sides all the same")
    };
    let what = format!(
        "the part has the bends of sheet {:.3} mm thick: taken {taken}",
        first.thickness
    );
    let at = views.on_sheet(first.view, first.inside.at(0.5));

    let mut bends = Vec::new();
    for pair in pairs.iter().filter(|_| is_bent) {
        if (pair.thickness - first.thickness).abs() < reach {
            bends.push(Bend {
                view: pair.view,
                inside: pair.inside.clone(),
            });
        }
    }
    Ok(Some(BentSheet {
        thickness: is_bent.then_some(first.thickness),
        bends,
        assumption: Assumption::new("stock", value, Some(at), what),
    }))
}

/// The round holes of the sheet's one flat pattern. Those in a flange are often drawn nowhere else.
pub fn pattern_holes(
    views: &Views,
    layout: &Layout,
    drawing: &Drawing,
    hints: &Hints,
) -> Option<Amendment> {
    let sheet = views.bent.as_ref()?;
    let [figure] = &layout.flat_patterns[..] else {
        return None;
    };
    let placement = Placement {
        middle: figure.bounds.centre(),
        scale: views.size.millimetres_a_unit / Size::enlargement_of(figure, drawing, hints),
    };
    let strokes = figure.strokes.iter();
    let lines: Vec<Shape> = strokes
        .map(|stroke| placement.shape(&stroke.shape))
        .collect();

    let reach = views.tolerance.on_line();
    let mut circles = Vec::new();
    for line in &lines {
        circles.extend(
            line.circle()
                .filter(|own| line.length() > TAU * own.radius - reach),
        );
    }
    circles.sort_by(|a, b| a.radius.total_cmp(&b.radius));

    // A wider circle round a hole is a countersink, on a side that the pattern does not give.
    let mut holes: Vec<Circle> = Vec::new();
    for mut circle in circles.into_iter().take(MOST_HOLES) {
        let rounded = (circle.radius / RADIUS_STEP).round() * RADIUS_STEP;
        if (rounded - circle.radius).abs() < reach {
            circle.radius = rounded;
        }
        let is_round_it = |known: &Circle| (known.centre - circle.centre).norm() < circle.radius;
        if circle.radius > reach && !holes.iter().any(is_round_it) {
            holes.push(circle);
        }
    }

    let bend = sheet.bends.first().filter(|_| !holes.is_empty())?;
    Some(Amendment {
        view: bend.view,
        at: bend.inside.at(0.5),
        change: Change::Holes(FlatPattern {
            thickness: sheet.thickness?,
            lines,
            holes,
        }),
    })
}

/// The thinnest first.
fn pairs<'a>(views: &'a Views, deadline: &Deadline) -> Result<Vec<Pair<'a>>, TimedOut> {
    let reach = views.tolerance.on_line();
    let thickest = views.bounds.size().min() / LEAST_THICKNESSES;

    let mut pairs = Vec::new();
    for (index, view) in views.views.iter().enumerate() {
        let ink = &view.picture.ink;
        for inside in ink.marks.iter().map(|mark| &mark.shape) {
            let Some(inner) = inside.circle() else {
                continue;
            };
            if inside.length() > WIDEST_BEND * inner.radius {
                continue;
            }

            deadline.check()?;
            let outward = (inside.at(0.5) - inner.centre).normalize();
            let area = inside.bounds().grown(thickest);
            let mut thickness = f64::INFINITY;
            for segment in view.picture.segments_in(&area) {
                if let Some(outer) = segment.shape.circle()
                    && (outer.centre - inner.centre).norm() < reach
                    && outer.radius > inner.radius + reach
                    && ink.is_inked(inner.centre + outward * outer.radius, reach)
                {
                    thickness = thickness.min(outer.radius - inner.radius);
                }
            }
            if thickness < thickest {
                pairs.push(Pair {
                    view: index,
                    inside,
                    thickness,
                });
            }
        }
    }
    pairs.sort_by(|a, b| a.thickness.total_cmp(&b.thickness));
    Ok(pairs)
}

/// Whether a strip runs on from the bend, is closed by a line across it, and has blank paper on
/// both sides. The two edges of a chamfer or of a pocket's wall have a face on one.
fn ends_in_a_flange(pair: &Pair, view: &View, deadline: &Deadline) -> Result<bool, TimedOut> {
    let ink = &view.picture.ink;
    let reach = ink.tolerance.on_line();
    let centre = pair.inside.circle().expect("a pair is of arcs").centre;

    let mut beside_tips = Vec::new();
    for end in [0.0, 1.0] {
        let root = pair.inside.at(end);
        let outward = (root - centre).normalize();
        let across = outward * pair.thickness;
        for mark in ink.marks_at(root, reach) {
            let Shape::Line(from, to) = ink.marks[mark].shape else {
                continue;
            };
            for tip in [from, to] {
                let run = tip - root;
                let is_tangent = run.dot(&outward).abs() < run.norm() * tolerance::BLUNT;
                let probes = [tip + across / 2.0, root + run / 2.0 + across];
                if is_tangent
                    && run.norm() > pair.thickness
                    && probes.into_iter().all(|at| ink.is_inked(at, reach))
                {
                    let inside = tip - run.normalize() * pair.thickness;
                    beside_tips.push([inside - outward * reach, inside + across + outward * reach]);
                }
            }
        }
    }
    if beside_tips.is_empty() {
        return Ok(false);
    }

    let shapes = ink.marks.iter().map(|mark| &mark.shape);
    let outlines = Regions::of(shapes, ink.tolerance, deadline)?.outlines;
    let is_blank = |at: V2| outlines.iter().all(|outline| !outline.contains(at));
    Ok(!outlines.is_empty()
        && beside_tips
            .into_iter()
            .any(|sides| sides.into_iter().all(is_blank)))
}
