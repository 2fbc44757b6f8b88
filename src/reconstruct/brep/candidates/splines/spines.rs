//! The surface that a rolling ball sweeps: a cylinder or a torus where it can be, or else a canal.

use crate::geometry::{
    Box3, Canal, Curve, Form, Frame, Pose, Surface, Tolerance, TrimmedCurve, V2, V3, across,
};
use crate::kernel::arrangement::Candidate;
use std::sync::Arc;

/// A circular spine's radius is at most this many times the part's size. Raised without limit, a
/// nearly straight path passes for a circle so large that rounding hides the difference.
const WIDEST_SPINE: f64 = 20.0;

/// A ball's path as a surface. `poses` are at least two, and do not come back to their start.
pub fn swept_by(poses: &[Pose], radius: f64, tolerance: Tolerance) -> Candidate {
    match analytic(poses, radius, tolerance) {
        Some(surface) => Candidate {
            surface,
            extent: extent(poses, radius),
        },
        None => canal(poses, radius),
    }
}

/// The strip between its rails, even if that lies on a cylinder or a torus.
pub fn canal(poses: &[Pose], radius: f64) -> Candidate {
    let form = Form::Canal(Arc::new(Canal::through(poses, radius)));
    Candidate {
        surface: Surface::new(poses[0].centre.point, V3::z(), form),
        extent: extent(poses, radius),
    }
}

fn extent(poses: &[Pose], radius: f64) -> Box3 {
    Box3::of(poses.iter().map(|pose| pose.centre.point)).grown(radius)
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
    let shares_axis_of = |own: &Surface, other: &Surface| {
        let is_along = own.is_edge_on(own.frame.z) && other.is_edge_on(own.frame.z);
        is_along || (own.is_turned() && other.is_turned_about(&own.frame, tolerance))
    };
    (first.is_plane() && second.is_plane())
        || shares_axis_of(first, second)
        || shares_axis_of(second, first)
}

/// A cylinder or a torus, taken as the path of a ball.
pub struct Tube {
    pub spine: TrimmedCurve,
    pub radius: f64,
    /// What it passes is within this box.
    pub extent: Box3,
}

impl Tube {
    pub fn of(candidate: &Candidate) -> Option<Self> {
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
            extent: candidate.extent,
        })
    }
}
