//! Real roots of polynomials, and minima of functions of one variable.

use super::tolerance::ROUNDING;

/// The roots of `a t² + b t + c`, in order.
pub fn quadratic(a: f64, b: f64, c: f64) -> Vec<f64> {
    let discriminant = b * b - 4.0 * a * c;
    if discriminant <= 0.0 {
        return Vec::new();
    }
    let q = -(b + discriminant.sqrt().copysign(b)) / 2.0;
    let mut roots = vec![c / q];
    if a.abs() > ROUNDING {
        roots.push(q / a);
    }
    roots.sort_by(f64::total_cmp);
    roots
}

/// Where a polynomial, highest power first, changes sign between `from` and `to`, in order.
pub fn sign_changes(coefficients: &[f64], from: f64, to: f64) -> Vec<f64> {
    if let [a, b, c] = *coefficients {
        return quadratic(a, b, c)
            .into_iter()
            .filter(|t| (from..to).contains(t))
            .collect();
    }
    let degree = coefficients.len() - 1;
    let slope: Vec<f64> = (0..degree)
        .map(|i| coefficients[i] * (degree - i) as f64)
        .collect();
    let value = |t: f64| coefficients.iter().fold(0.0, |sum, c| sum * t + c);
    let mut fences = vec![from];
    fences.extend(sign_changes(&slope, from, to));
    fences.push(to);
    fences
        .windows(2)
        .filter(|pair| (value(pair[0]) < 0.0) != (value(pair[1]) < 0.0))
        .map(|pair| bisect(value, pair[0], pair[1]))
        .collect()
}

/// The place between `from` and `to` where `value` changes sign.
pub fn bisect(value: impl Fn(f64) -> f64, mut from: f64, mut to: f64) -> f64 {
    let starts_below = value(from) < 0.0;
    for _ in 0..44 {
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
    minimum_unless(value, from, to, |_, _| false).unwrap_or(from)
}

/// The same, but given up once `is_hopeless` holds of the least value yet and the width that is left.
pub fn minimum_unless(
    value: impl Fn(f64) -> f64,
    mut from: f64,
    mut to: f64,
    is_hopeless: impl Fn(f64, f64) -> bool,
) -> Option<f64> {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let (mut a, mut b) = (to - GOLDEN * (to - from), from + GOLDEN * (to - from));
    let (mut at_a, mut at_b) = (value(a), value(b));
    for _ in 0..36 {
        if is_hopeless(at_a.min(at_b), to - from) {
            return None;
        }
        if at_a < at_b {
            (to, b, at_b) = (b, a, at_a);
            a = to - GOLDEN * (to - from);
            at_a = value(a);
        } else {
            (from, a, at_a) = (a, b, at_b);
            b = from + GOLDEN * (to - from);
            at_b = value(b);
        }
    }
    Some((a + b) / 2.0)
}
