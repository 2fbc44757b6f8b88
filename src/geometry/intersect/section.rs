//! Intersections that reduce to two dimensions.
//!
//! Two surfaces that are swept along one direction, or turned about one axis, share the curves that
//! the common points of their sections sweep.

use super::contact::Contact;
use crate::geometry::vectors::line_crossing;
use crate::geometry::{Circle, Curve, Tolerance, V2, tolerance};

/// A surface cut by a plane.
#[derive(Clone, Copy)]
pub enum Section {
    /// `direction` is a unit vector.
    Line {
        point: V2,
        direction: V2,
    },
    Circle(Circle),
}

/// The points that two sections share.
pub struct SharedPoints {
    pub points: Vec<V2>,
    /// The sections touch, and do not cross.
    tangent: bool,
}

impl Section {
    /// Sections that overlap by less than the merge distance touch. So do those that miss each
    /// other by as much as two surfaces may differ and still be taken for one.
    pub fn shared_with(self, other: Self, tolerance: Tolerance) -> SharedPoints {
        let shared = self.shared_within(other, tolerance.merge);
        if shared.points.is_empty() {
            self.shared_within(other, tolerance.near_miss())
        } else {
            shared
        }
    }

    fn shared_within(self, other: Self, reach: f64) -> SharedPoints {
        match (self, other) {
            (
                Self::Line { point, direction },
                Self::Line {
                    point: other_point,
                    direction: other_direction,
                },
            ) => {
                let mut points = Vec::new();
                if direction.perp(&other_direction).abs() > tolerance::ANGLE {
                    points.push(line_crossing(
                        point,
                        direction,
                        other_point,
                        other_direction,
                    ));
                }
                SharedPoints {
                    points,
                    tangent: false,
                }
            }
            (Self::Line { point, direction }, Self::Circle(circle))
            | (Self::Circle(circle), Self::Line { point, direction }) => {
                SharedPoints::on_circle(circle.line_crossings(point, direction, reach).into_vec())
            }
            (Self::Circle(circle), Self::Circle(other_circle)) => {
                SharedPoints::on_circle(circle.crossings(other_circle, reach).into_vec())
            }
        }
    }
}

impl SharedPoints {
    /// What enters a circle also leaves it, so a single point is a touch.
    fn on_circle(points: Vec<V2>) -> Self {
        Self {
            tangent: points.len() == 1,
            points,
        }
    }

    /// The curve that each point sweeps.
    pub fn swept(self, sweep: impl Fn(V2) -> Curve) -> Vec<Contact> {
        let contact = |&point: &V2| Contact {
            curve: sweep(point),
            tangent: self.tangent,
        };
        self.points.iter().map(contact).collect()
    }
}
