//! A feature that is one profile turned about an axis.

use crate::geometry::Frame;
use crate::kernel::arrangement::Profile;
use crate::kernel::features::{Body, Feature, Operation};

pub fn lathe(name: &'static str, operation: Operation, axis: Frame, profile: Profile) -> Feature {
    let bounds = profile.bounds();
    let diameter = bounds.high.y * 2.0;
    Feature {
        name,
        operation,
        dimensions: [("diameter", diameter), ("length", bounds.size().x)].into(),
        bodies: vec![Body::Lathe { axis, profile }],
    }
}
