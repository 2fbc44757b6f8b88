//! Profiles that repeat one side: regular polygons, and right-angled serrations.

use super::edges::{Corners, Edges};
use crate::geometry::V3;
use crate::reconstruct::brep::candidates::rails::Rail;
use nalgebra::{Rotation3, Unit};
use std::f64::consts::TAU;

/// A serration has at least this many flanks. Fewer could be any groove that happens to be as deep
/// as it is wide.
const MIN_FLANKS: usize = 4;

impl<'a> Edges<'a> {
    /// The polygon that begins with the side from `first` to `second`, and ends at `first` again.
    pub fn polygon(
        &'a self,
        first: &'a Rail,
        second: &'a Rail,
        sides: usize,
    ) -> Option<Corners<'a>> {
        let axis = Unit::new_unchecked(self.along);
        let turn = Rotation3::from_axis_angle(&axis, TAU / sides as f64);

        let mut corners = vec![first, second];
        let mut corner = second;
        let mut side = second.offset - first.offset;
        for _ in 2..sides {
            side = turn * side;
            corner = self.at(corner.offset + side)?;
            corners.push(corner);
        }
        corners.push(first);

        self.run_together(&corners).then_some(corners)
    }

    /// The serrations whose first flank runs at 45° from `first` to `second`.
    pub fn serrations(&'a self, first: &'a Rail, second: &'a Rail) -> Vec<Corners<'a>> {
        // The teeth may follow each other along either model axis.
        let flank = second.offset - first.offset;
        let directions = self.directions;
        let pitches = directions.map(|direction| direction * flank.dot(&direction) * 2.0);

        let difference = pitches[0].norm() - pitches[1].norm();
        let is_right_angled = difference.abs() < self.views.tolerance.on_line();
        if !is_right_angled {
            return Vec::new();
        }

        let mut found = Vec::new();
        for pitch in pitches {
            if let Some(corners) = self.zigzag(first, second, pitch) {
                // A line of another feature may happen to fall where the zigzag would go on.
                found.push(corners[1..].to_vec());
                found.push(corners[..corners.len() - 1].to_vec());
                found.push(corners);
            }
        }
        found.retain(|corners| corners.len() > MIN_FLANKS);
        found
    }

    /// The crests and roots that repeat a flank at `pitch`, if that flank is the first of them.
    fn zigzag(&'a self, first: &'a Rail, second: &'a Rail, pitch: V3) -> Option<Corners<'a>> {
        let corner_at = |offset: V3| {
            let edge = self.at(offset)?;
            self.run_together(&[edge, first, second]).then_some(edge)
        };
        if corner_at(second.offset - pitch).is_some() {
            return None;
        }

        let mut corners = vec![first, second];
        while let Some(next) = corner_at(corners[corners.len() - 2].offset + pitch) {
            corners.push(next);
        }
        self.run_together(&corners).then_some(corners)
    }
}
