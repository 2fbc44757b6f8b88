//! Real roots of polynomials, and minima of functions of one variable.
//!
//! Only roots at which the sign changes are sought. A double root is a touch, and callers that
//! care for touches find them by distance. Every search takes a fixed number of steps at most.

use super::tolerance::ROUNDING;
use smallvec::{SmallVec, smallvec};

/// There are seldom more than the four of a quartic.
pub type Roots = SmallVec<[f64; 4]>;

/// So many halvings leave 6e-14 of the interval. More would be lost to rounding.
const BISECTIONS: i32 = 44;

/// A search may fall this many steps behind plain halving. Lowered, one poor secant ends its use.
const SPARE_STEPS: i32 = 3;

/// The first step overshoots the secant by this share of the interval, and later ones by less.
const OVERSHOOT: f64 = 0.1;

/// The share of the interval that each step of a golden section keeps.
pub const GOLDEN: f64 = 0.618_033_988_749_895;

/// So many steps leave 3e-8 of the interval. Nearer to a smooth minimum, all values round alike.
pub const GOLDEN_STEPS: usize = 36;

/// The simple roots of `a t² + b t + c`, in order.
pub fn quadratic(a: f64, b: f64, c: f64) -> Roots {
    let discriminant = b * b - 4.0 * a * c;
    if discriminant <= 0.0 {
        return Roots::new();
    }

    // The two terms have one sign, so no digits cancel. The usual formula loses the small root.
    let half_sum = -(b + discriminant.sqrt().copysign(b)) / 2.0;
    let mut roots: Roots = smallvec![c / half_sum];
    if a.abs() > ROUNDING {
        roots.push(half_sum / a);
    }
    roots.sort_by(f64::total_cmp);
    roots
}

/// Where a polynomial, highest power first, changes sign between `from` and `to`, in order.
pub fn sign_changes(coefficients: &[f64], from: f64, to: f64) -> Roots {
    debug_assert!(coefficients.len() >= 3, "the degree is at least two");
    if let [a, b, c] = *coefficients {
        let mut roots = quadratic(a, b, c);
        roots.retain(|t| (from..to).contains(&*t));
        return roots;
    }

    // Between its turning points a polynomial is monotonic, and so has one root at most.
    let mut fences: Roots = smallvec![from];
    fences.extend(sign_changes(&derivative(coefficients), from, to));
    fences.push(to);

    let value = |t: f64| evaluate(coefficients, t);
    let mut roots = Roots::new();
    for pair in fences.windows(2) {
        if (value(pair[0]) < 0.0) != (value(pair[1]) < 0.0) {
            roots.push(bisect(value, pair[0], pair[1]));
        }
    }
    roots
}

fn derivative(coefficients: &[f64]) -> SmallVec<[f64; 4]> {
    let degree = coefficients.len() - 1;
    (0..degree)
        .map(|i| coefficients[i] * (degree - i) as f64)
        .collect()
}

fn evaluate(coefficients: &[f64], t: f64) -> f64 {
    coefficients
        .iter()
        .fold(0.0, |sum, coefficient| sum * t + coefficient)
}

/// The place between `from` and `to` where `value` changes sign.
///
/// This is the ITP method of Oliveira and Takahashi. It leans to the secant as far as it can while
/// still keeping up with plain halving, so a smooth function takes a quarter of the steps.
pub fn bisect(value: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    let sample = |at: f64| Sample {
        at,
        value: value(at),
    };
    let mut near = sample(from);
    let mut far = sample(to);

    let whole = (to - from).abs();
    let narrow_enough = whole * 0.5_f64.powi(BISECTIONS);
    let mut widest_left = whole * 2.0_f64.powi(SPARE_STEPS - 1);
    for _ in 0..BISECTIONS + SPARE_STEPS {
        let width = (far.at - near.at).abs();
        if width <= narrow_enough {
            break;
        }

        // The step overshoots the secant a little, so that the interval closes from both ends.
        let middle = (near.at + far.at) / 2.0;
        let secant = near.at + (far.at - near.at) * near.value / (near.value - far.value);
        let overshoot = (OVERSHOOT * width * width / whole).max(narrow_enough / 4.0);
        let lean = ((secant - middle).abs() - overshoot).min(widest_left - width / 2.0);
        let straddles = near.value * far.value <= 0.0 && secant.is_finite();
        let next = if straddles && lean > 0.0 {
            sample(middle + lean.copysign(secant - middle))
        } else {
            sample(middle)
        };

        if (next.value < 0.0) == (near.value < 0.0) {
            near = next;
        } else {
            far = next;
        }
        widest_left /= 2.0;
    }
    (near.at + far.at) / 2.0
}

/// The place of the one minimum between `from` and `to`, by golden section.
pub fn minimum(value: impl Fn(f64) -> f64, mut from: f64, mut to: f64) -> f64 {
    let sample = |at: f64| Sample {
        at,
        value: value(at),
    };
    let mut left = sample(to - GOLDEN * (to - from));
    let mut right = sample(from + GOLDEN * (to - from));

    for _ in 0..GOLDEN_STEPS {
        if left.value < right.value {
            to = right.at;
            right = left;
            left = sample(to - GOLDEN * (to - from));
        } else {
            from = left.at;
            left = right;
            right = sample(from + GOLDEN * (to - from));
        }
    }
    (left.at + right.at) / 2.0
}

/// A place at which a function was evaluated.
#[derive(Clone, Copy)]
pub struct Sample {
    pub at: f64,
    pub value: f64,
}
