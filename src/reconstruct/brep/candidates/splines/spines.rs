//! The surface that a rolling ball sweeps: a cylinder or a torus where it can be, or else a canal.

use super::radius::CrossSection;
use crate::evidence::View;
use crate::geometry::{
    Box3, Canal, Curve, Form, Frame, Pose, Shape, Surface, Tolerance, TrimmedCurve, V2, V3, across,
    fit, parallel,
};
use crate::kernel::arrangement::Candidate;
use std::sync::Arc;

/// A circular spine's radius is at most this many times the part's size. Raised without limit, a
/// nearly straight path passes for a circle so large that rounding hides the difference.
const WIDEST_SPINE: f64 = 20.0;

/// A ball's path as a surface. `poses` are at least two, and do not come back to their start.
pub fn swept_by(poses: &[Pose], radius: f64, tolerance: Tolerance) -> Candidate {
    let centres: Vec<V3> = poses.iter().map(|pose| pose.centre.point).collect();
    let extent = Box3::of(centres.iter().copied()).grown(radius);

    let surface = analytic(poses, radius, tolerance).unwrap_or_else(|| {
        let canal = Canal::through(poses, radius);
        Surface::new(centres[0], V3::z(), Form::Canal(Arc::new(canal)))
    });
    Candidate { surface, extent }
}

/// The cylinder or the torus, if the ball's centre follows a line or a circle.
pub fn analytic(poses: &[Pose], radius: f64, tolerance: Tolerance) -> Option<Surface> {
    let first = poses[0].centre;
    let stays = |miss: &dyn Fn(V3) -> f64| {
        let mut centres = poses.iter().map(|pose| pose.centre.point);
        centres.all(|centre| miss(centre) < tolerance.same_vote())
    };
    if stays(&|centre| across(centre - first.point, first.tangent).norm()) {
        return Some(Surface::new(
            first.point,
            first.tangent,
            Form::Cylinder { radius },
        ));
    }

    // One circle leaves the first centre along its tangent, and passes through the middle one.
    let chord = poses[poses.len() / 2].centre.point - first.point;
    let inward = across(chord, first.tangent).try_normalize(0.0)?;
    let major = chord.norm_squared() / (2.0 * chord.dot(&inward));
    if major > tolerance.size * WIDEST_SPINE {
        return None;
    }

    let axis = Frame::about(first.point + inward * major, first.tangent.cross(&inward));
    let on_spine = V2::new(major, 0.0);
    stays(&|centre| (axis.meridian(centre) - on_spine).norm())
        .then(|| Surface::tube_about(&axis, on_spine, radius, tolerance))
}

/// Whether every ball between two surfaces rolls on a line or a circle, because both are swept
/// along one direction or turned about one axis.
pub fn is_analytic_between([first, second]: [&Surface; 2], tolerance: Tolerance) -> bool {
    let is_turned_about = |surface: &Surface, axis: &Frame| match surface.form {
        Form::Plane => parallel(surface.frame.z, axis.z),
        Form::Sphere { .. } => axis.meridian(surface.frame.origin).x < tolerance.merge,
        _ => {
            surface.is_turned()
                && parallel(surface.frame.z, axis.z)
                && axis.meridian(surface.frame.origin).x < tolerance.merge
        }
    };
    let shares_axis_of = |own: &Surface, other: &Surface| {
        let is_along = own.is_edge_on(own.frame.z) && other.is_edge_on(own.frame.z);
        is_along || (own.is_turned() && is_turned_about(other, &own.frame))
    };
    (first.is_plane() && second.is_plane())
        || shares_axis_of(first, second)
        || shares_axis_of(second, first)
}

/// A cylinder or a torus, taken as the path of a ball.
pub struct Tube {
    pub spine: TrimmedCurve,
    pub radius: f64,
    /// How far it may be from the fillet that it stands for.
    pub error: f64,
    /// What it passes is within this box.
    pub extent: Box3,
    /// The spline that it was fitted to, if it was.
    pub fitted_to: Option<CrossSection>,
}

impl Tube {
    /// A spline that is nearly an arc may be the profile of a fillet whose spine points at the eye.
    pub fn of_profile(curve: &Shape, view: &View, tolerance: Tolerance) -> Option<Self> {
        let arc = fit::arc(&curve.points(tolerance.sag()))?;
        let circle = arc
            .shape
            .circle()
            .filter(|_| arc.error < tolerance.fitted_surface())?;
        let centre = view.frame.lift(circle.centre);
        let half = view.frame.eye() * tolerance.size / 2.0;
        Some(Self {
            spine: TrimmedCurve::segment(centre - half, centre + half),
            radius: circle.radius,
            error: tolerance.on_spline(),
            extent: view.frame.lift_box(&curve.bounds(), tolerance.size),
            fitted_to: Some(CrossSection {
                frame: view.frame,
                ends: curve.ends(),
            }),
        })
    }

    pub fn of(candidate: &Candidate, tolerance: Tolerance) -> Option<Self> {
        let frame = &candidate.surface.frame;
        let (curve, radius) = match candidate.surface.form {
            Form::Cylinder { radius } => {
                let axis = Curve::Line {
                    origin: frame.origin,
                    direction: frame.z,
                };
                (axis, radius)
            }
            Form::Torus { major, minor } if major > 0.0 => {
                (frame.circle(V2::new(major, 0.0)), minor)
            }
            _ => return None,
        };
        let spine = curve.bounded(&candidate.extent.grown(radius))?;
        Some(Self {
            spine,
            radius,
            error: tolerance.on_line(),
            extent: candidate.extent,
            fitted_to: None,
        })
    }
}
