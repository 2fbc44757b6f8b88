//! The circles of a view, gathered by radius, so that equal holes can be cut as one feature.

use crate::evidence::Mark;
use crate::geometry::{Shape, V2};
use crate::kernel::arrangement::Profile;

/// An arc that turns by less than this is mostly the rim of another cut. Raised, a hole that
/// breaks out of a side is missed.
const LEAST_SWEEP: f64 = 0.8;

/// Circles of one radius.
pub struct EqualCircles {
    pub radius: f64,
    pub centres: Vec<V2>,
}

impl EqualCircles {
    pub fn discs(&self) -> Vec<Profile> {
        let disc = |&centre: &V2| Profile::circle(centre, self.radius);
        self.centres.iter().map(disc).collect()
    }
}

/// Each radius that is drawn with all its centres, and then with each alone.
pub fn equal_circles(marks: &[Mark], reach: f64) -> Vec<EqualCircles> {
    let mut groups: Vec<EqualCircles> = Vec::new();
    for mark in marks {
        let Shape::Arc {
            centre,
            radius,
            sweep: LEAST_SWEEP..,
            ..
        } = mark.shape
        else {
            continue;
        };

        let is_near = |known: &V2| (known - centre).norm() < reach;
        let mut known = groups.iter_mut();
        match known.find(|group| (group.radius - radius).abs() < reach) {
            Some(group) if group.centres.iter().any(is_near) => {}
            Some(group) => group.centres.push(centre),
            None => groups.push(EqualCircles {
                radius,
                centres: vec![centre],
            }),
        }
    }

    let mut singles = Vec::new();
    for group in groups.iter().filter(|group| group.centres.len() > 1) {
        singles.extend(group.centres.iter().map(|&centre| EqualCircles {
            radius: group.radius,
            centres: vec![centre],
        }));
    }
    groups.extend(singles);
    groups
}
