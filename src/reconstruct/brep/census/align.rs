//! Lays the true solid on the folded views. It may be turned by right angles or mirrored, but is
//! of the drawing's size and parallel to its axes.

use super::truth::Truth;
use crate::evidence::{Reading, Views};
use crate::geometry::{Box3, Motion, ORDERS_OF_THREE, V3};
use nalgebra::Matrix3;

/// The motion that puts the most of its edges under ink. Of equals, it is that of a reading.
pub fn best_motion(truth: &Truth, views: &Views, readings: &[Reading]) -> Motion {
    let as_read = readings.iter().map(|one| one.motion.turn.transpose());
    let turns: Vec<Matrix3<f64>> = as_read.chain(quarter_turns()).collect();

    let motions = turns.into_iter().rev().map(|turn| Motion {
        turn,
        shift: shift_after(turn, truth, views),
    });
    motions
        .max_by_key(|motion| inked_points(motion, truth, views))
        .expect("there are turns to try")
}

fn quarter_turns() -> impl Iterator<Item = Matrix3<f64>> {
    ORDERS_OF_THREE.into_iter().flat_map(|order| {
        (0..8).map(move |flips| {
            let sign = |axis: usize| if flips >> axis & 1 == 0 { 1.0 } else { -1.0 };
            Matrix3::from_columns(&[0, 1, 2].map(|axis| V3::ith(order[axis], sign(axis))))
        })
    })
}

fn inked_points(motion: &Motion, truth: &Truth, views: &Views) -> usize {
    let reach = views.tolerance.on_spline();
    let mut count = 0;
    for edge in &truth.edges {
        let point = motion.point(edge.middle());
        count += views.mask(|view| view.has_ink_over(point, reach)).count() as usize;
    }
    count
}

/// The box of the edges misses the crest of a dome, so the vertices vote for the drawn levels.
fn shift_after(turn: Matrix3<f64>, truth: &Truth, views: &Views) -> V3 {
    let tolerance = views.tolerance;
    let samples = truth.edges.iter().flat_map(|edge| edge.samples());
    let own = Box3::of(samples.map(|point| turn * point));
    let room = views.bounds.grown(tolerance.speck());

    V3::from_fn(|axis, _| {
        let vertices = truth.edges.iter().flat_map(|edge| edge.ends());
        let heights = vertices.map(|vertex| (turn * vertex)[axis]).collect();
        let heights = distinct(heights, tolerance.merge);
        let allowed = room.low[axis] - own.low[axis]..room.high[axis] - own.high[axis];

        let mut votes = Vec::new();
        for level in distinct(views.levels(V3::ith(axis, 1.0)), tolerance.merge) {
            let shifts = heights.iter().map(|height| level - height);
            votes.extend(shifts.filter(|shift| allowed.contains(shift)));
        }
        votes.sort_by(f64::total_cmp);

        let agreed = votes.chunk_by(|a, b| b - a < tolerance.merge);
        let most = agreed.max_by_key(|same| same.len());
        most.map_or(-own.centre()[axis], |same| same[same.len() / 2])
    })
}

fn distinct(mut values: Vec<f64>, reach: f64) -> Vec<f64> {
    values.sort_by(f64::total_cmp);
    values.dedup_by(|next, kept| *next - *kept < reach);
    values
}
