//! Holds the rules to the drawing's strokes, and finds the fewest that have to be given up.
//!
//! Each line that may be repaired gets a switch, which excuses it from its rules. A counter over
//! the switches then limits the weight of the repairs to the least with which a solid fits.

use crate::evidence::{LineKey, Repair, Views};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::constraints::logic::{Answer, Lit, Weighted};
use crate::reconstruct::brep::constraints::probes::{Blank, Probe, Probes};
use crate::reconstruct::brep::constraints::rules::Rules;
use crate::record::Rule;
use std::collections::BTreeMap;

/// The search for the fewest repairs gives up after this many propagations. Lowered, large drawings
/// with a slip are refused; raised, hopeless ones take longer to refuse.
const MOST_PROPAGATIONS: u64 = 20_000_000;

/// Adds what the strokes and the blank paper say, seen from `side`.
///
/// Returns the least weight of repairs with which all can be met, and from then on allows no more.
/// `None` if no such weight is found. Where no repair is allowed the weight is 0, and whether the
/// rules can be met is left to the search.
pub fn hold_to(
    rules: &mut Rules,
    probes: &Probes,
    views: &Views,
    side: f64,
    deadline: &Deadline,
) -> Result<Option<usize>, TimedOut> {
    match_hatching(rules, probes);

    let mut lines = Lines {
        rules,
        views,
        side,
        switches: BTreeMap::new(),
    };
    for probe in &probes.strokes {
        lines.explain(probe);
    }
    if !views.leniency.one_pen {
        for probe in &probes.strokes {
            deadline.check()?;
            lines.match_style(probe);
        }
    }
    for lot in probes.lots() {
        if lines.rules.circuit.solver.is_contradictory() {
            return Ok(None);
        }
        deadline.check()?;
        for blank in lines.rules.blanks(probes, &lot, deadline)? {
            lines.leave_blank(blank);
        }
    }

    let repairs = lines.repairs();
    if repairs.is_empty() {
        return Ok(Some(0));
    }
    limit_to_lightest(rules, &repairs, deadline)
}

/// No repair excuses what the cutting planes show.
fn match_hatching(rules: &mut Rules, probes: &Probes) {
    rules.circuit.solver.rule = Rule::Hatching;
    for &face in &probes.uncut {
        rules.circuit.solver.require(&[!rules.faces[face]]);
    }
    for sample in &probes.hatching {
        let material = rules.material(&sample.way_out);
        rules
            .circuit
            .solver
            .require(&[material.being(sample.is_hatched)]);
    }
    for [at_plane, clear_of_it] in &probes.ribs {
        let at_plane = rules.material(at_plane);
        let clear_of_it = rules.material(clear_of_it);
        rules.circuit.solver.require(&[!at_plane, !clear_of_it]);
    }
}

/// Tries each weight in turn from 0, and keeps the first with which the rules can be met.
fn limit_to_lightest(
    rules: &mut Rules,
    repairs: &[Weighted],
    deadline: &Deadline,
) -> Result<Option<usize>, TimedOut> {
    rules.circuit.solver.rule = Rule::Repairs;
    let heavier_than = rules.circuit.exceeds(repairs, Repair::BUDGET);

    let solver = &mut rules.circuit.solver;
    solver.allow(Some(MOST_PROPAGATIONS));
    for (weight, &is_heavier) in heavier_than.iter().enumerate() {
        match solver.search(&[!is_heavier], &[], deadline) {
            Answer::Found => {
                solver.allow(None);
                solver.require(&[!is_heavier]);
                return Ok(Some(weight));
            }
            Answer::Impossible => {}
            Answer::OutOfBudget => break,
        }
    }

    // Running out of propagations ends only this attempt. Running out of time ends them all.
    deadline.check()?;
    Ok(None)
}

/// One repair of one line. All the strokes and edges on that line share it, so it counts once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct LineRepair {
    repair: Repair,
    view: usize,
    line: LineKey,
}

/// States the rules of the lines, each with the repairs that would excuse it.
struct Lines<'a, 'complex> {
    rules: &'a mut Rules<'complex>,
    views: &'a Views,
    side: f64,
    /// True where the repair is made.
    switches: BTreeMap<LineRepair, Lit>,
}

impl Lines<'_, '_> {
    fn explain(&mut self, probe: &Probe) {
        let dropping = self.repair_of(probe, Repair::Dropped);
        let dropped = self.switch_if(probe.may_be_stray(self.views), dropping);
        self.rules.explain(probe, self.side, dropped);
    }

    fn match_style(&mut self, probe: &Probe) {
        let dropping = self.repair_of(probe, Repair::Dropped);
        let retyping = LineRepair {
            repair: Repair::Retyped,
            ..dropping
        };

        // A line that is dropped has no style to match.
        let dropped = self.switches.get(&dropping).copied();
        let retyped = self.switch_if(self.views.leniency.slips, retyping);
        let excused = self.rules.circuit.any(dropped.into_iter().chain([retyped]));
        self.rules.match_style(probe, self.side, excused);
    }

    fn leave_blank(&mut self, blank: &Blank) {
        let leniency = self.views.leniency;
        let adding = |repair| LineRepair {
            repair,
            view: blank.view,
            line: blank.line,
        };

        let silhouette = self.switch_if(leniency.slips, adding(Repair::AddedSilhouette));
        let edge = self.switch_if(leniency.missing_edges, adding(Repair::AddedEdge));
        self.rules.leave_blank(blank, self.side, silhouette, edge);
    }

    fn repair_of(&self, probe: &Probe, repair: Repair) -> LineRepair {
        LineRepair {
            repair,
            view: probe.view,
            line: probe.stroke(self.views).line_key(self.views.tolerance),
        }
    }

    /// The switch of `repair`, which is always off unless it is `allowed`.
    fn switch_if(&mut self, allowed: bool, repair: LineRepair) -> Lit {
        if !allowed {
            return Lit::FALSE;
        }
        let solver = &mut self.rules.circuit.solver;
        *self
            .switches
            .entry(repair)
            .or_insert_with(|| solver.variable())
    }

    /// Every switch, with the weight of its repair.
    fn repairs(self) -> Vec<Weighted> {
        let mut repairs = Vec::with_capacity(self.switches.len());
        for (LineRepair { repair, .. }, lit) in self.switches {
            let weight = repair.weight(self.views.leniency);
            repairs.push(Weighted { lit, weight });
        }
        repairs
    }
}
