//! Carries a small area of a view along the faces that it lies against.

use crate::geometry::{Frame, Interval, V2, ViewFrame, steps};
use crate::kernel::arrangement::{Profile, Side};
use crate::kernel::features::{Body, Feature};
use std::f64::consts::TAU;

/// Each side of an area is measured as this many chords.
const CHORDS_A_SIDE: usize = 128;

/// A feature, and the volume that it should add or take away.
pub struct Planned {
    pub feature: Feature,
    pub volume: f64,
}

#[derive(Clone, Copy)]
pub enum Sweep {
    /// Along the line of sight, between two depths.
    Straight(Interval),
    /// Right round the `z` of a frame, which lies across the line of sight.
    Round(Frame),
}

impl Sweep {
    pub fn body(self, area: &Profile, frame: &ViewFrame) -> Body {
        match self {
            Self::Straight(Interval { from, to }) => Body::Prism {
                frame: *frame,
                profile: area.clone(),
                from,
                to,
            },
            Self::Round(axis) => Body::Lathe {
                axis,
                profile: in_meridian(area, &axis, frame),
            },
        }
    }

    /// The area, times the way that its centroid goes.
    pub fn volume(self, area: &Profile, frame: &ViewFrame) -> f64 {
        match self {
            Self::Straight(depths) => integral(area, |_| depths.length()),
            Self::Round(axis) => integral(&in_meridian(area, &axis, frame), |at| TAU * at.y),
        }
    }
}

/// The area as heights along the axis and distances from it.
fn in_meridian(area: &Profile, axis: &Frame, frame: &ViewFrame) -> Profile {
    let origin = frame.project(axis.origin);
    let along = frame.flatten(axis.z);
    let side_of_axis = along.perp(&(area.bounds().centre() - origin)).signum();
    let place = |at: V2| {
        let arm = at - origin;
        V2::new(along.dot(&arm), along.perp(&arm) * side_of_axis)
    };

    let mut sides: Vec<Side> = area.boundary().collect();
    for side in &mut sides {
        side.from = place(side.from);
        side.to = place(side.to);
    }

    // A mirror image runs clockwise. Going back along it turns each arc the same way as before.
    if side_of_axis < 0.0 {
        sides.reverse();
        for side in &mut sides {
            std::mem::swap(&mut side.from, &mut side.to);
        }
    }
    Profile::of_sides(sides)
}

/// That of a linear function over an area.
fn integral(area: &Profile, value: impl Fn(V2) -> f64) -> f64 {
    let hub = area.bounds().centre();
    let mut sum = 0.0;
    for side in area.boundary() {
        let shape = side.shape();
        let points: Vec<V2> = steps(0.0, 1.0, CHORDS_A_SIDE)
            .map(|t| shape.at(t))
            .collect();

        // An arc runs counter-clockwise, whichever way its side goes.
        let sense = if side.bulge < 0.0 && !shape.is_line() {
            -1.0
        } else {
            1.0
        };
        for chord in points.windows(2) {
            let triangle = (chord[0] - hub).perp(&(chord[1] - hub)) / 2.0;
            sum += sense * triangle * value((hub + chord[0] + chord[1]) / 3.0);
        }
    }
    sum
}
