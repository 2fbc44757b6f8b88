//! Where curves and intervals are sampled.

/// Where a stretch is sampled. At its very middle, symmetry often puts another line.
pub const OFF_MIDDLE: f64 = 0.4813;

/// The ends of `steps` equal steps from `from` to `to`: one more value than there are steps.
pub fn steps(from: f64, to: f64, steps: usize) -> impl DoubleEndedIterator<Item = f64> {
    (0..=steps).map(move |i| from + (to - from) * i as f64 / steps as f64)
}

/// The angle of the arc whose chord sags by `sag`. It is accurate for small angles.
pub(super) fn chord_angle(radius: f64, sag: f64) -> f64 {
    (8.0 * sag / radius).sqrt()
}
