//! Real roots of polynomials, and minima of functions of one variable.
//!
//! Only roots at which the sign changes are sought. A double root is a touch, and callers that
//! care for touches find them by distance. Every search takes a fixed number of steps at most.

use super::tolerance::ROUNDING;

/// So many halvings leave 6e-14 of the interval. More would be lost to rounding.
const BISECTIONS: usize = 44;

/// The share of the interval that each step of a golden section keeps.
const GOLDEN: f64 = 0.618_033_988_749_895;

/// So many steps leave 3e-8 of the interval. Nearer to a smooth minimum, all values round alike.
const GOLDEN_STEPS: usize = 36;

/// The simple roots of `a t² + b t + c`, in order.
pub fn quadratic(a: f64, b: f64, c: f64) -> Vec<f64> {
    let discriminant = b * b - 4.0 * a * c;
    if discriminant <= 0.0 {
        return Vec::new();
    }

    // The two terms have one sign, so no digits cancel. The usual formula loses the small root.
    let half_sum = -(b + discriminant.sqrt().copysign(b)) / 2.0;
    let mut roots = vec![c / half_sum];
    if a.abs() > ROUNDING {
        roots.push(half_sum / a);
    }
    roots.sort_by(f64::total_cmp);
    roots
}

/// Where a polynomial, highest power first, changes sign between `from` and `to`, in order.
pub fn sign_changes(coefficients: &[f64], from: f64, to: f64) -> Vec<f64> {
    debug_assert!(coefficients.len() >= 3, "the degree is at least two");
    if let [a, b, c] = *coefficients {
        let mut roots = quadratic(a, b, c);
        roots.retain(|t| (from..to).contains(t));
        return roots;
    }

    // Between its turning points a polynomial is monotonic, and so has one root at most.
    let mut fences = vec![from];
    fences.extend(sign_changes(&derivative(coefficients), from, to));
    fences.push(to);

    let value = |t: f64| evaluate(coefficients, t);
    let mut roots = Vec::new();
    for pair in fences.windows(2) {
        if (value(pair[0]) < 0.0) != (value(pair[1]) < 0.0) {
            roots.push(bisect(value, pair[0], pair[1]));
        }
    }
    roots
}

fn derivative(coefficients: &[f64]) -> Vec<f64> {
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
pub fn bisect(value: impl Fn(f64) -> f64, mut from: f64, mut to: f64) -> f64 {
    let starts_below = value(from) < 0.0;
    for _ in 0..BISECTIONS {
        let middle = (from + to) / 2.0;
        if (value(middle) < 0.0) == starts_below {
            from = middle;
        } else {
            to = middle;
        }
    }
    (from + to) / 2.0
}

/// The place of the one minimum between `from` and `to`, by golden section.
pub fn minimum(value: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    minimum_unless(value, from, to, |_, _| false).expect("this search is never given up")
}

/// A place at which a function was evaluated.
#[derive(Clone, Copy)]
struct Sample {
    at: f64,
    value: f64,
}

/// As [`minimum`], but given up once `is_hopeless` holds of the least value yet and the width that
/// is left.
pub fn minimum_unless(
    value: impl Fn(f64) -> f64,
    mut from: f64,
    mut to: f64,
    is_hopeless: impl Fn(f64, f64) -> bool,
) -> Option<f64> {
    let sample = |at: f64| Sample {
        at,
        value: value(at),
    };
    let mut left = sample(to - GOLDEN * (to - from));
    let mut right = sample(from + GOLDEN * (to - from));

    for _ in 0..GOLDEN_STEPS {
        if is_hopeless(left.value.min(right.value), to - from) {
            return None;
        }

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
    Some((left.at + right.at) / 2.0)
}
