//! The rules of one stroke, and of one edge on blank paper.
//!
//! Each rule takes a literal that excuses it, which is how repairs and the diagnosis set it aside.
//! `side` says from which end the line of sight is looked along.

use super::encoding::Rules;
use crate::evidence::Style;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::ids::EdgeId;
use crate::reconstruct::brep::constraints::logic::Lit;
use crate::reconstruct::brep::constraints::probes::{Blank, Event, Lot, Probe, Probes};
use crate::record::Rule;
use smallvec::SmallVec;

/// What one event on a line of sight means for a stroke of a given style.
#[derive(Clone, Copy)]
struct Effect {
    /// If it were the nearest thing, the stroke would have the other style.
    contradicts: Lit,
    /// It gives the stroke its style, whatever lies behind it.
    settles: Lit,
}

impl Rules<'_> {
    /// Unless `excused`, the stroke is the picture of a real edge or silhouette.
    pub fn explain(&mut self, probe: &Probe, side: f64, excused: Lit) {
        self.circuit.solver.rule = Rule::Stroke;

        let mut clause = vec![self.excused_or_on_cut(probe, excused)];
        for edge in probe.edges(side) {
            clause.push(self.seen_edge(edge, probe.view).explains);
        }
        self.circuit.solver.require(&clause);
    }

    /// Unless `excused`, the nearest boundary breaks at a visible stroke, and not at a hidden one.
    pub fn match_style(&mut self, probe: &Probe, side: f64, excused: Lit) {
        let Some(style) = probe.style else {
            return;
        };
        self.circuit.solver.rule = Rule::Visibility;

        // Any one of these makes the layer at hand, and all behind it, not matter.
        let mut settled = vec![self.excused_or_on_cut(probe, excused)];
        for layer in probe.seen_from(side) {
            let effects: SmallVec<[Effect; 4]> = layer
                .iter()
                .map(|&event| self.effect(event, style, probe.view))
                .collect();
            self.forbid_contradictions(&effects, style, &settled);

            let solver = &self.circuit.solver;
            let settling = effects.iter().map(|effect| effect.settles);
            settled.extend(settling.filter(|&lit| !solver.holds(!lit)));
            if settled.iter().any(|&lit| solver.holds(lit)) {
                break;
            }
        }
    }

    /// The edges of a lot that are on blank paper, and that
    /// the rules so far leave a face at.
    pub fn blanks<'p>(
        &self,
        probes: &'p Probes,
        lot: &Lot,
        deadline: &Deadline,
    ) -> Result<Vec<&'p Blank>, TimedOut> {
        let may_be_used = |edge: EdgeId| {
            let mut wings = self.complex.fans[edge].wings.iter();
            wings.any(|wing| !self.circuit.solver.holds(!self.faces[wing.face]))
        };
        probes.blanks(lot, self.complex, may_be_used, deadline)
    }

    /// An edge on blank paper is hidden, or need not be drawn, or is excused: by `edge` if it is
    /// sharp, and otherwise by `silhouette`.
    pub fn leave_blank(&mut self, blank: &Blank, side: f64, silhouette: Lit, edge: Lit) {
        self.circuit.solver.rule = Rule::BlankPaper;
        let drawn = self.seen_edge(blank.edge, blank.view).drawn;
        let sharp = self.is_sharp(blank.edge);

        for screen in &blank.screens {
            let Some(nearer) = screen.nearer_faces(side) else {
                continue;
            };
            let mut clause = Vec::with_capacity(nearer.len() + 4);
            clause.extend(nearer.iter().map(|&face| self.faces[face]));
            if let Some(way_out) = &screen.cut {
                clause.push(self.material(way_out));
            }

            let hiding = clause.len();
            for unless_hidden in [&[!sharp, edge][..], &[!drawn, sharp, silhouette]] {
                clause.truncate(hiding);
                clause.extend(unless_hidden);
                self.circuit.solver.require(&clause);
            }
        }
    }

    /// True if `excused`, or if the stroke has a cut face beside it.
    ///
    /// This also requires that a visible stroke does not run across a cut face, unless it is the
    /// outline of a rib.
    fn excused_or_on_cut(&mut self, probe: &Probe, excused: Lit) -> Lit {
        let Some([left, right]) = &probe.beside else {
            return excused;
        };
        let left = self.material(left);
        let right = self.material(right);

        if probe.style == Some(Style::Visible) && !probe.bounds_a_rib {
            self.circuit.solver.require(&[!left, !right, excused]);
        }
        self.circuit.any([left, right, excused])
    }

    /// An event may contradict the style only if something at least as near has settled it. The
    /// order within a layer is unknown, so any event of the layer may be the nearest.
    fn forbid_contradictions(&mut self, layer: &[Effect], style: Style, settled: &[Lit]) {
        for (own, effect) in layer.iter().enumerate() {
            if self.circuit.solver.holds(!effect.contradicts) {
                continue;
            }
            let mut clause = Vec::with_capacity(layer.len() + settled.len() + 1);
            for (other, neighbour) in layer.iter().enumerate() {
                // An edge can account for a visible stroke itself, but it cannot hide itself.
                if other != own || style == Style::Visible {
                    clause.push(neighbour.settles);
                }
            }
            clause.extend(settled);
            clause.push(!effect.contradicts);
            self.circuit.solver.require(&clause);
        }
    }

    fn effect(&mut self, event: Event, style: Style, view: usize) -> Effect {
        match style {
            Style::Visible => self.effect_on_visible(event, view),
            Style::Hidden => self.effect_on_hidden(event, view),
        }
    }

    /// The nearest thing under a visible stroke has to be an edge that accounts for it.
    fn effect_on_visible(&mut self, event: Event, view: usize) -> Effect {
        match event {
            Event::Along(edge) => {
                let seen = self.seen_edge(edge, view);
                Effect {
                    contradicts: seen.used,
                    settles: seen.explains,
                }
            }
            Event::Through(face) => Effect {
                contradicts: self.faces[face],
                settles: Lit::FALSE,
            },
            Event::Near(_) => Effect {
                contradicts: Lit::FALSE,
                settles: Lit::FALSE,
            },
        }
    }

    /// The nearest thing under a hidden stroke may be anything but an edge that has to be drawn.
    fn effect_on_hidden(&mut self, event: Event, view: usize) -> Effect {
        match event {
            Event::Along(edge) => {
                let seen = self.seen_edge(edge, view);
                Effect {
                    contradicts: seen.drawn,
                    settles: seen.used,
                }
            }
            Event::Through(face) | Event::Near(face) => Effect {
                contradicts: Lit::FALSE,
                settles: self.faces[face],
            },
        }
    }
}
