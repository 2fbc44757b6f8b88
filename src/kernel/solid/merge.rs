//! Merges neighbouring patches on one surface into a face.
//!
//! No face crosses the seams of its chart. One that goes all the way round keeps one seam, an edge
//! that it uses twice.

use super::skin::{Skin, Step};
use super::stitching::{Coedge, Stitching};
use crate::geometry::{Chart, Tolerance};
use petgraph::unionfind::UnionFind;
use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, PI};

/// Patches end at every quarter turn about the axis, so a seam may be put at any of these.
const U_SEAMS: [f64; 4] = [0.0, FRAC_PI_2, PI, 3.0 * FRAC_PI_2];

/// The same round the tube of a ring torus, the most preferred first.
const RING_V_SEAMS: [f64; 4] = [0.0, -PI, FRAC_PI_2, -FRAC_PI_2];

/// No other surface goes all the way round in `v`, so there is nothing to choose.
const OPEN_V_SEAMS: [f64; 1] = [-PI];

pub(super) struct MergedFace {
    pub chart: Chart,
    pub loops: Vec<Vec<Step>>,
    /// One of the patches that it is made of.
    pub patch: usize,
}

impl MergedFace {
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        self.loops.iter().flatten().copied()
    }
}

pub(super) fn merged_faces(
    skin: &Skin,
    stitching: &Stitching,
    tolerance: Tolerance,
) -> Vec<MergedFace> {
    let merger = Merger {
        skin,
        stitching,
        tolerance,
    };
    let whole = merger.faces(&[]);

    // Importers cannot follow a boundary that both has a seam and touches itself, so such a face
    // stays in halves.
    let halved: Vec<usize> = whole
        .iter()
        .filter(|face| is_pinched_round_a_seam(face, skin))
        .map(|face| skin.patches[face.patch].surface)
        .collect();
    if halved.is_empty() {
        whole
    } else {
        merger.faces(&halved)
    }
}

fn is_pinched_round_a_seam(face: &MergedFace, skin: &Skin) -> bool {
    face.chart.surface.is_turned()
        && face
            .loops
            .iter()
            .any(|steps| has_seam_and_touches_itself(steps, skin))
}

fn has_seam_and_touches_itself(steps: &[Step], skin: &Skin) -> bool {
    let seam_ends: Vec<usize> = steps
        .iter()
        .filter(|step| steps.contains(&step.reversed()))
        .flat_map(|step| skin.edges[step.edge].ends)
        .collect();
    if seam_ends.is_empty() {
        return false;
    }

    // Every loop passes the ends of its seam twice. Only other vertices count.
    let mut visited: Vec<usize> = steps
        .iter()
        .map(|step| step.start(&skin.edges))
        .filter(|vertex| !seam_ends.contains(vertex))
        .collect();
    visited.sort_unstable();
    visited.windows(2).any(|pair| pair[0] == pair[1])
}

struct Merger<'a> {
    skin: &'a Skin,
    stitching: &'a Stitching,
    tolerance: Tolerance,
}

/// Where the faces are to end.
struct Plan {
    /// For each edge, whether it vanishes inside a face.
    is_dissolved: Vec<bool>,
    /// For each patch, the chart of its face.
    charts: Vec<Chart>,
}

/// What a choice of seams does to a face. The fields are compared in turn, and less is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SeamCost {
    parts: usize,
    coedges_on_seams: usize,
}

