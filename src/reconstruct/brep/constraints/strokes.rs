//! Holds the rules to the drawing's strokes, and finds the fewest that have to be given up.

use crate::evidence::{LineKey, Repair, Views};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::constraints::logic::Lit;
use crate::reconstruct::brep::constraints::probes::{Blank, Probes};
use crate::reconstruct::brep::constraints::rules::Rules;
use crate::record::Rule;
use std::collections::BTreeMap;

/// The search for the fewest repairs gives up after this many propagations.
const EFFORT: u64 = 20_000_000;

/// A switch for each line that may be repaired.
#[derive(Default)]
struct Switches(BTreeMap<(Repair, usize, LineKey), Lit>);

impl Switches {
    fn get(&mut self, allowed: bool, key: (Repair, usize, LineKey), rules: &mut Rules) -> Lit {
        if allowed {
            *self
                .0
                .entry(key)
                .or_insert_with(|| rules.circuit.solver.variable())
        } else {
            Lit::FALSE
        }
    }
}

/// Adds what the strokes and the blank paper say, seen from `side`. Returns the least weight of repairs
/// with which all can be met, and from then on allows no more; `None` if there is no such weight.
pub fn hold_to(
    rules: &mut Rules,
    probes: &Probes,
    views: &Views,
    side: f64,
    deadline: &Deadline,
) -> Result<Option<usize>, TimedOut> {
    let (leniency, mut switches) = (views.leniency, Switches::default());
    let segment = |view: usize, index: usize| views.views[view].picture.segment(index);
    rules.circuit.solver.rule = Rule::Hatching;
    probes
        .uncut
        .iter()
        .for_each(|&face| rules.circuit.solver.require(&[!rules.faces[face]]));
    for (way_out, hatched) in &probes.hatching {
        let material = rules.material(way_out);
        rules.circuit.solver.require(&[material.being(*hatched)]);
    }
    for [at_plane, clear_of_it] in &probes.ribs {
        let thick = [rules.material(at_plane), rules.material(clear_of_it)];
        rules
            .circuit
            .solver
            .require(&thick.map(|material| !material));
    }
    for probe in &probes.strokes {
        let key = segment(probe.view, probe.segment).line_key(views.tolerance);
        let excuse = switches.get(
            probe.may_be_stray(views),
            (Repair::Dropped, probe.view, key),
            rules,
        );
        rules.explain(probe, side, excuse);
    }
    for probe in probes.strokes.iter().filter(|_| !leniency.one_pen) {
        deadline.check()?;
        let key = segment(probe.view, probe.segment).line_key(views.tolerance);
        let dropped = switches.0.get(&(Repair::Dropped, probe.view, key)).copied();
        let retyped = switches.get(leniency.slips, (Repair::Retyped, probe.view, key), rules);
        let excuse = rules.circuit.any(dropped.into_iter().chain([retyped]));
        rules.match_style(probe, side, excuse);
    }
    for blank @ &Blank { view, line, .. } in &probes.blanks {
        deadline.check()?;
        let silhouette = switches.get(leniency.slips, (Repair::AddedSilhouette, view, line), rules);
        let edge = switches.get(
            leniency.missing_edges,
            (Repair::AddedEdge, view, line),
            rules,
        );
        rules.leave_blank(blank, side, silhouette, edge);
    }
    let weighted: Vec<(Lit, usize)> = switches
        .0
        .iter()
        .map(|(key, &lit)| (lit, key.0.weight()))
        .collect();
    if weighted.is_empty() {
        return Ok(Some(0));
    }
    rules.circuit.solver.rule = Rule::Repairs;
    let above = rules.circuit.exceeds(&weighted, Repair::BUDGET);
    let solver = &mut rules.circuit.solver;
    solver.allow(Some(EFFORT));
    for (weight, &more) in above.iter().enumerate() {
        match solver.solve(&[!more], &[], deadline) {
            Ok(true) => {
                solver.allow(None);
                solver.require(&[!more]);
                return Ok(Some(weight));
            }
            Ok(false) => {}
            Err(TimedOut) => break,
        }
    }
    deadline.check().map(|()| None)
}
