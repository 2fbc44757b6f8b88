//! Cylinders, cones, spheres and tori about given axes.
//!
//! Each view that shows an axis from the side is a [`Lathe`], which turns that view's lines and
//! arcs. The surfaces come in the order of how well they are known.

use super::axis::Axis;
use super::drawn;
use super::lathe::Lathe;
use crate::evidence::Views;
use crate::geometry::{Box3, Motion, V3, perpendicular};
use crate::kernel::arrangement::Candidate;
use crate::limits::{Deadline, TimedOut};
use nalgebra::Matrix3;

/// What one line or arc gives when it is turned.
struct Turned {
    profile_length: f64,
    candidates: Vec<Candidate>,
}

/// The cylinders that the axes bring with them, and then the turned profiles.
pub fn about(
    axes: &[Axis],
    views: &Views,
    deadline: &Deadline,
) -> Result<Vec<Candidate>, TimedOut> {
    let mut found = Vec::new();
    let mut profiles = Vec::new();
    for axis in axes {
        deadline.check()?;
        found.extend_from_slice(&axis.cylinders);
        profiles.extend(turn_profiles(axis, axes, views));
    }

    // The first of those that coincide stands for all, and the longest is known best.
    profiles.sort_by(|a, b| b.profile_length.total_cmp(&a.profile_length));
    found.extend(profiles.into_iter().flat_map(|turned| turned.candidates));
    Ok(found)
}

/// Turns all that is drawn beside `axis`, which is one of `axes`.
fn turn_profiles(axis: &Axis, axes: &[Axis], views: &Views) -> Vec<Turned> {
    let mut profiles = Vec::new();
    for view in &views.views {
        if !perpendicular(view.frame.eye(), axis.frame.z) {
            continue;
        }

        // A section shows one hole of a pattern, and the others are taken to be like it.
        let shares_profiles = |other: &&Axis| {
            std::ptr::eq(*other, axis)
                || (view.section.is_some() && other.is_like(axis, views.tolerance))
        };

        let lathe = Lathe::new(axis, view, views);
        profiles.push(Turned {
            profile_length: 0.0,
            candidates: lathe.chamfers_between_flats(),
        });
        for shape in drawn::shapes(view) {
            let originals = lathe.turn(shape);
            if originals.is_empty() {
                continue;
            }

            let mut candidates = Vec::new();
            for other in axes.iter().filter(shares_profiles) {
                let shift = other.frame.origin - axis.frame.origin;
                candidates.extend(originals.iter().map(|original| shifted(original, shift)));
            }
            profiles.push(Turned {
                profile_length: shape.length(),
                candidates,
            });
        }
    }
    profiles
}

fn shifted(candidate: &Candidate, shift: V3) -> Candidate {
    let motion = Motion {
        turn: Matrix3::identity(),
        shift,
    };
    Candidate {
        surface: candidate.surface.moved(&motion),
        extent: Box3 {
            low: candidate.extent.low + shift,
            high: candidate.extent.high + shift,
        },
    }
}
