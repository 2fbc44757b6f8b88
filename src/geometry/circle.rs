//! Whole circles in a plane, and where lines and other circles meet them.
//!
//! Curves that come within a given reach of touching do touch, and share exactly one point.

use super::{V2, left_of};
use smallvec::{SmallVec, smallvec};

pub type Crossings = SmallVec<[V2; 2]>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    pub centre: V2,
    pub radius: f64,
}

impl Circle {
    pub(super) fn about_origin(radius: f64) -> Self {
        Self {
            centre: V2::zeros(),
            radius,
        }
    }

    /// The points shared with the line through `point`, in order along the unit `direction`.
    pub(super) fn line_crossings(self, point: V2, direction: V2, reach: f64) -> Crossings {
        let foot = point + direction * (self.centre - point).dot(&direction);
        let apart = (foot - self.centre).norm();

        if (apart - self.radius).abs() < reach {
            smallvec![foot]
        } else if apart < self.radius {
            let half_chord = (self.radius * self.radius - apart * apart).sqrt();
            smallvec![foot - direction * half_chord, foot + direction * half_chord]
        } else {
            Crossings::new()
        }
    }

    /// The points shared with another circle. Circles about one centre share none.
    pub fn crossings(self, other: Self, reach: f64) -> Crossings {
        let Self { centre, radius } = self;
        let apart = (other.centre - centre).norm();

        // These are the distances between the centres at which the circles touch.
        let side_by_side = radius + other.radius;
        let nested = (radius - other.radius).abs();
        if apart < reach || apart > side_by_side + reach || apart < nested - reach {
            return Crossings::new();
        }

        let towards = (other.centre - centre) / apart;
        let to_chord =
            (apart * apart + radius * radius - other.radius * other.radius) / (2.0 * apart);
        if apart > side_by_side - reach || apart < nested + reach {
            return smallvec![centre + towards * radius.copysign(to_chord)];
        }

        let middle = centre + towards * to_chord;
        let half_chord = left_of(towards) * (radius * radius - to_chord * to_chord).sqrt();
        smallvec![middle - half_chord, middle + half_chord]
    }
}
