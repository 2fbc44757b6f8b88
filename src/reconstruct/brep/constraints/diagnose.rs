//! Says where the engine is stuck, when no set of blocks fits.
//!
//! The drawing's rules are stated as soft constraints, so there is always a solution, and the
//! strokes that it fails are the ones to report. Nothing here vouches for a solid.

use crate::evidence::{Ink, Mark, Reading, View, Views};
use crate::geometry::{Interval, TrimmedCurve};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::constraints::logic::Lit;
use crate::reconstruct::brep::constraints::probes::{Probe, Probes};
use crate::reconstruct::brep::constraints::rules::Rules;
use crate::record::Tally;
use crate::verify::{Fault, Mismatch};
use rayon::prelude::*;
use std::collections::HashSet;

/// A stretch of a stroke that no candidate edge lies on.
struct Gap {
    length: f64,
    mismatch: Mismatch,
}

/// Strokes that not even a candidate edge accounts for. The longest come first.
pub fn without_edges(complex: &Complex, views: &Views) -> Vec<Mismatch> {
    // Edges whose faces were all pruned count too.
    without_curves(views, |view| {
        let edges = complex.wireframe.edges.iter().zip(&complex.fans);
        edges.filter_map(move |(edge, fan)| fan.inked.contains(view).then_some(&edge.trimmed))
    })
}

/// The same, where `curves_in` gives the edges that have ink in the view with the index given.
pub fn without_curves<'c, Curves>(
    views: &Views,
    curves_in: impl Fn(usize) -> Curves + Sync,
) -> Vec<Mismatch>
where
    Curves: Iterator<Item = &'c TrimmedCurve>,
{
    let in_view = |(view_index, view): (usize, &View)| {
        let mut gaps = Vec::new();
        let marks = curves_in(view_index)
            .filter_map(|curve| Mark::of_curve(curve, &view.frame, views.tolerance));
        let pictures = Ink::new(marks.collect(), views.tolerance);
        for stroke in &view.picture.ink.marks {
            for Interval { from, to } in pictures.coverage_of_mark(stroke).uninked {
                let at = stroke.shape.at((from + to) / 2.0);
                let fault = Fault::Unexplained;
                gaps.push(Gap {
                    length: stroke.shape.part(from, to).length(),
                    mismatch: Mismatch::on_mark(fault, view_index, stroke, at, views.tolerance),
                });
            }
        }
        gaps
    };

    // The outline of a cut needs no edge.
    let mut gaps: Vec<Gap> = (views.views.par_iter().enumerate())
        .filter(|(_, view)| view.section.is_none())
        .flat_map_iter(in_view)
        .collect();
    gaps.sort_by(|a, b| b.length.total_cmp(&a.length));
    gaps.into_iter().map(|gap| gap.mismatch).collect()
}

/// What the hatching and the blank paper demand, as soft constraints.
pub fn of_the_paper(
    rules: &mut Rules,
    probes: &Probes,
    side: f64,
    deadline: &Deadline,
) -> Result<Vec<Lit>, TimedOut> {
    let mut soft = Vec::new();
    for &face in &probes.uncut {
        soft.push(!rules.faces[face]);
    }
    for sample in &probes.hatching {
        soft.push(rules.material(&sample.way_out).being(sample.is_hatched));
    }
    for lot in probes.lots() {
        for blank in rules.blanks(probes, &lot, deadline)? {
            let excused = rules.circuit.solver.variable();
            rules.leave_blank(blank, side, excused, excused);
            soft.push(!excused);
        }
    }
    Ok(soft)
}

/// A rule about one stroke, which holds while its switch is true.
pub struct Demand<'a> {
    pub switch: Lit,
    /// What is wrong if it does not hold.
    pub fault: Fault,
    pub probe: &'a Probe,
}

/// For each stroke a demand for an edge, and then for each one a demand for its style.
pub fn demands<'a>(rules: &mut Rules, probes: &'a [Probe], side: f64) -> Vec<Demand<'a>> {
    let mut demands = Vec::new();
    for probe in probes {
        let switch = rules.circuit.solver.variable();
        rules.explain(probe, side, !switch);
        demands.push(Demand {
            switch,
            fault: Fault::Unexplained,
            probe,
        });
    }
    for probe in probes {
        let switch = rules.circuit.solver.variable();
        rules.match_style(probe, side, !switch);
        demands.push(Demand {
            switch,
            fault: Fault::Visibility,
            probe,
        });
    }
    demands
}

/// Strokes that have to be given up before the others can be met: one of each conflict.
pub fn in_conflict(
    complex: &Complex,
    probes: &Probes,
    views: &Views,
    reading: &Reading,
    deadline: &Deadline,
) -> Result<Vec<Mismatch>, TimedOut> {
    let tangent_edges = true;
    let mut rules = Rules::of_solids(complex, tangent_edges, Tally::default(), deadline)?;
    let demands = demands(&mut rules, &probes.strokes, reading.side);
    let switches: Vec<Lit> = demands.iter().map(|demand| demand.switch).collect();
    rules.circuit.solver.solve(&[], &switches, deadline)?;

    // Strokes that agree with each other may still be at odds with the paper between them.
    let is_met = |&switch: &Lit| rules.circuit.solver.found(switch);
    if switches.iter().all(is_met) {
        let mut paper_first = of_the_paper(&mut rules, probes, reading.side, deadline)?;
        paper_first.extend(switches);
        rules.circuit.solver.solve(&[], &paper_first, deadline)?;
    }

    let mut named = HashSet::new();
    let mut mismatches = Vec::new();
    for Demand {
        switch,
        fault,
        probe,
    } in demands
    {
        let is_met = rules.circuit.solver.found(switch);
        if !is_met && named.insert((probe.view, probe.segment)) {
            let stroke = probe.stroke(views);
            let mismatch = Mismatch::on_mark(fault, probe.view, stroke, probe.at, views.tolerance);
            mismatches.push(mismatch);
        }
    }
    Ok(mismatches)
}
