//! Joins up dashed lines that were saved as one stroke for each dash.

mod candidates;
mod chains;
mod curved;
pub mod free_ends;
mod gaps;

use super::pens::{Pen, pen_of};
use crate::evidence::{Finding, Purpose, Topic};
use crate::geometry::{Circle, Shape, V2, fit, steps};
use crate::interpret::drawing::{Drawing, Role, Stroke};
use crate::limits::{Deadline, TimedOut};
use crate::sheet::Fidelity;
use candidates::{Candidates, STRAIGHT};
use chains::Chain;
use gaps::Gap;
use petgraph::unionfind::UnionFind;
use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

/// Fewer even gaps than this among the edges are the part's own.
const LEAST_GAPS: usize = 6;
/// A thin pen draws dashes if this share of its strokes stand at a gap, and it has this many gaps.
const MOSTLY_DASHES: f64 = 0.4;
const LEAST_GAPS_OF_A_PEN: usize = 2;
/// A pattern is stretched to fit its line, by up to this factor.
const STRETCH: f64 = 1.6;
/// On a line of two dashes it may be stretched this much, which only a pen of its own makes safe to
/// allow.
const SHORT_LINE_STRETCH: f64 = 2.2;
/// A dash shorter than this share of both its neighbours is the dot of a centre line.
const DOT: f64 = 0.4;

fn is_thin(stroke: &Stroke) -> bool {
    stroke.role == Role::Annotation && stroke.purpose == Purpose::ThinLine
}

/// Makes hidden lines of all that a thin pen draws, if that is mostly dashes. Returns whether there
/// is such a pen.
pub fn join_dash_pens(
    drawing: &mut Drawing,
    dimension_pens: &BTreeSet<Pen>,
    deadline: &Deadline,
) -> Result<bool, TimedOut> {
    let pens: BTreeSet<Pen> = drawing
        .strokes
        .iter()
        .filter(|stroke| is_thin(stroke))
        .map(pen_of)
        .collect();
    let mut has_hidden_lines = false;
    for pen in pens.difference(dimension_pens) {
        let is_own = |stroke: &Stroke| is_thin(stroke) && pen_of(stroke) == *pen;
        let candidates = Candidates::new(drawing, is_own);
        let gaps = gaps::find(&candidates, deadline)?;
        let Some(usual) = usual_gap(&gaps, LEAST_GAPS_OF_A_PEN) else {
            continue;
        };
        let chains = chains::follow(
            &candidates,
            &(usual / SHORT_LINE_STRETCH..usual * SHORT_LINE_STRETCH),
            deadline,
        )?;

        let dashes: BTreeSet<usize> = chains
            .iter()
            .flat_map(|chain| &chain.strokes)
            .copied()
            .collect();
        let members: Vec<usize> = (0..drawing.strokes.len())
            .filter(|&i| is_own(&drawing.strokes[i]))
            .collect();
        if (dashes.len() as f64) < MOSTLY_DASHES * members.len() as f64 {
            continue;
        }
        let role = if dots(&gaps, &drawing.strokes) * 5 > gaps.len() {
            Role::Centre
        } else {
            Role::Hidden
        };
        for member in members {
            drawing.strokes[member].role = role;
        }
        has_hidden_lines |= role == Role::Hidden;
        replace(drawing, chains, role);
        drawing.dash_gap = usual * STRETCH;
    }
    Ok(has_hidden_lines)
}

/// Makes a hidden line of each run of even dashes whose pen draws other things too.
pub fn join_even_dashes(drawing: &mut Drawing, deadline: &Deadline) -> Result<(), TimedOut> {
    let candidates = Candidates::new(drawing, |stroke| stroke.role <= Role::Hidden);
    let mut gaps = gaps::find(&candidates, deadline)?;
    let even: Vec<Gap> = gaps.extract_if(.., |gap| gap.is_even).collect();
    let Some(usual) = usual_gap(&even, LEAST_GAPS) else {
        return Ok(());
    };
    let is_usual = |gap: &Gap| {
        gap.free_ends > 0 && (usual / STRETCH..usual * STRETCH).contains(&gap.shape.length())
    };
    let mut even: Vec<Gap> = even.into_iter().filter(is_usual).collect();

    // The first and last dashes of a line are cut short or drawn out to reach its ends.
    let dashes: BTreeSet<usize> = even.iter().flat_map(|gap| gap.between).collect();
    let ends_a_run = |gap: &Gap| {
        is_usual(gap) && gap.free_ends == 2 && gap.between.iter().any(|dash| dashes.contains(dash))
    };
    even.extend(gaps.into_iter().filter(ends_a_run));

    let taken = even.iter().flat_map(|gap| gap.between).collect();
    let curves = curved::runs(&candidates, &taken, usual, deadline)?;
    let mut chains = runs(drawing, even);
    chains.extend(curves);
    let runs = chains.len();
    replace(drawing, chains, Role::Hidden);
    drawing.findings.push(Finding::new(
        Topic::Dashes,
        format!("{runs} runs of separate dashes were read as hidden lines"),
    ));
    Ok(())
}

