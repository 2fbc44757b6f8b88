//! What a set of blocks must satisfy to be the part, as clauses.

use crate::evidence::Style;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::blocks::OUTSIDE;
use crate::reconstruct::brep::complex::fans::Fan;
use crate::reconstruct::brep::complex::ids::{BlockId, EdgeId, FaceId, SurfaceId};
use crate::reconstruct::brep::constraints::logic::{Circuit, Lit, Solver};
use crate::reconstruct::brep::constraints::probes::{Blank, Event, Probe};
use crate::record::{Rule, Tally};
use index_vec::IndexVec;
use std::collections::HashMap;

pub struct Rules<'a> {
    pub circuit: Circuit,
    /// True where the face is on the boundary.
    pub faces: IndexVec<FaceId, Lit>,
    /// True where the block is material.
    pub blocks: IndexVec<BlockId, Lit>,
    /// True where a regular figure has all its sides.
    pub figures: Vec<Lit>,
    complex: &'a Complex,
    tangent_edges: bool,
    edges: HashMap<(EdgeId, usize), EdgeState>,
}

/// An edge as one view sees it.
#[derive(Clone, Copy)]
struct EdgeState {
    /// The boundary passes through it.
    used: Lit,
    /// The view has to draw it.
    drawn: Lit,
    /// It can account for a stroke.
    explains: Lit,
}

impl<'a> Rules<'a> {
    /// The rules that make the boundary a manifold whose every edge is under ink.
    pub fn of_solids(
        complex: &'a Complex,
        tangent_edges: bool,
        tally: Tally,
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        let mut circuit = Circuit::new(Solver::new(tally));
        let blocks: IndexVec<BlockId, Lit> = (0..complex.block_count)
            .map(|block| {
                if block == OUTSIDE {
                    Lit::FALSE
                } else {
                    circuit.solver.variable()
                }
            })
            .collect();
        let face = |(pairs, alive): (&Vec<_>, bool)| {
            if alive {
                boundary(&mut circuit, pairs, &blocks)
            } else {
                Lit::FALSE
            }
        };
        let faces = complex
            .between
            .iter()
            .zip(complex.alive.iter().by_vals())
            .map(face)
            .collect();
        let mut rules = Self {
            circuit,
            faces,
            blocks,
            figures: Vec::new(),
            complex,
            tangent_edges,
            edges: HashMap::new(),
        };
        rules.circuit.solver.rule = Rule::Manifold;
        for fan in &complex.fans {
            deadline.check()?;
            rules.no_face_or_two(fan);
        }
        rules.whole_figures();
        rules.circuit.solver.rule = Rule::Crossing;
        for crossing in complex.crossings.iter().filter(|crossing| crossing.certain) {
            rules
                .circuit
                .solver
                .require(&crossing.faces.map(|face| !rules.faces[face]));
        }
        Ok(rules)
    }

    fn whole_figures(&mut self) {
        self.circuit.solver.rule = Rule::Figure;
        let (complex, figures) = (self.complex, &self.complex.figures);
        let mut is_used = |side: &SurfaceId| {
            let faces = complex
                .living()
                .filter(|(_, face)| face.surface == *side)
                .map(|(id, _)| self.faces[id]);
            (*side, self.circuit.any(faces))
        };
        let used: HashMap<SurfaceId, Lit> =
            figures.sides.iter().flatten().map(&mut is_used).collect();
        self.figures = figures
            .sides
            .iter()
            .map(|sides| !self.circuit.any(sides.iter().map(|side| !used[side])))
            .collect();
        for side in &figures.own {
            let wholes = figures
                .sides
                .iter()
                .zip(&self.figures)
                .filter(|(sides, _)| sides.contains(side));
            self.circuit.solver.require(
                &wholes
                    .map(|(_, &whole)| whole)
                    .chain([!used[side]])
                    .collect::<Vec<_>>(),
            );
        }
    }

