//! What the ranking needs to know about each face, worked out once.

use super::centre_lines::{self, CentreLine};
use crate::evidence::{Bend, Views};
use crate::geometry::{Form, Surface, V3, parallel, perpendicular, tolerance};
use crate::kernel::arrangement::Face;
use crate::reconstruct::brep::candidates::Pool;
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::{FaceId, SurfaceId};

/// What a face costs that no view shows edge-on or round, beyond being a face.
const GUESSED: f64 = 30.0;

/// The same for a plane along the unseen axis. Below one, a box loses to the wedge that has its
/// views; raised, a slope loses to the many steps that can stand in for it.
const GUESSED_SLOPE: f64 = 1.5;

/// The same for a round face about the unseen axis. Below three, a square bar with no centre line
/// loses to a round one.
const GUESSED_ROUND: f64 = 3.5;

/// What a round face costs that only its centre line suggests. At one, the end of a lug is square
/// about its hole, because that is more material.
const ROUND_ABOUT_A_CENTRE: f64 = 0.9;

/// The same, if a further hole lies between that line and the face. Below one, a plate with many
/// holes gets a round end about any that is half its width from the end.
const ROUND_ABOUT_AN_INNER_CENTRE: f64 = 1.2;

/// What the inner face of a bend in sheet costs. At zero or above, a bend that another hides is
/// left sharp inside.
const INSIDE_OF_BEND: f64 = -1.0;

#[derive(Clone, Default)]
pub struct Traits {
    /// It is round, about an axis that a centre line marks, or about that of a shaft.
    pub centred: bool,
    /// The centre lines that it then accounts for.
    pub centre_lines: Vec<CentreLine>,
    /// Nothing in the drawing suggests its surface.
    pub guessed: bool,
    /// It carries a bend in sheet on round, where the flange should run straight.
    pub is_overbent: bool,
    /// What the face of the solid costs that it is a part of, outside any regular profile. A
    /// plain one costs 1.
    pub cost: f64,
    pub area: f64,
    /// Roughly, that of the cone from the part's middle to the face.
    pub volume: f64,
}

impl Traits {
    /// `shafts` are the surfaces that count as centred without a centre line.
    pub fn of(face: &Face, shafts: &[SurfaceId], complex: &Complex, pool: &Pool) -> Self {
        let surface = &face.region.chart.surface;
        let centre_lines = centre_lines::about(surface, face.region.bounds.centre(), pool.views);
        let centred = centre_lines.is_some() || shafts.contains(&face.surface);
        let on_bend = on_bend(face, pool.views);
        let is_shown = is_shown(surface, pool.views);
        let cost = if pool.usual.contains(&face.surface) {
            // A chamfer round an outline is one feature, however it is cut up.
            0.0
        } else if on_bend == Some(OnBend::Inside) {
            INSIDE_OF_BEND
        } else if centred && !is_shown && centre_lines::are_beyond(face, pool.views) {
            ROUND_ABOUT_AN_INNER_CENTRE
        } else if centred && !is_shown {
            ROUND_ABOUT_A_CENTRE
        } else if is_shown {
            1.0
        } else {
            1.0 + cost_of_guessing(surface, pool.views)
        };

        let mut profiles = complex.regular_profiles.sides.iter();
        let is_regular = profiles.any(|sides| sides.contains(&face.surface));
        let area = face.region.rough_area();
        let point = face.region.inner_point();
        Self {
            centred,
            centre_lines: centre_lines.unwrap_or_default(),
            guessed: cost > 1.0 && !is_regular,
            is_overbent: on_bend == Some(OnBend::Beyond),
            cost,
            area,
            volume: area * point.dot(&surface.normal(point)) / 3.0,
        }
    }
}

/// How a cylindrical face lies to the bends of sheet that have its axis.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum OnBend {
    Inside,
    Outside,
    /// It goes on round where the bend has ended.
    Beyond,
}

fn on_bend(face: &Face, views: &Views) -> Option<OnBend> {
    let sheet = views.bent.as_ref()?;
    let surface = &face.region.chart.surface;
    let Form::Cylinder { radius } = surface.form else {
        return None;
    };
    let reach = views.tolerance.on_line();

    let place = |bend: &Bend| {
        let frame = &views.views[bend.view].frame;
        let inner = bend.inside.circle()?;
        let depth = radius - inner.radius;
        let is_of_bend = parallel(surface.frame.z, frame.eye())
            && (frame.project(surface.frame.origin) - inner.centre).norm() < reach
            && (-reach..sheet.thickness? + reach).contains(&depth);

        let at = frame.project(face.region.inner_point());
        is_of_bend.then(|| match bend.inside.distance(at) {
            distance if distance < reach => OnBend::Inside,
            distance if distance < depth + reach => OnBend::Outside,
            _ => OnBend::Beyond,
        })
    };
    sheet.bends.iter().filter_map(place).min()
}

/// No view could have shown a surface along the unseen axis, so it is less far-fetched than others.
fn cost_of_guessing(surface: &Surface, views: &Views) -> f64 {
    let direction = surface.frame.z;
    match views.unseen_axis() {
        Some(axis) if surface.is_plane() && perpendicular(direction, axis) => GUESSED_SLOPE,
        Some(axis) if surface.is_turned() && parallel(direction, axis) => GUESSED_ROUND,
        _ => GUESSED,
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
    // A sphere is round from every side.
    if matches!(surface.form, Form::Sphere { .. }) {
        return true;
    }
    views.views.iter().any(|view| {
        let eye = view.frame.eye();
        surface.is_edge_on(eye) || (!surface.is_plane() && parallel(surface.frame.z, eye))
    })
}

/// The pairs of faces that are each other's mirror images along `axis`.
pub fn mirrored_faces(complex: &Complex, axis: usize) -> Vec<[FaceId; 2]> {
    let mirrored = |mut point: V3| {
        point[axis] = -point[axis];
        point
    };

    let mut pairs = Vec::new();
    for (id, face) in complex.living() {
        if face.region.is_sliver() {
            continue;
        }
        let image = mirrored(face.region.inner_point());

        // A ghost may all but coincide with a small patch, so the surfaces are compared widely.
        let bounds = face.region.bounds.grown(complex.tolerance.longest_stride());
        let own = face.region.chart.surface.points_near(&bounds);
        let on_its_surface: Vec<V3> = own.into_iter().map(mirrored).collect();

        let is_its_image = |other: &FaceId| {
            let difference = complex.faces[*other].region.bounds.size() - face.region.bounds.size();
            let surface = &complex.faces[*other].region.chart.surface;
            difference.amax() < complex.tolerance.on_spline()
                && on_its_surface
                    .iter()
                    .all(|&point| surface.distance(point).abs() < complex.tolerance.same_vertex())
        };
        if let Some(other) = complex.faces_at(image).into_iter().find(is_its_image)
            && id < other
        {
            pairs.push([id, other]);
        }
    }
    pairs
}
