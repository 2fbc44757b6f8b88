//! What the ranking needs to know about each face, worked out once.

use crate::evidence::Views;
use crate::geometry::{Surface, V3, parallel, tolerance};
use crate::kernel::arrangement::Face;
use crate::reconstruct::brep::candidates::Pool;
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::FaceId;

#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// It is round, about an axis that a centre line marks.
    pub centred: bool,
    /// Nothing in the drawing suggests its surface.
    pub guessed: bool,
    /// It is one of the many faces of a chamfer, which is one feature however it is cut up.
    pub usual: bool,
    pub area: f64,
    /// Roughly, that of the cone from the part's middle to the face.
    pub volume: f64,
}

impl Traits {
    pub fn of(face: &Face, complex: &Complex, pool: &Pool) -> Self {
        let surface = &face.region.chart.surface;
        let centred = is_centred(surface, face.region.bounds.centre(), pool.views);
        let usual = pool.usual.contains(&face.surface);
        let regular = complex
            .regular_profiles
            .sides
            .iter()
            .any(|sides| sides.contains(&face.surface));

        let area = face.region.rough_area();
        let point = face.region.inner_point();
        Self {
            centred,
            guessed: !is_shown(surface, pool.views) && !centred && !regular && !usual,
            usual,
            area,
            volume: area * point.dot(&surface.normal(point)) / 3.0,
        }
    }
}

/// Whether some view shows the surface edge-on, or looks along its axis.
fn is_shown(surface: &Surface, views: &Views) -> bool {
    // A swept surface is only proposed where the views lead to it.
    if surface.guide().is_some() {
        return true;
    }

    // A plane that is oblique to all three axes rests on slanted lines in two views.
    if surface.is_plane() && surface.frame.z.abs().min() > tolerance::SMOOTH {
        return true;
    }
    views.views.iter().any(|view| {
        let eye = view.frame.eye();
        surface.is_edge_on(eye) || (!surface.is_plane() && parallel(surface.frame.z, eye))
    })
}

/// Whether a centre line runs along the axis, level with `near`, in every view from the side.
fn is_centred(surface: &Surface, near: V3, views: &Views) -> bool {
    if !surface.is_turned() {
        return false;
    }
    let frame = &surface.frame;
    let on_axis = frame.origin + frame.z * frame.meridian(near).y;
    views
        .views
        .iter()
        .filter(|view| !parallel(view.frame.eye(), frame.z))
        .all(|view| view.has_centre_line(on_axis, frame.z))
}

/// The pairs of faces that are each other's mirror images along `axis`.
pub fn mirrored_faces(complex: &Complex, axis: usize) -> Vec<[FaceId; 2]> {
    let mut pairs = Vec::new();
    for (id, face) in complex.living() {
        if face.region.is_sliver() {
            continue;
        }
        let mut image = face.region.inner_point();
        image[axis] = -image[axis];

        let is_as_large = |other: &FaceId| {
            let difference = complex.faces[*other].region.bounds.size() - face.region.bounds.size();
            difference.amax() < complex.tolerance.on_spline()
        };
        if let Some(other) = complex.faces_at(image).into_iter().find(is_as_large)
            && id < other
        {
            pairs.push([id, other]);
        }
    }
    pairs
}