    fn no_face_or_two(&mut self, fan: &Fan) {
        let wing = |i: usize| self.faces[fan.wings[i].face];
        let solver = &mut self.circuit.solver;
        for (a, b) in fan.pairs() {
            match fan.junction(a, b).possible {
                true => (b + 1..fan.wings.len())
                    .for_each(|c| solver.require(&[!wing(a), !wing(b), !wing(c)])),
                false => solver.require(&[!wing(a), !wing(b)]),
            }
        }
        for a in 0..fan.wings.len() {
            let partners = (0..fan.wings.len()).filter(|&b| b != a && fan.junction(a, b).possible);
            solver.require(&partners.map(wing).chain([!wing(a)]).collect::<Vec<_>>());
        }
    }

    /// True where two different surfaces meet at the edge, so that it is an edge of the solid.
    pub fn is_real(&mut self, edge: EdgeId) -> Lit {
        let (complex, fan) = (self.complex, &self.complex.fans[edge]);
        self.where_pair(fan, &|a, b| complex.changes_surface(fan, a, b))
    }

    pub fn is_sharp(&mut self, edge: EdgeId) -> Lit {
        let fan = &self.complex.fans[edge];
        self.where_pair(fan, &|a, b| fan.junction(a, b).sharp)
    }

    /// True where the two wings that the boundary takes pass `test`.
    fn where_pair(&mut self, fan: &Fan, test: &dyn Fn(usize, usize) -> bool) -> Lit {
        let wing = |i: usize| self.faces[fan.wings[i].face];
        let (wanted, others): (Vec<_>, Vec<_>) = fan
            .pairs()
            .filter(|&(a, b)| fan.junction(a, b).possible)
            .partition(|&(a, b)| test(a, b));
        if others.is_empty() {
            return self.circuit.any((0..fan.wings.len()).map(wing));
        }
        let pairs: Vec<Lit> = wanted
            .into_iter()
            .map(|(a, b)| self.circuit.both(wing(a), wing(b)))
            .collect();
        self.circuit.any(pairs)
    }

    fn edge(&mut self, edge: EdgeId, view: usize) -> EdgeState {
        if let Some(&known) = self.edges.get(&(edge, view)) {
            return known;
        }
        let (complex, fan, tangent_edges) =
            (self.complex, &self.complex.fans[edge], self.tangent_edges);
        let drawn = |a: usize, b: usize| {
            let junction = fan.junction(a, b);
            junction.drawn.contains(view) && !(tangent_edges && junction.inflects)
        };
        let explains = |a: usize, b: usize| {
            fan.junction(a, b)
                .explains(view, tangent_edges && complex.changes_surface(fan, a, b))
        };
        let state = EdgeState {
            used: self.where_pair(fan, &|_, _| true),
            drawn: self.where_pair(fan, &drawn),
            explains: self.where_pair(fan, &explains),
        };
        *self.edges.entry((edge, view)).or_insert(state)
    }

    pub fn material(&mut self, way_out: &[FaceId]) -> Lit {
        way_out.iter().fold(Lit::FALSE, |inside, &face| {
            self.circuit.differ(inside, self.faces[face])
        })
    }

    /// True if `excused`, or the stroke is the outline of a cut face. It cannot run across one, unless that is a rib's.
    fn or_cut(&mut self, probe: &Probe, excused: Lit) -> Lit {
        let Some([left, right]) = probe
            .beside
            .as_ref()
            .map(|beside| beside.each_ref().map(|way_out| self.material(way_out)))
        else {
            return excused;
        };
        if probe.style == Some(Style::Visible) && !probe.bounds_a_rib {
            self.circuit.solver.require(&[!left, !right, excused]);
        }
        self.circuit.any([left, right, excused])
    }

    /// Unless `excused`, the stroke is the picture of a real edge or silhouette.
    pub fn explain(&mut self, probe: &Probe, side: f64, excused: Lit) {
        self.circuit.solver.rule = Rule::Stroke;
        let excused = self.or_cut(probe, excused);
        let clause: Vec<Lit> = probe
            .edges(side)
            .map(|edge| self.edge(edge, probe.view).explains)
            .chain([excused])
            .collect();
        self.circuit.solver.require(&clause);
    }

