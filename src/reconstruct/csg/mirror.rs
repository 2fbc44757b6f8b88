//! A tree of one reading, as the other reading would have it.
//!
//! The two projection angles give mirror images with the same lines. They differ in which lines are
//! hidden, so the tree that is found in one is the best guess in the other.

use crate::evidence::Reading;
use crate::geometry::{Frame, Motion, ViewFrame};
use crate::kernel::features::{Body, Feature};

pub fn mirrored(features: &[Feature], from: &Reading, to: &Reading) -> Vec<Feature> {
    let turn = to.motion.turn * from.motion.turn.transpose();
    let motion = Motion {
        turn,
        shift: to.motion.shift - turn * from.motion.shift,
    };

    let mut features = features.to_vec();
    for body in features.iter_mut().flat_map(|feature| &mut feature.bodies) {
        carry(body, &motion);
    }
    features
}

fn carry(body: &mut Body, motion: &Motion) {
    match body {
        Body::Lathe { axis, .. } => {
            *axis = Frame::about(motion.point(axis.origin), motion.turn * axis.z);
        }
        Body::Prism {
            frame, from, to, ..
        } => {
            *frame = ViewFrame {
                origin: motion.point(frame.origin),
                right: motion.turn * frame.right,
                up: motion.turn * frame.up,
            };
            // A frame stays right-handed, so in a mirror its eye points the other way.
            if motion.mirrors() {
                [*from, *to] = [-*to, -*from];
            }
        }
    }
}
