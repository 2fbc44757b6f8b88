//! Finds the direction of an axonometric or auxiliary view from its lines.
//!
//! The three main directions of its lines are taken for the pictures of the model's axes. They do
//! not say which axis is which, nor which end of one is nearer, so all 48 frames are given.

use crate::evidence::Pictorial;
use crate::geometry::{
    ORDERS_OF_THREE, Shape, V2, V3, ViewFrame, angle_of, heading, left_of, tolerance,
};
use nalgebra::Matrix3;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_6, PI};

/// The angles of the axes on the sheet in an isometric view.
const ISOMETRIC: [f64; 3] = [FRAC_PI_6, FRAC_PI_2, PI - FRAC_PI_6];

/// The picture's frame, for each way in which the solid may stand in it.
pub fn possible_frames(picture: &Pictorial) -> Vec<ViewFrame> {
    // A round part has too few straight lines to tell by, and most pictures are isometric.
    let bundles = bundles(picture);
    let axonometric = main_directions(&bundles)
        .and_then(frame_with_axes)
        .or_else(|| frame_with_axes(ISOMETRIC))
        .expect("an isometric view is a parallel projection");

    let mut frames = standing_every_way(axonometric);
    for standing in auxiliary_frames(&bundles) {
        frames.extend(standing_every_way(standing));
    }
    frames
}

/// An auxiliary view is folded out at a slant from another. It shows that view's depth along the
/// slant, and its lines run mostly along the slant or across it. They do not say which is which.
fn auxiliary_frames(bundles: &[Bundle]) -> Vec<ViewFrame> {
    let [first, second, ..] = bundles else {
        return Vec::new();
    };
    let is_slanted = first.direction.amin() > tolerance::BLUNT;
    if !is_slanted || first.direction.dot(&second.direction).abs() > tolerance::BLUNT {
        return Vec::new();
    }

    let folded_along = |slant: V2| {
        let across = left_of(slant);
        let drawn_along = |axis: usize| (across * across[axis]).push(slant[axis]);
        ViewFrame {
            origin: V3::zeros(),
            right: drawn_along(0),
            up: drawn_along(1),
        }
    };
    vec![
        folded_along(first.direction),
        folded_along(left_of(first.direction)),
    ]
}

fn standing_every_way(standing: ViewFrame) -> Vec<ViewFrame> {
    let mut frames = Vec::new();
    for order in ORDERS_OF_THREE {
        for reversed in 0..8 {
            let turn = axis_exchange(order, reversed);
            frames.push(ViewFrame {
                origin: V3::zeros(),
                right: turn * standing.right,
                up: turn * standing.up,
            });
        }
    }
    frames
}

/// The matrix that puts the axes in `order`, and reverses those whose bits are set in `reversed`.
fn axis_exchange(order: [usize; 3], reversed: usize) -> Matrix3<f64> {
    let mut matrix = Matrix3::zeros();
    for (row, column) in order.into_iter().enumerate() {
        let is_reversed = reversed >> row & 1 == 1;
        matrix[(row, column)] = if is_reversed { -1.0 } else { 1.0 };
    }
    matrix
}

/// Straight lines that are parallel.
#[derive(Clone, Copy)]
struct Bundle {
    /// That of the longest, which is the most exact.
    direction: V2,
    /// Of all together.
    length: f64,
}

/// The angles of the three directions in which most of its straight lines run.
fn main_directions(bundles: &[Bundle]) -> Option<[f64; 3]> {
    let longest: &[Bundle; 3] = bundles.first_chunk()?;
    Some(longest.map(|bundle| angle_of(bundle.direction)))
}

/// Its straight lines by their direction, the longest bundle first.
fn bundles(picture: &Pictorial) -> Vec<Bundle> {
    let mut lines: Vec<&Shape> = picture.lines.iter().filter(|line| line.is_line()).collect();
    lines.sort_by(|a, b| b.length().total_cmp(&a.length()));

    let mut bundles: Vec<Bundle> = Vec::new();
    for line in lines {
        let direction = line.direction(0.5);
        let length = line.length();
        let parallel = bundles
            .iter_mut()
            .find(|bundle| bundle.direction.perp(&direction).abs() < tolerance::BLUNT);
        match parallel {
            Some(bundle) => bundle.length += length,
            None => bundles.push(Bundle { direction, length }),
        }
    }

    bundles.sort_by(|a, b| b.length.total_cmp(&a.length));
    bundles
}

/// The frame that draws the three axes at these angles, if a parallel projection can.
fn frame_with_axes(angles: [f64; 3]) -> Option<ViewFrame> {
    // By Gauss's theorem of axonometry, the squares of the axes' pictures add up to zero as complex
    // numbers. That fixes the ratios of their squared lengths, which add up to two.
    let doubled = angles.map(|angle| heading(2.0 * angle));
    let weights = V3::from_fn(|axis, _| doubled[(axis + 1) % 3].perp(&doubled[(axis + 2) % 3]));
    let squared_lengths = weights * 2.0 / weights.sum();

    // No axis is drawn longer than it is, and one that is seen nearly end-on gives no direction.
    let possible = tolerance::BLUNT..1.0;
    if !squared_lengths
        .iter()
        .all(|squared| possible.contains(squared))
    {
        return None;
    }

    let lengths = squared_lengths.map(f64::sqrt);
    Some(ViewFrame {
        origin: V3::zeros(),
        right: V3::from_fn(|axis, _| lengths[axis] * angles[axis].cos()),
        up: V3::from_fn(|axis, _| lengths[axis] * angles[axis].sin()),
    })
}