    /// Unless `excused`, the nearest boundary breaks at a visible stroke, and does not at a hidden one.
    /// `side` says from which end the probe is looked along.
    pub fn match_style(&mut self, probe: &Probe, side: f64, excused: Lit) {
        let Some(style) = probe.style else { return };
        self.circuit.solver.rule = Rule::Visibility;
        // What, at least as near as the layer at hand, would make it not matter.
        let mut settled = vec![self.or_cut(probe, excused)];
        for layer in probe.seen_from(side) {
            let effects: Vec<(Lit, Lit)> = layer
                .iter()
                .map(|&event| self.effect(event, style, probe.view))
                .collect();
            for (own, &(forbidden, _)) in effects.iter().enumerate() {
                let level = effects
                    .iter()
                    .enumerate()
                    .filter(|&(other, _)| other != own || style == Style::Visible)
                    .map(|(_, effect)| effect.1);
                self.circuit.solver.require(
                    &level
                        .chain(settled.iter().copied())
                        .chain([!forbidden])
                        .collect::<Vec<_>>(),
                );
            }
            settled.extend(
                effects
                    .iter()
                    .map(|effect| effect.1)
                    .filter(|&lit| !self.circuit.solver.holds(!lit)),
            );
            if settled.iter().any(|&lit| self.circuit.solver.holds(lit)) {
                break;
            }
        }
    }

    /// An edge on blank paper is hidden, or is not drawn, or is excused as a `silhouette` or an `edge`.
    pub fn leave_blank(&mut self, blank: &Blank, side: f64, silhouette: Lit, edge: Lit) {
        self.circuit.solver.rule = Rule::BlankPaper;
        let (drawn, sharp) = (
            self.edge(blank.edge, blank.view).drawn,
            self.is_sharp(blank.edge),
        );
        for screen in &blank.screens {
            let Some(nearer) = &screen.faces[usize::from(side > 0.0)] else {
                continue;
            };
            let cut_face = screen.cut.as_ref().map(|way_out| self.material(way_out));
            let hidden: Vec<Lit> = nearer
                .iter()
                .map(|&face| self.faces[face])
                .chain(cut_face)
                .collect();
            self.circuit
                .solver
                .require(&[&hidden[..], &[!sharp, edge]].concat());
            self.circuit
                .solver
                .require(&[&hidden[..], &[!drawn, sharp, silhouette]].concat());
        }
    }

    /// When the event must not be the nearest, and when it settles the stroke's style.
    fn effect(&mut self, event: Event, style: Style, view: usize) -> (Lit, Lit) {
        match (event, style) {
            (Event::Through(face), Style::Visible) => (self.faces[face], Lit::FALSE),
            (Event::Near(_), Style::Visible) => (Lit::FALSE, Lit::FALSE),
            (Event::Through(face) | Event::Near(face), Style::Hidden) => {
                (Lit::FALSE, self.faces[face])
            }
            (Event::Along(edge), _) => {
                let state = self.edge(edge, view);
                if style == Style::Visible {
                    (state.used, state.explains)
                } else {
                    (state.drawn, state.used)
                }
            }
        }
    }
}

/// A face is on the boundary exactly when its blocks differ, and then has material all along one side.
fn boundary(circuit: &mut Circuit, pairs: &[[BlockId; 2]], blocks: &IndexVec<BlockId, Lit>) -> Lit {
    let Some(&[front, back]) = pairs.first() else {
        return circuit.solver.variable();
    };
    let face = circuit.differ(blocks[front], blocks[back]);
    for &[other_front, other_back] in &pairs[1..] {
        circuit.tie(!face, blocks[other_front], blocks[other_back]);
        circuit.tie(face, blocks[other_front], blocks[front]);
        circuit.tie(face, blocks[other_back], blocks[back]);
    }
    face
}
