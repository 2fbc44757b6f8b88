//! The circles in which a cylinder passes through planes, and on which no face of it can end.
//!
//! Seen from its end, a cylinder may be anywhere along its axis. So each cylinder of a shaft meets
//! every wider shoulder in a circle that all views draw, and their number grows as the square of
//! the steps. But a face on a cylinder that nothing cuts lengthwise goes right round, and has a
//! silhouette. Where a complete view draws none on either side of a circle, that bounds no face.

use crate::evidence::View;
use crate::geometry::{Box3, BoxIndex, Form, V3, parallel, perpendicular};
use crate::kernel::arrangement::SurfaceId;
use crate::reconstruct::brep::candidates::known::Known;

/// A cylinder that passes through fewer planes is not looked into. This changes only the speed.
const FEWEST_PLANES: usize = 6;

/// The planes whose circles bound no face of `own`, in order. `may_cut` says whether a candidate
/// that is not turned about the same axis may share an edge with it.
pub fn idle_planes(
    own: SurfaceId,
    index: &BoxIndex<3>,
    known: &Known,
    may_cut: impl Fn(SurfaceId) -> bool,
) -> Vec<SurfaceId> {
    let candidate = &known.candidates[own];
    let cylinder = &candidate.surface;
    let Form::Cylinder { radius } = cylinder.form else {
        return Vec::new();
    };
    let Some(view) = complete_side_view(cylinder.frame.z, known) else {
        return Vec::new();
    };

    let mut planes = Vec::new();
    let mut others = Vec::new();
    for other in index.overlapping(&candidate.extent) {
        let surface = &known.candidates[other].surface;
        if surface.is_plane() && parallel(surface.frame.z, cylinder.frame.z) {
            planes.push(SurfaceId::new(other));
        } else if !surface.is_turned_about(&cylinder.frame, known.views.tolerance) {
            others.push(SurfaceId::new(other));
        }
    }
    if planes.len() < FEWEST_PLANES || others.into_iter().any(may_cut) {
        return Vec::new();
    }

    let axis = cylinder.frame.z;
    let on_silhouette = cylinder.frame.origin + axis.cross(&view.frame.eye()) * radius;
    let tolerance = known.views.tolerance;
    let opposite = (cylinder.frame.origin - on_silhouette) * 2.0;
    planes.retain(|&plane| {
        let height = (known.candidates[plane].surface.frame.origin - on_silhouette).dot(&axis);
        let corner = on_silhouette + axis * height;

        // One of the two silhouettes may be lost in hidden line removal, and be repaired later.
        let step = axis * tolerance.speck();
        let mut beside = [step, -step, opposite + step, opposite - step].into_iter();
        let is_drawn = beside.any(|by| view.has_ink_over(corner + by, tolerance.on_spline()));
        !is_drawn && !may_end_a_speck(corner, plane, index, known)
    });
    planes
}

/// A view across `axis` that has to draw every silhouette.
fn complete_side_view<'a>(axis: V3, known: &Known<'a>) -> Option<&'a View> {
    let leniency = known.views.leniency;
    let mut views = known.views.views.iter().enumerate();
    let (_, view) = views.find(|&(place, view)| {
        leniency.relies_on(place)
            && !leniency.slips
            && view.section.is_none()
            && perpendicular(view.frame.eye(), axis)
    })?;
    Some(view)
}

/// Whether a face from `plane` to another surface could be too short for its silhouette to show.
fn may_end_a_speck(corner: V3, plane: SurfaceId, index: &BoxIndex<3>, known: &Known) -> bool {
    let speck = known.views.tolerance.speck();
    index.any(&Box3::at(corner).grown(speck), |other| {
        let surface = &known.candidates[other].surface;
        other != plane.index()
            && !matches!(surface.form, Form::Cylinder { .. })
            && surface.distance(corner).abs() < speck
    })
}
