//! The sharp edges that a ball may roll along.
//!
//! Where a face is too narrow for its fillet, CAD programs keep the face's far edge, and roll the
//! ball on that edge instead. An edge is taken as a cylinder or a torus of no thickness.

use super::unexplained::Unexplained;
use crate::geometry::{BoxIndex, Form, PointSet, Surface};
use crate::kernel::arrangement::Candidate;
use crate::reconstruct::brep::candidates::known::Known;
use std::collections::HashSet;

/// A fillet's curves are drawn within this share of the part's size of its cliff. Raised, far more
/// edges are tried; lowered, a large fillet loses its cliff.
const NEAR_A_CURVE: f64 = 0.05;

/// The straight and round edges that are drawn near one of the `curves`, each once.
pub fn near(curves: &Unexplained, known: &Known) -> Vec<Candidate> {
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
    let mut found = Vec::new();
    for carrier in known.carriers.iter().filter(|carrier| carrier.sharp) {
        let edge = &carrier.trimmed;
        let surface = Surface::tube_round(&edge.curve, 0.0);
        let Some(surface) = surface.filter(|_| edge.length() > tolerance.orientable()) else {
            continue;
        };

        let extent = edge.bounds(0.0).grown(tolerance.clearance());
        let mut signature = [0.0, 0.5, 1.0].map(|share| points.insert(edge.along(share)));
        signature.sort_unstable();
        if index.any(&extent, |_| true) && seen.insert(signature) {
            found.push(Candidate { surface, extent });
        }
    }
    found
}

pub fn is_edge(surface: &Surface) -> bool {
    matches!(
        surface.form,
        Form::Cylinder { radius: 0.0 } | Form::Torus { minor: 0.0, .. }
    )
}
