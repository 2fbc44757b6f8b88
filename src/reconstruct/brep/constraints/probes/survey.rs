//! Gathers the probes of all the views, in an order that does not depend on the threads.

use super::blank::{Blank, Paper};
use super::probe::Probe;
use super::sighting::Sighting;
use crate::evidence::{Mark, View, Views};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::{EdgeId, FaceId};
use crate::reconstruct::brep::constraints::cut::{self, HatchingProbe, Material};
use rayon::prelude::*;
use std::collections::HashSet;

/// All that the views say of the candidates.
#[derive(Default)]
pub struct Probes {
    pub strokes: Vec<Probe>,
    pub blanks: Vec<Blank>,
    pub hatching: Vec<HatchingProbe>,
    /// Pairs of points that are not both material: one in what may be a rib, and one just clear of
    /// its flank.
    pub ribs: Vec<[Material; 2]>,
    /// Faces that a section would show, and does not.
    pub uncut: Vec<FaceId>,
}

pub fn all(complex: &Complex, views: &Views, deadline: &Deadline) -> Result<Probes, TimedOut> {
    let mut probes = Probes::default();
    for (view_index, view) in views.views.iter().enumerate() {
        let strokes = of_strokes(complex, view, view_index, deadline)?;
        probes.strokes.extend(strokes);

        probes.hatching.extend(cut::hatching(complex, view));
        probes.ribs.extend(cut::ribs(complex, view));
        probes.uncut.extend(cut::undrawn(complex, view, deadline)?);

        let paper = Paper {
            complex,
            view,
            view_index,
            may_omit_hidden_lines: views.leniency.without_hidden.contains(view_index),
        };
        probes.blanks.extend(of_blank_paper(&paper, deadline)?);
    }

    drop_repeats(&mut probes.strokes);
    Ok(probes)
}

fn of_strokes(
    complex: &Complex,
    view: &View,
    view_index: usize,
    deadline: &Deadline,
) -> Result<impl Iterator<Item = Probe>, TimedOut> {
    let sighting = Sighting::new(complex, view, view_index);
    let strokes: Vec<&Mark> = view.picture.segments().collect();
    let by_stroke: Vec<Vec<Probe>> = strokes
        .par_iter()
        .enumerate()
        .map(|(segment, stroke)| {
            deadline.check()?;
            Ok(sighting.probes(segment, stroke))
        })
        .collect::<Result<_, TimedOut>>()?;
    Ok(by_stroke.into_iter().flatten())
}

fn of_blank_paper(
    paper: &Paper,
    deadline: &Deadline,
) -> Result<impl Iterator<Item = Blank>, TimedOut> {
    let by_edge: Vec<Option<Blank>> = (0..paper.complex.fans.len())
        .into_par_iter()
        .map(|edge| {
            deadline.check()?;
            Ok(paper.blank(EdgeId::new(edge)))
        })
        .collect::<Result<_, TimedOut>>()?;
    Ok(by_edge.into_iter().flatten())
}

/// Keeps the first of the probes that would give the same clauses.
///
/// Probes that meet nothing all stay, so that each unexplained stroke can be named or repaired. So
/// do those on a cut, which differ in the material beside them.
fn drop_repeats(probes: &mut Vec<Probe>) {
    let mut seen = HashSet::new();
    probes.retain(|probe| {
        probe.layers.is_empty()
            || probe.beside.is_some()
            || seen.insert((probe.view, probe.style, probe.layers.clone()))
    });
}
