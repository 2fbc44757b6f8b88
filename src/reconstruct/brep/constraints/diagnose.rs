//! Says where the engine is stuck, when no set of blocks fits.

use crate::evidence::{Ink, Mark, Reading, Views};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::constraints::logic::Lit;
use crate::reconstruct::brep::constraints::probes::{Probe, Probes};
use crate::reconstruct::brep::constraints::rules::Rules;
use crate::verify::{Fault, Mismatch};
use std::collections::HashSet;

/// Strokes that not even a candidate edge accounts for. The longest come first.
pub fn without_edges(complex: &Complex, views: &Views) -> Vec<Mismatch> {
    let mut found: Vec<(f64, Mismatch)> = Vec::new();
    for (index, view) in views
        .views
        .iter()
        .enumerate()
        .filter(|(_, view)| view.section.is_none())
    {
        let inked = complex
            .wireframe
            .edges
            .iter()
            .zip(&complex.fans)
            .filter(|(_, fan)| fan.inked.contains(index))
            .map(|(edge, _)| edge);
        let drawn = Ink::new(
            inked
                .filter_map(|edge| Mark::of_curve(&edge.trimmed, &view.frame, views.tolerance))
                .collect(),
            views.tolerance,
        );
        for mark in &view.picture.ink.marks {
            found.extend(
                drawn
                    .cover_of_mark(mark)
                    .bare
                    .into_iter()
                    .map(|(from, to)| {
                        let at = mark.shape.at((from + to) / 2.0);
                        (
                            mark.shape.part(from, to).length(),
                            Mismatch::on_mark(Fault::Unexplained, index, mark, at, views.tolerance),
                        )
                    }),
            );
        }
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    found.into_iter().map(|(_, mismatch)| mismatch).collect()
}

/// What the hatching and the blank paper demand.
pub fn of_the_paper(rules: &mut Rules, probes: &Probes, side: f64) -> Vec<Lit> {
    let mut wishes: Vec<Lit> = probes
        .uncut
        .iter()
        .map(|&face| !rules.faces[face])
        .collect();
    wishes.extend(
        probes
            .hatching
            .iter()
            .map(|(way_out, hatched)| rules.material(way_out).being(*hatched)),
    );
    for blank in &probes.blanks {
        let excuse = rules.circuit.solver.variable();
        rules.leave_blank(blank, side, excuse, excuse);
        wishes.push(!excuse);
    }
    wishes
}

/// For each stroke a switch that demands an edge for it, and then for each one that demands its style.
pub fn demands<'a>(
    rules: &mut Rules,
    probes: &'a [Probe],
    side: f64,
) -> Vec<(Lit, Fault, &'a Probe)> {
    let mut demands = Vec::new();
    for fault in [Fault::Unexplained, Fault::Visibility] {
        for probe in probes {
            let switch = rules.circuit.solver.variable();
            match fault {
                Fault::Visibility => rules.match_style(probe, side, !switch),
                _ => rules.explain(probe, side, !switch),
            }
            demands.push((switch, fault, probe));
        }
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
    let mut rules = Rules::of_solids(complex, true, Default::default(), deadline)?;
    let demands = demands(&mut rules, &probes.strokes, reading.side);
    let strokes: Vec<Lit> = demands.iter().map(|demand| demand.0).collect();
    rules.circuit.solver.solve(&[], &strokes, deadline)?;
    // Strokes that agree with each other may still be at odds with the paper between them.
    if strokes
        .iter()
        .all(|&stroke| rules.circuit.solver.found(stroke))
    {
        let paper = of_the_paper(&mut rules, probes, reading.side);
        rules
            .circuit
            .solver
            .solve(&[], &[paper, strokes].concat(), deadline)?;
    }
    let solver = rules.circuit.solver;
    let segment = |probe: &Probe| views.views[probe.view].picture.segment(probe.segment);
    let mismatch = |(_, fault, probe): (_, Fault, &Probe)| {
        Mismatch::on_mark(fault, probe.view, segment(probe), probe.at, views.tolerance)
    };
    let mut named = HashSet::new();
    let unmet = demands.into_iter().filter(|demand| !solver.found(demand.0));
    Ok(unmet
        .filter(|(.., probe)| named.insert((probe.view, probe.segment)))
        .map(mismatch)
        .collect())
}
