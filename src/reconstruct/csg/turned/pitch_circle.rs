//! The holes on a pitch circle that a lone view shows one of. Their count is never guessed.

use super::half::{above_axis, axis_under};
use super::lathe::lathe;
use crate::geometry::{Frame, Shape, Tolerance, V2, V3};
use crate::kernel::arrangement::{Profile, Regions};
use crate::kernel::features::{Body, Feature, Operation};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::MOST_HOLES;
use crate::reconstruct::csg::refusal::Refusal;
use nalgebra::Matrix2;
use std::f64::consts::TAU;

/// What the size of a hole begins with: a diameter, a thread, or a dimension's own value.
const SIZE_SIGNS: [char; 6] = ['Ø', '⌀', '∅', 'Φ', 'M', '<'];

/// A hole that runs beside the part's axis.
pub struct OffAxisHole {
    /// The distance between the two axes.
    pub pitch: f64,
    /// The hole's whole section, on both sides of its own axis.
    pub region: Profile,
}

impl OffAxisHole {
    pub fn uncounted(&self) -> Refusal {
        let diameter = self.pitch * 2.0;
        Refusal::Unsettled(format!(
            "it shows holes on a pitch circle of Ø{diameter:.3}, but not how many"
        ))
    }

    /// `count` of it, evenly spaced about `axis`, with the first towards `outwards`.
    pub fn pattern(
        &self,
        axis: &Frame,
        outwards: V3,
        count: u32,
        tolerance: Tolerance,
        deadline: &Deadline,
    ) -> Result<Option<Feature>, TimedOut> {
        let Some(profile) = self.profile(tolerance, deadline)? else {
            return Ok(None);
        };
        let dial = Frame {
            x: outwards,
            y: axis.z.cross(&outwards),
            ..*axis
        };
        let hole = |place: u32| {
            let spoke = dial.radial(TAU * f64::from(place) / f64::from(count));
            Body::Lathe {
                axis: Frame {
                    origin: axis.origin + spoke * self.pitch,
                    ..*axis
                },
                profile: profile.clone(),
            }
        };

        let bodies = (0..count).map(hole).collect();
        let mut feature = lathe("holes on a pitch circle", Operation::Cut, *axis, profile);
        feature.bodies = bodies;
        feature.dimensions.extend([
            ("count", f64::from(count)),
            ("pitch diameter", self.pitch * 2.0),
        ]);
        Ok(Some(feature))
    }

    /// The outer half of its section, about its own axis.
    fn profile(
        &self,
        tolerance: Tolerance,
        deadline: &Deadline,
    ) -> Result<Option<Profile>, TimedOut> {
        let shift = -V2::y() * self.pitch;
        let outer_part = |side: Shape| above_axis(&side.mapped(&Matrix2::identity(), shift));
        let mut shapes: Vec<Shape> = self.region.sides().filter_map(outer_part).collect();
        shapes.push(axis_under(&self.region.bounds()));

        let mut regions = Regions::of(shapes.iter(), tolerance, deadline)?;
        Ok(regions.outlines.pop())
    }
}

/// The count in a note such as "6x Ø9", "6-Ø9" or "6 HOLES".
pub fn hole_count(note: &str) -> Option<u32> {
    let note = note.trim().to_uppercase();
    let digits = note.find(|letter: char| !letter.is_ascii_digit())?;
    let count: u32 = note[..digits].parse().ok()?;

    let rest = note[digits..].trim_start();
    let gives_size = rest
        .strip_prefix(['X', '×', '-'])
        .is_some_and(|size| size.trim_start().starts_with(SIZE_SIGNS));
    let is_of_holes = gives_size || rest.starts_with("HOLE");
    (is_of_holes && (1..=MOST_HOLES).contains(&count)).then_some(count)
}
