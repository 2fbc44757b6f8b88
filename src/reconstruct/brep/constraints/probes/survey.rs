//! Gathers the probes of all the views, in an order that does not depend on the threads.

use super::blank::{Blank, Paper};
use super::probe::Probe;
use super::sighting::Sighting;
use crate::evidence::{Mark, View, Views};
use crate::geometry::QuickMap;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::{EdgeId, FaceId};
use crate::reconstruct::brep::constraints::cut::{self, HatchingProbe, Material};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

/// So many edges are probed side by side. This changes only the speed.
const EDGES_IN_LOT: usize = 512;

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
    by_edge: Vec<Slot>,
}

#[derive(Default)]
struct Slot {
    is_taken: AtomicBool,
    blank: OnceLock<Option<Box<Blank>>>,
}

/// Some edges in one view.
pub struct Lot {
    view: usize,
    edges: Range<usize>,
}

impl Probes {
    /// All the edges, view by view. The rules of one lot may rule out the edges of the next.
    pub fn lots(&self) -> impl Iterator<Item = Lot> {
        self.papers.iter().enumerate().flat_map(|(view, paper)| {
            let count = paper.by_edge.len();
            (0..count).step_by(EDGES_IN_LOT).map(move |first| Lot {
                view,
                edges: first..count.min(first + EDGES_IN_LOT),
            })
        })
    }

    /// Those of the edges of a lot that are `wanted`.
    pub fn blanks(
        &self,
        lot: &Lot,
        complex: &Complex,
        wanted: impl Fn(EdgeId) -> bool,
        deadline: &Deadline,
    ) -> Result<Vec<&Blank>, TimedOut> {
        let known = &self.papers[lot.view];
        let paper = Paper {
            complex,
            view: &known.view,
            view_index: lot.view,
            may_omit_hidden_lines: known.may_omit_hidden_lines,
        };
        let mut edges: Vec<EdgeId> = lot.edges.clone().map(EdgeId::new).collect();
        edges.retain(|&edge| !complex.fans[edge].inked.contains(lot.view) && wanted(edge));

        let of_edge = |&edge: &EdgeId| {
            let probe = || paper.may_lack_ink(edge).then(|| paper.blank(edge))?;
            let slot = &known.by_edge[edge.index()];
            slot.blank.get_or_init(|| probe().map(Box::new)).as_deref()
        };

        // Both projection angles ask at once. Each passes over the edges that the other has taken
        // up, or it would only wait for them one by one.
        edges.par_iter().try_for_each(|edge| {
            if !known.by_edge[edge.index()]
                .is_taken
                .swap(true, Ordering::Relaxed)
            {
                deadline.check()?;
                of_edge(edge);
            }
            Ok(())
        })?;
        Ok(edges.iter().filter_map(of_edge).collect())
    }
}

pub fn all(complex: &Complex, views: &Views, deadline: &Deadline) -> Result<Probes, TimedOut> {
    let of_view = |(view_index, view): (usize, &View)| {
        let paper = BlankPaper {
            view: view.clone(),
            may_omit_hidden_lines: views.leniency.without_hidden.contains(view_index),
            by_edge: complex.fans.iter().map(|_| Slot::default()).collect(),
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
    let mut seen = QuickMap::default();
    let is_kept = |place: usize| {
        let Probe {
            view,
            style,
            layers,
            beside,
            ..
        } = &probes[place];
        layers.is_empty() || beside.is_some() || seen.insert((view, style, layers), ()).is_none()
    };
    let mut kept = (0..probes.len())
        .map(is_kept)
        .collect::<Vec<bool>>()
        .into_iter();
    probes.retain(|_| kept.next() == Some(true));
}
