//! Turned parts in two views that have no centre lines.
//!
//! One step that is equally wide in both views may as well be square. Several such steps and
//! chamfers about one axis are a shaft.

use crate::evidence::Views;
use crate::geometry::{V3, across, parallel};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::SurfaceId;
use std::collections::BTreeMap;

/// A shaft has at least this many round surfaces. With fewer, a square pocket in a square block
/// would be one.
const FEWEST_SURFACES: usize = 3;

/// The surfaces that are turned about the axes of shafts.
pub fn surfaces(complex: &Complex, views: &Views) -> Vec<SurfaceId> {
    // A draughtsman who draws centre lines at all would have drawn this one.
    let lacks_centre_lines = views
        .views
        .iter()
        .all(|view| view.picture.centre_lines.is_empty());
    let Some(unseen) = views.unseen_axis().filter(|_| lacks_centre_lines) else {
        return Vec::new();
    };

    let mut axes: BTreeMap<SurfaceId, V3> = BTreeMap::new();
    for (_, face) in complex.living() {
        let surface = &face.region.chart.surface;
        if surface.is_turned() && parallel(surface.frame.z, unseen) {
            axes.insert(face.surface, across(surface.frame.origin, unseen));
        }
    }

    let is_of_a_shaft = |own: V3| {
        let coaxial = axes
            .values()
            .filter(|&other| (other - own).norm() < views.tolerance.on_line());
        coaxial.count() >= FEWEST_SURFACES
    };
    let of_shafts = axes.iter().filter(|&(_, &axis)| is_of_a_shaft(axis));
    of_shafts.map(|(&surface, _)| surface).collect()
}