impl Merger<'_> {
    /// The faces on the `halved` surfaces keep the edges opposite their seams too.
    fn faces(&self, halved: &[usize]) -> Vec<MergedFace> {
        let coedges = &self.stitching.coedges;
        let plan = self.plan(halved);
        let is_dissolved = |coedge: &Coedge| plan.is_dissolved[coedge.step.edge];

        let mut is_walked = vec![false; coedges.len()];
        let mut faces = Vec::new();
        for group in self.groups(is_dissolved) {
            let mut loops = Vec::new();
            for &start in &group {
                if !is_walked[start] && !is_dissolved(&coedges[start]) {
                    loops.push(self.walk(start, &plan, &mut is_walked));
                }
            }

            let patch = coedges[group[0]].patch;
            faces.push(MergedFace {
                chart: plan.charts[patch].clone(),
                loops,
                patch,
            });
        }
        faces
    }

    /// Dissolves the edges between patches of one surface, except those that have to be seams.
    fn plan(&self, halved: &[usize]) -> Plan {
        let skin = self.skin;
        let coedges = &self.stitching.coedges;
        let mut is_dissolved = vec![false; skin.edges.len()];
        let mut charts: Vec<Chart> = skin
            .patches
            .iter()
            .map(|patch| Chart::new(skin.surfaces[patch.surface].clone(), self.tolerance))
            .collect();

        for group in self.groups(|coedge| self.is_inner(coedge)) {
            let members = group.iter().map(|&place| &coedges[place]);
            let inner: Vec<&Coedge> = members
                .clone()
                .filter(|coedge| self.is_inner(coedge))
                .collect();

            let first = &coedges[group[0]];
            let chart = self.best_chart(charts[first.patch].clone(), &inner);
            let opposite = halved.contains(&self.surface_of(first)).then(|| Chart {
                surface: chart.surface.starting_at(PI),
                ..chart
            });

            for coedge in inner {
                let is_kept = opposite
                    .as_ref()
                    .is_some_and(|opposite| self.is_on_seam(coedge, opposite))
                    || self.is_on_seam(coedge, &chart);
                is_dissolved[coedge.step.edge] = !is_kept;
            }
            for coedge in members {
                charts[coedge.patch] = chart.clone();
            }
        }
        Plan {
            is_dissolved,
            charts,
        }
    }

    /// The loop from the coedge `start`, which passes from patch to patch over dissolved edges.
    fn walk(&self, start: usize, plan: &Plan, is_walked: &mut [bool]) -> Vec<Step> {
        let coedges = &self.stitching.coedges;
        let mut steps = Vec::new();
        let mut here = start;
        while !is_walked[here] {
            is_walked[here] = true;
            steps.push(coedges[here].step);

            here = coedges[here].next;
            while plan.is_dissolved[coedges[here].step.edge] {
                here = self.stitching.partner_of(&coedges[here]).next;
            }
        }
        steps
    }

    /// The places of all coedges, grouped by patches that hang together at coedges that `join`.
    fn groups(&self, join: impl Fn(&Coedge) -> bool) -> Vec<Vec<usize>> {
        let coedges = &self.stitching.coedges;
        let mut sets = UnionFind::new(self.skin.patches.len());
        for coedge in coedges.iter().filter(|coedge| join(coedge)) {
            sets.union(coedge.patch, self.stitching.partner_of(coedge).patch);
        }

        let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (place, coedge) in coedges.iter().enumerate() {
            let set = sets.find_mut(coedge.patch);
            groups.entry(set).or_default().push(place);
        }
        groups.into_values().collect()
    }

    /// The chart whose seams cut a face into the fewest parts, and then along the fewest edges.
    /// `inner` are the coedges between the face's patches, in order.
    fn best_chart(&self, plain: Chart, inner: &[&Coedge]) -> Chart {
        if !plain.surface.is_turned() {
            return plain;
        }

        let mut patches: Vec<usize> = inner.iter().map(|coedge| coedge.patch).collect();
        debug_assert!(patches.is_sorted());
        patches.dedup();

        let v_seams: &[f64] = if plain.surface.is_ring() {
            &RING_V_SEAMS
        } else {
            &OPEN_V_SEAMS
        };
        let charts = v_seams.iter().flat_map(|&v_seam| {
            U_SEAMS.map(|u_seam| Chart {
                surface: plain.surface.starting_at(u_seam),
                v_seam,
                ..plain
            })
        });
        charts
            .min_by_key(|chart| self.seam_cost(chart, inner, &patches))
            .expect("the lists of seams are not empty")
    }

    /// `patches` are those of the `inner` coedges, sorted.
    fn seam_cost(&self, chart: &Chart, inner: &[&Coedge], patches: &[usize]) -> SeamCost {
        let rank = |coedge: &Coedge| patches.partition_point(|&patch| patch < coedge.patch);

        let mut sets = UnionFind::new(patches.len());
        let mut cost = SeamCost {
            parts: patches.len(),
            coedges_on_seams: 0,
        };
        for coedge in inner {
            if self.is_on_seam(coedge, chart) {
                cost.coedges_on_seams += 1;
            } else if sets.union(rank(coedge), rank(self.stitching.partner_of(coedge))) {
                cost.parts -= 1;
            }
        }
        cost
    }

    /// Whether the same surface goes on across the coedge, facing the same way.
    fn is_inner(&self, coedge: &Coedge) -> bool {
        let partner = self.stitching.partner_of(coedge);
        self.surface_of(coedge) == self.surface_of(partner)
            && coedge.step.forward != partner.step.forward
    }

    fn is_on_seam(&self, coedge: &Coedge, chart: &Chart) -> bool {
        let trimmed = &self.skin.edges[coedge.step.edge].trimmed;
        [0.25, 0.5, 0.75]
            .into_iter()
            .all(|share| chart.is_on_seam(trimmed.along(share)))
    }

    fn surface_of(&self, coedge: &Coedge) -> usize {
        self.skin.patches[coedge.patch].surface
    }
}
