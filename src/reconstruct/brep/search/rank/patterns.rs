//! Equal holes and bosses along one axis. In two views they are one feature, however many.
//!
//! Two views draw the four corners of a rectangle as they draw two opposite ones. Counted face by
//! face, the fewest holes that account for the lines would win, or the shallowest.

use super::traits::Traits;
use crate::geometry::{Box3, Tolerance, V3, across, parallel};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::Boundary;
use crate::reconstruct::brep::complex::ids::FaceId;
use index_vec::IndexVec;
use std::cmp::Reverse;

/// What each further hole of a pattern gains, so that the pattern is complete. Raised, an outline
/// is bent to make room for one more.
const REPEATED: f64 = 0.2;

/// What it gains if all are on one circle. At under three times as much, a ring of four loses to
/// the grid of nine that has the same lines.
const ON_A_CIRCLE: f64 = 0.6;

/// A hole or a boss: the round faces about one axis, and the faces within them.
struct Turned {
    axis: V3,
    bounds: Box3,
    faces: usize,
}

struct Pattern {
    first: Turned,
    /// Those of all its holes.
    axes: Vec<V3>,
}

/// What the patterns `along` an axis save: the faces of all but one hole of each, and a bonus.
pub fn saving(
    boundary: &Boundary,
    along: V3,
    traits: &IndexVec<FaceId, Traits>,
    complex: &Complex,
) -> f64 {
    let tolerance = complex.tolerance;
    let mut rest = turned_features(boundary, along, traits, complex);

    let mut patterns = Vec::new();
    while let Some(first) = rest.pop() {
        let mut axes = vec![first.axis];
        rest.retain(|other| {
            let is_repeat = other.is_like(&first, tolerance);
            if is_repeat {
                axes.push(other.axis);
            }
            !is_repeat
        });
        patterns.push(Pattern { first, axes });
    }
    patterns.sort_by_key(|pattern| Reverse(pattern.axes.len()));

    let mut saved = 0.0;
    for (i, Pattern { first, axes }) in patterns.iter().enumerate() {
        // Only the largest pattern of each diameter gains. Or more would be drilled for the gain.
        let is_as_wide = |larger: &Pattern| {
            let difference = larger.first.bounds.size() - first.bounds.size();
            across(difference, along).amax() < tolerance.speck()
        };
        let gain = if patterns[..i].iter().any(is_as_wide) {
            0.0
        } else if are_on_a_circle(axes, tolerance) {
            ON_A_CIRCLE
        } else {
            REPEATED
        };
        saved += (axes.len() - 1) as f64 * (first.faces as f64 + gain);
    }
    saved
}

impl Turned {
    fn is_like(&self, other: &Self, tolerance: Tolerance) -> bool {
        let difference = self.bounds.size() - other.bounds.size();
        self.faces == other.faces && difference.amax() < tolerance.speck()
    }
}

/// Those that have a centre line and go right round it.
fn turned_features(
    boundary: &Boundary,
    along: V3,
    traits: &IndexVec<FaceId, Traits>,
    complex: &Complex,
) -> Vec<Turned> {
    let speck = complex.tolerance.speck();
    let bounds_of = |patches: &Vec<FaceId>| {
        let patches = patches.iter();
        Box3::around(patches.map(|&patch| complex.faces[patch].region.bounds))
    };

    let mut features: Vec<Turned> = Vec::new();
    for patches in &boundary.merged {
        let frame = &complex.faces[patches[0]].region.chart.surface.frame;
        if !traits[patches[0]].centred || !parallel(frame.z, along) {
            continue;
        }

        let axis = across(frame.origin, along);
        let bounds = bounds_of(patches);
        if (across(bounds.centre(), along) - axis).norm() >= speck {
            continue;
        }

        let mut known = features.iter_mut();
        match known.find(|feature| (feature.axis - axis).norm() < speck) {
            Some(feature) => feature.bounds = feature.bounds.joined(&bounds),
            None => features.push(Turned {
                axis,
                bounds,
                faces: 0,
            }),
        }
    }

    // A face that is off the axis is no part of the feature, though it may lie within its box.
    for bounds in boundary.merged.iter().map(bounds_of) {
        let centre = across(bounds.centre(), along);
        for feature in &mut features {
            if (centre - feature.axis).norm() < speck
                && feature.bounds.grown(speck).encloses(&bounds)
            {
                feature.faces += 1;
            }
        }
    }
    features
}

/// Whether all are equally far from their middle, as on a pitch circle or a rectangle's corners.
fn are_on_a_circle(axes: &[V3], tolerance: Tolerance) -> bool {
    let middle = axes.iter().sum::<V3>() / axes.len() as f64;
    let radius = (axes[0] - middle).norm();
    let mut radii = axes.iter().map(|axis| (axis - middle).norm());
    radii.all(|other| (other - radius).abs() < tolerance.speck())
}
