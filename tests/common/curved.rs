//! The right volumes of parts that have a spline.

/// A spline is drawn less exactly than a line, so a volume is right to this share.
pub const VOLUME_ERROR: f64 = 1e-4;

pub fn integral(from: f64, to: f64, value: impl Fn(f64) -> f64) -> f64 {
    const STEPS: u32 = 400;
    let width = (to - from) / f64::from(STEPS);
    let middle = |i: u32| from + (f64::from(i) + 0.5) * width;
    (0..STEPS).map(|i| value(middle(i)) * width).sum()
}

pub fn bezier([a, b, c, d]: [f64; 4], t: f64) -> f64 {
    let s = 1.0 - t;
    a * s * s * s + 3.0 * b * s * s * t + 3.0 * c * s * t * t + d * t * t * t
}
