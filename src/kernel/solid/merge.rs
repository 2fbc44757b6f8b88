//! Merges neighbouring patches on one surface into a face.
//!
//! A face that goes all the way round keeps one seam, an edge that it uses twice.

use super::Skin;
use super::skin::Stitching;
use crate::geometry::{Chart, Tolerance};
use petgraph::unionfind::UnionFind;
use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, PI};

pub(super) struct MergedFace {
    pub chart: Chart,
    pub loops: Vec<Vec<(usize, bool)>>,
    /// One of the patches that it is made of.
    pub patch: usize,
}

pub(super) fn merged_faces(
    skin: &Skin,
    stitching: &Stitching,
    tolerance: Tolerance,
) -> Vec<MergedFace> {
    let whole = merged(skin, stitching, tolerance, &[]);
    // Importers cannot follow a boundary that both has a seam and touches itself, so such a face stays in halves.
    let halved: Vec<usize> = whole
        .iter()
        .filter(|face| is_pinched_round_a_seam(face, skin))
        .map(|face| skin.patches[face.patch].surface)
        .collect();
    if halved.is_empty() {
        whole
    } else {
        merged(skin, stitching, tolerance, &halved)
    }
}

fn is_pinched_round_a_seam(face: &MergedFace, skin: &Skin) -> bool {
    let is_pinched = |steps: &Vec<(usize, bool)>| {
        let seams: Vec<usize> = steps
            .iter()
            .filter(|&&(edge, forward)| steps.contains(&(edge, !forward)))
            .flat_map(|step| skin.edges[step.0].ends)
            .collect();
        let mut starts: Vec<usize> = steps
            .iter()
            .map(|&(edge, forward)| skin.edges[edge].ends[usize::from(!forward)])
            .filter(|start| !seams.contains(start))
            .collect();
        starts.sort_unstable();
        !seams.is_empty() && starts.windows(2).any(|pair| pair[0] == pair[1])
    };
    !face.chart.surface.is_plane() && face.loops.iter().any(is_pinched)
}

/// The faces on the `halved` surfaces keep the edges opposite their seams too.
fn merged(
    skin: &Skin,
    stitching: &Stitching,
    tolerance: Tolerance,
    halved: &[usize],
) -> Vec<MergedFace> {
    let sides = &stitching.sides;
    let surface_of = |side: usize| skin.patches[sides[side].patch].surface;
    let inner = |side: &usize| {
        surface_of(*side) == surface_of(sides[*side].twin)
            && sides[*side].forward != sides[sides[*side].twin].forward
    };
    let mut dissolved = vec![false; skin.edges.len()];
    let mut charts: Vec<Chart> = skin
        .patches
        .iter()
        .map(|patch| Chart::new(skin.surfaces[patch.surface], tolerance))
        .collect();
    for group in grouped(skin, stitching, (0..sides.len()).filter(inner)) {
        let joins: Vec<usize> = group.iter().copied().filter(inner).collect();
        let chart = best_chart(skin, stitching, charts[sides[group[0]].patch], &joins);
        let opposite = halved.contains(&surface_of(group[0])).then(|| Chart {
            surface: chart.surface.starting_at(PI),
            ..chart
        });
        for edge in joins.iter().map(|&side| sides[side].edge) {
            dissolved[edge] = !opposite
                .iter()
                .chain([&chart])
                .any(|chart| lies_on_seam(skin, edge, chart));
        }
        group
            .iter()
            .for_each(|&side| charts[sides[side].patch] = chart);
    }
    let mut walked = vec![false; sides.len()];
    let face = |group: Vec<usize>| {
        let mut loops = Vec::new();
        for &start in group.iter().filter(|&&side| !dissolved[sides[side].edge]) {
            let (mut chain, mut side) = (Vec::new(), start);
            while !std::mem::replace(&mut walked[side], true) {
                chain.push((sides[side].edge, sides[side].forward));
                side = sides[side].next;
                while dissolved[sides[side].edge] {
                    side = sides[sides[side].twin].next;
                }
            }
            loops.extend((!chain.is_empty()).then_some(chain));
        }
        let patch = sides[group[0]].patch;
        MergedFace {
            chart: charts[patch],
            loops,
            patch,
        }
    };
    grouped(
        skin,
        stitching,
        (0..sides.len()).filter(|&side| dissolved[sides[side].edge]),
    )
    .into_iter()
    .map(face)
    .collect()
}

/// All sides, grouped by the patches that `joins` connect.
fn grouped(
    skin: &Skin,
    stitching: &Stitching,
    joins: impl Iterator<Item = usize>,
) -> Vec<Vec<usize>> {
    let sides = &stitching.sides;
    let mut sets = UnionFind::new(skin.patches.len());
    joins.for_each(|side| _ = sets.union(sides[side].patch, sides[sides[side].twin].patch));
    let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    (0..sides.len()).for_each(|side| {
        groups
            .entry(sets.find_mut(sides[side].patch))
            .or_default()
            .push(side)
    });
    groups.into_values().collect()
}

/// The chart whose seams cut the face into the fewest parts, and then along the least length.
fn best_chart(skin: &Skin, stitching: &Stitching, plain: Chart, joins: &[usize]) -> Chart {
    if plain.surface.is_plane() {
        return plain;
    }
    let sides = &stitching.sides;
    let v_seams: &[f64] = if plain.surface.is_ring() {
        &[0.0, -PI, FRAC_PI_2, -FRAC_PI_2]
    } else {
        &[-PI]
    };
    let charts = v_seams.iter().flat_map(|&v_seam| {
        (0..4).map(move |i| Chart {
            surface: plain.surface.starting_at(f64::from(i) * FRAC_PI_2),
            v_seam,
            ..plain
        })
    });
    let mut patches: Vec<usize> = joins.iter().map(|&side| sides[side].patch).collect();
    patches.dedup();
    let local = |side: usize| patches.partition_point(|&patch| patch < sides[side].patch);
    let cost = |chart: &Chart| {
        let (cut, kept): (Vec<usize>, Vec<usize>) = joins
            .iter()
            .partition(|&&side| lies_on_seam(skin, sides[side].edge, chart));
        let mut sets = UnionFind::new(patches.len());
        let parts = patches.len()
            - kept
                .iter()
                .filter(|&&side| sets.union(local(side), local(sides[side].twin)))
                .count();
        (parts, cut.len())
    };
    charts.min_by_key(cost).unwrap_or(plain)
}

fn lies_on_seam(skin: &Skin, edge: usize, chart: &Chart) -> bool {
    [0.25, 0.5, 0.75]
        .iter()
        .all(|&share| chart.is_on_seam(skin.edges[edge].trimmed.along(share)))
}
