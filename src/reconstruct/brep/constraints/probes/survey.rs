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
use std::sync::OnceLock;

/// All that the views say of the candidates.
#[derive(Default)]
pub struct Probes {
    pub strokes: Vec<Probe>,
    pub hatching: Vec<HatchingProbe>,
    /// Pairs of points that are not both material: one in what may be a rib, and one just clear of
    /// its flank.
    pub ribs: Vec<[Material; 2]>,
    /// Faces that a section would show, and does not.
    pub uncut: Vec<FaceId>,
    papers: Vec<BlankPaper>,
}

/// The edges that one view may lack. Their probes cost the most, and the strokes alone rule out
/// most edges and most pools, so each is made when it is first asked for.
struct BlankPaper {
    view: View,
    may_omit_hidden_lines: bool,
    by_edge: Vec<OnceLock<Option<Box<Blank>>>>,
}

impl Probes {
    /// Those of the edges that are `wanted`, view by view.
    pub fn blanks(
        &self,
        complex: &Complex,
        wanted: impl Fn(EdgeId) -> bool,
        deadline: &Deadline,
    ) -> Result<Vec<&Blank>, TimedOut> {
        let edges: Vec<EdgeId> = complex
            .fans
            .indices()
            .filter(|&edge| wanted(edge))
            .collect();

        let mut blanks = Vec::new();
        for (view_index, known) in self.papers.iter().enumerate() {
            let paper = Paper {
                complex,
                view: &known.view,
                view_index,
                may_omit_hidden_lines: known.may_omit_hidden_lines,
            };
            let of_edge = |&edge: &EdgeId| {
                let slot = &known.by_edge[edge.index()];
                slot.get_or_init(|| paper.blank(edge).map(Box::new))
                    .as_deref()
            };
            let lacking = edges.par_iter().filter(|&&edge| paper.may_lack_ink(edge));
            let found: Vec<Option<&Blank>> = lacking
                .map(|edge| deadline.check().map(|()| of_edge(edge)))
                .collect::<Result<_, TimedOut>>()?;
            blanks.extend(found.into_iter().flatten());
        }
        Ok(blanks)
    }
}

pub fn all(complex: &Complex, views: &Views, deadline: &Deadline) -> Result<Probes, TimedOut> {
    let of_view = |(view_index, view): (usize, &View)| {
        let paper = BlankPaper {
            view: view.clone(),
            may_omit_hidden_lines: views.leniency.without_hidden.contains(view_index),
            by_edge: vec![OnceLock::new(); complex.fans.len()],
        };
        Ok(Probes {
            strokes: of_strokes(complex, view, view_index, deadline)?.collect(),
            hatching: cut::hatching(complex, view).collect(),
            ribs: cut::ribs(complex, view),
            uncut: cut::undrawn(complex, view, deadline)?,
            papers: vec![paper],
        })
    };
    let by_view: Vec<Probes> = (views.views.par_iter().enumerate())
        .map(of_view)
        .collect::<Result<_, TimedOut>>()?;

    let mut probes = Probes::default();
    for own in by_view {
        probes.strokes.extend(own.strokes);
        probes.hatching.extend(own.hatching);
        probes.ribs.extend(own.ribs);
        probes.uncut.extend(own.uncut);
        probes.papers.extend(own.papers);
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
