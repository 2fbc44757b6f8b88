//! Where the gap between two curves is least, by Brent's method.
//!
//! The square of the gap is nearly a parabola where curves cross, so a few steps find that place.
//! Most searches are between curves that run side by side, and those are given up at once.

use super::roots::{GOLDEN, GOLDEN_STEPS, Sample};

/// A convex gap falls no lower than its secants lead to. This one may fall so many times as far.
const CONCAVITY: f64 = 3.0;

/// The place between two samples where `gap` is least, unless it plainly stays above `reach`.
pub fn closest(gap: impl Fn(f64) -> f64, [low, high]: [Sample; 2], reach: f64) -> Option<f64> {
    let sample = |at: f64| Sample { at, value: gap(at) };
    let width = high.at - low.at;
    let precision = width * GOLDEN.powi(GOLDEN_STEPS as i32);

    let first = sample(high.at - GOLDEN * width);
    let mut search = Search {
        low,
        high,
        best: [first; 3],
        strides: [0.0; 2],
    };
    for _ in 0..2 * GOLDEN_STEPS {
        if search.floor() > reach {
            return None;
        }
        let Some(at) = search.next_place(precision) else {
            break;
        };
        search.take(sample(at));
    }
    Some(search.best[0].at)
}

/// Whether a smooth signed height plainly stays farther than `reach` from zero between three
/// samples. It sags from its chords as the parabola through them does, or a few times as far.
pub fn keeps_clear([first, middle, last]: [Sample; 3], reach: f64) -> bool {
    let side = middle.value.signum();
    let least = (first.value * side)
        .min(middle.value * side)
        .min(last.value * side);

    let [back, ahead] = [middle.at - first.at, last.at - middle.at];
    let [fall, rise] = [middle.value - first.value, last.value - middle.value];
    let bend = (rise / ahead - fall / back) / (back + ahead);
    let sag = bend.abs() * back.max(ahead).powi(2) / 4.0;

    // At an inflection the parabola is straight, and then the slope stands in for the bend.
    let slope_share = fall.abs().max(rise.abs()) / 2.0;
    least > reach + CONCAVITY * sag + slope_share
}

struct Search {
    /// The least gap is between these two.
    low: Sample,
    high: Sample,
    /// The three least samples between them, the least first.
    best: [Sample; 3],
    /// The last step, and the one before it.
    strides: [f64; 2],
}

impl Search {
    /// The gap is nowhere less than this.
    fn floor(&self) -> f64 {
        let [best, ..] = self.best;
        let widths = (best.at - self.low.at) / (self.high.at - best.at);
        let fall =
            ((self.low.value - best.value) / widths).max((self.high.value - best.value) * widths);
        (best.value - CONCAVITY * fall.max(0.0))
            .min(self.low.value)
            .min(self.high.value)
    }

    /// There is none once the least gap is known to within `precision`.
    fn next_place(&mut self, precision: f64) -> Option<f64> {
        let here = self.best[0].at;
        let [back, ahead] = [self.low.at - here, self.high.at - here];
        let longer = if ahead > -back { ahead } else { back };
        if longer.abs() <= 2.0 * precision {
            return None;
        }

        // A parabola is trusted only while its steps shrink.
        let [last, before_last] = self.strides;
        let stride = self.to_vertex();
        self.strides = if back < stride && stride < ahead && stride.abs() < before_last.abs() / 2.0
        {
            [stride, last]
        } else {
            [longer * (1.0 - GOLDEN), longer]
        };

        let [stride, _] = self.strides;
        let is_clear = (stride - back).min(ahead - stride).min(stride.abs()) > precision;
        Some(
            here + if is_clear {
                stride
            } else {
                precision.copysign(longer)
            },
        )
    }

    /// The step to the vertex of the parabola through the squares of the three least gaps. It is no
    /// number until there are three.
    fn to_vertex(&self) -> f64 {
        let [best, second, third] = self.best;
        let rise = |other: Sample| other.value.powi(2) - best.value.powi(2);
        let [near, far] = [second.at - best.at, third.at - best.at];
        let [of_near, of_far] = [near * rise(third), far * rise(second)];
        (near * of_near - far * of_far) / (2.0 * (of_near - of_far))
    }

    fn take(&mut self, new: Sample) {
        let [best, second, third] = self.best;
        let is_best = new.value <= best.value;
        let (inner, outer) = if is_best { (new, best) } else { (best, new) };
        if outer.at < inner.at {
            self.low = outer;
        } else {
            self.high = outer;
        }

        if is_best {
            self.best = [new, best, second];
        } else if new.value <= second.value || second.at == best.at {
            self.best = [best, new, second];
        } else if new.value <= third.value || third.at == best.at || third.at == second.at {
            self.best = [best, second, new];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::cell::Cell;

    /// The place that is found between -1 and 2, and how many gaps that took.
    fn search(gap: impl Fn(f64) -> f64) -> (Option<f64>, usize) {
        let calls = Cell::new(0);
        let counted = |t: f64| {
            calls.set(calls.get() + 1);
            gap(t)
        };
        let ends = [-1.0, 2.0].map(|at| Sample { at, value: gap(at) });
        (closest(counted, ends, 1e-4), calls.get())
    }

    #[test]
    fn a_crossing_is_found_in_a_few_steps() {
        let (found, calls) = search(|t| (0.3 * (t - 0.7) + 0.01 * (t - 0.7).powi(2)).abs());
        assert!((found.unwrap() - 0.7).abs() < 1e-6);
        assert!(calls < 16, "{calls}");
    }

    #[test]
    fn a_touch_is_found_and_so_is_a_meeting_at_an_end() {
        assert!((search(|t| (t - 0.3).powi(2)).0.unwrap() - 0.3).abs() < 1e-3);
        assert!((search(|t| 2.0 - t).0.unwrap() - 2.0).abs() < 1e-6);
    }

    #[test]
    fn curves_that_run_side_by_side_are_given_up_at_once() {
        assert_eq!(search(|t| 1e-3 + 1e-5 * t * t), (None, 1));
    }
}
