//! Finds the continuous lines that only a colour or a weight sets apart from the edges.
//!
//! Edges close up into loops. Centre lines and dimensions end in mid-air, or on others that do.

use crate::evidence::{Finding, Purpose, Topic};
use crate::geometry::{Box2, BoxIndex, Shape};
use crate::interpret::drawing::{Role, Stroke};
use crate::limits::{Deadline, TimedOut};
use crate::sheet::PenKey;
use std::collections::BTreeMap;

/// An end this close to a line, as a share of the sheet, is on it. Lowered, rough edges come loose.
const TOUCHING: f64 = 1e-3;
/// A pen draws no edges if this share of its straight lines' length is loose.
const MOSTLY: f64 = 0.7;
/// The lines of a closed arrowhead are shorter than this share of the sheet. Raised, a square hole
/// is lost with them.
const ARROWHEAD: f64 = 0.03;
/// A chain longer than this is not followed: extension line, dimension line, arrowhead.
const LONGEST_CHAIN: usize = 3;

/// Makes centre lines and annotation of the pens that are mostly loose. Returns a warning for each.
pub fn set_aside_loose_pens(
    strokes: &mut [Stroke],
    deadline: &Deadline,
) -> Result<Vec<Finding>, TimedOut> {
    let mut pens: BTreeMap<PenKey, Vec<usize>> = BTreeMap::new();
    for (i, stroke) in strokes
        .iter()
        .enumerate()
        .filter(|(_, stroke)| stroke.role == Role::Visible)
    {
        pens.entry(stroke.source.pen()).or_default().push(i);
    }
    if pens.len() < 2 {
        return Ok(Vec::new());
    }
    let is_peeled = peeled(strokes, deadline)?;
    let is_loose = |members: &Vec<usize>| {
        let length = |i: &usize| strokes[*i].shape.length();
        let (loose, held): (Vec<usize>, Vec<usize>) = members.iter().partition(|&&i| is_peeled[i]);
        let straight = held
            .iter()
            .filter(|&&i| strokes[i].shape.as_conic().is_none());
        let loose: f64 = loose.iter().map(length).sum();
        loose * (1.0 - MOSTLY) > straight.map(length).sum::<f64>() * MOSTLY
    };
    let (loose, held): (Vec<Vec<usize>>, Vec<Vec<usize>>) = pens.into_values().partition(is_loose);
    if held.is_empty() {
        return Ok(Vec::new());
    }
    let centres: Vec<_> = held
        .concat()
        .iter()
        .filter_map(|&i| Some(strokes[i].shape.as_conic()?.centre))
        .collect();
    let edges = BoxIndex::new(held.concat().iter().map(|&i| strokes[i].shape.bounds()));
    let sheet = Box2::around(strokes.iter().map(|stroke| stroke.shape.bounds())).diagonal();
    let mut warnings = Vec::new();
    for members in loose {
        warnings.push(Finding::new(
            Topic::Pen,
            format!(
                "the lines of {} end in mid-air, and were read as centre lines or marks",
                strokes[members[0]].source.pen_in_words()
            ),
        ));
        for i in members {
            deadline.check()?;
            let shape = &strokes[i].shape;
            let reach = strokes[i].shape.length() * TOUCHING;
            let crosses_edges = edges.overlapping(&shape.part(0.01, 0.99).bounds()).len() > 1;
            let role = match shape {
                Shape::Line(..) if crosses_edges && is_peeled[i] => Role::Centre,
                // A circle is a pitch circle if it runs through the middle of another. Any other
                // loop may be a hole.
                Shape::Arc { .. }
                    if centres.iter().any(|&centre| shape.distance(centre) < reach) =>
                {
                    Role::Centre
                }
                _ if !is_peeled[i]
                    && (shape.as_conic().is_some() || shape.length() > sheet * ARROWHEAD) =>
                {
                    Role::Visible
                }
                _ => Role::Annotation,
            };
            strokes[i].role = role;
            strokes[i].purpose = Purpose::ThinLine;
        }
    }
    Ok(warnings)
}

/// For each stroke, whether it comes away when those with a free end are peeled off, round after
/// round.
fn peeled(strokes: &[Stroke], deadline: &Deadline) -> Result<Vec<bool>, TimedOut> {
    let boxes = || {
        strokes.iter().map(|stroke| {
            if stroke.role <= Role::Hidden {
                stroke.shape.bounds()
            } else {
                Box2::empty()
            }
        })
    };
    let index = BoxIndex::new(boxes());
    let reach = Box2::around(boxes()).diagonal() * TOUCHING;
    let mut rounds = vec![None; strokes.len()];
    for round in 0..LONGEST_CHAIN {
        for (i, stroke) in strokes
            .iter()
            .enumerate()
            .filter(|(_, stroke)| stroke.role == Role::Visible)
        {
            deadline.check()?;
            let [start, end] = stroke.shape.ends();
            let is_held = |end| {
                index.any(&Box2::at(end).grown(reach), |other| {
                    other != i
                        && rounds[other].is_none_or(|gone| gone == round)
                        && strokes[other].shape.distance(end) < reach
                })
            };
            if rounds[i].is_none()
                && (start - end).norm() > reach
                && !(is_held(start) && is_held(end))
            {
                rounds[i] = Some(round);
            }
        }
    }
    Ok(rounds.iter().map(Option::is_some).collect())
}