/// The median of the gaps with both ends in mid-air, if at least `least` of those are about as
/// long.
fn usual_gap(gaps: &[Gap], least: usize) -> Option<f64> {
    let mut sure: Vec<f64> = gaps
        .iter()
        .filter(|gap| gap.free_ends == 2)
        .map(|gap| gap.shape.length())
        .collect();
    sure.sort_by(f64::total_cmp);
    let usual = *sure.get(sure.len() / 2)?;
    let alike = sure
        .iter()
        .filter(|length| (usual / STRETCH..usual * STRETCH).contains(length));
    (alike.count() >= least).then_some(usual)
}

/// How many strokes stand between two much longer ones.
fn dots(gaps: &[Gap], strokes: &[Stroke]) -> usize {
    let mut longer_neighbours: BTreeMap<usize, usize> = BTreeMap::new();
    for &Gap {
        between: [long, short],
        ..
    } in gaps
    {
        if strokes[short].shape.length() < DOT * strokes[long].shape.length() {
            *longer_neighbours.entry(short).or_default() += 1;
        }
    }
    longer_neighbours
        .values()
        .filter(|&&count| count == 2)
        .count()
}

/// The runs of dashes that `gaps` join, each as one shape if it lies on one.
fn runs(drawing: &Drawing, gaps: Vec<Gap>) -> Vec<Chain> {
    let mut sets = UnionFind::new(drawing.strokes.len());
    for gap in &gaps {
        sets.union(gap.between[0], gap.between[1]);
    }
    let mut runs: BTreeMap<usize, Vec<Gap>> = BTreeMap::new();
    for gap in gaps {
        runs.entry(sets.find_mut(gap.between[0]))
            .or_default()
            .push(gap);
    }

    let mut chains = Vec::new();
    for gaps in runs.into_values() {
        let strokes = Vec::from_iter(
            gaps.iter()
                .flat_map(|gap| gap.between)
                .collect::<BTreeSet<_>>(),
        );
        let dashes = strokes.iter().map(|&dash| &drawing.strokes[dash].shape);
        let shapes: Vec<&Shape> = dashes.chain(gaps.iter().map(|gap| &gap.shape)).collect();
        chains.extend(
            one_shape(&shapes, strokes.len(), drawing.reach())
                .map(|shape| Chain { strokes, shape }),
        );
    }
    chains
}

/// Replaces the dashes of each chain by one stroke.
fn replace(drawing: &mut Drawing, chains: Vec<Chain>, role: Role) {
    let replaced: BTreeSet<usize> = chains
        .iter()
        .flat_map(|chain| &chain.strokes)
        .copied()
        .collect();
    let mut joined = Vec::new();
    for Chain { strokes, shape } in chains {
        let fidelity = if matches!(shape, Shape::Path(_)) {
            Fidelity::Dashes
        } else {
            Fidelity::Exact
        };
        joined.push(Stroke {
            shape,
            role,
            fidelity,
            ..drawing.strokes[strokes[0]].clone()
        });
    }
    let kept = std::mem::take(&mut drawing.strokes)
        .into_iter()
        .enumerate()
        .filter(|(i, _)| !replaced.contains(i));
    drawing.strokes = kept.map(|(_, stroke)| stroke).chain(joined).collect();
}

/// The line or arc that all of a run lies on. The first `dashes` of its `shapes` are drawn, and the
/// rest are gaps.
fn one_shape(shapes: &[&Shape], dashes: usize, reach: f64) -> Option<Shape> {
    let points: Vec<V2> = shapes[..dashes]
        .iter()
        .flat_map(|shape| steps(0.0, 1.0, 4).map(|t| shape.at(t)))
        .collect();
    let line = fit::line(&points);
    if line.error < reach * STRAIGHT {
        return Some(line.shape);
    }

    let arc = fit::arc(&points)?;
    let Circle { centre, radius } = arc.shape.circle()?;
    let mut angles: Vec<f64> = points
        .iter()
        .map(|point| crate::geometry::angle_of(point - centre))
        .collect();
    angles.sort_by(f64::total_cmp);
    let next = |i: usize| angles.get(i + 1).copied().unwrap_or(angles[0] + TAU);
    let widest = (0..angles.len())
        .max_by(|&a, &b| (next(a) - angles[a]).total_cmp(&(next(b) - angles[b])))?;
    let is_closed = shapes.len() >= 2 * dashes;
    let sweep = if is_closed {
        TAU
    } else {
        TAU - (next(widest) - angles[widest])
    };
    (arc.error < reach).then_some(Shape::Arc {
        centre,
        radius,
        start: next(widest),
        sweep,
    })
}
