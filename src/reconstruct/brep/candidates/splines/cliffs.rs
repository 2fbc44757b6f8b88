//! The sharp edges that a ball may roll along.
//!
//! Where a face is too narrow for its fillet, CAD programs keep the face's far edge, and roll the
//! ball on that edge instead. An edge is taken as a cylinder or a torus of no thickness.

use super::unexplained::Unexplained;
use crate::geometry::{BoxIndex, Form, PointSet, Surface, TrimmedCurve, V3};
use crate::kernel::arrangement::Candidate;
use crate::reconstruct::brep::candidates::known::Known;
use crate::reconstruct::brep::candidates::lift;
use std::collections::HashSet;

/// A fillet's curves are drawn within this share of the part's size of its cliff. Raised, far more
/// edges are tried; lowered, a large fillet loses its cliff.
const NEAR_A_CURVE: f64 = 0.05;

/// Where a line that is lifted on to a plane must be under ink, as shares of its length.
const INK_SAMPLES: [f64; 3] = [0.1, 0.5, 0.9];

/// Where a face cuts a fillet off aslant, its ball may be past the end of the cliff by this share
/// of the part's size. That is the radius of the largest ball.
const OVERRUN: f64 = 0.2;

pub struct Cliffs {
    /// Those between two candidates.
    pub carried: Vec<Candidate>,
    /// Those whose narrow face the fillet has taken whole. Only their other face is a candidate.
    pub bare: Vec<Candidate>,
}

/// The straight and round edges that are drawn near one of the `curves`, each once.
pub fn near(curves: &Unexplained, known: &Known) -> Cliffs {
    let tolerance = known.views.tolerance;
    let mut boxes = Vec::new();
    for (index, view) in known.views.views.iter().enumerate() {
        for curve in curves.in_view(index) {
            let area = curve.bounds().grown(NEAR_A_CURVE * tolerance.size);
            boxes.push(view.frame.lift_box(&area, tolerance.size));
        }
    }
    let index = BoxIndex::new(boxes);

    let mut points = PointSet::new(tolerance.on_spline());
    let mut seen = HashSet::new();
    let mut cliff = |edge: &TrimmedCurve| {
        let surface = Surface::tube_round(&edge.curve, 0.0);
        let surface = surface.filter(|_| edge.length() > tolerance.orientable())?;

        let extent = edge.bounds(0.0).grown(tolerance.clearance());
        let mut signature = [0.0, 0.5, 1.0].map(|share| points.insert(edge.along(share)));
        signature.sort_unstable();
        let is_wanted = index.any(&extent, |_| true) && seen.insert(signature);
        is_wanted.then_some(Candidate { surface, extent })
    };

    let sharp = known.carriers.iter().filter(|carrier| carrier.sharp);
    let carried = sharp.filter_map(|one| cliff(&one.trimmed)).collect();
    let bare = bare_edges(curves, known).iter().filter_map(cliff).collect();
    Cliffs { carried, bare }
}

/// The lines that no carrier explains, on each plane on which all the views draw them.
fn bare_edges(curves: &Unexplained, known: &Known) -> Vec<TrimmedCurve> {
    let views = known.views;
    let planes = || known.candidates.iter().filter(|one| one.surface.is_plane());

    let mut edges = Vec::new();
    for (index, view) in views.views.iter().enumerate() {
        for line in curves.lines_in_view(index) {
            for plane in planes().filter(|one| !one.surface.is_edge_on(view.frame.eye())) {
                let [Some(from), Some(to)] =
                    line.ends().map(|at| lift::onto(plane, view, at).next())
                else {
                    continue;
                };
                let is_drawn = |point: V3| {
                    let mut all = views.views.iter();
                    all.all(|view| view.has_ink_over(point, views.tolerance.on_line()))
                };
                if INK_SAMPLES.iter().all(|&t| is_drawn(from.lerp(&to, t))) {
                    let overrun = (to - from).normalize() * OVERRUN * views.tolerance.size;
                    edges.push(TrimmedCurve::segment(from - overrun, to + overrun));
                }
            }
        }
    }
    edges
}

pub fn is_edge(surface: &Surface) -> bool {
    matches!(
        surface.form,
        Form::Cylinder { radius: 0.0 } | Form::Torus { minor: 0.0, .. }
    )
}
