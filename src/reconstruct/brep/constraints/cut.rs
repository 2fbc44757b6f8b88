//! What a section says of the candidates at its cutting planes.

use crate::evidence::View;
use crate::geometry::{OFF_MIDDLE, Place, Surface, V2, V3, tolerance};
use crate::kernel::arrangement::{Candidate, shared_curves};
use crate::kernel::solid::ODD_RAYS;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::FaceId;

/// The faces on a way out from a point: it is in material when an odd number of them are chosen.
pub type Material = Vec<FaceId>;

/// The material at the cut under `at`, or as near to it as a ray can be had that meets no edge.
pub fn material(complex: &Complex, view: &View, at: V2) -> Option<Material> {
    material_at(complex, view.cut_at(at)?)
}

/// For each area that may be a rib, the material in it, paired with that in front of it and with that behind it.
pub fn ribs(complex: &Complex, view: &View) -> Vec<[Material; 2]> {
    let sides = view
        .section
        .iter()
        .flat_map(|section| &section.ribs)
        .flat_map(|rib| [(rib.inner, rib.clear), (rib.inner, -rib.clear)]);
    let pair = |(at, clear): (V2, f64)| {
        let point = view.cut_at(at)?;
        Some([
            material_at(complex, point)?,
            material_at(complex, point + view.frame.eye() * clear)?,
        ])
    };
    sides.filter_map(pair).collect()
}

pub fn material_at(complex: &Complex, point: V3) -> Option<Material> {
    // Candidates often pass exactly through the point, so each ray starts a little way from it.
    ODD_RAYS
        .into_iter()
        .map(|way| way.normalize())
        .find_map(|way| {
            let mut ahead =
                complex.passages(point + way * complex.tolerance.on_spline() / 2.0, way);
            ahead.retain(|passage| passage.depth > 0.0);
            ahead
                .iter()
                .all(|passage| passage.place == Place::Inside)
                .then(|| ahead.iter().map(|passage| passage.face).collect())
        })
}

/// The faces that pass through a cutting plane where nothing is drawn.
pub fn undrawn(
    complex: &Complex,
    view: &View,
    deadline: &Deadline,
) -> Result<Vec<FaceId>, TimedOut> {
    let (tolerance, eye, mut found) = (complex.tolerance, view.frame.eye(), Vec::new());
    let Some(section) = &view.section else {
        return Ok(found);
    };
    for (index, cut) in section.cuts.iter().enumerate() {
        let surface = Surface::plane(view.frame.origin + eye * cut.depth, eye);
        for (id, face) in complex.living().filter(|(_, face)| {
            surface.distance(face.region.bounds.centre()).abs() * 2.0
                < face.region.bounds.size().dot(&eye.abs()) - tolerance.merge
        }) {
            deadline.check()?;
            let [plane, own] = [surface, face.region.chart.surface].map(|surface| Candidate {
                surface,
                extent: face.region.bounds.grown(tolerance.on_line()),
            });
            let bare = |point: &V3| {
                let at = view.frame.project(*point);
                section.cut_over(at) == Some(index)
                    && !section.is_at_step(at, tolerance.speck())
                    && face.region.place(*point) != Place::Outside
                    && own.surface.normal(*point).cross(&eye).norm() > tolerance::BLUNT
                    && !view.picture.ink.is_inked(at, tolerance.speck())
            };
            let curves = shared_curves(&plane, &own, tolerance);
            if curves
                .iter()
                .flat_map(|trimmed| {
                    (0..24).map(|i| trimmed.along((f64::from(i) + OFF_MIDDLE) / 24.0))
                })
                .filter(bare)
                .count()
                > 1
            {
                found.push(id);
            }
        }
    }
    Ok(found)
}
