//! Finds the continuous lines that only a colour or a weight sets apart from the edges.
//!
//! Edges close up into loops. Centre lines and dimensions end in mid-air, or on others that do.

use crate::evidence::{Finding, Purpose, Topic};
use crate::geometry::{Box2, BoxIndex, Shape, V2};
use crate::interpret::drawing::{Role, Stroke};
use crate::limits::{Deadline, TimedOut};
use crate::sheet::PenKey;
use std::collections::BTreeMap;

/// An end this close to a line, as a share of the sheet, is on it. Lowered, rough edges fall off.
const TOUCHING: f64 = 1e-3;
/// A pen draws no edges if this share of its straight lines' length dangles.
const MOSTLY: f64 = 0.7;
/// The lines of a closed arrowhead are shorter than this share of the sheet. Raised, a square hole
/// is lost with them.
const ARROWHEAD: f64 = 0.03;
/// A chain longer than this is not followed: extension line, dimension line, arrowhead.
const LONGEST_CHAIN: usize = 3;

/// Makes centre lines and annotation of the pens that mostly dangle. Returns a warning for each.
pub fn set_aside(strokes: &mut [Stroke], deadline: &Deadline) -> Result<Vec<Finding>, TimedOut> {
    let mut pens: BTreeMap<PenKey, Vec<usize>> = BTreeMap::new();
    for (place, stroke) in strokes.iter().enumerate() {
        if stroke.role == Role::Visible {
            pens.entry(stroke.source.pen()).or_default().push(place);
        }
    }
    if pens.len() < 2 {
        return Ok(Vec::new());
    }

    let dangles = dangling(strokes, deadline)?;
    let mut dangling_pens = Vec::new();
    let mut edges = Vec::new();
    for members in pens.into_values() {
        if mostly_dangle(&members, strokes, &dangles) {
            dangling_pens.push(members);
        } else {
            edges.extend(members.into_iter().map(|member| &strokes[member].shape));
        }
    }
    if edges.is_empty() {
        return Ok(Vec::new());
    }

    let part = Part {
        edges: BoxIndex::new(edges.iter().map(|edge| edge.bounds())),
        centres: edges
            .iter()
            .filter_map(|edge| Some(edge.as_conic()?.centre))
            .collect(),
        sheet_size: Box2::around(strokes.iter().map(|stroke| stroke.shape.bounds())).diagonal(),
    };
    let mut warnings = Vec::new();
    for members in dangling_pens {
        let pen = strokes[members[0]].source.pen_in_words();
        let words =
            format!("the lines of {pen} end in mid-air, and were read as centre lines or marks");
        warnings.push(Finding::new(Topic::Pen, words));

        for member in members {
            deadline.check()?;
            let stroke = &mut strokes[member];
            stroke.role = part.role_of(&stroke.shape, dangles[member]);
            stroke.purpose = Purpose::ThinLine;
        }
    }
    Ok(warnings)
}

/// Round curves that hold do not count: pitch circles close up as well as edges do.
fn mostly_dangle(members: &[usize], strokes: &[Stroke], dangles: &[bool]) -> bool {
    let mut dangling = 0.0;
    let mut held = 0.0;
    for &member in members {
        let shape = &strokes[member].shape;
        if dangles[member] {
            dangling += shape.length();
        } else if shape.as_conic().is_none() {
            held += shape.length();
        }
    }
    dangling * (1.0 - MOSTLY) > held * MOSTLY
}

/// What the pens that draw edges show.
struct Part {
    edges: BoxIndex<2>,
    centres: Vec<V2>,
    sheet_size: f64,
}

impl Part {
    /// The role of a line of one of the other pens.
    fn role_of(&self, shape: &Shape, dangles: bool) -> Role {
        let crosses_edges = || {
            self.edges
                .overlapping(&shape.part(0.01, 0.99).bounds())
                .len()
                > 1
        };
        if shape.is_line() && dangles && crosses_edges() {
            return Role::Centre;
        }

        // A circle is a pitch circle if it runs through the middle of another.
        let reach = shape.length() * TOUCHING;
        if shape.circle().is_some()
            && self
                .centres
                .iter()
                .any(|&centre| shape.distance(centre) < reach)
        {
            return Role::Centre;
        }

        // Any other loop may be a hole.
        let may_be_arrowhead =
            shape.as_conic().is_none() && shape.length() <= self.sheet_size * ARROWHEAD;
        if dangles || may_be_arrowhead {
            Role::Annotation
        } else {
            Role::Visible
        }
    }
}

/// For each stroke, whether it comes away when those with a free end are peeled off, round after
/// round.
fn dangling(strokes: &[Stroke], deadline: &Deadline) -> Result<Vec<bool>, TimedOut> {
    let edge_bounds = |stroke: &Stroke| {
        if stroke.role <= Role::Hidden {
            stroke.shape.bounds()
        } else {
            Box2::empty()
        }
    };
    let index = BoxIndex::new(strokes.iter().map(edge_bounds));
    let reach = Box2::around(strokes.iter().map(edge_bounds)).diagonal() * TOUCHING;

    let mut is_peeled = vec![false; strokes.len()];
    for _ in 0..LONGEST_CHAIN {
        // What goes in this round still holds the others, so that their order does not matter.
        let was_peeled = is_peeled.clone();
        for (own, stroke) in strokes.iter().enumerate() {
            if stroke.role != Role::Visible || was_peeled[own] {
                continue;
            }
            deadline.check()?;

            let is_held = |end: V2| {
                index.any(&Box2::at(end).grown(reach), |other| {
                    other != own && !was_peeled[other] && strokes[other].shape.distance(end) < reach
                })
            };
            let [start, end] = stroke.shape.ends();
            is_peeled[own] = (start - end).norm() > reach && !(is_held(start) && is_held(end));
        }
    }
    Ok(is_peeled)
}
